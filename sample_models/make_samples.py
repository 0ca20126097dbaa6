"""Writes the sample models beside this file: `python sample_models/make_samples.py`."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from pathlib import Path

from building_types import CorridorBlock, Frame
from modeller import Hole, Modeller

GOOD_SITE = {
    "site_class": "II",
    "terrain": "ordinary",
    "soft_soil": False,
    "saturated_sand": False,
    "uneven_soil": False,
}
SAFE_PARTS = dict.fromkeys(("exits_protected", "chimneys_secured", "canopies_stable", "partitions_tied"), True)
SOUND_BRICKWORK = {
    **GOOD_SITE,
    **SAFE_PARTS,
    **dict.fromkeys(("condition_sound", "junctions_bonded", "junction_ties"), True),
    **dict.fromkeys(("stairs_at_end", "cantilevers", "long_beams"), False),
    "unit": "MU10",
}


def school() -> Modeller:
    """Three storeys of 1976, with classrooms three bays long, few cross walls and weak mortar. It fails."""
    m = Modeller("Brick school", fill_openings=True)
    m.level("Outside ground", -0.45)
    CorridorBlock(
        storeys=3,
        bays=13,
        bay=3.0,
        room_depth=6.0,
        corridor=2.4,
        storey_height=3.4,
        outer_thickness=0.37,
        window=(1.5, 1.8),
        door=(1.0, 2.4),
        cross_walls=(3, 6, 7, 10),
        door_bays=(0, 2, 3, 5, 6, 7, 9, 10, 12),
        stair_bay=6,
        parapet=0.5,
        slab_material="Precast concrete planks",
    ).draw(m)
    facts = {
        "intensity": 7,
        "pga": 0.1,
        "year": 1976,
        "category": "乙",
        "mortar": "M1",
        "bearing": "both",
        "gravity": 13.0,
    }
    details = dict.fromkeys(("ring_beam_outer", "ring_beam_inner", "ring_beam_details", "planks_grouted"), True)
    m.properties(
        m.building,
        {**facts, **SOUND_BRICKWORK, **details, "seat_ratio": 1.0, "tie_columns": False, "parapet_anchored": True},
    )
    return m


def dormitory() -> Modeller:
    """Three storeys of 1978, with a cross wall on every axis, cast floors and good mortar. It passes."""
    m = Modeller("Brick dormitory", schema="IFC2X3", unit="mm", fill_openings=True)
    m.level("Outside ground", -0.3)
    CorridorBlock(bays=9, stair_bay=4, parapet=0.5, slab_material="Cast in situ concrete").draw(m)
    facts = {
        "intensity": 8,
        "pga": 0.2,
        "year": 1978,
        "category": "丙",
        "mortar": "M5",
        "bearing": "both",
        "gravity": 13.5,
    }
    m.properties(m.building, {**facts, **SOUND_BRICKWORK})
    return m


def frame_office() -> Modeller:
    """Four storeys of 1979 on slender columns, which strip windows turn into short ones. It fails."""
    m = Modeller("Frame office", unit="mm", fill_openings=True)
    m.level("Outside ground", -0.3)
    Frame(storeys=4, xs=(0, 6, 12, 18, 24, 30), ys=(0, 6.6, 13.2), window=(5.6, 1.5)).draw(m)
    facts = {"intensity": 8, "pga": 0.3, "year": 1979, "category": "丙", "group": 2, "concrete": "C20", "gravity": 11.0}
    steel = {
        "bars": "8φ18",
        "steel": "HRB335",
        "stirrups": "φ6@200",
        "stirrup_steel": "HPB235",
        "beam_stirrups": "φ8@200",
    }
    answers = dict.fromkeys(("condition_sound", "joints_rigid", "bars_anchored", "infill_tied"), True)
    m.properties(m.building, {**facts, **steel, **GOOD_SITE, **SAFE_PARTS, **answers, "masonry_attached": False})
    return m


def shop_house() -> Modeller:
    """Three brick storeys of 1979 on a frame of shops with no wall along the street. It fails."""
    m = Modeller("Flats over shops", fill_openings=True)
    m.level("Outside ground", -0.15)
    flats = CorridorBlock(storeys=3, bays=6, bay=3.6, stair_bay=2, parapet=0.5, slab_material="Cast in situ concrete")
    xs, ys = (0, 7.2, 14.4, 21.6), (0, 5.1, 7.2, 12.3)
    Frame(storeys=1, xs=xs, ys=ys, storey_height=3.9).draw(m, roof=False)
    for x in (xs[0], xs[2], xs[3]):
        for y0, y1 in (ys[:2], ys[2:]):
            m.wall((x, y0 + 0.2), (x, y1 - 0.2), 0, 3.3, 0.37, name="Shop wall")
    for x0, x1 in itertools.pairwise(xs):
        m.wall((x0 + 0.2, ys[3]), (x1 - 0.2, ys[3]), 0, 3.3, 0.24, [Hole(3.4, 1.8, 0.9, 1.5)], name="Back wall")
    flats.draw(m, base=3.9, first=2)
    facts = {
        "intensity": 8,
        "pga": 0.2,
        "year": 1979,
        "category": "丙",
        "mortar": "M5",
        "concrete": "C20",
        "gravity": 13.0,
    }
    steel = {"bars": "8φ20", "steel": "HRB335", "stirrups": "φ8@100/200", "stirrup_steel": "HPB235"}
    m.properties(m.building, {**facts, **steel, **SOUND_BRICKWORK, "bearing": "both"})
    return m


SAMPLES: dict[str, Callable[[], Modeller]] = {
    "school.ifc": school,
    "dormitory.ifc": dormitory,
    "frame_office.ifc": frame_office,
    "bottom_frame.ifc": shop_house,
}

if __name__ == "__main__":
    for name, make in SAMPLES.items():
        print(make().save(Path(__file__).with_name(name)))
