"""The free ends of pipes, ports and fittings."""

import math
from dataclasses import dataclass

from ifc_plomb.network.assembly.draft import Joint, Opening, Part, Port
from ifc_plomb.network.vectors import cross, direction, dot, minus, moved, path_length
from ifc_plomb.terms import Kind, Point, Role

_MOUTH_COUNTS = {
    **dict.fromkeys((Kind.CAP, Kind.EXPANSION_VESSEL, Kind.VENT_TERMINAL, Kind.AIR_ADMITTANCE_VALVE), 1),
    **dict.fromkeys((Kind.TEE, Kind.MIXING_VALVE, Kind.SAFETY_GROUP), 3),
    **dict.fromkeys((Kind.MANIFOLD, Kind.MANHOLE), 99),
}


@dataclass(slots=True, eq=False)
class Tip:
    part: Part
    point: Point
    outward: Point | None = None
    """None for a port, whose direction exporters do not agree on."""
    radius_m: float = 0.01
    station_m: float | None = None
    port: Port | None = None
    is_taken: bool = False


def capacity(part: Part) -> int:
    """How many joints a fitting, valve or device should have."""
    if len(part.ports) > 1:
        return len(part.ports)
    element = part.element
    usual = _MOUTH_COUNTS.get(element.kind, 2)
    return 3 if element.kind is Kind.UNKNOWN and element.role is Role.FITTING else usual


def is_inline(part: Part) -> bool:
    """Whether a part is a fitting, a valve or a device."""
    return not part.is_pipe and (part.conducts or part.element.kind is Kind.MIXING_VALVE)


def lacks_joints(part: Part) -> bool:
    return is_inline(part) and len(part.joints) < capacity(part)


def is_full(part: Part) -> bool:
    return is_inline(part) and len(part.joints) >= capacity(part)


def pipe_tips(pipe: Part) -> list[Tip]:
    axis = pipe.element.axis_m
    if not axis:
        return []
    length_m = path_length(axis)
    stations = [joint.station_m(pipe) for joint in pipe.joints]
    if 0.0 in stations and length_m in stations:
        return []
    ends = ((0.0, axis[0], axis[1]), (length_m, axis[-1], axis[-2]))
    return [
        Tip(pipe, end, direction(before, end), pipe.radius_m, at)
        for at, end, before in ends
        if at not in stations
    ]


def port_tips(part: Part) -> list[Tip]:
    free = (port for port in part.ports if not port.is_joined)
    return [Tip(part, point, port=port) for port in free if (point := port.locate()) and part.is_near(point)]


def mouth_tips(part: Part) -> list[Tip]:
    """The mouths of a part's shape that none of its joints accounts for."""
    body = part.body
    if body is None:
        return []
    mouths: list[Opening] = []
    for mouth in sorted(body.find_openings(), key=lambda opening: -opening.radius_m):
        if not any(_is_same(mouth, other) for other in mouths):
            mouths.append(mouth)
    for joint in part.joints:
        if mouths and (point := joint.point_m):
            mouths.remove(_mouth_at(mouths, point, heading(joint, part)))
    return [Tip(part, *mouth) for mouth in mouths]


def _mouth_at(mouths: list[Opening], point: Point, towards: Point) -> Opening:
    return min(mouths, key=lambda m: math.dist(m.centre, point) - 2 * m.radius_m * dot(m.outward, towards))


def _is_same(mouth: Opening, wider: Opening) -> bool:
    return (
        dot(mouth.outward, wider.outward) > 0.95
        and offsets(wider.centre, wider.outward, mouth.centre)[1] < wider.radius_m
    )


def heading(joint: Joint, part: Part) -> Point:
    """The direction in which a joint leaves a part."""
    other = joint.other(part)
    if axis := other.element.axis_m:
        return direction(axis[0], axis[1]) if joint.station_m(other) == 0 else direction(axis[-1], axis[-2])
    start, end = part.centre_m, other.centre_m
    return direction(start, end) if start and end else (0.0, 0.0, 0.0)


def offsets(origin: Point, along: Point, point: Point) -> tuple[float, float]:
    """How far a point is ahead of `origin`, and how far to the side."""
    ahead = dot(minus(point, origin), along)
    return ahead, math.dist(point, moved(origin, along, ahead))


def skew_m(first: Point, first_along: Point, second: Point, second_along: Point) -> float:
    """How far apart two lines pass that are not parallel."""
    normal = cross(first_along, second_along)
    return abs(dot(minus(second, first), normal)) / math.hypot(*normal)
