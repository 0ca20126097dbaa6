"""What each column of an inventory holds: one of its own fields, a fact, or free text that is carried through."""

from __future__ import annotations

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest
from typing import Literal

from ..appraisal.facts import FACT_NAMES, fact_named, written_key
from ..appraisal.survey import survey_from
from ..appraisal.values import key_form
from ..errors import InputError
from ..notes import Note
from ..report.language import section
from .sheets import Sheet

_FIELDS = {
    "file": "filename filepath path model modelfile ifc ifcfile 文件 文件名 文件名称 文件路径 路径 模型 模型文件 "
    "模型路径 ifc文件 ifc模型",
    "id": "buildingid 编号 建筑编号 房屋编号 建筑编码 房屋编码",
    "name": "buildingname 名称 建筑名称 房屋名称 建筑物名称",
    "district": "区 区县 区域 片区 行政区 所在区 所属区县",
    "longitude": "lon lng long 经度",
    "latitude": "lat 纬度",
    "survey": "surveyfile 调查表 调查文件 调查表文件",
    "ifc_building": "模型内建筑",
}
_MORE_FACT_NAMES = {
    "year": "built construction_year year_of_construction 建设年份 建设年代 竣工年份",
    "intensity": "seismic_intensity 地震烈度 基本烈度",
    "mortar": "mortar_grade mortar_strength 砂浆等级 砂浆标号",
    "concrete": "concrete_grade concrete_strength 混凝土等级",
    "floor": "floor_type 楼板类型 楼盖形式",
    "structure": "structure_type 结构体系",
}
# In an inventory these usually mean the number of storeys, and the area of them all.
_MISLEADING_LABELS = ("floors", "floorarea,m2", "楼层面积(m2)")
_UNIT_OR_HINT = re.compile(
    r"[(\[](?:g|度|年|°|deg|mpa|kpa|kn/m2|m|mm|s|wgs84|cgcs2000|必填|选填|required|optional)[)\]]$"
)
_CARRY_MARK = re.compile(r"(?:note|备注):")
_NEAR_ENOUGH = 0.75


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    heading: str
    kind: Literal["field", "fact", "free"]
    key: str

    @property
    def label(self) -> str:
        return f"{letters(self.index)} ({self.heading})" if self.heading else letters(self.index)


def letters(index: int) -> str:
    """A spreadsheet's name for the column that has `index` before it."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@cache
def _spellings() -> dict[str, str]:
    """Besides a survey's keys, the names that the reports give the facts."""
    labels = {key_form(label): fact_named(key) for key, pair in section("fact").items() for label in pair}
    listed = {**_MORE_FACT_NAMES, **_FIELDS}
    return {
        **{key_form(name): name for name in sorted(FACT_NAMES)},
        **{form: name for form, name in labels.items() if name and form not in _MISLEADING_LABELS},
        **{key_form(word): key for key, words in listed.items() for word in (key, *words.split())},
    }


def _known(form: str) -> str | None:
    return fact_named(form) or _spellings().get(form)


def _meaning(heading: str) -> str | None:
    form = key_form(heading).strip("*:")
    if key := _known(form) or _known(_UNIT_OR_HINT.sub("", form)):
        return key
    in_two_languages = {_known(part) for part in re.split(r"[/()]", form) if part}
    return in_two_languages.pop() if len(in_two_languages) == 1 else None


def is_header(cells: Sequence[str]) -> bool:
    return any(cell and len(cell) < 40 and _meaning(cell) == "file" for cell in cells)


def with_subheadings(sheet: Sheet) -> Sheet:
    """Under a heading such as "Materials", the next row may name the columns."""
    pairs = list(zip_longest(sheet.headings, sheet.rows[0][1] if sheet.rows else (), fillvalue=""))
    names_a_model = any(below for above, below in pairs if _meaning(above) == "file")
    if names_a_model or not any(_meaning(below) and not _meaning(above) for above, below in pairs):
        return sheet
    headings = [below if _meaning(below) else above if _meaning(above) else below or above for above, below in pairs]
    return replace(sheet, headings=headings, rows=sheet.rows[1:])


