"""Placements, as frames of twelve numbers: the x, y and z axes, then the origin."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifc_plomb.network.vectors import cross, dot, moved, unit
from ifc_plomb.terms import Point

Entity = Any
Frame = tuple[float, ...]
Vertices = NDArray[np.float64]

IDENTITY: Frame = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
MALFORMED = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)
"""What reading an entity raises when its attributes are missing or of the wrong type."""

_UNTURNED = IDENTITY[:9]
X_AXIS: Point = (1.0, 0.0, 0.0)
Z_AXIS: Point = (0.0, 0.0, 1.0)
FARTHEST = 1e13


def apply(frame: Frame, point: Point) -> Point:
    xx, xy, xz, yx, yy, yz, zx, zy, zz, ox, oy, oz = frame
    x, y, z = point
    return (xx * x + yx * y + zx * z + ox, xy * x + yy * y + zy * z + oy, xz * x + yz * y + zz * z + oz)


def turn(frame: Frame, vector: Point) -> Point:
    xx, xy, xz, yx, yy, yz, zx, zy, zz, _, _, _ = frame
    x, y, z = vector
    return (xx * x + yx * y + zx * z, xy * x + yy * y + zy * z, xz * x + yz * y + zz * z)


def apply_all(frame: Frame, vertices: Vertices) -> Vertices:
    if frame is IDENTITY:
        return vertices
    matrix = np.array(frame).reshape(4, 3)
    placed: Vertices = vertices @ matrix[:3] + matrix[3]
    return placed


def compose(outer: Frame, inner: Frame) -> Frame:
    if inner is IDENTITY or outer is IDENTITY:
        return outer if inner is IDENTITY else inner
    a, b, c, d, e, f, g, h, i, x, y, z = inner
    if a == e == i == 1.0:
        return outer[:9] + apply(outer, (x, y, z))
    return (
        *turn(outer, (a, b, c)),
        *turn(outer, (d, e, f)),
        *turn(outer, (g, h, i)),
        *apply(outer, (x, y, z)),
    )


def scale_of(frame: Frame) -> float:
    return math.hypot(frame[0], frame[1], frame[2])


def coordinates(entity: Entity) -> Point:
    """A point or a direction, in three dimensions."""
    values = entity.get_argument(0)
    x, y, z = values if len(values) == 3 else (*values, 0.0)
    if not abs(x) + abs(y) + abs(z) < FARTHEST:
        raise ValueError("coordinates out of range")
    return (x, y, z)


@lru_cache(maxsize=4096)
def axes_along(z_axis: Point, x_hint: Point) -> Frame:
    z = unit(z_axis) if any(z_axis) else Z_AXIS
    x = moved(x_hint, z, -dot(x_hint, z))
    if math.hypot(*x) < 1e-9:
        hint = X_AXIS if abs(z[0]) < 0.9 else (0.0, 1.0, 0.0)
        x = moved(hint, z, -dot(hint, z))
    x = unit(x)
    return x + cross(z, x) + z


def frame_along(origin: Point, z_axis: Point) -> Frame:
    return axes_along(z_axis, X_AXIS) + origin


def axis_frame(placement: Entity) -> Frame:
    """An IfcAxis2Placement2D or 3D."""
    if placement is None:
        return IDENTITY
    read = placement.get_argument
    origin = coordinates(read(0))
    axis, reference = (read(1), read(2)) if len(placement) == 3 else (None, read(1))
    if axis is None and reference is None:
        return _UNTURNED + origin if any(origin) else IDENTITY
    z_axis = Z_AXIS if axis is None else coordinates(axis)
    return axes_along(z_axis, X_AXIS if reference is None else coordinates(reference)) + origin


def operator_frame(operator: Entity) -> Frame:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    first, second, origin, scale, *rest = (operator.get_argument(i) for i in range(len(operator)))
    is_3d = "3D" in operator.is_a()
    third = rest.pop(0) if is_3d else None
    turned = axes_along(
        Z_AXIS if third is None else coordinates(third), X_AXIS if first is None else coordinates(first)
    )
    scales = [value or scale or 1.0 for value in (scale, *rest, None, None)[:3]]
    if second is not None and dot(coordinates(second), (turned[3], turned[4], turned[5])) < 0:
        scales[1] = -scales[1]
    frame = (*(value * scales[index // 3] for index, value in enumerate(turned)), *coordinates(origin))
    return IDENTITY if frame == IDENTITY else frame


class Placements:
    """World frames. They scale too, so whatever they place comes out in metres."""

    def __init__(self, metres_per_unit: float) -> None:
        self._metres_per_unit = metres_per_unit
        self._frames: dict[int, Frame] = {}

    def frame(self, placement: Entity) -> Frame:
        return tuple(value * self._metres_per_unit for value in self._unscaled(placement))

    def origin(self, placement: Entity) -> Point:
        """Where a placement stands, without the cost of its axes."""
        if placement.is_a() == "IfcLocalPlacement":
            location = coordinates(placement.get_argument(1).get_argument(0))
            x, y, z = apply(self._unscaled(placement.get_argument(0)), location)
        else:
            x, y, z = self._unscaled(placement)[9:]
        return (x * self._metres_per_unit, y * self._metres_per_unit, z * self._metres_per_unit)

    def _unscaled(self, placement: Entity) -> Frame:
        chain: dict[int, Entity] = {}
        frame = IDENTITY
        while placement is not None:
            key = placement.id()
            if key in self._frames:
                frame = self._frames[key]
                break
            if key in chain:
                raise ValueError("the placement is relative to itself")
            if placement.is_a() != "IfcLocalPlacement":
                frame = self._frames[key] = _unusual_frame(placement)
                break
            chain[key] = placement
            placement = placement.get_argument(0)
        for key in reversed(chain):
            frame = self._frames[key] = compose(frame, axis_frame(chain[key].get_argument(1)))
        return frame


def _unusual_frame(placement: Entity) -> Frame:
    """A linear placement carries its Cartesian equivalent; a grid placement cannot be read."""
    position = placement.CartesianPosition
    if position is None:
        raise ValueError("no Cartesian position")
    return axis_frame(position)
