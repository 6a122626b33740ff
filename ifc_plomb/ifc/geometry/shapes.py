"""Where the products of one file are and what shape they have, in world metres."""

import math
from collections.abc import Callable
from functools import lru_cache, partial, reduce
from typing import TypeVar

import numpy as np

from ifc_plomb.ifc.geometry.curves import Curves, UnsupportedError
from ifc_plomb.ifc.geometry.frames import (
    IDENTITY,
    MALFORMED,
    Entity,
    Frame,
    Placements,
    apply,
    compose,
    scale_of,
    turn,
)
from ifc_plomb.ifc.geometry.mouths import as_point, openings_of
from ifc_plomb.ifc.geometry.representations import Items, Representations
from ifc_plomb.ifc.geometry.shells import Shell, joined, read_shell, tessellate
from ifc_plomb.ifc.geometry.tubes import Tube, clipped, meshed_tube, one_tube, swept_tube
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.units import Units
from ifc_plomb.network.assembly.draft import Body, Opening
from ifc_plomb.network.vectors import midpoint, minus, moved, path_length, unit
from ifc_plomb.terms import Box, Point

T = TypeVar("T")
Solids = tuple[tuple[int, Frame], ...]
"""The items of a shape by their ids, each with its frame in the product."""

_MOST_TUBES = 200
_MOST_RECALLED = 4096
_LARGEST_M = 1e9


