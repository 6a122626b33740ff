"""A pipe's length, diameter, material and insulation."""

from functools import lru_cache
from typing import Any

from ifc_plomb.ifc.geometry.frames import Entity
from ifc_plomb.ifc.geometry.tubes import Tube
from ifc_plomb.ifc.reading.properties import CHOSEN_LENGTH, DIAMETERS, Values, number
from ifc_plomb.ifc.reading.relations import attribute, entities
from ifc_plomb.network.elements import DrawnDiameter, Element
from ifc_plomb.network.vectors import midpoint, path_length
from ifc_plomb.norms.ranges import load_range, range_ids
from ifc_plomb.norms.vocabulary import first_found, words_of

# A "multilayer PE-X" pipe is multilayer, and "galvanised steel" is galvanised.
_MATERIALS = (
    *("multilayer", "pvc-c", "pex", "ppr", "pb", "stainless", "galvanised", "copper", "cast-iron", "lead"),
    *("pvc", "pp", "pe", "steel"),
)
_MATERIAL_HOLDERS = (
    *("ForLayerSet", "ForProfileSet", "MaterialLayers", "MaterialProfiles", "MaterialConstituents"),
    *("Materials", "Material"),
)
_MAX_MATERIAL_DEPTH = 5
# How far a type's diameter may differ from the drawn one and still describe it.
_AGREEING = (0.6, 1.45)


def measure_pipe(element: Element, tube: Tube | None, own: Values, inherited: Values) -> None:
    length_m = insulation_m = None
    if stated := inherited | own if inherited else own:
        length_m, insulation_m = number(stated, CHOSEN_LENGTH), number(stated, "insulation")
    radius = inner_radius = None
    if tube is not None:
        path, radius, inner_radius, drawn_insulation_m, is_rough = tube
        element.axis_m = tuple(path)
        element.position_m = midpoint(path[0], path[-1])
        insulation_m = insulation_m or drawn_insulation_m
        if length_m is None and not (is_rough and "length" in own):
            length_m = path_length(path)
    element.length_m, element.insulation_m = length_m or number(stated, "length"), insulation_m
    element.drawn = _diameter(radius, inner_radius, _diameters_in(own), _diameters_in(inherited))


def _diameters_in(values: Values) -> tuple[Any, ...]:
    return tuple(map(values.get, DIAMETERS)) if values else (None,) * len(DIAMETERS)


@lru_cache(maxsize=1024)
def _diameter(
    radius: float | None, inner_radius: float | None, own: tuple[Any, ...], inherited: tuple[Any, ...]
) -> DrawnDiameter | None:
    circle = round(2 * radius, 6) or None if radius else None
    bore = round(2 * inner_radius, 6) if inner_radius and inner_radius > 0 else None
    # One type often serves pipes of every size.
    agreeing = (
        d if d and (not circle or _AGREEING[0] <= d / circle <= _AGREEING[1]) else None for d in inherited
    )
    outer, inner, nominal = (
        round(d, 6) if (d := a or b) else None for a, b in zip(own, agreeing, strict=True)
    )
    if bore:
        return DrawnDiameter(outer or circle, inner or bore, nominal)
    return (
        DrawnDiameter(outer, inner, nominal, None if outer else circle)
        if circle or outer or inner or nominal
        else None
    )


def material_names(material: Entity) -> tuple[str, ...]:
    """The names in a material, or in a set of layers, profiles or constituents."""
    names: list[str] = []
    level = entities(material)
    for _ in range(_MAX_MATERIAL_DEPTH):
        names += [attribute(item, "Name") for item in level if item.is_a() == "IfcMaterial"]
        level = [
            inner
            for item in level
            for key in _MATERIAL_HOLDERS
            for inner in entities(getattr(item, key, None))
        ]
    return tuple(names)


@lru_cache(maxsize=4096)
def material_in(materials: tuple[str, ...], names: tuple[str, ...] = ()) -> str | None:
    """The first material that is mentioned. A material named after the system mentions none."""
    for name in (*materials, *names):
        family = first_found("materials", name, _MATERIALS)
        # In the name of a type, "Plomb" is short for "plomberie" unless it follows a noun.
        if family and not (family == "lead" and name not in materials and words_of(name)[0] == "plomb"):
            return _range_titled(name, family) or ("galvanised" if family == "steel" else family)
    return None


def _range_titled(name: str, family: str) -> str | None:
    """Ranges of one family are named `family-variant`, and only their titles tell them apart."""
    for range_id in range_ids():
        if range_id.startswith(f"{family}-"):
            pipe_range = load_range(range_id)
            if words_of(name) in (words_of(pipe_range.title), words_of(pipe_range.title_fr)):
                return range_id
    return None
