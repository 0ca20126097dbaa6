"""Locations from IfcMapConversion and IfcSite."""

from pathlib import Path

import pytest
import shapely

from building_types import CorridorBlock
from helpers import FACTS, drawn
from ifcseismic import Survey
from ifcseismic.batch.jobs import Job, Settings
from ifcseismic.batch.one_building import appraise_job
from ifcseismic.batch.records import Record
from ifcseismic.batch.stock import Entry, Stock
from ifcseismic.batch.summary import summarise
from ifcseismic.ifc_reader.location import locate
from ifcseismic.ifc_reader.source import open_model
from ifcseismic.report.batch_rows import Finding
from ifcseismic.report.language import Words
from modeller import Modeller

# EPSG:4548 has its central meridian, 117 E, at easting 500 km. The meridian's arc to 40 N is 4,429,529.03 m,
# and there a degree is 85,393.8 m eastwards and 111,034.6 m northwards.
EASTING, NORTHING = 500_000.0, 4_429_529.03
SQUARE = [[[(-5, -5), (5, -5), (5, 5), (-5, 5)]]]


def converted(m, crs="EPSG:4548", east=EASTING, north=NORTHING, axis=(1.0, 0.0), scale=None):
    if m.file.schema == "IFC2X3":
        values = {"Eastings": east, "Northings": north, "XAxisAbscissa": axis[0], "XAxisOrdinate": axis[1]}
        m.properties(m.site, values, "ePSet_MapConversion")
        m.properties(m.site, {"Name": crs}, "ePSet_ProjectedCRS")
    else:
        m.new("IfcMapConversion", m.context, m.new("IfcProjectedCRS", crs), east, north, 0.0, *axis, scale)
    return m


def located(m):
    return locate(open_model(m.finish()), m.building.GlobalId, SQUARE)


def test_a_footprint_follows_the_plan_and_the_conversion(tmp_path, schema):
    # 6.84 by 12.54 m outside. Turned by 30 and then by 60 degrees, its x runs north; it is shifted 100 m north.
    m = drawn(CorridorBlock(storeys=1, bays=2), schema=schema, unit="mm", turn_deg=30, shift=(86.6025, 50, 0))
    model = converted(m, axis=(0.5, 0.8660254), scale=0.001).save(tmp_path / "a.ifc")
    settings, surveys = Settings(kinds=(), lang="en"), (Survey(**FACTS),)
    job = Job(number=0, model=model, ifc_building="", folder=tmp_path, surveys=surveys, settings=settings, stamp=())
    (found,) = appraise_job(job).buildings
    ((ring,),) = found.footprint
    outline = shapely.LinearRing([((x - 117) * 85_393.8, (y - 40) * 111_034.6) for x, y in ring])
    assert outline.bounds == pytest.approx((-12.42, 99.88, 0.12, 106.72), abs=0.03)
    assert (found.located_by, outline.is_ccw, ring[0] == ring[-1]) == ("map_conversion", True, True)


def test_offsets_in_the_models_own_unit():
    location = located(converted(Modeller(unit="mm"), east=EASTING * 1000, north=NORTHING * 1000))
    assert location.point == pytest.approx((117, 40), abs=1e-6)


@pytest.mark.parametrize(
    "fault", [{"east": 0.0, "north": 0.0}, {"crs": "Local grid"}, {"crs": "EPSG:999999"}, {"east": 39_500_000.0}]
)
def test_an_unusable_conversion_gives_way_to_the_site(fault):
    m = converted(Modeller(), **fault)
    m.site.RefLatitude, m.site.RefLongitude = (-33, 15, 36), (-70, -30, -18, 0)
    location = located(m)
    assert (location.source, location.point, location.footprint) == ("site", (-70.505, -33.26), None)


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [
        ((39, 54, 57, 601318), (116, 25, 58, 795166)),
        ((42, 21, 31, 181945), (-71, -3, -24, -263305)),
        ((35, 41, 59, 999998), (139, 45, 59, 999998)),
        ((0, 0, 0), (0, 0, 0)),
        ((116, 12, 13), (39, 48, 19)),
        (None, None),
    ],
)
def test_a_default_or_impossible_site_is_passed_over(schema, latitude, longitude):
    m = Modeller(schema=schema)
    m.site.RefLatitude, m.site.RefLongitude = latitude, longitude
    assert located(m) is None


def summarised(found, points):
    entries = tuple(Entry(key=str(n), file="a.ifc", path=Path("a.ifc"), point=p) for n, p in enumerate(points))
    records = {n: Record(fingerprint="", stamp=(), sha256=str(n), buildings=(found,)) for n in range(len(points))}
    return [row.finding for row in summarise("", Stock(entries), records, Words("en")).rows]


def test_the_inventory_wins_and_keeps_a_footprint_only_where_they_agree():
    found = Finding(verdict="pass", longitude=117.0, latitude=40.0, located_by="map_conversion", footprint=SQUARE)
    near, far = summarised(found, [(117.0005, 40.0), (117.01, 40.0)])
    assert (near.longitude, near.footprint, far.longitude, far.footprint) == (117.0005, SQUARE, 117.01, None)


def test_one_site_in_very_many_models_is_a_templates():
    found = Finding(verdict="pass", longitude=117.01, latitude=40.01, located_by="site")
    assert {finding.located_by for finding in summarised(found, [None] * 5)} == {"site"}
    assert {finding.longitude for finding in summarised(found, [None] * 30)} == {None}