class Shapes:
    """Products are given by record number. One whose geometry cannot be read has none, and is `malformed`."""

    def __init__(self, model: ModelFile) -> None:
        self._ifc, self._index = model.ifc, model.index
        self.units = Units(model.ifc)
        self._placements = Placements(self.units.length_m)
        self.malformed: set[int] = set()
        self._curves = Curves(self.units.angle_rad)
        self._drawn = Representations(model)
        self._shells: dict[int, Shell] = {}
        self._boxes: dict[Solids, tuple[Point, Point]] = {}
        """The centre and the size of each shape's own box."""
        self._openings: dict[Solids, list[Opening]] = {}
        self._recent_solids: dict[Items, Solids] = {}
        self._recent_tubes: dict[Items, list[tuple[Tube, Frame]]] = {}

    def origin(self, key: int) -> Point | None:
        return (self._index and self._index.origin(key)) or self._guarded(self._origin, key)

    def body(self, key: int) -> Body | None:
        return self._guarded(self._body, key)

    def bounds(self, key: int) -> Box | None:
        body = self.body(key)
        return body.bounds_m if body else None

    def shells(self, key: int) -> list[Shell]:
        """Openings and other subtractions are not cut out."""
        return self._guarded(self._world_shells, key) or []

    def tube(self, key: int) -> Tube | None:
        return self._guarded(self._tube, key)

    def _guarded(self, read: Callable[[int], T], key: int) -> T | None:
        try:
            return read(key)
        except MALFORMED:
            self.malformed.add(key)
            return None

    def _origin(self, key: int) -> Point | None:
        placement = self._ifc.by_id(key).get_argument(5)
        return None if placement is None else self._placements.origin(placement)

    def _frame(self, key: int) -> Frame:
        frame = self._index and self._index.frame(key)
        return frame or self._placements.frame(self._ifc.by_id(key).get_argument(5))

    def _body(self, key: int) -> Body | None:
        solids = _recalled(self._recent_solids, self._drawn.body_items(key), self._solids)
        if not solids:
            return None
        if (box := self._boxes.get(solids)) is None:
            vertices = np.vstack([shell.vertices for shell in self._local_shells(solids)])
            low, high = as_point(vertices.min(axis=0)), as_point(vertices.max(axis=0))
            box = self._boxes[solids] = midpoint(low, high), minus(high, low)
        frame, (length, width, height) = self._frame(key), box[1]
        centre, scale = apply(frame, box[0]), scale_of(frame)
        u, v, w = axes = _unit_axes(frame[:9])
        a, b, c = halves = length * scale / 2, width * scale / 2, height * scale / 2
        reach = (
            abs(u[0]) * a + abs(v[0]) * b + abs(w[0]) * c,
            abs(u[1]) * a + abs(v[1]) * b + abs(w[1]) * c,
            abs(u[2]) * a + abs(v[2]) * b + abs(w[2]) * c,
        )
        if not math.hypot(*reach, *centre) < _LARGEST_M:
            raise ValueError("shape out of range")
        bounds = (minus(centre, reach), moved(centre, reach, 1))
        return Body(centre, axes, halves, bounds, partial(self._placed_openings, solids, key))

    def _placed_openings(self, solids: Solids, key: int) -> list[Opening]:
        if solids not in self._openings:
            try:
                self._openings[solids] = openings_of(self._local_shells(solids))
            except MALFORMED:
                self._openings[solids] = []
        frame = self._frame(key)
        scale = scale_of(frame)
        return [
            Opening(apply(frame, centre), unit(turn(frame, outward)), radius * scale)
            for centre, outward, radius in self._openings[solids]
        ]

    def _world_shells(self, key: int) -> list[Shell]:
        frame, solids = self._frame(key), self._drawn.solids(self._drawn.body_items(key))
        return [self._shell(item).placed(compose(frame, inner)) for item, inner in solids]

    def _local_shells(self, solids: Solids) -> list[Shell]:
        return [self._shell(self._ifc.by_id(key)).placed(frame) for key, frame in solids]

    def _shell(self, item: Entity) -> Shell:
        key = item.id()
        if key not in self._shells:
            try:
                self._shells[key] = read_shell(item, self._curves)
            except UnsupportedError:
                self._shells[key] = tessellate(item, self.units.length_m)
        return self._shells[key]

    def _tube(self, key: int) -> Tube | None:
        frame = self._frame(key)
        own_tubes = _recalled(self._recent_tubes, self._drawn.body_items(key), self._own_tubes)
        tubes = [tube.placed(compose(frame, inner)) for tube, inner in own_tubes]
        tube = one_tube(tubes) if tubes else None
        if tube is None or tube.is_rough:
            tube = self._axis(key, frame) or tube
        if tube and not (0 < path_length(tube.path) < _LARGEST_M and 0 <= (tube.radius or 0) < _LARGEST_M):
            raise ValueError("pipe out of range")
        return tube

    def _own_tubes(self, items: Items) -> list[tuple[Tube, Frame]]:
        solids = self._drawn.solids(items)
        tubes = [(self._item_tube(item), inner) for item, inner in solids[:_MOST_TUBES]]
        if len(solids) > _MOST_TUBES or (len(solids) > 1 and not any(tube.radius for tube, _ in tubes)):
            # One tube may be drawn as many patches.
            return [
                (meshed_tube(joined([self._shell(item).placed(inner) for item, inner in solids])), IDENTITY)
            ]
        return tubes

    def _item_tube(self, item: Entity) -> Tube:
        try:
            tube = swept_tube(item, self._curves)
        except UnsupportedError:
            tube = None
        tube = tube or meshed_tube(self._shell(item))
        return reduce(clipped, self._drawn.half_spaces.get(item.id(), ()), tube)

    def _axis(self, key: int, frame: Frame) -> Tube | None:
        curves = self._drawn.axis_curves(key)
        tubes = [Tube(self._curves.points(curve)).placed(compose(frame, inner)) for curve, inner in curves]
        return one_tube(tubes) if 0 < len(tubes) <= _MOST_TUBES else None

    def _solids(self, items: Items) -> Solids:
        return tuple((item.id(), frame) for item, frame in self._drawn.solids(items))


def _recalled(recent: dict[Items, T], items: Items, read: Callable[[Items], T]) -> T:
    """Some exporters share each solid among many products. Others never do, and must not fill the memory."""
    if items not in recent:
        if len(recent) >= _MOST_RECALLED:
            recent.clear()
        recent[items] = read(items)
    return recent[items]


@lru_cache(maxsize=_MOST_RECALLED)
def _unit_axes(axes: Frame) -> tuple[Point, ...]:
    return tuple(unit((axes[i], axes[i + 1], axes[i + 2])) for i in (0, 3, 6))
