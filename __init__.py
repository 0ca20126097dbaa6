"""Seismic appraisal of existing buildings, straight from their IFC models.

The names exported here are the public API; everything else is internal. They load on first use, so that importing
the package is quick.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .appraisal.result import Result
    from .appraisal.survey import Survey
    from .batch.api import appraise_batch
    from .errors import InputError
    from .geometry.measurements import Measurement
    from .outputs import write_ifc, write_outputs
    from .pipeline import appraise, measure
    from .report.json_result import to_json
    from .survey_file import read_survey

_MODULES = {
    "InputError": ".errors",
    "Measurement": ".geometry.measurements",
    "Result": ".appraisal.result",
    "Survey": ".appraisal.survey",
    "appraise": ".pipeline",
    "appraise_batch": ".batch.api",
    "measure": ".pipeline",
    "read_survey": ".survey_file",
    "to_json": ".report.json_result",
    "write_ifc": ".outputs",
    "write_outputs": ".outputs",
}
__all__ = [
    "InputError",
    "Measurement",
    "Result",
    "Survey",
    "appraise",
    "appraise_batch",
    "measure",
    "read_survey",
    "to_json",
    "write_ifc",
    "write_outputs",
]


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
