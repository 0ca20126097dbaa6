"""A survey: facts for the building, and entries for storeys, elements, levels and a strengthening scenario."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, PrivateAttr, ValidationError, model_validator

from ..errors import InputError
from .facts import Facts, Scope, canonical_key, written_key
from .values import BadValue, choice, number, plain, section_size

SURVEY_FORMAT = 1
GEOMETRY_FACTS = ("structure", "ground_z_m", "roof_z_m", "longitudinal_deg", "floor_area_m2")


def _listed(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, list | tuple) else () if value is None else (value,)


_STOREY_NUMBER = number(-20, 300, unit="f|层", whole=True)
_WALL_ROLES = {"seismic": "抗震墙", "infill": "填充墙", "partition": "隔墙", "finish": "面层", "parapet": "女儿墙"}
_COLUMN_ROLES = {"frame": "框架柱", "tie": "构造柱", "masonry": "砖柱", "other": "其他"}
ROLES_BY_KIND = {"wall": (*_WALL_ROLES, "ignored"), "column": (*_COLUMN_ROLES, "ignored")}
_ROLE = choice({**_WALL_ROLES, **_COLUMN_ROLES, "ignored": "ignore 忽略"})
_SUBSTANCE = choice({"masonry": "砌体", "concrete": "混凝土", "timber": "木", "steel": "钢", "light": "轻质"})
_LEVEL_KIND = choice({"storey": "floor 楼层", "basement": "地下室", "roof_room": "出屋面小房间", "none": "无 非楼层"})

Names = Annotated[tuple[str, ...], BeforeValidator(lambda value: tuple(str(name).strip() for name in _listed(value)))]
Numbers = Annotated[tuple[int, ...], BeforeValidator(lambda value: tuple(map(_STOREY_NUMBER, _listed(value))))]
Entries = BeforeValidator(_listed)


@lru_cache(maxsize=1024)
def _pattern(pattern: str) -> re.Pattern[str]:
    first, *rest = map(re.escape, plain(pattern).split("*"))
    # Atomic, so that a pattern of many stars cannot take for ever.
    middle = "".join(f"(?>.*?{part})" for part in rest[:-1])
    return re.compile(first + middle + (f".*{rest[-1]}" if rest else ""), re.DOTALL)


def name_matches(patterns: tuple[str, ...], *names: str) -> bool:
    """The whole name must match, apart from case and spaces; `*` stands for anything. No pattern matches all."""
    return not patterns or any(_pattern(pattern).fullmatch(plain(name)) for pattern in patterns for name in names)


class StoreyEntry(Facts):
    narrowest: ClassVar[Scope] = Scope.STOREY
    number: Numbers = ()
    name: Names = ()

    @model_validator(mode="after")
    def _selects(self) -> Self:
        if not (self.number or self.name):
            raise InputError("entry_selects_nothing", table="storey", keys="number, name")
        return self

    def selects(self, number: int, name: str) -> bool:
        return (not self.number or number in self.number) and name_matches(self.name, name)


class ElementEntry(Facts):
    narrowest: ClassVar[Scope] = Scope.ELEMENT
    global_id: Names = ()
    name: Names = ()
    type: Names = ()
    material: Names = ()
    storey: Numbers = ()
    section: Annotated[tuple[int, int] | None, BeforeValidator(section_size)] = None
    role: Annotated[str | None, BeforeValidator(_ROLE)] = None
    made_of: Annotated[str | None, BeforeValidator(_SUBSTANCE)] = None

    @model_validator(mode="after")
    def _selects(self) -> Self:
        if not (self.global_id or self.name or self.type or self.material or self.storey or self.section):
            raise InputError("entry_selects_nothing", table="element", keys="global_id, name, type, material, section")
        if (self.role or self.made_of) and (self.storey or self.section):
            raise InputError("role_by_measurement")
        return self

    def selects(self, global_ids: tuple[str, ...], name: str, type_name: str, material_name: str) -> bool:
        return (
            (not self.global_id or any(global_id in self.global_id for global_id in global_ids))
            and name_matches(self.name, name)
            and name_matches(self.type, type_name)
            and name_matches(self.material, material_name, *material_name.split(" + "))
        )


class LevelEntry(BaseModel):
    """Says that a level, named or given by its world elevation, starts a storey or does not."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    name: Names = ()
    z_m: Annotated[float | None, BeforeValidator(number(-1000, 9000, unit="m"))] = None
    kind: Annotated[str, BeforeValidator(_LEVEL_KIND)] = "storey"

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise InputError("survey_table_expected", value=data)
        known = {canonical_key(cls, str(key)): value for key, value in data.items()}
        if ("name" in known) == ("z_m" in known):
            raise InputError("entry_selects_nothing", table="level", keys="name, z_m")
        return known


