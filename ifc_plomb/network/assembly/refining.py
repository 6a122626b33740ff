"""What the joints of a part say about it, once they are all known."""

import math

from ifc_plomb.network.assembly.draft import OUR_SERVICES, Joint, Part
from ifc_plomb.network.assembly.media import Services, runs_of
from ifc_plomb.network.assembly.merging import suits
from ifc_plomb.network.assembly.tips import heading
from ifc_plomb.network.vectors import dot, midpoint
from ifc_plomb.terms import MIXER_KINDS, Kind, Medium, Role

_STRAIGHT_DEG = 5.0
_IN_THE_WALL_M = 0.01
_LONGEST_TAIL = 8


def settle_taps(parts: list[Part]) -> None:
    """A "robinet" or a mixer that has a pipe on its outlet is a valve, not a draw-off."""
    for part in [part for part in parts if part.piece or not part.conducts]:
        element = part.element
        if element.role is Role.FIXTURE and part.piece == "outlet":
            services = [other.service for other in part.neighbours() if other.conducts]
            waters = [service for service in services if service is not Medium.WASTE]
            is_plain_tap = element.kind is Kind.TAP and part.is_vague
            if len(waters) > 2 and None not in waters:
                part.become(Role.VALVE, Kind.MIXING_VALVE)
            elif len(waters) == 2 and _is_in_line(part) and ((bowl := _bowl_beyond(part)) or is_plain_tap):
                if bowl and (bowl.element.kind, element.kind) == (Kind.WC, Kind.WC_FLUSH_VALVE):
                    bowl.element.kind = Kind.WC_FLUSH_VALVE
                part.become(Role.VALVE, Kind.SHUT_OFF_VALVE)
                part.service = waters[0]
        elif (element.role is Role.VALVE and part.piece and max(len(part.joints), len(part.ports)) < 2) or (
            element.kind is Kind.MIXING_VALVE and _is_last(part)
        ):
            part.become(Role.FIXTURE, Kind.TAP)
            part.piece, part.is_vague, part.is_doubtful = "outlet", True, True
        elif part.piece and element.role is Role.VALVE:
            element.kind = Kind.SHUT_OFF_VALVE


def _is_last(part: Part) -> bool:
    """Whether no pipe leaves a mixing valve, which is then the tap of a fixture."""
    others = part.neighbours()
    pipes = [other.service for other in others if other.conducts]
    return len(pipes) < 2 or (len(pipes) == 2 and (len(others) > 2 or pipes[0] != pipes[1]))


def _bowl_beyond(tap: Part) -> Part | None:
    """The fixture at the end of a short unbranched pipe from a tap, a cistern or a flush valve."""
    for part in tap.neighbours():
        before = tap
        for _ in range(_LONGEST_TAIL):
            if not part.conducts or len(part.joints) != 2:
                break
            before, part = part, next((other for other in part.neighbours() if other is not before), tap)
        if part is not tap and part.element.role is Role.FIXTURE and suits(part, tap):
            return part if part.piece is None or part.element.kind is Kind.SHOWER else None
    return None


def _is_in_line(part: Part) -> bool:
    first, second = (
        other for other in part.neighbours() if other.conducts and other.service is not Medium.WASTE
    )
    return first.service is second.service and isinstance(first.service, Medium)


def drop_tank_trim(parts: list[Part]) -> None:
    """A tank comes with adapters and a float valve. They are part of it, not of the pipework."""
    tanks = [part for part in parts if part.element.role is Role.TANK]
    for tank in tanks:
        near = [beyond for other in tank.neighbours() for beyond in (other, *other.neighbours())]
        for trim in runs_of(filter(_may_be_trim, near), _may_be_trim):
            joints = {joint: part for part in trim for joint in part.joints}
            inside = {tank, *trim, *(other for other in tank.neighbours() if not other.is_pipe)}
            onward = [(joint, part) for joint, part in joints.items() if joint.other(part) not in inside]
            if len(onward) == 1 and _is_within(onward[0][0], tank):
                joint, part = onward.pop()
                joint.hand_over(part, tank)
                del joints[joint]
            for joint in () if onward else joints:
                joint.detach()


def _may_be_trim(part: Part) -> bool:
    is_plain = part.element.kind is Kind.UNKNOWN and part.element.role in (Role.FITTING, Role.VALVE)
    return is_plain and all(joint.gap_m is not None for joint in part.joints)


