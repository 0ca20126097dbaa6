"""The first level's tables, by edition: classes A, B and C, and H for the heritage draft. None: not permitted."""

from __future__ import annotations

from collections.abc import Iterable

from ...geometry.measurements import Floor
from ..tables import interpolate

BLOCKS = ("small_block", "medium_block", "fly_ash_block")
HOLLOW = ("rowlock_brick", "cavity_brick")
Limit = tuple[float, int] | None  # height in metres, and storeys
_ROUNDING_MM = 1

# fmt: off
# Each row: the masonry, its least thickness in mm, and the limits at 6, 7, 8 and 9 degrees.
_HEIGHTS: dict[str, tuple[tuple[str, int, tuple[Limit, ...]], ...]] = {
    "A": (  # table 5.2.1
        ("solid_brick",      240, ((24, 8), (22, 7), (19, 6), (13, 4))),
        ("solid_brick",      180, ((16, 5), (16, 5), (13, 4), (10, 3))),
        ("perforated_brick", 180, ((16, 5), (16, 5), (13, 4), (10, 3))),
        ("cavity_brick",     420, ((19, 6), (19, 6), (13, 4), (10, 3))),
        ("cavity_brick",     300, ((10, 3), (10, 3), (10, 3), None)),
        ("rowlock_brick",    240, ((10, 3), (10, 3), (10, 3), None)),
        ("medium_block",     240, ((19, 6), (19, 6), (13, 4), None)),
        ("small_block",      190, ((22, 7), (22, 7), (16, 5), None)),
        ("fly_ash_block",    240, ((19, 6), (19, 6), (13, 4), None)),
        ("fly_ash_block",    180, ((16, 5), (16, 5), (10, 3), None)),
    ),
    "B": (  # table 5.3.1
        ("solid_brick",      240, ((24, 8), (21, 7), (18, 6), (12, 4))),
        ("perforated_brick", 240, ((21, 7), (21, 7), (18, 6), (12, 4))),
        ("perforated_brick", 190, ((21, 7), (18, 6), (15, 5), None)),
        ("small_block",      190, ((21, 7), (18, 6), (15, 5), None)),
        ("medium_block",     200, ((18, 6), (15, 5), (9, 3),  None)),
        ("fly_ash_block",    240, ((18, 6), (15, 5), (9, 3),  None)),
    ),
    "C": (  # by acceleration instead: 0.05, 0.10, 0.15, 0.20, 0.30 and 0.40 g
        ("solid_brick",      240, ((21, 7), (21, 7), (21, 7), (18, 6), (15, 5), (12, 4))),
        ("perforated_brick", 240, ((21, 7), (21, 7), (18, 6), (18, 6), (15, 5), (9, 3))),
        ("perforated_brick", 190, ((21, 7), (18, 6), (15, 5), (15, 5), (12, 4), None)),
        ("small_block",      190, ((21, 7), (21, 7), (18, 6), (18, 6), (15, 5), (9, 3))),
    ),
    "H": (  # table 3
        ("solid_brick",      240, ((19, 6), (16, 5), (13, 4), (7, 2))),
        ("solid_brick",      180, ((10, 3), (10, 3), (7, 2),  (4, 1))),
        ("cavity_brick",     420, ((13, 4), (13, 4), (7, 2),  (4, 1))),
        ("cavity_brick",     300, ((4, 1),  (4, 1),  (4, 1),  None)),
        ("rowlock_brick",    240, ((7, 2),  (4, 1),  (4, 1),  None)),
    ),
}

# The greatest spacing of cross walls in metres at 6, 7, 8 and 9 degrees, by kind of wall and floor.
_SPACINGS: dict[str, dict[tuple[str, str], tuple[float | None, ...]]] = {
    "A": {  # table 5.2.2
        ("solid", "cast"):    (15, 15, 15, 11),
        ("other", "cast"):    (13, 13, 10, None),
        ("solid", "precast"): (11, 11, 11, 7),
        ("other", "precast"): (10, 10, 7,  None),
        ("solid", "timber"):  (7,  7,  7,  4),
    },
    "B": {  # table 5.3.3-1
        ("brick", "cast"):     (18, 18, 15, 11),
        ("brick", "precast"):  (15, 15, 11, 7),
        ("brick", "timber"):   (11, 11, 7,  4),
        ("medium", "cast"):    (13, 13, 10, None),
        ("medium", "precast"): (10, 10, 7,  None),
        ("small", "cast"):     (15, 15, 11, None),
        ("small", "precast"):  (11, 11, 7,  None),
    },
    "C": {
        ("any", "cast"):    (15, 15, 11, 7),
        ("any", "precast"): (11, 11, 9,  4),
        ("any", "timber"):  (9,  9,  4,  None),
    },
    "H": {  # table 4
        ("solid", "cast"):    (15, 15, 12, 8),
        ("other", "cast"):    (10, 10, 7,  None),
        ("solid", "precast"): (8,  8,  8,  4),
        ("solid", "timber"):  (4,  4,  4,  None),
    },
}

#                 6    7    8    9 degrees
ASPECT = {
    "A":         (2.2, 2.2, 2.2, 2.2),  # 5.2.2
    "B":         (2.5, 2.5, 2.0, 1.5),  # table 5.3.3-2
    "C":         (2.5, 2.5, 2.0, 1.5),
    "H":         (2.2, 2.2, 2.2, 2.2),  # 8.7.1
}

