"""The files that a result is written as."""

from __future__ import annotations

import difflib
import os
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import InputError
from .files import write_files

if TYPE_CHECKING:
    from .appraisal.result import Result
    from .ifc_reader.source import OpenedModel, Source

# Each kind's file name and module. A module loads only when it is asked for, and has `render(result, lang)`;
# those of `ifc_writer` have `render(result, model, lang)`.
OUTPUTS = {
    "ifc": ("appraised.ifc", ".ifc_writer.appraised"),
    "json": ("result.json", ".report.json_result"),
    "html": ("report.html", ".report.html_report"),
    "docx": ("report.docx", ".report.docx_report"),
    "xlsx": ("walls.xlsx", ".report.xlsx_report"),
    "bcf": ("issues.bcf", ".ifc_writer.bcf"),
}
DEFAULT_OUTPUTS = ("ifc", "json", "html")


def output_kinds(kinds: str | Iterable[str]) -> tuple[str, ...]:
    """From a list, or from text such as `ifc,json`; `all` stands for every kind."""
    names = kinds.replace("，", ",").replace(",", " ").split() if isinstance(kinds, str) else kinds
    chosen = [kind for name in names for kind in (OUTPUTS if name.lower() == "all" else [name.lower()])]
    for kind in chosen:
        if kind not in OUTPUTS:
            nearest = difflib.get_close_matches(kind, OUTPUTS, n=1, cutoff=0)[0]
            raise InputError("bad_value", key="--write", value=kind, valid=", ".join(OUTPUTS), nearest=nearest)
    return tuple(dict.fromkeys(chosen))


def write_outputs(
    result: Result,
    source: Source,
    folder: str | os.PathLike[str],
    kinds: Iterable[str] = DEFAULT_OUTPUTS,
    lang: str = "en",
) -> dict[str, Path]:
    """Writes the files of `kinds` into `folder`, and gives their paths. `source` is the model that was appraised.

    The files appear whole or not at all, and the source is never changed.
    """
    return write_folder(result, source, Path(folder), output_kinds(kinds), lang)


def write_ifc(result: Result, source: Source, path: str | os.PathLike[str], lang: str = "en") -> None:
    """Writes a copy of the appraised model, with the result as property sets and colours."""
    _write(result, source, {"ifc": Path(path)}, lang)


def write_folder(
    result: Result, source: Source | OpenedModel, folder: Path, kinds: Iterable[str], lang: str
) -> dict[str, Path]:
    paths = {kind: folder / OUTPUTS[kind][0] for kind in kinds}
    _write(result, source, paths, lang)
    return paths


def _write(result: Result, source: Source | OpenedModel, paths: dict[str, Path], lang: str) -> None:
    from .ifc_reader.source import open_model, path_of

    original = path_of(source)
    for path in paths.values():
        if original and original.exists() and path.exists() and path.samefile(original):
            raise InputError("output_is_input", file=str(path))
    contents: dict[Path, bytes] = {}
    for kind, path in paths.items():
        module = OUTPUTS[kind][1]
        render: Callable[..., bytes] = import_module(module, __package__).render
        if module.startswith(".ifc_writer"):
            source = open_model(source)
            contents[path] = render(result, source, lang)
        else:
            contents[path] = render(result, lang)
    write_files(contents)
