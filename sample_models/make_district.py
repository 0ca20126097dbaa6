"""Writes the sample district beside this file: `python sample_models/make_district.py`. Its places are made up."""

from __future__ import annotations

import json
from pathlib import Path

from building_types import CorridorBlock, Frame
from make_samples import SOUND_BRICKWORK
from modeller import Modeller

INVENTORY = """\
id,name,district,file,longitude,latitude,year,category,intensity,mortar,floor,bearing,survey,people
001,Riverside Primary School,Riverside,../school.ifc,116.2012,39.8031,,,,,,,,540
002,Riverside School dormitory,Riverside,../dormitory.ifc,116.2021,39.8036,,,,,,,,160
003,Riverside Clinic,Riverside,models/clinic.ifc,,,1974,key,7,unknown,precast,transverse,,45
004,Mill Lane 1,Old Town,models/flats.ifc,116.2068,39.8012,1965,standard,8,M0.4,precast,transverse,,60
005,Mill Lane 2,Old Town,models/flats.ifc,116.2074,39.8016,1972,standard,8,,precast,transverse,,60
006,Mill Lane 3,Old Town,models/flats.ifc,116.2080,39.8020,1978,standard,8,M5,cast,both,,60
007,Mill Lane 4,Old Town,models/flats.ifc,116.2086,39.8024,1978,standard,8,,cast,both,surveys/mill-lane-4.toml,60
008,Market offices,Station,models/offices.ifc,,,1986,standard,8,,,,,120
009,Station flats,Station,models/flats.ifc,116.2049,39.8058,1994,standard,8,M2.5,precast,transverse,,60
"""


def clinic() -> Modeller:
    """Located by IfcMapConversion, on the 3-degree Gauss-Kruger grid of CGCS2000."""
    m = Modeller("Clinic")
    CorridorBlock(storeys=2, bays=4, bay=3.6, window=(1.5, 1.8)).draw(m)
    m.new("IfcMapConversion", m.context, m.new("IfcProjectedCRS", "EPSG:4548"), 431_800, 4_407_800, 0, 0.96, 0.28)
    return m


def flats() -> Modeller:
    m = Modeller("Flats")
    CorridorBlock(storeys=3, bays=3).draw(m)
    return m


def offices() -> Modeller:
    """Located by IfcSite."""
    m = Modeller("Offices")
    Frame(storeys=2, xs=(0, 6, 12), ys=(0, 6, 12)).draw(m)
    m.site.RefLatitude, m.site.RefLongitude = (39, 48, 19, 0), (116, 12, 13, 0)
    return m


def write_district(folder: Path) -> None:
    for name in ("models", "surveys"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for make in (clinic, flats, offices):
        make().save(folder / "models" / f"{make.__name__}.ifc")
    facts = {"pga": 0.2, "mortar": "M5", "gravity": 13.0, **SOUND_BRICKWORK}
    survey = "".join(f"{key} = {json.dumps(value)}\n" for key, value in facts.items())
    (folder / "surveys" / "mill-lane-4.toml").write_bytes(survey.encode())
    (folder / "inventory.csv").write_bytes(INVENTORY.encode())


if __name__ == "__main__":
    write_district(Path(__file__).with_name("district"))
