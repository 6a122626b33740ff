"""The centre line and the diameter of a pipe, whatever solid it is drawn with."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ifc_plomb.ifc.geometry.curves import Curves, without_repeats
from ifc_plomb.ifc.geometry.frames import (
    FARTHEST,
    IDENTITY,
    Entity,
    Frame,
    apply,
    axis_frame,
    coordinates,
    scale_of,
)
from ifc_plomb.ifc.geometry.mouths import as_point, discs_of, welded
from ifc_plomb.ifc.geometry.shells import EXTRUSIONS, SWEPT_DISKS, Shell, revolved
from ifc_plomb.network.vectors import (
    box_around,
    cut_path,
    dot,
    minus,
    moved,
    nearest_on_path,
    path_length,
    unit,
)
from ifc_plomb.terms import Point


class Tube(NamedTuple):
    path: list[Point]
    radius: float | None = None
    inner_radius: float | None = None
    insulation: float | None = None
    is_rough: bool = False
    """The shape is no tube, so the path is only its longest side."""

    def placed(self, frame: Frame) -> "Tube":
        scale = scale_of(frame)
        path, radius, inner, insulation, is_rough = self
        path = [apply(frame, point) for point in path]
        return Tube(
            path,
            radius and radius * scale,
            inner and inner * scale,
            insulation and insulation * scale,
            is_rough,
        )


def swept_tube(item: Entity, curves: Curves) -> Tube | None:
    """The tube of a solid that states its own path; None for any other."""
    kind, read = item.is_a(), item.get_argument
    if kind in SWEPT_DISKS and read(0).is_a() == "IfcLine":
        origin, vector = coordinates(read(0).get_argument(0)), read(0).get_argument(1)
        along, magnitude = unit(coordinates(vector.get_argument(0))), vector.get_argument(1)
        return Tube([moved(origin, along, read(index) * magnitude) for index in (3, 4)], read(1), read(2))
    if kind in SWEPT_DISKS:
        return Tube(_between(curves.points(read(0)), item), read(1), read(2))
    if kind == "IfcRightCircularCylinder":
        return Tube([(0.0, 0.0, 0.0), (0.0, 0.0, read(1))], read(2)).placed(axis_frame(read(0)))
    if kind in EXTRUSIONS:
        profile, depth = curves.profile(read(0)), read(3)
        if profile.radius is None and depth < max(minus(*reversed(box_around(profile.outline)))):
            return None
        path = [profile.centre, moved(profile.centre, unit(coordinates(read(2))), depth)]
    elif kind == "IfcRevolvedAreaSolid":
        profile = curves.profile(read(0))
        if profile.radius is None:
            return None
        path = revolved(profile.centre, item, curves)
    elif kind in ("IfcSurfaceCurveSweptAreaSolid", "IfcFixedReferenceSweptAreaSolid"):
        profile, path = curves.profile(read(0)), curves.points(read(2))
    else:
        return None
    if (frame := curves.position(read(1))) is not IDENTITY:
        path = [apply(frame, point) for point in path]
    return Tube(path, profile.radius, profile.inner_radius)


def clipped(tube: Tube, half_space: Entity) -> Tube:
    """A straight tube less its end beyond a plane, as a mitred or trimmed pipe is drawn."""
    surface = half_space.get_argument(0)
    if len(tube.path) != 2 or surface.is_a() != "IfcPlane":
        return tube
    frame = axis_frame(surface.get_argument(0))
    # The flag is true where the normal points out of the half space, so towards what is kept.
    sign = 1.0 if half_space.get_argument(1) else -1.0
    normal, on_plane = (frame[6], frame[7], frame[8]), (frame[9], frame[10], frame[11])
    start, end = tube.path
    start_height, end_height = (sign * dot(minus(point, on_plane), normal) for point in tube.path)
    if start_height * end_height >= 0:
        return tube
    crossing = moved(start, minus(end, start), start_height / (start_height - end_height))
    return tube._replace(path=[start, crossing] if start_height > 0 else [crossing, end])


def _between(path: list[Point], disk: Entity) -> list[Point]:
    """A polyline's parameter counts its segments. Many exporters write 0 to 1 for the whole of it."""
    start, end = disk.get_argument(3) or 0.0, disk.get_argument(4)
    if disk.get_argument(0).is_a() != "IfcPolyline" or end is None or (start, end) == (0.0, 1.0):
        return path
    if not 0 <= start < end <= len(path) - 1 or (start, end) == (0, len(path) - 1):
        return path
    stations = [
        path_length(path[: int(at) + 1]) + at % 1 * path_length(path[int(at) : int(at) + 2])
        for at in (start, end)
    ]
    return without_repeats(list(cut_path(path, stations)[1]))


