"""`ifcseismic survey`."""

from __future__ import annotations

from pathlib import Path

from ..appraisal.survey import Survey
from ..errors import InputError
from ..files import write_files
from ..pipeline import appraise_model
from ..report.language import Words
from ..report.survey_form import as_written, survey_form
from .opening import open_with_progress
from .options import FactFlags
from .running import printable, progress_on_stderr

# Which questions apply depends on facts that have no default. Until they are known, these stand in.
_STAND_INS = {"no_intensity": ("intensity", 8), "no_class": ("year", 1975), "heritage_needs_year": ("year", 1930)}


def write_survey(model: Path, facts: FactFlags, out: Path | None, force: bool, words: Words) -> None:
    path = out or Path()
    if out is None or out.is_dir() or not out.suffix:
        path /= f"{model.stem}-survey.toml"
    if path.exists() and model.exists() and path.samefile(model):
        raise InputError("output_is_input", file=str(path))
    if path.exists() and not force:
        raise InputError("file_exists", file=str(path))
    surveys = facts.surveys()
    needed: dict[str, int] = {}
    with progress_on_stderr(words) as progress:
        opened = open_with_progress(model, progress)
        while True:
            try:
                result = appraise_model(opened, [*surveys, Survey(**needed)], progress)
                break
            except InputError as error:
                if error.code not in _STAND_INS or _STAND_INS[error.code][0] in needed:
                    raise
                needed.update([_STAND_INS[error.code]])
    # What was given is carried over, so that the new file takes the place of the flags and the old one.
    given: dict[str, object] = {}
    for survey in reversed(surveys):
        given |= as_written(survey.model_dump(exclude_unset=True, exclude={"format"}))
    text, count = survey_form(result, given, list(needed), words.lang)
    write_files({path: text.encode("utf-8", "replace")})
    print(printable(words("cli.survey_written", count=count, path=path)))
