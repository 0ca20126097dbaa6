"""Reads values as engineers type them: `m2.5`, `8度`, `丙类`, `是`, full-width characters, decimal commas."""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

Parser = Callable[[object], object]


class BadValue(ValueError):
    """`valid` lists what would do, and `nearest` is the closest of it."""

    def __init__(self, value: object, valid: str, nearest: str) -> None:
        super().__init__(value)
        self.value, self.valid, self.nearest = value, valid, nearest


def plain(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = unicodedata.normalize("NFKC", str(value)).replace("。", ".").replace("−", "-").lower()
    return "".join(c for c in text if not c.isspace() and unicodedata.category(c) != "Cf")


def key_form(value: object) -> str:
    """So that `site_class`, `site-class`, `Site class` and `SiteClass` are one key."""
    return re.sub(r"[_\-]", "", plain(value))


def choice(options: Mapping[object, str], affixes: str = "") -> Parser:
    """`options` maps each value to its other spellings; `affixes` matches words that may stand round them."""
    spellings = {key_form(word): value for value, others in options.items() for word in (value, *others.split())}

    def parse(value: object) -> object:
        text = key_form(value) if not plain(value).startswith("-") else plain(value)
        for form in (text, re.sub(affixes, "", text) if affixes else text):
            if form in spellings:
                return spellings[form]
        raise BadValue(value, ", ".join(map(_shown, options)), _shown(_nearest(text, spellings, list(options))))

    return parse


def _shown(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _nearest(text: str, spellings: Mapping[str, object], options: list[object]) -> object:
    numbers = [option for option in options if isinstance(option, float | int) and not isinstance(option, bool)]
    if numbers and (digits := re.search(r"-?\d+(\.\d+)?", text)):
        return min(numbers, key=lambda option: abs(option - float(digits[0])))
    return spellings[difflib.get_close_matches(text, spellings, n=1, cutoff=0)[0]]


def number(low: float, high: float, prefix: str = "", unit: str = "", whole: bool = False, shown: str = "") -> Parser:
    pattern = re.compile(rf"(?:{prefix})?([-+]?(?:\d+(?:[.,]\d*)?|\.\d+))(%?)(?:{unit})?")
    valid = f"{shown}{low:g} – {shown}{high:g}"

    def parse(value: object) -> object:
        found = pattern.fullmatch(f"{value:f}" if isinstance(value, float) else plain(value))
        # 1,200 is a thousand and more to some and one and a bit to others.
        if found is None or re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", found[1]) or (found[2] and high > 10):
            raise BadValue(value, valid, valid)
        amount = float(found[1].replace(",", ".")) / (100 if found[2] else 1)
        amount = value if isinstance(value, float) else amount
        if not low <= amount <= high or (whole and not amount.is_integer()):
            nearest = min(max(amount, low), high)
            raise BadValue(value, valid, f"{shown}{round(nearest) if whole else nearest:g}")
        return int(amount) if whole else amount

    return parse


yes_no = choice({True: "yes y 1 是 有 符合 满足 √", False: "no n 0 否 无 不符合 不满足 没有 ×"})

_BAR = r"(?:%%c|%%13[0-2]|[φϕøф∅⌀dabc])"
_GROUP = re.compile(rf"(\d+)(?:根)?(?:{_BAR}|-)(\d+(?:\.\d)?)")
_SPACED = re.compile(rf"(\d+)?{_BAR}?(?(1)(?<=\D))(\d+(?:\.\d)?)[@-](\d+)(?:/(\d+))?(?:\((\d)\))?")


@dataclass(frozen=True, slots=True)
class BarSet:
    """Longitudinal bars, such as `4φ20+4φ18`."""

    count: int
    area_mm2: float
    smallest_mm: float


@dataclass(frozen=True, slots=True)
class SpacedBars:
    """Stirrups or wall bars, such as `φ8@100/200(4)`: the first spacing is that at a member's ends."""

    legs: int
    diameter_mm: float
    end_spacing_mm: float
    spacing_mm: float

    @property
    def area_mm2(self) -> float:
        return self.legs * bar_area_mm2(self.diameter_mm)


def bar_area_mm2(diameter_mm: float) -> float:
    return math.pi / 4 * diameter_mm**2


@lru_cache(maxsize=256)
def bar_set(text: str) -> BarSet:
    found = [_GROUP.fullmatch(part) for part in plain(text).split("+")]
    groups = [(int(group[1]), float(group[2])) for group in found if group]
    if len(groups) < len(found) or not all(0 < count <= 200 and 4 <= size <= 50 for count, size in groups):
        raise BadValue(text, "8φ18, 4φ20+4φ18", "8φ18")
    return BarSet(sum(n for n, _ in groups), sum(n * bar_area_mm2(d) for n, d in groups), min(d for _, d in groups))


@lru_cache(maxsize=256)
def spaced_bars(text: str) -> SpacedBars:
    """Two legs, or two layers, unless it says otherwise."""
    found = _SPACED.fullmatch(plain(text))
    bars = found and SpacedBars(
        int(found[5] or found[1] or 2), float(found[2]), float(found[3]), float(found[4] or found[3])
    )
    if not bars or not (
        bars.legs and 3 <= bars.diameter_mm <= 32 and 30 <= bars.end_spacing_mm <= bars.spacing_mm <= 1500
    ):
        raise BadValue(text, "φ8@200, φ8@100/200(4), 2φ6@500", "φ8@100/200")
    return bars


def written_as(reader: Callable[[str], object]) -> Parser:
    """Keeps the text as it was typed, once `reader` has accepted it."""

    def parse(value: object) -> object:
        reader(str(value))
        return str(value).strip()

    return parse


def section_size(value: object) -> tuple[int, int]:
    if isinstance(value, list | tuple):
        value = "x".join(map(str, value))
    found = re.fullmatch(r"(\d{2,4})[x×*](\d{2,4})(?:mm)?", plain(value))
    if not found:
        raise BadValue(value, "400x400, 400x600", "400x400")
    return min(int(found[1]), int(found[2])), max(int(found[1]), int(found[2]))
