"""Where on Earth a building stands, as far as its model can be believed."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import shapely

from .source import Entity, OpenedModel
from .units import in_si, project_units

Point = tuple[float, float]
Polygons = Sequence[Sequence[Sequence[Point]]]

# Latitude and longitude that exporters' templates and city lists put in every file.
_DEFAULT_SITES = {
    "Beijing": (39.91600, 116.43300),
    "Wuhan": (30.57250, 114.27920),
    "Boston": (42.35843, -71.05978),
    "Boston, in later versions": (42.35866, -71.05674),
    "Chicago": (41.87440, -87.63940),
    "London": (51.50642, -0.12721),
    "Munich": (48.13300, 11.58300),
    "Munich, in later versions": (48.13760, 11.57994),
}
_SAME_SITE_DEG = 0.0004
_AREA_MARGIN_DEG = 2.0  # a city keeps one zone where it straddles two
_UNSET_WITHIN_M = 1000.0
_DIGITS = 7  # a centimetre
_DAMAGED = (AttributeError, TypeError, ValueError, IndexError, KeyError, RuntimeError)


@dataclass(frozen=True, slots=True)
class Location:
    """Longitude and latitude in WGS 84. The footprint is the coordinates of a GeoJSON MultiPolygon."""

    source: Literal["map_conversion", "site"]
    point: Point
    footprint: list[Any] | None = None


def locate(model: OpenedModel, building_id: str | None, footprint_m: Polygons) -> Location | None:
    """`footprint_m` is in world coordinates. IfcSite gives only a point, since its north is seldom set."""
    with suppress(*_DAMAGED):
        if location := _by_map_conversion(model.file, footprint_m):
            return location
    with suppress(*_DAMAGED):
        for site in _sites_of(model.file, building_id):
            if site.RefLatitude and site.RefLongitude:
                point = _degrees(site.RefLongitude), _degrees(site.RefLatitude)
                return Location("site", point) if _is_a_real_site(*point) else None
    return None


def _sites_of(file: Any, building_id: str | None) -> Iterator[Entity]:
    """From the nearest outwards; a building in no site belongs to the only one."""
    sites = file.by_type("IfcSite")
    place = next((building for building in file.by_type("IfcBuilding") if building.GlobalId == building_id), None)
    seen: set[int] = set()
    while place is not None and place.id() not in seen:
        seen.add(place.id())
        if place.is_a("IfcSite"):
            yield place
        place = place.Decomposes[0].RelatingObject if place.Decomposes else None
    if len(sites) == 1:
        yield sites[0]


def _degrees(parts: Sequence[int]) -> float:
    """Some exporters put the sign on the first part alone."""
    amount = sum(abs(part) / size for part, size in zip(parts, (1, 60, 3600, 3.6e9), strict=False))
    return round(-amount if min(parts) < 0 else amount, _DIGITS)


def _is_a_real_site(longitude: float, latitude: float) -> bool:
    # Whole minutes are nearly two kilometres apart: they name a town, as most defaults do, not a building.
    is_a_town = all(abs(value * 60 - round(value * 60)) < 1e-3 for value in (longitude, latitude))
    is_default = any(math.dist((latitude, longitude), site) < _SAME_SITE_DEG for site in _DEFAULT_SITES.values())
    return abs(longitude) <= 180 and abs(latitude) <= 90 and not (is_a_town or is_default)


def _map_conversion(file: Any) -> dict[str, Any]:
    """Its attributes and those of its CRS. IFC2X3 keeps them in two property sets."""
    if file.schema != "IFC2X3":
        conversions = file.by_type("IfcMapConversion")
        return {**conversions[0].get_info(), **conversions[0].TargetCRS.get_info()} if conversions else {}
    return {
        value.Name: value.NominalValue.wrappedValue
        for pset in file.by_type("IfcPropertySet")
        if (pset.get_argument(2) or "").lower() in ("epset_mapconversion", "epset_projectedcrs")
        for value in pset.HasProperties
        if value.is_a("IfcPropertySingleValue") and value.NominalValue and value.Name != "MapUnit"
    }


def _by_map_conversion(file: Any, footprint_m: Polygons) -> Location | None:
    values = _map_conversion(file)
    code = re.search(r"EPSG\D{0,3}(\d{4,6})", str(values.get("Name")), re.IGNORECASE)
    if not code or not footprint_m or (projection := _projection(int(code[1]))) is None:
        return None
    to_degrees, grid_unit_m, area = projection
    model_unit_m = project_units(file).metres
    shape = shapely.MultiPolygon([(polygon[0], polygon[1:]) for polygon in footprint_m]).simplify(0.05)
    angle = math.atan2(values.get("XAxisOrdinate") or 0.0, values.get("XAxisAbscissa") or 0.0)
    # Exporters differ on the unit of the offsets, whatever MapUnit says; only one puts the building inside the zone.
    stated_unit = values.get("MapUnit")
    for unit_m in (in_si(stated_unit, 1) if stated_unit else grid_unit_m, model_unit_m):
        # Scale should also convert units, but often does not; all that is left of it in metres is the grid's own.
        scale = values.get("Scale") or 1.0
        scale = next((s for s in (scale * unit_m / model_unit_m, scale) if abs(s - 1) < 0.01), 1.0)
        cos, sin = scale * math.cos(angle), scale * math.sin(angle)
        offset_m = values["Eastings"] * unit_m, values["Northings"] * unit_m
        on_grid = shapely.transform(shape, lambda xy, c=cos, s=sin, o=offset_m: xy @ ((c, s), (-s, c)) + o)
        centre = on_grid.centroid
        point = to_degrees(centre.x / grid_unit_m, centre.y / grid_unit_m)
        if math.hypot(centre.x, centre.y) > _UNSET_WITHIN_M and _inside(point, area):
            footprint = [
                [[_rounded(to_degrees(x / grid_unit_m, y / grid_unit_m)) for x, y in ring.coords] for ring in rings]
                for rings in map(shapely.get_rings, shapely.get_parts(shapely.orient_polygons(on_grid)))
            ]
            longitude, latitude = _rounded(point)
            return Location("map_conversion", (longitude, latitude), footprint)
    return None


@lru_cache(maxsize=16)
def _projection(code: int) -> tuple[Callable[[float, float], Point], float, Sequence[float]] | None:
    """The way from the grid to degrees, the grid's unit in metres, and the bounds that it is meant for."""
    import pyproj
    import pyproj.network

    pyproj.network.set_network_enabled(False)  # pyright: ignore[reportPrivateImportUsage]
    crs = pyproj.CRS.from_epsg(code)
    if not crs.is_projected or crs.area_of_use is None:
        return None
    transformer = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    return transformer.transform, crs.axis_info[0].unit_conversion_factor, crs.area_of_use.bounds


def _inside(point: Point, bounds: Sequence[float]) -> bool:
    west, south, east, north = bounds
    span = (east - west) % 360 or 360  # a zone may cross the date line
    along = (point[0] - west + _AREA_MARGIN_DEG) % 360
    return along <= span + 2 * _AREA_MARGIN_DEG and south - _AREA_MARGIN_DEG <= point[1] <= north + _AREA_MARGIN_DEG


def _rounded(point: Point) -> list[float]:
    return [round(value, _DIGITS) for value in point]