# Least widths in metres. 5.2.8 and 8.10.4 for A and H, table 5.3.10 for B.
_OLDER_WIDTHS = {
    "pier_width":    (None, 0.8, 1.0, 1.5),
    "wall_end":      (None, 0.8, 1.0, 1.5),
    "free_wall_end": (None, 0.8, 0.8, 1.0),
    "inner_corner":  (None, 0.8, 1.0, 1.5),
}
WIDTHS: dict[str, dict[str, tuple[float | None, ...]]] = {
    "A": _OLDER_WIDTHS,
    "B": {
        "pier_width":    (1.0, 1.0, 1.2, 1.5),
        "wall_end":      (1.0, 1.0, 1.5, 2.0),
        "free_wall_end": (1.0, 1.0, 1.0, 1.0),
        "inner_corner":  (1.0, 1.0, 1.5, 2.0),
    },
    "C": {  # the last two rows were not at hand, and are class B's
        "pier_width":    (1.0, 1.0, 1.2, 1.5),
        "wall_end":      (1.0, 1.0, 1.2, 1.5),
        "free_wall_end": (1.0, 1.0, 1.0, 1.0),
        "inner_corner":  (1.0, 1.0, 1.5, 2.0),
    },
    "H": _OLDER_WIDTHS,
}

# The least number of storeys from which each of the three rows of tables 5.2.4-1 and 5.3.5-1 holds.
_TIE_COLUMN_ROWS = {6: (4, 6, 99), 7: (3, 5, 7), 8: (2, 4, 5), 9: (99, 2, 3)}
_CORE_ROWS       = {6: (4, 6, 7),  7: (3, 5, 6), 8: (2, 4, 5), 9: (1, 1, 1)}  # table 5.3.5-2

# The intensity factor lambda at 0.05, 0.10, 0.15, 0.20, 0.30 and 0.40 g.
INTENSITY_FACTORS = {
    "A": (0.7,  1.0,  1.25, 1.5, 2.0, 2.5),  # 5.2.13
    "B": (0.7,  1.0,  1.5,  2.0, 3.0, 4.0),  # 5.3.18
    "H": (0.65, 0.65, 1.0,  1.3, 2.0, 2.6),  # 8.13
}
ACCELERATIONS = (0.05, 0.10, 0.15, 0.20, 0.30, 0.40)

# Table 5.2.9-2, by thickness in mm.
_SOLID_WALL_FACTORS  = {180: 0.75, 240: 1.0, 370: 1.4, 480: 1.8}
_CAVITY_WALL_FACTORS = {300: 0.9, 420: 1.4}
# fmt: on


def height_limit(edition: str, masonry: str, thickness_mm: float, intensity: int, pga: float) -> Limit:
    column = ACCELERATIONS.index(pga) if edition == "C" else intensity - 6
    rows = (
        limits for kind, least, limits in _HEIGHTS[edition] if kind == masonry and thickness_mm >= least - _ROUNDING_MM
    )
    return next((limits[column] for limits in rows), None)


def strictest(found: Iterable[Limit]) -> tuple[float, int]:
    """What is not permitted has no height and no storeys."""
    heights, storeys = zip(*(limit or (0, 0) for limit in found), strict=True)
    return min(heights), min(storeys)


def spacing_limit_m(edition: str, masonry: str, thickness_mm: float, floor: Floor, intensity: int) -> float | None:
    if edition == "B":
        kind = "small" if masonry == "small_block" else "medium" if masonry in BLOCKS else "brick"
    else:
        solid = masonry == "solid_brick" and thickness_mm >= 240 - _ROUNDING_MM
        kind = "any" if edition == "C" else "solid" if solid else "other"
    row = _SPACINGS[edition].get((kind, "timber" if floor == "brick_arch" else floor))
    return row[intensity - 6] if row else None


def tie_column_row(storeys: int, intensity: int, masonry: str = "solid_brick") -> int:
    """0: none are needed; 1: at the corners; 2: at every other cross wall too; 3: at every wall that meets one."""
    if masonry == "medium_block":  # table 5.3.5-3
        return 2 if intensity <= 7 else 3
    rows = (_CORE_ROWS if masonry == "small_block" else _TIE_COLUMN_ROWS)[intensity]
    return max((row for row, least in enumerate(rows, start=1) if storeys >= least), default=0)


def wall_type_factor(masonry: str, thickness_mm: float) -> float:
    """Table 5.2.9-2: what a wall is worth beside 240 mm solid brick. Off the table, in proportion to thickness."""
    if masonry in ("solid_brick", "cavity_brick"):
        table = _SOLID_WALL_FACTORS if masonry == "solid_brick" else _CAVITY_WALL_FACTORS
        return interpolate({0: 0.0, **table}, thickness_mm)
    per_240 = {"rowlock_brick": 0.6, "perforated_brick": 0.8 * 240 / 190, "small_block": 0.8}.get(masonry, 0.6)
    return per_240 * thickness_mm / 240


def area_factor(masonry: str, thickness_mm: float) -> float:
    """Appendix B is for solid brick; other masonry counts for less of its area."""
    return 1.0 if masonry == "solid_brick" else min(1.0, wall_type_factor(masonry, thickness_mm) * 240 / thickness_mm)
