"""Arithmetic on points as plain tuples, which is quicker than numpy for three numbers."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ifc_plomb.terms import Box, Point

UP: Point = (0.0, 0.0, 1.0)


def minus(a: Point, b: Point) -> Point:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def moved(point: Point, direction: Point, distance: float) -> Point:
    return (
        point[0] + direction[0] * distance,
        point[1] + direction[1] * distance,
        point[2] + direction[2] * distance,
    )


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Point, b: Point) -> Point:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def unit(vector: Point) -> Point:
    """`vector` at length 1; a null vector stays null."""
    length = math.hypot(*vector) or 1.0
    return (vector[0] / length, vector[1] / length, vector[2] / length)


def direction(start: Point, end: Point) -> Point:
    return unit((end[0] - start[0], end[1] - start[1], end[2] - start[2]))


def midpoint(a: Point, b: Point) -> Point:
    return ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2)


def box_around(points: Iterable[Point]) -> Box:
    xs, ys, zs = zip(*points, strict=True)
    return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def box_gaps(a: Box, b: Box) -> tuple[float, float]:
    """The clear distance between two boxes, in plan and in height."""
    x, y, z = (max(a[0][i] - b[1][i], b[0][i] - a[1][i], 0.0) for i in range(3))
    return math.hypot(x, y), z


def path_length(path: Sequence[Point]) -> float:
    return math.dist(*path) if len(path) == 2 else sum(map(math.dist, path, path[1:]))


def nearest_on_path(path: Sequence[Point], point: Point) -> tuple[float, Point, Point]:
    """Where a polyline comes closest to `point`: the distance along it, the place, and its direction."""
    best = (math.inf, 0.0, path[0], (0.0, 0.0, 0.0))
    walked = 0.0
    for start, end in pairwise(path):
        length, direction = math.dist(start, end), unit(minus(end, start))
        along = min(max(dot(minus(point, start), direction), 0.0), length)
        foot = moved(start, direction, along)
        if (gap := math.dist(foot, point)) < best[0]:
            best = (gap, walked + along, foot, direction)
        walked += length
    return best[1:]


def cut_path(path: Sequence[Point], stations: Sequence[float]) -> list[tuple[Point, ...]]:
    """A polyline in pieces, cut at rising distances from its start."""
    pieces: list[list[Point]] = [[path[0]]]
    walked, pending = 0.0, list(reversed(stations))
    for start, end in pairwise(path):
        length = math.dist(start, end)
        while pending and pending[-1] <= walked + length:
            cut = moved(start, unit(minus(end, start)), pending.pop() - walked)
            pieces[-1].append(cut)
            pieces.append([cut])
        pieces[-1].append(end)
        walked += length
    pieces += [[path[-1], path[-1]] for _ in pending]
    return [tuple(piece) for piece in pieces]
