"""Every fact that a survey can state, with the values it may take and the narrowest scope it may be set for."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from enum import IntEnum
from functools import cache
from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

from ..errors import InputError
from .values import Parser, bar_set, choice, key_form, number, spaced_bars, written_as, yes_no


class Scope(IntEnum):
    BUILDING = 0
    STOREY = 1
    ELEMENT = 2


def _read(parser: Parser) -> BeforeValidator:
    return BeforeValidator(lambda value: None if value is None else parser(value))


STOREY, ELEMENT = Scope.STOREY, Scope.ELEMENT

_INTENSITIES: dict[object, str] = {6: "vi 六", 7: "vii 七", 8: "viii 八", 9: "ix 九"}
_PGA = choice(
    {
        0.05: "0,05",
        0.1: "0.10 0,1 0,10",
        0.15: "0,15",
        0.2: "0.20 0,2 0,20",
        0.3: "0.30 0,3 0,30",
        0.4: "0.40 0,4 0,40",
    },
    "g$",
)
_CATEGORY = choice(
    {"special": "甲 特殊 jia", "key": "乙 重点 yi", "standard": "丙 标准 bing", "moderate": "丁 适度 ding appropriate"},
    "(设防)?类?$",
)
_STANDARD = choice({"gb50023": "gb50023-2009 50023", "gb55021": "gb55021-2021 55021", "heritage": "文物 文物建筑 wwt"})
_STRUCTURE = choice(
    {
        "masonry": "brick 砌体 砖混 砖木 砖房",
        "frame": "框架",
        "frame_wall": "框剪 框架剪力墙 框架抗震墙",
        "shear_wall": "剪力墙 抗震墙",
        "bottom_frame": "底框 底层框架 底部框架",
        "inner_frame": "内框架",
        "bottom_inner_frame": "底层内框架",
        "steel": "钢",
        "timber": "wood 木",
    },
    "(结构|房屋|砖房)$",
)
_FLOOR = choice(
    {"cast": "cast-in-situ 现浇 装配整体式", "precast": "预制 装配式 装配", "timber": "wood 木", "brick_arch": "砖拱"},
    "(混凝土)?(楼盖|楼板|屋盖|板)?$",
)
_MASONRY = choice(
    {
        "solid_brick": "brick 普通砖 实心砖 黏土砖",
        "perforated_brick": "多孔砖",
        "cavity_brick": "空心墙",
        "rowlock_brick": "空斗墙 空斗",
        "small_block": "小砌块 混凝土小砌块",
        "medium_block": "中砌块 混凝土中砌块",
        "fly_ash_block": "粉煤灰中砌块 粉煤灰砌块",
    }
)
_SOIL = choice(
    {"sand": "砂土 砂", "silt": "粉土 粉质黏土", "clay": "黏土 粘土", "other": "rock gravel 岩石 碎石土 其他"}
)
_TERRAIN = choice(
    {"favourable": "favorable 有利", "ordinary": "一般", "unfavourable": "unfavorable 不利", "dangerous": "危险"},
    "地段$",
)
_STEEL = choice({"HPB235": "q235 i级 一级", "HRB335": "20mnsi ii级 二级", "25MnSi": "iii级 三级", "HRB400": ""})

Answer = Annotated[bool | None, _read(yes_no)]
StoreyAnswer = Annotated[bool | None, _read(yes_no), STOREY]
ElementAnswer = Annotated[bool | None, _read(yes_no), ELEMENT]
Psi = Annotated[float | None, _read(number(0.1, 1.5)), STOREY]
Pressure = Annotated[float | None, _read(number(1, 10_000, unit="kpa"))]
Elevation = Annotated[float | None, _read(number(-1000, 9000, unit="m"))]
Year = Annotated[int | None, _read(number(1000, 2200, unit="年", whole=True))]
LongBars = Annotated[str | None, _read(written_as(bar_set)), ELEMENT]
Spaced = Annotated[str | None, _read(written_as(spaced_bars)), ELEMENT]

_OTHER_NAMES = {
    "appraisal_class": "class 鉴定类别 建筑类别",
    "intensity": "烈度 设防烈度 抗震设防烈度",
    "pga": "加速度 设计基本地震加速度 基本加速度",
    "year": "year_built 建造年份 建造年代 建成年份 建成年代 年份",
    "remaining_life": "后续使用年限 后续工作年限",
    "category": "设防类别 抗震设防类别",
    "standard": "标准 鉴定标准",
    "structure": "结构 结构类型 结构形式",
    "site_class": "场地类别",
    "group": "地震分组 设计地震分组",
    "terrain": "地段 地段类别",
    "mortar": "砂浆 砂浆强度 砂浆强度等级",
    "unit": "brick 砖强度等级 块材强度等级",
    "masonry": "墙体类别 砌体类别",
    "concrete": "混凝土 混凝土强度 混凝土强度等级",
    "floor": "楼盖 楼盖类型 楼板",
    "roof": "屋盖 屋盖类型",
    "bearing": "承重方式 承重体系",
    "gravity": "重力荷载 重力荷载代表值",
    "bars": "纵筋",
    "stirrups": "箍筋",
}


class Facts(BaseModel):
    """None means not stated. A yes-or-no fact is named for what is the case when it is true."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    narrowest: ClassVar[Scope] = Scope.BUILDING

    # The basis of the appraisal
    intensity: Annotated[int | None, _read(choice(_INTENSITIES, "度$"))] = None
    pga: Annotated[float | None, _read(_PGA)] = None
    year: Year = None
    remaining_life: Annotated[int | None, _read(number(1, 50, unit="年|years", whole=True))] = None
    appraisal_class: Annotated[str | None, _read(choice({"A": "", "B": "", "C": ""}, "^class|类$"))] = None
    category: Annotated[str | None, _read(_CATEGORY)] = None
    standard: Annotated[str | None, _read(_STANDARD)] = None
    appraisal_year: Year = None
    original_intensity: Annotated[int | None, _read(choice({0: "none 无 未设防", **_INTENSITIES}, "度$"))] = None
    detailing_intensity: Annotated[int | None, _read(choice(_INTENSITIES, "度$"))] = None

    # Site and foundations
    site_class: Annotated[
        str | None, _read(choice({"I": "1 i1 一", "I0": "", "II": "2 二", "III": "3 三", "IV": "4 四"}, "类$"))
    ] = None
    group: Annotated[int | None, _read(choice({1: "一", 2: "二", 3: "三"}, "^第|组$"))] = None
    terrain: Annotated[str | None, _read(_TERRAIN)] = None
    terrain_factor: Annotated[float | None, _read(number(1.1, 1.6))] = None
    slope_stable: Answer = None
    lateral_spreading: Answer = None
    soft_soil: Answer = None
    saturated_sand: Answer = None
    uneven_soil: Answer = None
    foundation_sound: Answer = None
    foundations_uniform: Answer = None
    liquefaction_cleared: Answer = None
    settlement_cleared: Answer = None
    soft_layer_m: Annotated[float | None, _read(number(0, 200, unit="m"))] = None
    piles: Answer = None
    piles_cleared: Answer = None
    soil: Annotated[str | None, _read(_SOIL)] = None
    soil_bearing_kpa: Pressure = None
    soil_seismic_factor: Annotated[float | None, _read(number(1, 1.5))] = None
    base_pressure_kpa: Pressure = None
    seismic_pressure_kpa: Pressure = None
    edge_pressure_kpa: Pressure = None
    sliding_factor: Annotated[float | None, _read(number(0, 100))] = None
    retaining_walls_stable: Answer = None

    # What the geometry would otherwise infer
    structure: Annotated[str | None, _read(_STRUCTURE)] = None
    ground_z_m: Elevation = None
    roof_z_m: Elevation = None
    longitudinal_deg: Annotated[float | None, _read(number(-360, 360, unit="°|度"))] = None
    width_m: Annotated[float | None, _read(number(1, 1000, unit="m"))] = None
    floor_area_m2: Annotated[float | None, _read(number(1, 1_000_000, unit="m2")), STOREY] = None
    cross_walls: Annotated[
        str | None, _read(choice({"normal": "正常 一般", "few": "较少", "very_few": "很少"}, "^横墙"))
    ] = None

    # Materials and loads
    mortar: Annotated[float | None, _read(number(0.1, 30, "m[bs]?", "mpa", shown="M")), ELEMENT] = None
    unit: Annotated[float | None, _read(number(1, 60, "mu", "mpa", shown="MU")), ELEMENT] = None
    masonry: Annotated[str | None, _read(_MASONRY), ELEMENT] = None
    concrete: Annotated[float | None, _read(number(5, 80, "c", "mpa", shown="C")), ELEMENT] = None
    floor: Annotated[str | None, _read(_FLOOR), STOREY] = None
    roof: Annotated[str | None, _read(_FLOOR)] = None
    bearing: Annotated[
        str | None,
        _read(choice({"both": "纵横墙 双向 混合", "transverse": "cross 横墙", "longitudinal": "纵墙"}, "承重$")),
        STOREY,
    ] = None
    self_bearing: ElementAnswer = None
    gravity: Annotated[float | None, _read(number(1, 60, unit="kn/m2|kpa")), STOREY] = None

    # The engineer's own factors
    psi1: Psi = None
    psi2: Psi = None
    psi1_transverse: Psi = None
    psi1_longitudinal: Psi = None
    psi2_transverse: Psi = None
    psi2_longitudinal: Psi = None
    tie_column_bonus: Annotated[float | None, _read(number(1, 1.2))] = None
    capacity_factor: Annotated[float | None, _read(number(0.1, 10)), ELEMENT] = None

    # Masonry, as seen on site
    condition_sound: Answer = None
    gallery: Answer = None
    walls_continuous: Answer = None
    layout_regular: Answer = None
    split_level: Answer = None
    junctions_bonded: Answer = None
    junction_ties: Answer = None
    tie_columns: Answer = None
    tie_column_details: Answer = None
    ring_beam_outer: StoreyAnswer = None
    ring_beam_inner: StoreyAnswer = None
    ring_beam_details: Answer = None
    seat_ratio: Annotated[float | None, _read(number(0, 10)), STOREY] = None
    planks_grouted: Answer = None
    floors_tied: Answer = None
    truss_braced: Answer = None
    long_beams: Answer = None
    long_beams_on_brick_columns: Answer = None
    stair_beam_seat_mm: Annotated[float | None, _read(number(0, 5000, unit="mm")), STOREY] = None
    carries_stair_beam: ElementAnswer = None
    brick_columns_tied: Answer = None
    columns_carry_walls: Answer = None
    stairs_at_end: StoreyAnswer = None
    cantilevers: StoreyAnswer = None
    stairs_detailed: Answer = None
    lintels_reinforced: Answer = None
    roof_room_tied: Answer = None
    exits_protected: Answer = None
    chimneys_secured: Answer = None
    canopies_stable: Answer = None
    partitions_tied: Answer = None
    parapet_anchored: ElementAnswer = None
    parapet_closed: Answer = None
    confined: ElementAnswer = None
    tied_ends: ElementAnswer = None
    tie_bars: LongBars = None
    horizontal_bars: Spaced = None
    core_fill: Annotated[float | None, _read(number(0, 1)), ELEMENT] = None
    core_bars: LongBars = None

    # Heritage buildings
    deformation: Annotated[
        str | None, _read(choice({"none": "无", "visible": "可见变形", "settlement": "不均匀沉降"})), STOREY
    ] = None
    cracks: Annotated[
        str | None, _read(choice({"none": "无", "diagonal": "斜裂缝", "leaking": "渗漏 锈蚀"})), STOREY
    ] = None
    fire: Annotated[str | None, _read(choice({"none": "无", "no_traces": "无痕迹", "traces": "有痕迹"})), STOREY] = None
    chemical_attack: StoreyAnswer = None
    ageing_factor: Annotated[float | None, _read(number(0.1, 1)), STOREY] = None

    # Concrete
    bars: LongBars = None
    stirrups: Spaced = None
    wall_bars: Spaced = None
    steel: Annotated[str | None, _read(_STEEL), ELEMENT] = None
    stirrup_steel: Annotated[str | None, _read(_STEEL), ELEMENT] = None
    bar_centre_mm: Annotated[float | None, _read(number(15, 100, unit="mm")), ELEMENT] = None
    beam_stirrups: Annotated[str | None, _read(written_as(spaced_bars)), STOREY] = None
    period_transverse_s: Annotated[float | None, _read(number(0.02, 6, unit="s"))] = None
    period_longitudinal_s: Annotated[float | None, _read(number(0.02, 6, unit="s"))] = None
    period_factor: Annotated[float | None, _read(number(0.4, 1))] = None
    damage_factor: Annotated[float | None, _read(number(0.8, 1))] = None
    joints_rigid: Answer = None
    joint_stirrups: Answer = None
    strong_columns: Answer = None
    bars_anchored: Answer = None
    beam_details: Answer = None
    column_details: Answer = None
    wall_layout: Answer = None
    wall_details: Answer = None
    masonry_attached: Answer = None
    attached_masonry_sound: Answer = None
    gable_piers: Answer = None
    infill_tied: Answer = None
    transfer_storey: Answer = None
    walls_on_beams: Answer = None
    composite_piers: Answer = None
    wall_piers_present: Answer = None
    beams_seated: Answer = None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise InputError("survey_table_expected", value=data)
        known: dict[str, Any] = {}
        for key, value in data.items():
            name = canonical_key(cls, str(key))
            if name in known and value not in (None, "", known[name]):
                raise InputError("repeated_fact", key=name)
            if name in FACT_NAMES and scope_of(name) < cls.narrowest:
                raise InputError(f"fact_is_for_{scope_of(name).name.lower()}", key=name)
            # A blank fact is not stated; a blank selector must not come to select everything.
            if value is not None and (name not in FACT_NAMES or not isinstance(value, str) or value.strip()):
                known[name] = value
        return known

    def stated(self) -> dict[str, Any]:
        return {
            name: value for name in self.model_fields_set & FACT_NAMES if (value := getattr(self, name)) is not None
        }


