"""`issues.bcf`: the topics, in the BIM Collaboration Format 2.1."""

from __future__ import annotations

import io
import re
import uuid
import zipfile
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ..appraisal.result import Result
from ..ifc_reader.limits import room_for_nesting
from ..ifc_reader.source import Entity, OpenedModel
from ..report.language import Words
from ..report.palette import COLOURS
from .camera import FIELD_OF_VIEW_DEG, Camera, axes_for, camera_for
from .matching import Matching, global_id, names_of
from .scene import Scene
from .snapshot import draw_snapshot
from .topics import LONGEST_LIST, Topic, topics_of

AUTHOR = "ifcseismic"
_NAMESPACE = uuid.UUID("3b6f0a52-8e0d-4c1e-b7a4-500232009bcf")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def render(result: Result, model: OpenedModel, lang: str) -> bytes:
    words, matching, now = Words(lang), Matching(result, model), datetime.now(UTC)
    uses = Counter(map(global_id, matching.products))
    version = Element("Version", VersionId="2.1")
    _add(version, "DetailedVersion", "2.1")
    files = {"bcf.version": _xml(version)}
    seeds: Counter[str] = Counter()
    for building in result.buildings:
        scene = Scene(building, matching)
        home = building.global_id or _project_id(model) or building.name
        for topic in topics_of(building, words):
            seeds[seed := f"{home} {topic.key}"] += 1
            guid = uuid.uuid5(_NAMESPACE, f"{seed} {seeds[seed]}")
            statuses = _marked_products(topic, matching)
            several = len(result.buildings) > 1 and not topic.is_verdict
            title = f"{building.name}: {topic.title}" if several else topic.title
            lines = [*topic.lines, *_about_selection(list(statuses), uses, words)]
            with room_for_nesting(), np.errstate(divide="ignore", invalid="ignore"):
                camera = camera_for(topic, scene)
                snapshot = draw_snapshot(topic, scene, camera)
            colours = {global_id(part): s for whole, s in statuses.items() for part in matching.with_parts(whole)}
            files[f"{guid}/"] = b""
            files[f"{guid}/markup.bcf"] = _markup(topic, guid, seeds.total(), title, lines, model, now)
            files[f"{guid}/viewpoint.bcfv"] = _viewpoint(guid, map(global_id, statuses), colours, camera, scene)
            files[f"{guid}/snapshot.png"] = snapshot
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data, zipfile.ZIP_STORED if name.endswith("/") else None)
    return saved.getvalue()


def _project_id(model: OpenedModel) -> str | None:
    return next(filter(_GLOBAL_ID.fullmatch, map(global_id, model.file.by_type("IfcProject"))), None)


def _marked_products(topic: Topic, matching: Matching) -> dict[Entity, str]:
    """One that fails in any storey fails."""
    marks = sorted(topic.marks, key=lambda mark: mark.status == "fail")
    return {matching.by_name[name]: mark.status for mark in marks for name in names_of(mark.member)}


def _about_selection(products: Sequence[Entity], uses: Counter[str], words: Words) -> list[str]:
    lines = [words("ifc.selected", count=len(products))] if products else []
    if odd := [f"#{p.id()}" for p in products if uses[global_id(p)] > 1 or not _GLOBAL_ID.fullmatch(global_id(p))]:
        numbers = words.listed(odd[:LONGEST_LIST]) + " …" * (len(odd) > LONGEST_LIST)
        lines.append(words("ifc.unselectable", count=len(odd), numbers=numbers))
    return lines


def _markup(
    topic: Topic, guid: uuid.UUID, index: int, title: str, lines: Sequence[str], model: OpenedModel, now: datetime
) -> bytes:
    markup = Element("Markup")
    project = {"IfcProject": found} if (found := _project_id(model)) else {}
    file = SubElement(SubElement(markup, "Header"), "File", project, isExternal="true")
    if model.name:
        _add(file, "Filename", model.name)
    status = "Closed" if topic.closed else "Open"
    node = SubElement(markup, "Topic", Guid=str(guid), TopicType=topic.kind, TopicStatus=status)
    _add(node, "Title", " ".join(title.split()))
    _add(node, "Priority", topic.priority)
    _add(node, "Index", str(index))
    _add(node, "Labels", "Structure")
    _add(node, "CreationDate", now.isoformat(timespec="seconds"))
    _add(node, "CreationAuthor", AUTHOR)
    _add(node, "Description", "\n".join(lines))
    view = SubElement(markup, "Viewpoints", Guid=_view_id(guid))
    _add(view, "Viewpoint", "viewpoint.bcfv")
    _add(view, "Snapshot", "snapshot.png")
    return _xml(markup)


def _view_id(topic: uuid.UUID) -> str:
    return str(uuid.uuid5(topic, "viewpoint"))


def _viewpoint(
    topic: uuid.UUID, selected: Iterable[str], statuses: dict[str, str], camera: Camera, scene: Scene
) -> bytes:
    view = Element("VisualizationInfo", Guid=_view_id(topic))
    components = SubElement(view, "Components")
    SubElement(
        components, "ViewSetupHints", SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false"
    )
    components.extend(_listing("Selection", selected))
    SubElement(components, "Visibility", DefaultVisibility="true")
    colouring = Element("Coloring")
    for status, colour in COLOURS.items():
        names = (name for name, its in statuses.items() if its == status)
        colouring.extend(_listing("Color", names, Color=bytes(colour).hex().upper()))
    if len(colouring):
        components.append(colouring)

    position = (*scene.frame.world(camera.x, camera.y), camera.z)
    _, up, forward = axes_for(camera.heading + scene.frame.angle).tolist()
    lens = SubElement(view, "PerspectiveCamera")
    for name, vector in (("CameraViewPoint", position), ("CameraDirection", forward), ("CameraUpVector", up)):
        _add_vector(lens, name, vector)
    _add(lens, "FieldOfView", f"{FIELD_OF_VIEW_DEG:g}")
    # It points at what is cut away, and passes through the middle of the view, where viewers put its handle.
    plane = SubElement(SubElement(view, "ClippingPlanes"), "ClippingPlane")
    z_m = camera.top_m if camera.cut_open else camera.top_m + 0.05
    _add_vector(
        plane, "Location", [p + f * (z_m - camera.z) / forward[2] for p, f in zip(position, forward, strict=True)]
    )
    _add_vector(plane, "Direction", (0, 0, 1))
    return _xml(view)


def _listing(tag: str, names: Iterable[str], **attributes: str) -> list[Element]:
    """None rather than an empty one, which the schema forbids."""
    node = Element(tag, attributes)
    node.extend([Element("Component", IfcGuid=name) for name in dict.fromkeys(names) if _GLOBAL_ID.fullmatch(name)])
    return [node] if len(node) else []


def _add(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)


def _add_vector(parent: Element, tag: str, vector: Sequence[float]) -> None:
    node = SubElement(parent, tag)
    for axis, value in zip("XYZ", vector, strict=True):
        _add(node, axis, f"{value:.6f}")


def _xml(root: Element) -> bytes:
    indent(root)
    return tostring(root, "UTF-8", xml_declaration=True)
