"""Finds facts that contradict each other, without opening a model."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ..appraisal.basis import settle_basis
from ..appraisal.factbook import FactBook, FactLayer
from ..appraisal.survey import Survey


@cache
def _stand_in() -> Survey:
    """What is missing is no fault yet: the model's own property set may give it."""
    return Survey(intensity=8, year=1000)


def check_basis(surveys: Sequence[Survey], this_year: int) -> None:
    settle_basis(FactBook([FactLayer("survey", survey) for survey in (*surveys, _stand_in())]), this_year, [])
