"""Joins reader, geometry and appraisal."""

from __future__ import annotations

import datetime
import functools
import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from shapely.errors import GEOSException

from . import __version__
from .errors import InputError
from .geometry.building import measure_building
from .geometry.hints import Hints
from .geometry.measurements import Building, Measurement
from .ifc_reader import limits
from .ifc_reader.buildings import read_buildings
from .ifc_reader.source import OpenedModel, Source, open_model

if TYPE_CHECKING:
    from .appraisal.layers import Stated
    from .appraisal.result import Result
    from .appraisal.survey import Survey

# Called with a stage ("reading" or "measuring"), the steps done, and the steps in all.
Progress = Callable[[str, int, int], None]
PROGRAM = f"ifcseismic {__version__}"


def measure(source: Source, survey: Survey | Sequence[Survey] | None = None) -> Measurement:
    """Measures every building in a model: a path, or an open `ifcopenshell.file`.

    It needs no facts; a survey only overrides what would be inferred. Bad input raises `InputError`.
    """
    return measure_model(open_model(source), as_surveys(survey))


def appraise(source: Source, survey: Survey | Sequence[Survey] | None = None) -> Result:
    """Appraises every building in a model: a path, or an open `ifcopenshell.file`, which is not changed.

    Of several surveys the earlier wins; the model's own `SeismicSurvey` property sets come last.
    Bad input raises `InputError`.
    """
    return appraise_model(open_model(source), as_surveys(survey))


def as_surveys(survey: Survey | Sequence[Survey] | None) -> list[Survey]:
    return [] if survey is None else list(survey) if isinstance(survey, Sequence) else [survey]


def measure_model(model: OpenedModel, surveys: Sequence[Survey], progress: Progress | None = None) -> Measurement:
    with _working_on(model):
        buildings = tuple(building for building, _ in _measured(model, surveys, progress, with_facts=False))
    return Measurement(program=PROGRAM, file=model.name, buildings=buildings)


def appraise_model(model: OpenedModel, surveys: Sequence[Survey], progress: Progress | None = None) -> Result:
    from .appraisal.building import appraise_building
    from .appraisal.result import Result

    year = datetime.date.today().year
    with _working_on(model):
        measured = _measured(model, surveys, progress, with_facts=True)
        buildings = tuple(
            appraise_building(b, stated.layers, stated.scenario, year) for b, stated in measured if stated
        )
    return Result(program=PROGRAM, file=model.name, buildings=buildings)


def _measured(
    model: OpenedModel, surveys: Sequence[Survey], progress: Progress | None, with_facts: bool
) -> list[tuple[Building, Stated | None]]:
    def stage(name: str) -> Callable[[int, int], None] | None:
        return functools.partial(progress, name) if progress else None

    sources = read_buildings(model, stage("reading"))
    if not (
        with_facts or surveys or any(b.survey or any(part.survey for part in (*b.levels, *b.elements)) for b in sources)
    ):
        return [(measure_building(source, Hints(), stage("measuring")), None) for source in sources]

    from .appraisal import layers  # pydantic is slow to load, and a bare measurement has no use for it

    measured = []
    for source in sources:
        stated = layers.stated_about(source, surveys)
        building = measure_building(
            layers.with_overrides(source, stated), layers.hints_from(source, stated), stage("measuring")
        )
        building = replace(building, warnings=(*building.warnings, *layers.unplaced_storey_facts(source, building)))
        measured.append((source, stated, building))
    layers.check_entries_match(surveys, measured)
    return [(building, stated) for _, stated, building in measured]


@contextmanager
def _working_on(model: OpenedModel) -> Iterator[None]:
    """Makes room for the deepest nesting allowed, and names the file in any error."""
    collecting = gc.isenabled()
    gc.disable()  # millions of small objects and hardly a cycle: collections would cost more the larger the model
    try:
        # GEOS trips numpy's flags on degenerate corners, to no harm.
        with limits.room_for_nesting(), np.errstate(divide="ignore", invalid="ignore"):
            yield
    except InputError as error:
        raise (error.in_file(model.path) if model.path else error) from None
    except GEOSException as error:
        raise InputError("geometry_failed", file=model.path and str(model.path), cause=str(error)) from error
    finally:
        if collecting:
            gc.enable()