class Statement(Facts):
    """Facts at all three scopes."""

    storey: Annotated[tuple[StoreyEntry, ...], Entries] = ()
    element: Annotated[tuple[ElementEntry, ...], Entries] = ()


class Strengthening(Statement):
    """What would be true after strengthening. It is laid over everything else."""

    @model_validator(mode="after")
    def _same_geometry(self) -> Self:
        for entry in (self, *self.storey, *self.element):
            if keys := entry.model_fields_set & {*GEOMETRY_FACTS, "role", "made_of"}:
                raise InputError("strengthening_changes_geometry", key=min(keys))
        return self


class BuildingStatement(Statement):
    level: Annotated[tuple[LevelEntry, ...], Entries] = ()
    strengthening: Strengthening | None = None


class BuildingEntry(BuildingStatement):
    """For one of several buildings in a file."""

    name: Names = ()
    global_id: Names = ()

    @model_validator(mode="after")
    def _selects(self) -> Self:
        if not (self.name or self.global_id):
            raise InputError("entry_selects_nothing", table="building", keys="name, global_id")
        return self

    def selects(self, global_id: str | None, name: str) -> bool:
        return (not self.global_id or global_id in self.global_id) and name_matches(self.name, name)


class Survey(BuildingStatement):
    """Facts that the model cannot tell, under the keys of a survey file.

    >>> Survey(intensity=8, year=1975, mortar="M2.5", storey=[{"number": 1, "mortar": "M5"}]).mortar
    2.5

    An unknown key or an impossible value raises `InputError`.
    """

    format: Annotated[int, BeforeValidator(number(1, 1000, whole=True))] = SURVEY_FORMAT
    building: Annotated[tuple[BuildingEntry, ...], Entries] = ()
    _source: str = PrivateAttr("survey")
    _file: str | None = PrivateAttr(None)

    def __init__(self, /, **facts: Any) -> None:
        if isinstance(found := facts.get("format"), int) and found > SURVEY_FORMAT:
            raise InputError("survey_format_newer", found=found, known=SURVEY_FORMAT)
        try:
            super().__init__(**facts)
        except ValidationError as error:
            raise input_error(error) from None


def survey_from(facts: Mapping[str, Any], source: str, file: str | None = None) -> Survey:
    """A survey whose facts are traced to `source`, such as `flag`, and whose errors name `file`."""
    try:
        survey = Survey(**{str(key): value for key, value in facts.items()})
    except InputError as error:
        raise (error.in_file(file) if file else error) from None
    survey._source, survey._file = source, file
    return survey


def origin_of(survey: Survey) -> tuple[str, str | None]:
    return survey._source, survey._file


def input_error(error: ValidationError) -> InputError:
    first = error.errors()[0]
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{written_key(part)}" for part in first["loc"])[1:]
    if isinstance(cause, BadValue):
        code = "bad_value" if cause.nearest != cause.valid else "bad_number"
        return InputError(code, key=key, value=cause.value, valid=cause.valid, nearest=cause.nearest)
    return InputError("survey_table_expected", value=first["input"])
