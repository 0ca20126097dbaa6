"""What a worker process does with one job."""

from __future__ import annotations

import datetime
import math
from dataclasses import replace

from ..appraisal.result import AppraisedBuilding, Result
from ..appraisal.values import plain
from ..errors import InputError
from ..ifc_reader.location import locate
from ..ifc_reader.source import OpenedModel, open_model
from ..outputs import write_folder
from ..pipeline import appraise_model
from ..report.batch_rows import Finding, finding_of
from ..report.language import Words
from .jobs import Job, digest_of
from .records import Record, clear, failure
from .store import stop_if_disk_is_full


def appraise_job(job: Job) -> Record:
    """A refusal is in the record. The only `InputError` that it raises is for a full disk."""
    sha256 = digest_of(job.model)
    try:
        clear(job.folder)
        model = open_model(job.model)
        result = _chosen(appraise_model(model, job.surveys), job.ifc_building)
        paths = write_folder(result, model, job.folder, job.settings.kinds, job.settings.lang)
        return Record(
            fingerprint=job.fingerprint(),
            stamp=job.stamp,
            sha256=sha256,
            only_in_year=datetime.date.today().year if any(map(_depends_on_age, result.buildings)) else None,
            outputs={path.name: path.stat().st_size for path in paths.values()},
            buildings=tuple(_finding(building, model, Words(job.settings.lang)) for building in result.buildings),
        )
    except InputError as error:
        stop_if_disk_is_full(error)
        return failure(job, error, sha256)


def _chosen(result: Result, name: str) -> Result:
    if not name:
        return result
    chosen = tuple(b for b in result.buildings if b.global_id == name or plain(b.name) == plain(name))
    if not chosen:
        raise InputError("no_such_building", name=name, names=", ".join(b.name for b in result.buildings[:20]))
    return replace(result, buildings=chosen)


def _depends_on_age(building: AppraisedBuilding) -> bool:
    """Heritage masonry weakens with the years, and soil under a footing grows firmer."""
    return building.basis.standard == "heritage" or "soil_bearing_kpa" in building.facts


def _finding(building: AppraisedBuilding, model: OpenedModel, words: Words) -> Finding:
    finding = finding_of(building, words)
    if (location := locate(model, building.global_id, _footprint_m(building))) is None:
        return finding
    longitude, latitude = location.point
    return replace(
        finding, longitude=longitude, latitude=latitude, located_by=location.source, footprint=location.footprint
    )


def _footprint_m(building: AppraisedBuilding) -> list[list[list[tuple[float, float]]]]:
    """The outline of the lowest storey above ground, in world coordinates."""
    outline = next((storey.outline for storey in building.storeys if storey.kind != "basement"), ())
    cos, sin = math.cos(math.radians(building.plan_angle_deg)), math.sin(math.radians(building.plan_angle_deg))
    x0, y0 = building.plan_origin_m
    return [
        [[(x0 + x * cos - y * sin, y0 + x * sin + y * cos) for x, y in ring] for ring in polygon] for polygon in outline
    ]
