"""Writes the sample models beside this file: `python sample_models/make_samples.py`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from building_types import CorridorBlock
from modeller import Modeller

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
    facts = {"intensity": 7, "year": 1976, "category": "乙", "mortar": "M1", "bearing": "both", "gravity": 13.0}
    details = dict.fromkeys(("ring_beam_outer", "ring_beam_inner", "ring_beam_details", "planks_grouted"), True)
    m.properties(m.building, {**facts, **SOUND_BRICKWORK, **details, "seat_ratio": 1.0, "tie_columns": False})
    return m


def dormitory() -> Modeller:
    """Three storeys of 1978, with a cross wall on every axis, cast floors and good mortar. It passes."""
    m = Modeller("Brick dormitory", schema="IFC2X3", unit="mm", fill_openings=True)
    m.level("Outside ground", -0.3)
    CorridorBlock(bays=9, stair_bay=4, parapet=0.5, slab_material="Cast in situ concrete").draw(m)
    facts = {"intensity": 8, "year": 1978, "category": "丙", "mortar": "M5", "bearing": "both", "gravity": 13.5}
    m.properties(m.building, {**facts, **SOUND_BRICKWORK})
    return m


SAMPLES: dict[str, Callable[[], Modeller]] = {"school.ifc": school, "dormitory.ifc": dormitory}

if __name__ == "__main__":
    for name, make in SAMPLES.items():
        print(make().save(Path(__file__).with_name(name)))