def meshed_tube(shell: Shell) -> Tube:
    """The tube that a mesh stands for."""
    vertices = np.unique(shell.vertices, axis=0)
    if len(vertices) < 2 or not np.abs(vertices).max() < FARTHEST:
        raise ValueError("the mesh is empty or out of range")
    mean = vertices.mean(axis=0)
    offsets = vertices - mean
    spreads, axes = np.linalg.eigh(offsets.T @ offsets)
    # A cylinder spreads equally in two directions; its axis is the third, even when it is short and wide.
    axis = axes[:, 2] if spreads[2] - spreads[1] >= spreads[1] - spreads[0] else axes[:, 0]
    along = offsets @ axis
    radii = np.linalg.norm(offsets - np.outer(along, axis), axis=1)
    outer = float(radii.max())
    wall = radii[radii > 0.01 * outer]
    inner = float(wall.min()) if len(wall) else 0.0
    is_cylinder = inner > 0.5 * outer and bool(np.all((wall > 0.98 * outer) | (wall < 1.02 * inner)))
    if is_cylinder and len(wall) >= 10:
        ends = [as_point(mean + axis * at) for at in (along.min(), along.max())]
        return Tube(ends, outer, inner if inner < 0.98 * outer else None)
    return _bent_tube(welded(shell)) or _longest_side(offsets @ axes, mean, axes)


def _longest_side(local: np.ndarray, mean: np.ndarray, axes: np.ndarray) -> Tube:
    low, high = local.min(axis=0), local.max(axis=0)
    middle, sizes = mean + axes @ ((low + high) / 2), high - low
    ends = [as_point(middle + axes[:, 2] * sizes[2] * side) for side in (-0.5, 0.5)]
    return Tube(ends, is_rough=bool(sizes[1] > 0.25 * sizes[2]))


def _bent_tube(shell: Shell) -> Tube | None:
    """Follow the rings of a mesh from one mouth to the other."""
    discs = sorted(discs_of(shell), key=lambda disc: -disc.radius)
    if len(discs) < 2:
        return None
    first = discs[0]
    last = max(discs, key=lambda disc: float(np.linalg.norm(disc.centre - first.centre)))
    start, end, radius = as_point(first.centre), as_point(last.centre), min(first.radius, last.radius)
    if math.dist(start, end) < 0.1 * radius:
        return None
    if not np.all(_distances(shell, start, end) < 1.6 * first.radius):
        path = [start, *_ring_centres(shell, first.indices)[:-1], end]
        return Tube(without_repeats(path), radius, is_rough=len(path) == 2)
    return Tube([start, end], radius)


def _distances(shell: Shell, start: Point, end: Point) -> np.ndarray:
    distances: np.ndarray = np.linalg.norm(np.cross(shell.vertices - start, unit(minus(end, start))), axis=1)
    return distances


def _ring_centres(shell: Shell, mouth: list[int]) -> list[Point]:
    around: dict[int, set[int]] = defaultdict(set)
    for face in shell.faces:
        for a, b in zip(face, [*face[1:], face[0]], strict=True):
            around[a].add(b)
            around[b].add(a)
    seen, layer = set(mouth), set(mouth)
    centres = []
    while layer := {other for index in layer for other in around[index]} - seen:
        seen |= layer
        # The middle of an end face comes one step after its rim.
        if len(layer) > 2:
            centres.append(as_point(shell.vertices[sorted(layer)].mean(axis=0)))
    return centres


def one_tube(tubes: list[Tube]) -> Tube:
    """The pipe that several solids make: its pieces end to end, less any insulation or socket around them."""
    if len(tubes) == 1:
        return tubes[0]
    longest = max(path_length(tube.path) for tube in tubes)
    ranked = sorted(tubes, key=lambda tube: (path_length(tube.path) < 0.5 * longest, tube.radius or math.inf))
    pieces: list[Tube] = []
    insulation = None
    for tube in ranked:
        core = next((piece for piece in pieces if _lies_along(tube, piece)), None)
        if core is None:
            pieces.append(tube)
        elif tube.radius and core.radius and path_length(tube.path) > 0.5 * path_length(core.path):
            insulation = tube.radius - core.radius or None
    return pieces[0]._replace(path=_chained([piece.path for piece in pieces]), insulation=insulation)


def _lies_along(tube: Tube, core: Tube) -> bool:
    middle = cut_path(tube.path, [path_length(tube.path) / 2])[0][-1]
    station, foot, _ = nearest_on_path(core.path, middle)
    return 0 < station < path_length(core.path) and math.dist(foot, middle) < (core.radius or 0.0) + 1e-6


def _chained(paths: list[list[Point]]) -> list[Point]:
    chain, rest = list(paths[0]), paths[1:]
    while rest:
        _, index, at_chain, at_piece = min(
            (math.dist(chain[a], path[b]), i, a, b)
            for i, path in enumerate(rest)
            for a in (0, -1)
            for b in (0, -1)
        )
        piece = rest.pop(index)
        chain = (chain if at_chain else chain[::-1]) + (piece[::-1] if at_piece else piece)
    return without_repeats(chain)
