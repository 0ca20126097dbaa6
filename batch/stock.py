"""The buildings that a batch is asked for, whether a folder or an inventory named them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..appraisal.survey import Survey, survey_from
from ..errors import InputError
from ..notes import Note


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    """One model to appraise. With `problems` it is not run, and becomes an error row."""

    key: str  # the same from run to run, and unique among the entries that run
    file: str  # as the user wrote it
    path: Path
    id: str = ""
    name: str = ""
    district: str = ""
    row: str = ""
    ifc_building: str = ""
    point: tuple[float, float] | None = None  # longitude and latitude
    facts: Mapping[str, object] = field(default_factory=dict)
    unknown: tuple[str, ...] = ()  # facts that the row says are not known
    survey: Survey | None = None
    free: Mapping[str, str] = field(default_factory=dict)
    problems: tuple[InputError, ...] = ()

    def surveys(self, defaults: tuple[Survey, ...]) -> tuple[Survey, ...]:
        """The weightiest first. A default does not stand in for what the row calls unknown."""
        if self.unknown:
            defaults = tuple(survey.model_copy(update=dict.fromkeys(self.unknown)) for survey in defaults)
        own = (survey_from(self.facts, "inventory") if self.facts else None, self.survey)
        return (*(survey for survey in own if survey is not None), *defaults)


@dataclass(frozen=True, slots=True)
class Stock:
    entries: tuple[Entry, ...]
    notes: tuple[Note, ...] = ()  # worded in the section `batch`


def encodable(text: str) -> str:
    """A file name need not be valid Unicode, and every output must be."""
    return text.encode("utf-8", "replace").decode()
