"""Join what stands on the side of an uncut pipe: a branch, a tee or a valve."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ifc_plomb.network.assembly.draft import Body, Part
from ifc_plomb.network.assembly.linker import Linker
from ifc_plomb.network.assembly.nearby import as_array, within_radii
from ifc_plomb.network.assembly.tips import Tip, capacity, is_full, is_inline, offsets, skew_m
from ifc_plomb.network.assembly.touching import CONTACT_M, PARALLEL, outline
from ifc_plomb.network.vectors import cut_path, direction, dot, minus, nearest_on_path, path_length
from ifc_plomb.terms import Kind, Point

# An outlet hangs below the centre line of a gutter, whose section has no radius.
_GUTTER_REACH_M = 0.15
_LEAST_PLAY_M = 0.01
_STRETCH_M = 3.0
_MOST_STRETCHES = 200


def join_sides(linker: Linker, tips: list[Tip]) -> None:
    pipes = _Pipes(linker.parts)
    _seat_astride(linker, pipes)
    matches = []
    for pipe, index in pipes.near([tip.point for tip in tips], linker.tolerance_m):
        tip = tips[index]
        if tip.part is not pipe and (side := _side_for(tip, pipe, linker.tolerance_m)):
            matches.append((math.dist(tip.point, side.point), tip, side))
    for distance_m, tip, side in sorted(matches, key=lambda m: (round(m[0], 5), m[2].part.element.id)):
        if not is_full(tip.part) and not _is_astride(tip.part) and linker.may_join(side, tip):
            linker.join(side, tip, distance_m - side.radius_m)


def _is_astride(part: Part) -> bool:
    return any(joint.is_astride and joint.second is part for joint in part.joints)


def _radius_m(pipe: Part) -> float:
    return max(pipe.radius_m, _GUTTER_REACH_M) if pipe.element.kind is Kind.GUTTER else pipe.radius_m


class _Pipes:
    """The pipes that have an axis, each within one sphere or a row of them."""

    def __init__(self, parts: list[Part]) -> None:
        self._parts = parts

    def near(self, points: Sequence[Point], margin_m: float) -> Iterable[tuple[Part, int]]:
        """Each pipe with the index of each point that may be within `margin_m` of it."""
        if not points:
            return ()
        owners, centres, radii_m = self._spheres
        found = zip(owners, within_radii(centres, radii_m + margin_m, points), strict=True)
        return dict.fromkeys((pipe, index) for pipe, near in found for index in near)

    @cached_property
    def _spheres(self) -> tuple[list[Part], np.ndarray, np.ndarray]:
        owners, radii_m = [], []
        ends: list[Point] = []
        for pipe in self._parts:
            if axis := pipe.element.axis_m:
                # One sphere around a whole riser would hold half the building.
                length_m, stretches = path_length(axis), [axis]
                if length_m >= _STRETCH_M:
                    count = min(int(length_m / _STRETCH_M) + 1, _MOST_STRETCHES)
                    stretches = cut_path(axis, [length_m * index / count for index in range(1, count)])
                for stretch in stretches:
                    owners.append(pipe)
                    ends += stretch[0], stretch[-1]
                    radii_m.append(length_m / len(stretches) / 2 + _radius_m(pipe))
        return owners, as_array(ends).reshape(-1, 2, 3).mean(axis=1), np.array(radii_m)


def _side_for(tip: Tip, pipe: Part, tolerance_m: float) -> Tip | None:
    """The place on a pipe that a tip ends on. One that runs alongside it, or past it, ends on nothing."""
    axis, radius_m = pipe.element.axis_m, _radius_m(pipe)
    station_m, foot, along = nearest_on_path(axis, tip.point)
    distance_m = math.dist(tip.point, foot)
    if distance_m > radius_m + tolerance_m:
        return None
    if tip.outward is None:
        if distance_m > radius_m + CONTACT_M:
            return None
    elif (
        abs(dot(tip.outward, along)) > PARALLEL
        or skew_m(tip.point, tip.outward, foot, along) > max(radius_m + 0.5 * tip.radius_m, _LEAST_PLAY_M)
        or (distance_m > radius_m + CONTACT_M and dot(tip.outward, minus(foot, tip.point)) <= 0)
    ):
        return None
    length_m = path_length(axis)
    if min(station_m, length_m - station_m) < _LEAST_PLAY_M:
        station_m, foot = (0.0, axis[0]) if station_m < length_m / 2 else (length_m, axis[-1])
    return Tip(pipe, foot, radius_m=radius_m, station_m=station_m)


def _seat_astride(linker: Linker, pipes: _Pipes) -> None:
    riders = [
        (part, body)
        for part in linker.parts
        if len(part.joints) < 2
        and is_inline(part)
        and not part.is_doubtful
        and capacity(part) - len(part.joints) >= 2
        and (body := outline(part))
    ]
    margin_m = min(max((body.radius_m for _, body in riders), default=0.0), 0.5) + CONTACT_M
    seats = []
    for pipe, index in pipes.near([body.centre for _, body in riders], margin_m):
        part, body = riders[index]
        if seat := _seat_on(pipe, body):
            seats.append((math.dist(seat.point, body.centre), seat, part))
    for _, seat, part in sorted(seats, key=lambda found: (round(found[0], 5), found[1].part.element.id)):
        rider = Tip(part, seat.point)
        if not _is_astride(part) and linker.may_join(seat, rider):
            linker.join(seat, rider, 0.0).is_astride = True


def _seat_on(pipe: Part, body: Body) -> Tip | None:
    axis = pipe.element.axis_m
    station_m, foot, along = nearest_on_path(axis, body.centre)
    half_m = sum(
        abs(dot(along, side)) * half for side, half in zip(body.axes, body.half_sizes_m, strict=True)
    )
    if body.gap_m(foot) > CONTACT_M or not half_m < station_m < path_length(axis) - half_m:
        return None
    mouths = body.find_openings()
    in_line = (
        abs(dot(mouth.outward, along)) > PARALLEL
        and offsets(foot, along, mouth.centre)[1] < 0.6 * mouth.radius_m
        for mouth in mouths
    )
    return (
        Tip(pipe, foot, direction(axis[0], axis[-1]), station_m=station_m)
        if not mouths or any(in_line)
        else None
    )
