"""Reads an inventory, and finds every bad row before any work starts."""

from __future__ import annotations

import datetime
import functools
import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..appraisal.survey import Survey, survey_from
from ..appraisal.values import key_form, plain
from ..errors import InputError
from ..notes import Note
from ..survey_file import read_survey
from .basis_check import check_basis
from .headings import Column, is_header, letters, read_headings, with_subheadings
from .sheets import Sheet, read_sheets
from .stock import Entry, Stock

_BLANK = frozenset(("", "-", "--", "–", "—", "——", "/"))
_UNKNOWN = frozenset(("?", "unknown", "n/a", "na", "nan", "null", "未知", "不详", "不明", "待查", "待测", "未检测"))
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_DEGREES = re.compile(rf"([-+]?){_NUMBER}(?:[°度](?:{_NUMBER}['′分](?:{_NUMBER}(?:\"|′′|''|秒))?)?)?")
_HEMISPHERES = {"longitude": ("e|东经", "w|西经", 180), "latitude": ("n|北纬", "s|南纬", 90)}
_AT_FAULT = {"pga_mismatch": "pga", "year_in_future": "year"}


def read_inventory(path: Path) -> Stock:
    """Paths in it are relative to its own folder. What is wrong with the whole file raises `InputError`."""
    try:
        sheets, skipped = read_sheets(path, is_header)
        notes = [Note("sheet_skipped", {"sheet": name}) for name in skipped]
        reader = _RowReader(path.absolute().parent)
        entries: list[Entry] = []
        for sheet in map(with_subheadings, sheets):
            columns, doubts = read_headings(sheet)
            notes += doubts
            for number, cells in sheet.rows:
                row = f"{sheet.name}!{number}" if len(sheets) > 1 else str(number)
                entries.append(reader.entry(_Row(row, columns, cells, sheet)))
        if not entries:
            raise InputError("inventory_no_rows")
    except InputError as error:
        raise error.in_file(path) from None
    return Stock(tuple(entries), tuple(notes))


class _Row:
    """One row's cells by their meaning, and what is wrong with them."""

    def __init__(self, label: str, columns: Sequence[Column], cells: list[str], sheet: Sheet) -> None:
        self.label = label
        self.problems: list[InputError] = []
        self._columns = {column.key: column for column in columns if column.kind != "free"}
        self.cells: dict[str, dict[str, str]] = {"field": {}, "fact": {}, "free": {}}
        for column in columns:
            self.cells[column.kind][column.key] = cells[column.index] if column.index < len(cells) else ""
        if any(cells[len(sheet.headings) :]):
            cause = InputError("row_too_long", separator=sheet.separator)
            self.problems.append(InputError("in_cell", row=label, column=letters(len(sheet.headings)), cause=cause))

    def text(self, field: str) -> str:
        return self.cells["field"].get(field, "")

    def given(self, field: str) -> str:
        return "" if plain(self.text(field)) in _BLANK | _UNKNOWN else self.text(field)

    def fault(self, key: str, cause: InputError) -> None:
        column = self._columns.get(key, self._columns["file"])
        self.problems.append(InputError("in_cell", row=self.label, column=column.label, cause=cause))


class _RowReader:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._read_survey = functools.cache(read_survey)
        self._first_rows: dict[object, str] = {}
        self._uses: Counter[str] = Counter()
        self._year = datetime.date.today().year

    def entry(self, row: _Row) -> Entry:
        file = row.given("file")
        path = self._path(file)
        if not file:
            row.fault("file", InputError("row_without_file"))
        elif not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it never raises
            code = "file_is_folder" if os.path.isdir(path) else "file_missing"  # noqa: PTH112
            row.fault("file", InputError(code, file=file))
        entry = Entry(
            key=self._key(row),
            file=file,
            path=path,
            id=row.text("id"),
            name=row.text("name"),
            district=row.given("district"),
            row=row.label,
            ifc_building=row.given("ifc_building"),
            point=_point(row),
            facts=self._facts(row),
            unknown=tuple(key for key, text in row.cells["fact"].items() if plain(text) in _UNKNOWN),
            survey=self._survey(row),
            free=row.cells["free"],
        )
        return replace(entry, problems=tuple(row.problems))

    def _path(self, text: str) -> Path:
        """As typed on Windows, or pasted from Explorer with its quotation marks."""
        return self._folder / text.strip('"').replace("\\", "/")

    def _key(self, row: _Row) -> str:
        """The id; or else the file, which rows that differ may share."""
        own_id, file = row.given("id"), row.given("file")
        identity = own_id or tuple(text for cells in row.cells.values() for text in cells.values())
        if (first := self._first_rows.setdefault(identity, row.label)) != row.label:
            row.fault("id" if own_id else "file", InputError("row_repeats", value=own_id or file, first=first))
        if own_id:
            return own_id
        self._uses[file] += 1
        return f"{file}\n{self._uses[file]}"

    def _facts(self, row: _Row) -> dict[str, object]:
        facts: dict[str, object] = {}
        for key, text in row.cells["fact"].items():
            try:
                if (value := _fact(key, text)) is not None:
                    facts[key] = value
            except InputError as error:
                row.fault(key, error)
        try:
            check_basis([survey_from(facts, "inventory")], self._year)
        except InputError as error:
            row.fault(_AT_FAULT.get(error.code, "file"), error)
        return facts

    def _survey(self, row: _Row) -> Survey | None:
        if not (text := row.given("survey")) or key_form(text) in ("无", "none"):
            return None
        try:
            return self._read_survey(self._path(text))
        except InputError as error:
            error.file = text
            row.fault("survey", error)
            return None


@functools.lru_cache(maxsize=4096)
def _fact(key: str, text: str) -> object:
    if plain(text) in _BLANK | _UNKNOWN:
        return None
    return getattr(survey_from({key: _as_typed(text)}, "inventory"), key)


def _as_typed(text: str) -> str:
    """Undoes a column's number format: `8.0` and `8.00E+00` were typed as 8. `8.000` may be thousands, and stays."""
    if re.fullmatch(r"-?\d+[.,]00?|-?\d([.,]\d+)?[eE][-+]?\d\d?", text):
        return f"{float(text.replace(',', '.')):.12g}"
    return text


def _point(row: _Row) -> tuple[float, float] | None:
    given = {key: text for key in _HEMISPHERES if (text := row.given(key))}
    found = []
    for key, text in given.items():
        try:
            found.append(_degrees(key, text))
        except InputError as error:
            row.fault(key, error)
    if len(given) == 1:
        row.fault(next(iter(given)), InputError("half_a_location"))
    # A database writes 0, 0 for nothing.
    return (found[0], found[1]) if len(found) == 2 and any(found) else None


def _degrees(key: str, text: str) -> float:
    """From `116.3972`, `116,3972`, `116°23′50″E` or `东经116度23分50秒`."""
    positive, negative, limit = _HEMISPHERES[key]
    typed = plain(_as_typed(text))
    found = _DEGREES.fullmatch(re.sub(f"^(?:{positive}|{negative})|(?:{positive}|{negative})$", "", typed))
    if found:
        degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups()[1:])
        if (amount := degrees + minutes / 60 + seconds / 3600) <= limit and max(minutes, seconds) < 60:
            return round(-amount if found[1] == "-" or re.search(negative, typed) else amount, 7)
    raise InputError("bad_number", key=key, value=text, valid=f"-{limit} – {limit}")