def read_headings(sheet: Sheet) -> tuple[list[Column], list[Note]]:
    columns: list[Column] = []
    taken: dict[str, Column] = {}
    for index, heading in enumerate(" ".join(heading.split()) for heading in sheet.headings):
        if key := _meaning(heading):
            column = Column(index, heading, "field" if key in _FIELDS else "fact", key)
            if (first := taken.setdefault(key, column)) is not column:
                raise InputError("inventory_repeated_column", first=first.label, second=column.label, key=heading)
            columns.append(column)
        elif heading or _values(sheet, index):
            repeated = any(heading == column.heading for column in columns)
            name = f"{heading} ({letters(index)})".strip() if repeated or not heading else heading
            columns.append(Column(index, heading, "free", name))
    notes = [_doubt(column, _values(sheet, column.index), set(taken)) for column in columns if column.kind == "free"]
    return columns, [note for note in notes if note]


def _values(sheet: Sheet, index: int) -> list[str]:
    return list(dict.fromkeys(row[index] for _, row in sheet.rows if index < len(row) and row[index]))


def _doubt(column: Column, values: list[str], taken: set[str]) -> Note | None:
    """A fact that is carried through unused lets a default decide, so a likely one stops the run."""
    if _CARRY_MARK.match(key_form(column.heading)):
        return None
    near = _near(column.heading)
    for key in dict.fromkeys((*near, *_told_by_values(values))):
        if key not in taken and any(_could_be(key, value) for value in values[:200]):
            raise InputError("inventory_near_miss", column=column.label, nearest=written_key(key))
    if not column.heading:
        return Note("column_without_heading", {"column": column.label})
    return Note("column_not_used", {"column": column.label, "nearest": written_key(near[0])}) if near else None


def _near(heading: str) -> list[str]:
    """The fields and facts that a heading misspells, shortens, or names among other words."""
    form = key_form(heading)
    spellings = {**_spellings(), **{key_form(label): "floor_area_m2" for label in _MISLEADING_LABELS[1:]}}
    words = re.findall(r"[a-z][a-z0-9]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
    chinese = re.sub(r"[^\u4e00-\u9fff]", "", form)
    runs = [chinese[start : start + size] for size in range(8, 1, -1) for start in range(len(chinese) - size + 1)]
    parts = [form, *words, *runs]
    misspelt = [spellings[match] for match in difflib.get_close_matches(form, spellings, 3, _NEAR_ENOUGH)]
    misspelt += [spellings[m] for word in words for m in difflib.get_close_matches(word, spellings, 1, 0.85)]
    contained = [key for part in parts if (key := _known(part))]
    shortened = [key for spelling, key in spellings.items() if len(form.encode()) > 3 and form in spelling]
    # "Owner's name" or "photo file" is no slip for a field; a misspelt "longitude" is.
    wanted = [key for key in (*misspelt, *contained, *shortened) if key not in _FIELDS]
    return [*(key for key in misspelt[:1] if key in ("longitude", "latitude", "district")), *wanted]


def _told_by_values(values: list[str]) -> list[str]:
    """Whatever its heading, a column of `M2.5` or `a.toml` gives itself away."""
    patterns = {"survey": r".*\.toml", "mortar": r"M(0\.4|1|2\.5|5|7\.5|10)", "intensity": r"[6-9]度"}
    return [
        key
        for key, pattern in patterns.items()
        if 2 * sum(bool(re.fullmatch(pattern, v)) for v in values) > len(values)
    ]


def _could_be(key: str, value: str) -> bool:
    if key in _FIELDS:
        return key == "survey"
    try:
        survey_from({key: value}, "inventory")
    except InputError:
        return False
    return True
