"""An element's material and layers, from its material, type and own names."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

from .elements import UNKNOWN_MATERIAL, Layer, Material
from .source import Entity
from .vocabulary import material_named

# Thinner than this, a layer is a finish whatever it is made of.
THINNEST_STRUCTURAL_LAYER_M = 0.05
STRUCTURAL = ("masonry", "concrete")
_PRECEDENCE = ("concrete", "masonry", "unknown", "light", "timber", "steel", "finish")


@dataclass(frozen=True, slots=True)
class Makeup:
    name: str = ""
    material: Material = UNKNOWN_MATERIAL
    layers: tuple[Layer, ...] = ()
    sense: int = 0  # +1 or -1 where the layers are stacked along the element's local y; 0 where that is not said


class Materials:
    def __init__(self, metres_per_unit: float, decode: Callable[[str], str]) -> None:
        self._metres = metres_per_unit
        self._decode = decode
        self._known: dict[int, Makeup] = {}

    def makeup(self, definition: Entity, widths: list[tuple[str, float]] | None = None) -> Makeup:
        """`widths` are layer widths from quantities, which IFC4 exports give beside a constituent set."""
        if definition is None:
            return Makeup()
        kind = definition.is_a()
        if kind == "IfcMaterialLayerSetUsage":
            layered = self.makeup(definition.get_argument(0))
            across = definition.get_argument(1) == "AXIS2"
            return replace(layered, sense=across * (-1 if definition.get_argument(2) == "NEGATIVE" else 1))
        if kind == "IfcMaterialConstituentSet" and widths:
            materials = {part.Name: part.Material for part in definition.MaterialConstituents or ()}
            return self._layered([(materials.get(name), width) for name, width in widths], all_named=True)
        if definition.id() not in self._known:
            self._known[definition.id()] = self._read(definition)
        return self._known[definition.id()]

    def _read(self, definition: Entity) -> Makeup:
        if definition.is_a() == "IfcMaterialLayerSet":
            return self._layered([(layer.Material, layer.LayerThickness) for layer in definition.MaterialLayers or ()])
        names = [self._name(material) for material in _materials_in(definition)]
        materials = sorted(map(material_named, names), key=lambda material: _PRECEDENCE.index(material.substance))
        return Makeup(" + ".join(dict.fromkeys(names)), materials[0] if materials else Material())

    def _layered(self, stack: list[tuple[Entity, float]], all_named: bool = False) -> Makeup:
        stack = [(material, width) for material, width in stack if isinstance(width, float | int) and width > 0]
        names = [self._name(material) for material, _ in stack]
        layers = tuple(
            Layer(width * self._metres, material_named(name), all_named or material is not None)
            for (material, width), name in zip(stack, names, strict=True)
        )
        return Makeup(" + ".join(dict.fromkeys(filter(None, names))), _main_material(layers), layers)

    def _name(self, material: Entity) -> str:
        return self._decode(material.get_argument(0) or "") if material is not None else ""


def _materials_in(definition: Entity) -> list[Entity]:
    kind = definition.is_a()
    if kind == "IfcMaterial":
        return [definition]
    if kind == "IfcMaterialList":
        return list(definition.Materials or ())
    if definition.is_a("IfcMaterialProfileSetUsage"):
        return _materials_in(definition.ForProfileSet) if definition.ForProfileSet else []
    if kind in ("IfcMaterialProfileSet", "IfcMaterialConstituentSet"):
        return [part.Material for part in definition.get_argument(2) or () if part.Material is not None]
    return [definition.Material] if "Material" in definition.get_attribute_names() and definition.Material else []


def _main_material(layers: tuple[Layer, ...]) -> Material:
    """That of the thickest layer which could be structure."""
    candidates = [layer for layer in layers if layer.material.substance != "finish" and layer.named] or layers
    if not candidates:
        return Material()
    return max(candidates, key=lambda layer: (layer.thickness_m, layer.material.substance in STRUCTURAL)).material


@lru_cache(maxsize=4096)
def with_names(material: Material, *names: str) -> Material:
    """Fills in what the material's own name leaves open from the names of type and element."""
    for named in map(material_named, names):
        # A wall is often named for its cladding, or for the room that it stands in: only structure refines structure.
        vague = material.substance == "unknown" or (material.substance == "finish" and named.substance in STRUCTURAL)
        substance = named.substance if vague else material.substance
        masonry = material.masonry
        if substance == "masonry" == named.substance and (
            masonry is None or (masonry == "solid_brick" and _is_hollow(named))
        ):
            masonry = named.masonry
        material = Material(
            substance,
            masonry,
            material.construction or named.construction,
            material.mortar_mpa or named.mortar_mpa,
            material.unit_mpa or named.unit_mpa,
            material.concrete_mpa or named.concrete_mpa,
        )
    return material


def _is_hollow(material: Material) -> bool:
    return material.masonry in ("rowlock_brick", "cavity_brick", "perforated_brick")
