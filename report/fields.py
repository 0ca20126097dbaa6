"""The columns that a table may have. Their titles are in `wording/field.toml`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from .language import Words, index_text
from .text import clean

Value = str | float | int | None
# A `working` is a formula with its numbers in; a page gives it a line of its own under the row.
Kind = Literal["text", "name", "code", "number", "index", "status", "verdict", "working"]


@dataclass(frozen=True, slots=True)
class Field:
    kind: Kind = "text"
    digits: int | None = None
    unit: str = ""


_AREA, _LENGTH, _FORCE = Field("number", 2, "m²"), Field("number", 2, "m"), Field("number", 1, "kN")
_COUNT, _FACTOR, _INDEX = Field("number", 0), Field("number", 2), Field("index", 3)
_FIELDS: dict[Field, str] = {
    Field("name"): "mark line direction clause section mortar relation unit",
    Field("code"): "global_id key",
    Field("status"): "status index_status status_after",
    Field("verdict"): "verdict",
    Field("working"): "working frame_working across_working along_working factors reason",
    Field("number"): "provided required",
    Field("number", 0, "mm"): "thickness",
    Field("number", 0, "kN/m"): "stiffness",
    Field("number", 1, "kN·m"): "across_moment along_moment",
    Field("number", 2, "kN/m²"): "gravity",
    Field("number", 3, "m²"): "net_area section_area",
    Field("number", 3, "MPa"): "stress strength",
    Field("number", 3, "s"): "period",
    Field("number", 3): "alpha zeta_n torsion axial_ratio",
    Field("number", 4): "xi0",
    _AREA: "floor_area effective_area tributary_area missing_area",
    _LENGTH: "base height spacing position length clear_height x y",
    _FORCE: "weight storey_shear shear axial demand capacity columns_capacity infill_capacity walls_capacity "
    "elastic_shear across_capacity along_capacity",
    _COUNT: "number count",
    _FACTOR: "psi1 psi2 frame_psi1 frame_psi2 intensity_factor ageing aspect share gamma required_ratio",
    _INDEX: "index beta beta_c ratio yield frame_index index_before index_after",
}
_BY_NAME = {name: field for field, names in _FIELDS.items() for name in names.split()}
_TEXT = Field()


def field_named(name: str) -> Field:
    return _BY_NAME.get(name, _TEXT)


def value_text(field: Field, value: Value, words: Words) -> str:
    if value is None:
        return "" if field.kind in ("text", "working") else "–"
    if isinstance(value, str):
        return words(f"{field.kind}.{value}") if field.kind in ("status", "verdict") else clean(value)
    if field.kind == "index":
        return index_text(value)
    # Adding zero turns a rounded -0.00 into 0.00.
    return f"{value:g}" if field.digits is None else f"{round(value, field.digits) + 0:.{field.digits}f}"
