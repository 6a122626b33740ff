"""Find where each stated joint sits on its pipes, and drop the joints that cannot be true."""

import math
from itertools import combinations

from networkx.utils import UnionFind

from ifc_plomb.network.assembly.draft import Joint, Part, joints_of
from ifc_plomb.network.vectors import box_gaps, midpoint, nearest_on_path, path_length
from ifc_plomb.terms import Point

# Ports lie up to 35 mm off the ends of their pipes.
_AT_END_M = 0.06
_ON_PIPE_M = 0.3
_TOUCHING_M = 0.002
_DISTINCT_M = 1e-4
_FEW_LEAPS = 0.1
_MOST_PORTS = 64


def draw_missing_axes(parts: list[Part]) -> list[Part]:
    """Give pipes without geometry a line between their ports, or else between their neighbours.

    Returns the pipes whose length rests on their neighbours' places.
    """
    guessed = []
    bare = [part for part in parts if part.is_pipe and not part.element.axis_m]
    for pipe in bare:
        _draw_between(pipe, [point for port in pipe.ports[:_MOST_PORTS] if (point := port.locate())])
    for pipe in bare:
        if not pipe.element.axis_m and len(pipe.joints) == 2:
            had_length = pipe.element.length_m is not None
            places = [place for joint in pipe.joints if (place := _place_of_neighbour(joint, pipe))]
            if _draw_between(pipe, places) and not had_length:
                guessed.append(pipe)
    return guessed


def _draw_between(pipe: Part, points: list[Point]) -> bool:
    ends = max(combinations(points, 2), key=lambda pair: math.dist(*pair), default=None)
    if ends is None or math.dist(*ends) < _DISTINCT_M:
        return False
    element = pipe.element
    element.axis_m, element.position_m = ends, midpoint(*ends)
    element.length_m = math.dist(*ends) if element.length_m is None else element.length_m
    return True


def _place_of_neighbour(joint: Joint, pipe: Part) -> Point | None:
    other = joint.other(pipe)
    port = joint.port(other)
    return (port and port.locate()) or (None if other.is_pipe else other.centre_m)


def seat_joints(parts: list[Part]) -> list[Joint]:
    """Set the stations and points of the joints. Returns those it dropped: a pipe's false third port."""
    dropped: list[Joint] = []
    for part in parts:
        if part.joints and part.element.axis_m and not _seat_by_own_ports(part):
            dropped += _seat_by_neighbours(part)
    for part in parts:
        for joint in part.joints:
            if joint.point_m is None:
                joint.point_m = _stated_point(joint)
    return dropped


def set_leaps_aside(parts: list[Part]) -> list[Joint]:
    """Detach the joints between fittings that do not touch, for geometry to find the pipes in between.

    Some exporters give no ports to most pipes, and connect the fitting at one end to that at the other.
    Where that is the rule, none of the stated joints is trusted.
    """
    if not any(part.element.axis_m and not part.joints for part in parts):
        return []
    joints = [joint for joint in joints_of(parts) if not joint.is_ordered]
    leaps = [joint for joint in joints if _is_a_leap(joint)]
    if len(leaps) > _FEW_LEAPS * len(joints):
        leaps = joints
        for part in parts:
            part.ports = []
    for joint in leaps:
        joint.detach()
    return leaps


def _is_a_leap(joint: Joint) -> bool:
    if joint.first.is_pipe or joint.second.is_pipe:
        return False
    here, there = (port and port.locate() for port in (joint.first_port, joint.second_port))
    if here and there and math.dist(here, there) > _TOUCHING_M:
        return True
    first, second = joint.first.body, joint.second.body
    return bool(first and second and math.hypot(*box_gaps(first.bounds_m, second.bounds_m)) > _TOUCHING_M)


def restore_leaps(leaps: list[Joint]) -> None:
    """Put back those for which geometry found no way round."""
    for joint in leaps:
        reached = [joint.first]
        for part in reached:
            if part is joint.second or len(reached) > _MOST_PORTS:
                break
            if part is joint.first or part.conducts:
                reached += [other for other in part.neighbours() if other not in reached]
        if joint.second not in reached:
            joint.attach()
        for found in joint.first.joints:
            if found.other(joint.first) is joint.second:
                found.gap_m = None


def drop_triangles(parts: list[Part]) -> None:
    """Three pipes that meet with no tee may each be connected to both others, which is no loop."""
    meetings: UnionFind[tuple[Part, object]] = UnionFind()
    for joint in joints_of([part for part in parts if part.is_pipe and len(part.joints) > 1]):
        if joint.second.is_pipe:
            sides = (joint.first, joint.second)
            here, there = ((part, _end_of(joint, part)) for part in sides)
            if meetings[here] == meetings[there]:
                joint.detach()
            meetings.union(here, there)


def _end_of(joint: Joint, pipe: Part) -> object:
    station_m = joint.station_m(pipe)
    return (joint.port(pipe) or joint) if station_m is None else station_m


def drop_repeats(parts: list[Part]) -> None:
    """A joint stated twice, through two pairs of ports or in two files."""
    for part in parts:
        if part.conducts and len(part.joints) > 1 and len(set(part.neighbours())) < len(part.joints):
            firsts = {joint.other(part): joint for joint in reversed(part.joints)}
            for joint in [joint for joint in part.joints if firsts[joint.other(part)] is not joint]:
                joint.detach()
                for side in (joint.first, joint.second):
                    side.ports = [port for port in side.ports if port is not joint.port(side)]


