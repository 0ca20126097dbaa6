"""Chapter 7's tables. An inner frame is `single` or `multiple` by its rows of columns. None: not permitted."""

from __future__ import annotations

from ..masonry.limits import Limit

# fmt: off
# Height in metres and storeys at 6, 7, 8 and 9 degrees, by type and least wall thickness in mm.
_HEIGHTS: dict[str, tuple[tuple[str, int, tuple[Limit, ...]], ...]] = {
    "A": (  # table 7.2.1
        ("bottom_frame",       240, ((19, 6), (19, 6), (16, 5), (10, 3))),
        ("bottom_frame",       180, ((13, 4), (13, 4), (10, 3), (7, 2))),
        ("bottom_inner_frame", 240, ((13, 4), (13, 4), (10, 3), None)),
        ("bottom_inner_frame", 180, ((7, 2),  (7, 2),  (7, 2),  None)),
        ("multiple",           240, ((18, 5), (17, 5), (15, 4), (8, 2))),
        ("single",             240, ((16, 4), (15, 4), (12, 3), (7, 2))),
    ),
    "B": (  # table 7.3.1
        ("bottom_frame",       240, ((19, 6), (19, 6), (16, 5), (11, 3))),
        ("multiple",           240, ((16, 5), (16, 5), (14, 4), (7, 2))),
        ("single",             240, ((14, 4), (14, 4), (11, 3), None)),
    ),
    "H": (  # table 11
        ("multiple",           240, ((15, 4), (11, 3), (9, 2),  (5, 1))),
        ("single",             240, ((10, 2), (9, 2),  (6, 1),  None)),
    ),
}

# The greatest spacing of cross walls in metres. Class B's single row is held to table 5.3.3-1 as well.
SPACINGS_M: dict[str, dict[str, tuple[float, ...]]] = {
    "A": {"bottom_frame": (25, 21, 19, 15), "bottom_inner_frame": (18, 18, 15, 11),  # table 7.2.2
          "multiple":     (30, 30, 30, 20), "single":             (18, 18, 15, 11)},
    "B": {"bottom_frame": (25, 21, 18, 15), "bottom_inner_frame": (18, 18, 15, 11),  # table 7.3.2
          "multiple":     (30, 30, 30, 20), "single":             (18, 18, 15, 11)},
    "H": {"multiple":     (24, 21, 18, 9),  "single":             (15, 12, 12, 0)},  # table 12
}

#                      6    7    8    9 degrees
STIFFNESS_RATIOS    = (3.0, 3.0, 2.0, 2.0)  # the clause starts at 7 degrees, whose limit serves for 6 too
AXIAL_RATIOS        = (0.9, 0.9, 0.8, 0.7)
PIER_WIDTHS_M       = (0.8, 1.0, 1.2, 1.5)  # 7.2.2-3; class B needs 1.5 m throughout

# The intensity factor at 0.05, 0.10, 0.15, 0.20, 0.30 and 0.40 g.
INTENSITY_FACTORS = {
    "A": (0.7,  1.0,  1.35, 1.7,  2.35, 3.0),   # 7.2.9 and 7.2.10
    "B": (0.7,  1.0,  1.5,  2.0,  3.0,  4.0),   # 5.3.18's, which are higher
    "H": (0.65, 0.65, 1.08, 1.47, 2.35, 3.12),  # unreadable in our copy: 8.13's, raised as class A's are
}
BOTTOM_FRAME_RATIO_FACTOR = 0.85  # B.0.2

# Table B.0.3 and table 7.3.6, by the number of storeys.
POSITION_FACTORS = {2: (1.0, 1.1), 3: (1.0, 1.05, 1.2), 4: (1.0, 1.0, 1.1, 1.3), 5: (1.0, 1.0, 1.05, 1.15, 1.4)}
_SHEAR_COEFFICIENTS = {2: (2.0, 7.5), 3: (3.0, 7.0), 4: (5.0, 6.5), 5: (7.5, 6.0)}
COLUMN_TYPE_FACTORS = {"concrete": 0.012, "composite": 0.0075, "plain": 0.005}
# fmt: on


def height_limit(edition: str, kind: str, thickness_mm: float, intensity: int, is_block: bool) -> Limit:
    """Note 1: block buildings get a storey and 3 m less, and nothing at 9 degrees."""
    rows = (limits for name, least, limits in _HEIGHTS[edition] if name == kind and thickness_mm >= least - 1)
    limit = next((limits[intensity - 6] for limits in rows), None)
    if limit is None or not is_block:
        return limit
    return None if intensity == 9 else (limit[0] - 3, limit[1] - 1)


def position_factor(storeys: int, storey: int) -> float:
    """Table B.0.3. Beyond five storeys, which is past every height limit, the top five's."""
    row = POSITION_FACTORS[min(5, max(2, storeys))]
    return row[max(0, min(storey, storeys) - 1 - max(0, storeys - 5))]


def column_shear_share(type_factor: float, storeys: int, spacing_over_width: float, bays: int, spans: int) -> float:
    """7.3.6: one column's shear over the storey's."""
    first, second = _SHEAR_COEFFICIENTS[min(5, max(2, storeys))]
    return type_factor * (first + second * max(0.75, spacing_over_width)) / (bays * spans)


def ground_shear_factor(stiffness_ratio: float, limit: float) -> float:
    """From 1.2 for a ground storey as stiff as the second, to 1.5 at the limit of the ratio."""
    return 1.2 + 0.3 * min(1.0, max(0.0, (stiffness_ratio - 1) / (limit - 1)))
