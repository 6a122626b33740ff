"""Read the walls, floors, structure, openings and rooms that a proposed network has to fit into."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import shapely

from ifc_plomb.ifc.geometry.frames import MALFORMED, Entity
from ifc_plomb.ifc.geometry.shapes import Shapes
from ifc_plomb.ifc.geometry.shells import Shell
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.network.building import Solid, SolidKind
from ifc_plomb.network.elements import Element, Space
from ifc_plomb.network.model import Network
from ifc_plomb.terms import Role

_KINDS: dict[str, SolidKind] = {
    "IfcWall": "wall",
    "IfcSlab": "slab",
    "IfcRoof": "slab",
    "IfcBeam": "beam",
    "IfcColumn": "column",
}
_MOST_FACES = 400


def read_solids(models: Sequence[ModelFile], network: Network) -> list[Solid]:
    """The solids of all the models, in world metres. What has no readable shape is left out."""
    readers = [Shapes(model) for model in models]
    appliances = [e for e in network.elements.values() if e.role in (Role.FIXTURE, Role.HEATER)]
    known = {origin for appliance in appliances for origin in appliance.origins}
    solids = []
    for index, (model, shapes) in enumerate(zip(models, readers, strict=True)):
        for kind, product in _products(model.ifc):
            solids += _solids(kind, product, shapes.shells(product.id()))
        for kind, product in _boxed_products(model.ifc):
            if (index, product.id()) not in known:
                solids += _solids(kind, product, _box(shapes, product))
    things: list[Space | Element] = [*network.spaces, *appliances]
    for thing in things:
        for index, step_id in thing.origins:
            product, shapes = models[index].ifc.by_id(step_id), readers[index]
            if isinstance(thing, Space):
                solids += _solids("room", product, shapes.shells(product.id()), thing)
            else:
                solids += _solids("appliance", product, _box(shapes, product), thing)
    return solids


def _products(ifc: Entity) -> Iterator[tuple[SolidKind, Entity]]:
    for ifc_class, kind in _KINDS.items():
        for product in ifc.by_type(ifc_class):
            yield kind, product
            # A layered wall or a roof may leave its shape to its parts.
            with suppress(*MALFORMED):
                for relation in product.IsDecomposedBy if product.Representation is None else ():
                    yield from (
                        (kind, p) for p in relation.RelatedObjects if p.is_a("IfcBuildingElementPart")
                    )
    for covering in ifc.by_type("IfcCovering"):
        if covering.PredefinedType == "ROOFING":
            yield "slab", covering
    for opening in ifc.by_type("IfcOpeningElement"):
        with suppress(*MALFORMED):
            host = opening.VoidsElements[0].RelatingBuildingElement
            if host.is_a("IfcWall"):
                yield "opening", opening
            elif host.is_a("IfcSlab") or host.is_a("IfcRoof"):
                yield "floor_opening", opening


def _boxed_products(ifc: Entity) -> Iterator[tuple[SolidKind, Entity]]:
    """Products whose meshes are heavy, and whose box is enough."""
    for product in (*ifc.by_type("IfcDoor"), *ifc.by_type("IfcWindow")):
        if not product.FillsVoids:
            yield "opening", product
    for product in (*ifc.by_type("IfcFurnishingElement"), *ifc.by_type("IfcStairFlight")):
        yield "furniture", product


def _box(shapes: Shapes, product: Entity) -> list[Shell]:
    body = shapes.body(product.id())
    if body is None:
        return []
    signs = np.array([(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)])
    return [Shell(np.array(body.centre) + (signs * body.half_sizes_m) @ np.array(body.axes))]


def _solids(
    kind: SolidKind, product: Entity, shells: list[Shell], of: Space | Element | None = None
) -> list[Solid]:
    return [
        Solid(
            kind=kind,
            global_id=str(product.GlobalId or ""),
            vertices_m=shell.vertices,
            outline_m=_outline(shell),
            bottom_m=float(shell.vertices[:, 2].min()),
            top_m=float(shell.vertices[:, 2].max()),
            of=of,
        )
        for shell in shells
        if len(shell.vertices) > 2 and np.abs(shell.vertices).max() < 1e9
    ]


def _outline(shell: Shell) -> shapely.Geometry:
    """The shadow of its faces, so that an L-shaped room stays so; else its convex hull."""
    faces = [shell.vertices[list(face)] for face in shell.faces[: _MOST_FACES + 1] if len(face) > 2]
    if 0 < len(faces) <= _MOST_FACES and (shell.is_whole or all(np.ptp(f[:, 2]) < 1e-3 for f in faces)):
        shadows = shapely.buffer([shapely.Polygon(face[:, :2]) for face in faces], 0)
        shadow = shapely.union_all(shadows, grid_size=1e-4)
        if shadow.area > 0:
            return shadow
    return shapely.multipoints(shell.vertices[:, :2]).convex_hull
