"""Shared by the tests: small models, and the shared material where it is present."""

from pathlib import Path

import pytest
from typer.testing import CliRunner

import ifcseismic
from building_types import CorridorBlock
from ifcseismic.cli.app import app
from modeller import Modeller, rectangle

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "sample_models"
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(
    not (SHARED / "models").is_dir(), reason="the shared models are not beside the checkout"
)

# Four storeys, 8 bays of 3.6 m by 5.4 + 2.1 + 5.4 m. With FACTS its ground storey has, by hand, a floor of
# 381.59 m2, walls of 24.68 m2 across and 17.13 m2 along, and indices of 0.945 and 0.779; 44 of its 80 walls fail.
BLOCK = CorridorBlock(storeys=4, bays=8, bay=3.6, room_depth=5.4, window=(1.8, 1.5), door=(1.0, 2.1))
FACTS = {"intensity": 8, "class": "A", "mortar": "M1", "bearing": "both", "gravity": 12, "floor": "cast"}
FLAGS = [part for key, value in FACTS.items() for part in (f"--{key}", str(value))]


def drawn(plan=BLOCK, body="extrusion", **options):
    """A Modeller that holds a CorridorBlock."""
    m = Modeller(**options)
    plan.draw(m, body=body)
    return m


def room(m, length=8.0, width=5.0, z=0.0, height=3.0, south=(), roof=True, **wall):
    """Four walls between axes, the south one with the given openings. It gives the walls: south, north, west, east."""
    half = wall.get("thickness", 0.24) / 2
    walls = [
        m.wall((-half, 0), (length + half, 0), z, height, holes=south, **wall),
        m.wall((-half, width), (length + half, width), z, height, **wall),
        m.wall((0, half), (0, width - half), z, height, **wall),
        m.wall((length, half), (length, width - half), z, height, **wall),
    ]
    if roof:
        m.slab(rectangle(-half, -half, length + half, width + half), z + height)
    return walls


def measured(m, **survey):
    """The first building of a Modeller's model."""
    return ifcseismic.measure(m.finish(), ifcseismic.Survey(**survey) if survey else None).buildings[0]


def appraised(m, base=FACTS, **facts):
    return ifcseismic.appraise(m.finish(), ifcseismic.Survey(**{**base, **facts})).buildings[0]


def checks(building, rule, **where):
    return [c for c in building.checks if c.rule == rule and all(getattr(c, k) == v for k, v in where.items())]


def run(*arguments):
    """The command, in this process."""
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