FACT_NAMES = frozenset(Facts.model_fields)
_GRADE_PREFIXES = {"mortar": "M", "unit": "MU", "concrete": "C"}


@cache
def scope_of(name: str) -> Scope:
    return next((item for item in Facts.model_fields[name].metadata if isinstance(item, Scope)), Scope.BUILDING)


@cache
def _keys(model: type[BaseModel]) -> dict[str, str]:
    others = {key_form(other): name for name, words in _OTHER_NAMES.items() for other in words.split()}
    return {**(others if issubclass(model, Facts) else {}), **{key_form(name): name for name in model.model_fields}}


def fact_named(key: str) -> str | None:
    """The fact that a key or column heading stands for."""
    return _keys(Facts).get(key_form(key))


def canonical_key(model: type[BaseModel], key: str) -> str:
    keys = _keys(model)
    if (name := keys.get(key_form(key))) is None:
        nearest = difflib.get_close_matches(key_form(key), keys, n=1, cutoff=0)[0]
        raise InputError("unknown_fact", key=key, nearest=written_key(keys[nearest]))
    return name


def written_key(name: str) -> str:
    """`class` is a keyword in Python alone."""
    return "class" if name == "appraisal_class" else name


def spelled(name: str, value: Any) -> Any:
    """A value as it is written: 2.5 MPa mortar is M2.5."""
    return f"{_GRADE_PREFIXES[name]}{value:g}" if name in _GRADE_PREFIXES and value is not None else value
