"""Brick infill: its ties (6.2.7, 6.3.9), and which panels may be counted on to resist (6.2.7-1, 6.3.2-7)."""

from __future__ import annotations

from collections.abc import Sequence

from ...geometry.frames import TIGHT_FIT_M
from ...geometry.measurements import Span, Storey
from ..masonry.strength import BRICK_STANDARD_STRENGTHS, stress_factor
from ..sheet import Sheet
from ..tables import interpolate
from . import limits
from .capacity import infill_shear_kn
from .detailing import grade_of

LOOSE_INFILL_FACTOR = 0.7
_CLAY_BRICK = ("solid_brick", "perforated_brick")
_MOST_STOREYS = {1: 0, 2: 5, 3: 8, 4: 99}  # by seismic grade, 6.3.2-7


class Infill:
    """Only infill that is known to be tied, thick and strong enough is counted; none is by default."""

    def __init__(self, sheet: Sheet, storeys: Sequence[Storey]) -> None:
        self._sheet = sheet
        self._walls = {(s.number, wall.global_id): wall for s in storeys for wall in s.walls if wall.role == "infill"}
        tied = sheet.ask("infill_tied", "infill_tied")
        if tied is False:
            sheet.lower("psi2", LOOSE_INFILL_FACTOR, "infill_tied", [storey.number for storey in storeys])
        strict = sheet.edition == "B" or sheet.intensity == 9
        self._least_m, self._least_mortar = (0.24, 5.0) if strict else (0.18, 2.5)
        self._counts = bool(tied) and (
            sheet.edition != "B" or sheet.building.storey_count <= _MOST_STOREYS[grade_of(sheet, "frame")]
        )

    def capacity_kn(self, storey: Storey, span: Span) -> float:
        walls = [self._walls.get((storey.number, name)) for name in span.infill_walls]
        if not (self._counts and walls and (span.infill_thickness_m or 0) >= self._least_m - 1e-3):
            return 0.0
        book, mortars = self._sheet.book, []
        soffit_z = storey.base_z_m + storey.height_m - (span.beam_depth_m or storey.slab_thickness_m or 0)
        if any(wall is None or (wall.top_z_m or 0) < soffit_z - TIGHT_FIT_M for wall in walls):
            return 0.0
        for wall in walls:
            if wall is None or book.get("masonry", storey, wall, implied=wall.material.masonry) not in _CLAY_BRICK:
                return 0.0
            mortars.append(book.get("mortar", storey, wall, implied=wall.material.mortar_mpa) or 0.0)
        if min(mortars) < self._least_mortar:
            return 0.0
        # Infill carries no floor, so the stress on it is taken as nil.
        return infill_shear_kn(
            stress_factor("solid_brick", 0.0), interpolate(BRICK_STANDARD_STRENGTHS, min(mortars)), span.infill_area_m2
        )

    def check_spacing(self, storey: Storey) -> None:
        """6.2.1-5, the simplified check at 8 degrees. The index is worked out whatever it says."""
        sheet = self._sheet
        limit = limits.INFILL_SPACINGS_M.get(sheet.building.storey_count)
        filled = sum(any(self.capacity_kn(storey, span) for span in frame.spans) for frame in storey.transverse.frames)
        if sheet.intensity == 8 and limit and filled > 1:
            sheet.limit(
                "infill_spacing", storey.length_m / (filled - 1), "<=", limit, "m", storey, direction="transverse"
            )
        else:
            sheet.skip("infill_spacing")
