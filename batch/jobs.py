"""One building's work, in a form that crosses to another process or machine."""

from __future__ import annotations

import hashlib
import json
import math
from dataclasses import dataclass
from pathlib import Path

from .. import __version__
from ..appraisal.survey import Survey, origin_of
from ..errors import InputError

DEFAULT_TIMEOUT_S = 600.0
DEFAULT_MEMORY_GB = 4.0


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """What is the same for every building."""

    kinds: tuple[str, ...]
    lang: str
    timeout_s: float = DEFAULT_TIMEOUT_S
    memory_gb: float = DEFAULT_MEMORY_GB
    version: str = __version__

    def __post_init__(self) -> None:
        for key, value in (("--timeout", self.timeout_s), ("--memory", self.memory_gb)):
            if not (value > 0 and math.isfinite(value)):
                raise InputError("bad_number", key=key, value=f"{value:g}", valid="> 0")


@dataclass(frozen=True, slots=True, kw_only=True)
class Job:
    number: int  # the entry's place in the stock
    model: Path
    ifc_building: str
    folder: Path
    surveys: tuple[Survey, ...]
    settings: Settings
    stamp: tuple[int, ...]  # of the model, before it is read

    def fingerprint(self) -> str:
        """Of all that the outputs depend on, besides the model's contents. How a fact was spelled is no part of it."""
        stated = [(origin_of(survey)[0], survey.model_dump(exclude_defaults=True)) for survey in self.surveys]
        facts = [(source, values) for source, values in stated if values]
        settings = self.settings
        inputs = [settings.version, sorted(settings.kinds), settings.lang, self.model.name, self.ifc_building, facts]
        return hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()


def stamp_of(model: Path) -> tuple[int, ...]:
    """Its size comes first. Nothing for a file that is not there."""
    try:
        status = model.stat()
    except OSError:
        return ()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def digest_of(model: Path) -> str | None:
    try:
        with model.open("rb") as contents:
            return hashlib.file_digest(contents, "sha256").hexdigest()
    except OSError:
        return None
