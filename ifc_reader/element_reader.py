"""One IFC product as a plain element."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import replace

from shapely.errors import GEOSException

from ..errors import InputError
from . import limits
from .elements import Element, Kind, Material
from .materials import STRUCTURAL, Makeup, Materials, with_names
from .relations import Relations
from .shapes import Shapes
from .solids import Difference, Solid, UnreadableGeometry, trim_height, unite
from .source import Entity, OpenedModel
from .units import Units
from .vocabulary import use_named

_INSTANCE_NUMBER = re.compile(r"[:#]\d{3,}$")
_DECLARED_USES = {"ROOF": "roof", "LANDING": "landing", "PARAPET": "parapet"}


class ElementReader:
    def __init__(self, model: OpenedModel, relations: Relations, units: Units, decode: Callable[[str], str]) -> None:
        self.shapes = Shapes(units)
        self._file = model.file
        self._relations = relations
        self._decode = decode
        self._materials = Materials(units.metres, decode)
        self._damaged = _products_resting_on(model)

    def read(self, product: Entity, kind: Kind) -> Element | None:
        """None for a mere container, such as a roof whose slabs are read on their own."""
        number, relations = product.id(), self._relations
        makeup = self._makeup(number)
        name = self._text(product.get_argument(2))
        type_name = self._text(relations.type[number].get_argument(2) if number in relations.type else None)
        type_name = type_name or self._text(product.get_argument(4))
        common_name = _INSTANCE_NUMBER.sub("", name)  # so that names which differ by a number are read once
        material = with_names(makeup.material, type_name, common_name)
        if kind == "beam" and material.substance in ("steel", "timber"):
            return None  # only concrete beams bear on any clause, and steel ones come in thousands
        survey = {**relations.survey.get(relations.type[number].id(), {})} if number in relations.type else {}
        survey.update(relations.survey.get(number, {}))
        element = Element(
            step_id=number,
            global_id=self._text(product.get_argument(0)) or f"#{number}",
            kind=kind,
            name=name,
            type_name=type_name,
            material_name=makeup.name,
            material=material,
            layers=makeup.layers,
            use=self._use(product, kind) or use_named(kind, type_name) or use_named(kind, common_name),
            load_bearing=relations.inherited(relations.load_bearing, number),
            survey=self.decoded(survey) or None,
        )
        try:
            return self._with_body(element, product, makeup)
        except (UnreadableGeometry, GEOSException) as error:
            return replace(element, problem=str(error))

    def decoded(self, survey: dict[str, object]) -> dict[str, object]:
        return {self._decode(k): self._decode(v) if isinstance(v, str) else v for k, v in survey.items()}

    def _text(self, value: object) -> str:
        return self._decode(value) if isinstance(value, str) else ""

    def _makeup(self, number: int) -> Makeup:
        relations = self._relations
        definition = relations.inherited(relations.material, number)
        return self._materials.makeup(definition, relations.layer_widths.get(number))

    def _use(self, product: Entity, kind: Kind) -> str | None:
        whole = self._relations.whole.get(product.id())
        if kind == "slab" and (product.is_a("IfcRoof") or (whole is not None and whole.is_a("IfcRoof"))):
            return "roof"
        if kind == "slab" and whole is not None and (whole.is_a("IfcStair") or whole.is_a("IfcRamp")):
            return "landing"
        return _DECLARED_USES.get(product.get_argument(8)) if len(product) > 8 else None

    def _with_body(self, element: Element, product: Entity, makeup: Makeup) -> Element | None:
        solid = self._own_body(product)
        if solid is not None and element.kind == "beam":
            return replace(element, solid=solid)  # only its outline matters, not its notches
        if solid is not None:
            normal = None
            if makeup.sense and element.kind == "wall":
                x, y = self.shapes.placements.world_matrix(product.get_argument(5))[:2, 1].tolist()
                length = math.hypot(x, y) * makeup.sense
                normal = (x / length, y / length) if length else None
            return replace(element, solid=self._opened(solid, product), layer_normal=normal)
        parts = self._relations.parts.get(element.step_id, [])
        if parts and all(is_read_alone(part) for part in parts):
            return None
        bodies = [
            (with_names(self._makeup(part.id()).material, self._text(part.get_argument(2))), self._opened(body, part))
            for part in descendants(product, self._relations.parts)
            if (body := self._own_body(part)) is not None
        ]
        if not bodies:
            return replace(element, problem="no body") if element.kind in ("wall", "column") else None
        return self._of_parts(element, product, bodies)

    def _of_parts(self, element: Element, product: Entity, bodies: list[tuple[Material, Solid]]) -> Element:
        whole = self._opened(unite([body for _, body in bodies]), product)
        for substances in (STRUCTURAL, ("unknown",)):
            if core := [(material, body) for material, body in bodies if material.substance in substances]:
                main = max(core, key=lambda part: part[1].footprint().area)[0]  # pyright: ignore
                material = element.material if main.substance == "unknown" else with_names(main, element.name)
                if len(core) == len(bodies):
                    return replace(element, solid=whole, material=material)
                solid = self._opened(unite([body for _, body in core]), product)
                return replace(element, solid=whole, core=solid, material=material, layers=())
        return replace(element, solid=whole, material=Material("light"), layers=())

    def _own_body(self, product: Entity) -> Solid | None:
        if product.id() in self._damaged:
            raise UnreadableGeometry("missing entity")
        return self.shapes.body(product)

    def _opened(self, solid: Solid, product: Entity) -> Solid:
        numbers = self._relations.openings.get(product.id(), ())
        if 0 in numbers:
            raise UnreadableGeometry("missing opening")
        openings = [self._file.by_id(number) for number in numbers]
        # An opening with no body is already cut from its host.
        cutters = [body for opening in openings if (body := self._own_body(opening)) is not None]
        solid = Difference(solid, cutters) if cutters else solid
        if isinstance(solid, Difference) and product.is_a("IfcWall"):
            trim_height(solid)
        return solid


def is_read_alone(product: Entity) -> bool:
    return any(product.is_a(kind) for kind in ("IfcWall", "IfcSlab", "IfcColumn", "IfcRoof", "IfcStairFlight"))


def descendants(product: Entity, parts: dict[int, list[Entity]]) -> list[Entity]:
    """The parts of a product and of its parts, other than those that are elements in their own right."""
    found: dict[int, Entity] = {}
    generation = [product]
    for _ in range(limits.MAX_NESTING):
        generation = [part for whole in generation for part in parts.get(whole.id(), ()) if part.id() not in found]
        generation = [part for part in generation if part.is_a("IfcProduct") and not is_read_alone(part)]
        if not generation:
            return list(found.values())
        found.update((part.id(), part) for part in generation)
    raise InputError("shapes_too_deep", entity=product.id(), limit=limits.MAX_NESTING)


def _products_resting_on(model: OpenedModel) -> set[int]:
    """Products whose shape or placement refers, however indirectly, to an entity that the file lacks."""
    products: set[int] = set()
    seen = set(model.damaged)
    pending = [model.file.by_id(number) for number in seen]
    geometric = ("IfcRepresentationItem", "IfcRepresentation", "IfcRepresentationMap", "IfcProductRepresentation")
    geometric += ("IfcObjectPlacement", "IfcProfileDef")
    while pending:
        entity = pending.pop()
        if entity.is_a("IfcProduct"):
            if entity.id() not in model.damaged or None in (entity.get_argument(5), entity.get_argument(6)):
                products.add(entity.id())
        elif any(entity.is_a(kind) for kind in geometric):
            users = [user for user in model.file.get_inverse(entity) if user.id() not in seen]
            seen.update(user.id() for user in users)
            pending += users
    return products