def _stated_point(joint: Joint) -> Point | None:
    for port in (joint.first_port, joint.second_port):
        if port and (point := port.locate()) and (any(point) or joint.first.is_near(point)):
            return point
    bodies = sorted(
        (part for part in (joint.first, joint.second) if not part.is_pipe), key=lambda p: not p.conducts
    )
    return next((centre for part in bodies if (centre := part.centre_m)), None)


def _seat_by_own_ports(pipe: Part) -> bool:
    """The usual case: two ports, one on each end."""
    if len(pipe.joints) != 2:
        return False
    first, second = pipe.joints
    port, other_port = first.port(pipe), second.port(pipe)
    if not (port and other_port and (point := port.locate()) and (other_point := other_port.locate())):
        return False
    axis = pipe.element.axis_m
    if math.dist(point, axis[0]) > math.dist(other_point, axis[0]):
        first, second, point, other_point = second, first, other_point, point
    off_m = max(math.dist(point, axis[0]), math.dist(other_point, axis[-1]))
    if off_m > _AT_END_M or math.dist(point, other_point) < _DISTINCT_M:
        return False
    _seat(first, pipe, 0.0, axis[0])
    _seat(second, pipe, path_length(axis), axis[-1])
    return True


def _seat_by_neighbours(pipe: Part) -> list[Joint]:
    axis = pipe.element.axis_m
    length_m = path_length(axis)
    spots = {joint: _spot(joint, pipe) for joint in pipe.joints}
    ranked = sorted(spots, key=lambda joint: spots[joint][0])
    dropped = [
        joint for joint in ranked[2:] if _ON_PIPE_M < spots[joint][0] < math.inf and not joint.is_ordered
    ]
    for joint in dropped:
        joint.detach()
    ordered = sorted(pipe.joints, key=lambda joint: (spots[joint][1], joint.other(pipe).element.id))
    for index, joint in enumerate(ordered):
        off_m, station_m, foot = spots[joint]
        margin_m = _AT_END_M + pipe.radius_m
        is_exact = off_m < margin_m and length_m > 2 * margin_m
        if is_exact and margin_m < station_m < length_m - margin_m and _may_be_tapped(joint, pipe):
            _seat(joint, pipe, station_m, foot)
        elif len(ordered) == 1 or (is_exact and all(spots[other][0] < margin_m for other in ordered)):
            _seat(joint, pipe, *((0.0, axis[0]) if station_m < length_m / 2 else (length_m, axis[-1])))
        elif index in (0, len(ordered) - 1):
            _seat(joint, pipe, *((0.0, axis[0]) if index == 0 else (length_m, axis[-1])))
        else:
            _seat(joint, pipe, station_m, foot)
    return dropped


def _may_be_tapped(joint: Joint, pipe: Part) -> bool:
    """With two joints or fewer, only another pipe or a third port shows a branch on the side."""
    return len(pipe.joints) > 2 or len(pipe.ports) > 2 or joint.other(pipe).is_pipe


def _spot(joint: Joint, pipe: Part) -> tuple[float, float, Point]:
    """How far from a pipe its neighbour is, and the station and place where it comes closest."""
    axis, other = pipe.element.axis_m, joint.other(pipe)
    places = _places(joint, pipe, other)
    if not places:
        return math.inf, path_length(axis) / 2, pipe.element.position_m or axis[0]
    feet = ((place, *nearest_on_path(axis, place)[:2]) for place in places)
    place, station_m, foot = min(feet, key=lambda found: math.dist(found[0], found[2]))
    off_m = math.dist(place, foot)
    return (min(off_m, other.body.gap_m(foot)) if other.body else off_m), station_m, foot


def _places(joint: Joint, pipe: Part, other: Part) -> list[Point]:
    own, theirs = (port and port.locate() for port in (joint.port(pipe), joint.port(other)))
    if own and theirs and math.dist(own, theirs) < _AT_END_M and _is_placed(own, pipe, other):
        return [own]
    ends = pipe.element.axis_m[0], pipe.element.axis_m[-1]
    if axis := other.element.axis_m:
        # The other pipe's ends, unless it is this one that ends on the other's side.
        feet = (nearest_on_path(axis, end)[1] for end in ends)
        return [
            axis[0],
            axis[-1],
            *(foot for foot in feet if min(math.dist(foot, e) for e in ends) < _ON_PIPE_M),
        ]
    if body := other.body:
        end = min(ends, key=lambda point: (body.gap_m(point), math.dist(point, body.centre)))
        return [end] if body.gap_m(end) < _AT_END_M else [body.centre]
    place = theirs or own or other.origin_m
    return [place] if place else []


def _is_placed(port: Point, pipe: Part, other: Part) -> bool:
    """Ports that were never placed all lie at the origin."""
    axes = (part.element.axis_m for part in (pipe, other) if part.element.axis_m)
    return other.is_near(port) and all(
        math.dist(nearest_on_path(a, port)[1], port) < _ON_PIPE_M for a in axes
    )


def _seat(joint: Joint, pipe: Part, station_m: float, point: Point) -> None:
    joint.seat(pipe, station_m)
    joint.point_m = point
