"""The roofs of a model, seen from above."""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ifc_plomb.ifc.geometry.frames import MALFORMED, Entity, Vertices
from ifc_plomb.ifc.geometry.shapes import Shapes
from ifc_plomb.ifc.kernel_guard import is_safe_to_tessellate
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.network.roof import Roof
from ifc_plomb.text import fold

_ROOF_NAME = re.compile(r"toit|couverture|(?<!p)roof|dach|\bdak|platdak|telhado|cobertura")
_ROOF_TYPES = ("ROOF", "ROOFING")
_NEVER_ROOFS = ("LANDING", "BASESLAB")
_SURFACES = ("IfcSlab", "IfcCovering", "IfcPlate", "IfcRoof", "IfcBuildingElementPart")
_PLAN_AREAS = ("ProjectedArea", "GrossFootprintArea", "GrossArea", "NetArea")
_FLAT_UP_TO = 0.10
_LARGEST_SKYLIGHT_M2 = 10.0
"""Rain on a smaller hole still reaches the roof's outlets; a larger one is a courtyard."""
_SMALLEST_M2 = 0.01
_TOP_SLABS_WITHIN_M = 4.0


def read_roofs(models: Sequence[ModelFile]) -> list[Roof]:
    """What the models call a roof or, if they have none, their top slabs."""
    for declared in (True, False):
        roofs = []
        for model in models:
            shapes = Shapes(model)
            for product in _declared(model.ifc) if declared else _top_slabs(model.ifc, shapes):
                faces = _faces(product, shapes, declared)
                roofs += _from_quantities(product, model.ifc) if declared and not faces else faces
        if roofs:
            return roofs
    return []


def _declared(ifc: Entity) -> list[Entity]:
    found: dict[int, Entity] = {}
    for roof in ifc.by_type("IfcRoof"):
        parts = [part for relation in roof.IsDecomposedBy for part in relation.RelatedObjects or ()]
        surfaces = [part for part in parts if part.is_a() != "IfcRoof" and any(map(part.is_a, _SURFACES))]
        found |= {part.id(): part for part in [p for p in surfaces if p.Representation] or [roof]}
    for product in (*ifc.by_type("IfcSlab"), *ifc.by_type("IfcCovering")):
        is_named = product.is_a("IfcSlab") and _ROOF_NAME.search(fold(str(product.Name or "")))
        if is_named or _predefined_type(product) in _ROOF_TYPES:
            found[product.id()] = product
    return list(found.values())


def _predefined_type(product: Entity) -> str | None:
    import ifcopenshell.util.element

    try:
        return str(ifcopenshell.util.element.get_predefined_type(product))
    except MALFORMED:
        return None


def _top_slabs(ifc: Entity, shapes: Shapes) -> list[Entity]:
    floors = [slab for slab in ifc.by_type("IfcSlab") if _predefined_type(slab) not in _NEVER_ROOFS]
    tops = [(slab, bounds[1][2]) for slab in floors if (bounds := shapes.bounds(slab.id()))]
    highest_m = max((top_m for _, top_m in tops), default=0.0)
    return [slab for slab, top_m in tops if top_m >= highest_m - _TOP_SLABS_WITHIN_M]


def _faces(product: Entity, shapes: Shapes, declared: bool) -> list[Roof]:
    import shapely

    faces = []
    for triangles, pitched in _planes(_triangles(product, shapes)):
        tiles = shapely.polygons(triangles[:, :, :2])
        for part in shapely.get_parts(shapely.union_all(tiles, grid_size=1e-4)):
            if part.area < _SMALLEST_M2:
                continue
            courtyards = [
                ring for ring in part.interiors if shapely.Polygon(ring).area > _LARGEST_SKYLIGHT_M2
            ]
            outline = shapely.Polygon(part.exterior, courtyards)
            levels = triangles[shapely.intersects(outline, tiles)][:, :, 2]
            faces.append(
                Roof(
                    global_id=str(product.GlobalId or ""),
                    name=str(product.Name or ""),
                    area_m2=outline.area,
                    outline_m=outline,
                    low_m=float(levels.min()),
                    high_m=float(levels.max()),
                    pitched=pitched,
                    declared=declared,
                )
            )
    return faces


def _triangles(product: Entity, shapes: Shapes) -> Vertices:
    """A plan area needs clippings and voids, hence the kernel. It only gets shapes that read well."""
    import ifcopenshell.geom

    nothing = np.empty((0, 3, 3))
    if shapes.bounds(product.id()) is None or not is_safe_to_tessellate(product):
        return nothing
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    try:
        shape = ifcopenshell.geom.create_shape(settings, product)
    except RuntimeError:
        return nothing
    vertices = np.array(shape.geometry.verts, dtype=float).reshape(-1, 3)
    triangles: Vertices = vertices[np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)]
    return triangles if np.isfinite(triangles).all() else nothing


def _planes(triangles: Vertices) -> Iterator[tuple[Vertices, bool]]:
    """The triangles that are flat, then those that slope each way, with whether they are pitched.

    Meshes are not reliably wound, so undersides are kept: in plan they add nothing.
    """
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    normals *= np.sign(normals[:, 2:])
    sideways = np.hypot(normals[:, 0], normals[:, 1])
    seen = (normals[:, 2] > 1e-8) & (normals[:, 2] > 0.01 * sideways)
    flat = seen & (sideways <= _FLAT_UP_TO * normals[:, 2])
    if flat.any():
        yield triangles[flat], False
    left = seen & ~flat
    while left.any():
        largest = np.argmax(np.where(left, normals[:, 2], 0))
        alike = normals[:, :2] @ normals[largest, :2] > math.cos(math.pi / 6) * sideways * sideways[largest]
        yield triangles[left & alike], True
        left &= ~alike


def _from_quantities(product: Entity, ifc: Entity) -> list[Roof]:
    import ifcopenshell.util.element
    import ifcopenshell.util.unit

    try:
        sets = ifcopenshell.util.element.get_psets(product).values()
        scale = ifcopenshell.util.unit.calculate_unit_scale(ifc, "AREAUNIT")
    except MALFORMED:
        return []
    for area in (values.get(name) for name in _PLAN_AREAS for values in sets):
        if isinstance(area, float) and 0 < area * scale < 1e7:
            return [
                Roof(
                    global_id=str(product.GlobalId or ""), name=str(product.Name or ""), area_m2=area * scale
                )
            ]
    return []
