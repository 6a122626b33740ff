"""Refuse records that contain themselves or nest without end: a geometry kernel crashes or hangs on them."""

import ifcopenshell
import numpy as np

from ifc_plomb.errors import InputError
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.step_table import OTHER, UNSET, RecordTable
from ifc_plomb.ifc.step_values import records_in

MAX_PLACEMENT_DEPTH = 1_024
"""Real models nest their placements about 10 deep."""
MAX_SHAPE_DEPTH = 2_000
"""A plate with many holes may be one long chain of subtractions."""
MAX_SHAPE_PARTS = 1_000_000
"""Thirty shapes that each use the next one twice make a thousand million."""

# The classes that can contain their own kind, directly or through one another, and by which attributes.
_SHAPE_LINKS = {
    "IfcBooleanResult": (1, 2),
    "IfcCsgSolid": (0,),
    "IfcCompositeCurve": (0,),
    "IfcCompositeCurveSegment": (2,),
    "IfcCurveSegment": (4,),
    "IfcTrimmedCurve": (0,),
    "IfcOffsetCurve2D": (0,),
    "IfcOffsetCurve3D": (0,),
    "IfcCompositeProfileDef": (2,),
    "IfcDerivedProfileDef": (2,),
}
_UNIT_LINKS = {"IfcConversionBasedUnit": (3,), "IfcDerivedUnit": (0,), "IfcDerivedUnitElement": (0,)}

_Links = dict[int, list[int]]


def refuse_endless_nesting(model: ModelFile) -> None:
    """A model only has an index if its placements look sound."""
    ifc = model.ifc
    # Before IFC4X3 only a local placement can be relative to another.
    placement = "IfcObjectPlacement" if ifc.schema == "IFC4X3" else "IfcLocalPlacement"
    for what, links, max_depth in (
        ("placement", {} if model.index else _links(ifc, {placement: (0,)}), MAX_PLACEMENT_DEPTH),
        ("shape", _links(ifc, _SHAPE_LINKS) | _map_links(ifc), MAX_SHAPE_DEPTH),
        ("unit", _links(ifc, _UNIT_LINKS | {"IfcMeasureWithUnit": (1,)}), MAX_PLACEMENT_DEPTH),
        ("context", _links(ifc, {"IfcGeometricRepresentationSubContext": (6,)}), MAX_PLACEMENT_DEPTH),
    ):
        if fault := _first_fault(links, max_depth):
            raise InputError(
                f"In '{model.name}', the {what} {fault}. Export the model again, or mend that record."
            )


def placements_look_sound(table: RecordTable) -> bool:
    """False only means that their entities have to be walked, which is far slower."""
    placements = table.of_class("IfcLocalPlacement", "IfcLinearPlacement", "IfcGridPlacement")
    above = table.target(placements, 0)
    if (above == OTHER).any():
        return False
    # The last place stands for what is unset.
    ancestors = np.full(len(table.ids) + 1, UNSET)
    for _ in range(MAX_PLACEMENT_DEPTH.bit_length() - 1):
        # Each round looks twice as far up.
        ancestors[placements] = above
        above = ancestors[above]
    return bool((above == UNSET).all())


def _links(ifc: ifcopenshell.file, attributes_of: dict[str, tuple[int, ...]]) -> _Links:
    links: _Links = {}
    for ifc_class, indices in attributes_of.items():
        try:
            entities = ifc.by_type(ifc_class)
        except RuntimeError:  # Not in this schema.
            continue
        for entity in entities:
            links[entity.id()] = [inner.id() for index in indices for inner in records_in(entity, index)]
    return links


def _map_links(ifc: ifcopenshell.file) -> _Links:
    """From each shared shape to those it uses. Mapped items are far more numerous, and are not walked."""
    return {
        shape_map.id(): [
            source.id()
            for shape in records_in(shape_map, 1)
            if shape.is_a("IfcRepresentation")
            for item in records_in(shape, 3)
            if item.is_a("IfcMappedItem")
            for source in records_in(item, 0)
        ]
        for shape_map in ifc.by_type("IfcRepresentationMap")
    }


def _first_fault(links: _Links, max_depth: int) -> str | None:
    """Walk depth first, without recursion. Records that nothing contains add one level and need no visit."""
    measured: dict[int, tuple[int, int]] = {}
    for start in {inner for inners in links.values() for inner in inners if inner in links}:
        path = {} if start in measured else {start: iter(links[start])}
        while path:
            current = next(reversed(path))
            inner = next((i for i in path[current] if i in links and i not in measured), None)
            if inner in path:
                return f"#{inner} is cyclic: it refers back to itself"
            if inner is not None:
                path[inner] = iter(links[inner])
                continue
            below = [measured[i] for i in links[current] if i in measured]
            depth, parts = 1 + max((d for d, _ in below), default=0), 1 + sum(p for _, p in below)
            if depth >= max_depth:
                return f"#{current} is nested too deep: the limit is a depth of {max_depth}"
            if parts > MAX_SHAPE_PARTS:
                return f"#{current} has too many parts: the limit is {MAX_SHAPE_PARTS:,}"
            measured[current] = depth, parts
            del path[current]
    return None