def _is_within(joint: Joint, tank: Part) -> bool:
    return bool(tank.body and joint.point_m and tank.body.gap_m(joint.point_m) < _IN_THE_WALL_M)


def reason_to_leave(part: Part, services: Services) -> str | None:
    """Why a part is no element of the network; None if it is one."""
    element = part.element
    if part.conducts:
        service = services.of.get(part)
        if service is None:
            return "unidentified" if part.is_pipe or part.joints else "unconnected"
        if service not in OUR_SERVICES:
            return service
        return None if part.is_pipe or part.joints else "unconnected"
    if part.foreign:
        return part.foreign
    around = {services.of.get(other) for other in part.neighbours() if other.conducts} - {None}
    if around & OUR_SERVICES or any(other.element.role is Role.FIXTURE for other in part.neighbours()):
        return None
    if around and (element.role is not Role.FIXTURE or element.kind is Kind.UNKNOWN):
        return min(map(str, around))
    return "other" if part.is_doubtful else None


def settle_strangers(parts: list[Part], services: Services) -> list[Part]:
    """Unidentified objects at the end of pipes are fixtures, or else the heater, which is returned."""
    strangers = []
    for part in [part for part in parts if part.element.kind is Kind.UNKNOWN]:
        element = part.element
        if part.is_doubtful and element.role is Role.DEVICE:
            media = [services.of.get(other) for other in part.neighbours()]
            if len(set(media)) == len(media) and {Medium.COLD_WATER, Medium.HOT_WATER} & set(media):
                part.become(Role.FIXTURE, Kind.UNKNOWN)
                services.of.pop(part, None)
        is_unknown = element.role is Role.FIXTURE and "Sanitary" not in element.ifc_class
        if is_unknown and {Medium.COLD_WATER, Medium.HOT_WATER} <= services.around(part):
            strangers.append(part)
    if not strangers:
        return []
    has_heater = any(p.element.role is Role.HEATER and Medium.HOT_WATER in services.around(p) for p in parts)
    has_taps = any(p.element.kind in MIXER_KINDS and Medium.HOT_WATER in services.around(p) for p in parts)
    heaters = [part for part in strangers if Medium.WASTE not in services.around(part)]
    if has_heater or not has_taps or len(heaters) != 1:
        return []
    heaters[0].become(Role.HEATER, Kind.UNKNOWN)
    return heaters


def refine(part: Part, services: Services) -> None:
    element = part.element
    if element.role is Role.FITTING:
        _refine_fitting(part)
    elif element.role is Role.TANK and {Medium.COLD_WATER, Medium.HOT_WATER} <= services.around(part):
        part.become(Role.HEATER, Kind.STORAGE_HEATER)
    elif element.role is Role.HEATER and element.kind is Kind.UNKNOWN and (element.volume_m3 or 0) >= 0.01:
        element.kind = Kind.STORAGE_HEATER
    if element.position_m is None:
        _place(part)


def _place(part: Part) -> None:
    element = part.element
    points = [joint.point_m for joint in part.joints if joint.point_m]
    if element.role is Role.FITTING and len(points) > 1:
        # Its joints tell where it is, so its shape need not be read.
        x, y, z = map(sum, zip(*points, strict=True))
        element.position_m = (x / len(points), y / len(points), z / len(points))
    elif bounds_m := element.bounds_m or (part.body and part.body.bounds_m):
        element.bounds_m, element.position_m = bounds_m, midpoint(*bounds_m)
    else:
        element.position_m = points[0] if points else part.origin_m


def _refine_fitting(part: Part) -> None:
    element, joints = part.element, part.joints
    if len(joints) > 2 and element.kind not in (Kind.MANIFOLD, Kind.TRAP):
        element.kind = Kind.TEE if len(joints) <= 4 else Kind.MANIFOLD
    if len(joints) == 2 and element.kind in (Kind.UNKNOWN, Kind.ELBOW):
        first, second = part.neighbours()
        if first.element.axis_m and second.element.axis_m:
            cosine = dot(heading(joints[0], part), heading(joints[1], part))
            element.angle_deg = round(math.degrees(math.acos(max(-1.0, min(1.0, -cosine)))), 1)
        if element.kind is Kind.UNKNOWN and element.angle_deg is not None:
            is_reducing = abs(first.radius_m - second.radius_m) > 0.001
            straight = Kind.REDUCER if is_reducing else Kind.COUPLING
            element.kind = Kind.ELBOW if element.angle_deg > _STRAIGHT_DEG else straight
    if element.kind is not Kind.ELBOW:
        element.angle_deg = None
