"""Join what touches end to end: pipes, ports, fittings and valves."""

import math
from collections import Counter
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from ifc_plomb.network.assembly.draft import Body, Part
from ifc_plomb.network.assembly.linker import Linker
from ifc_plomb.network.assembly.nearby import within
from ifc_plomb.network.assembly.tips import (
    Tip,
    capacity,
    is_full,
    is_inline,
    lacks_joints,
    mouth_tips,
    offsets,
    pipe_tips,
    port_tips,
    skew_m,
)
from ifc_plomb.network.vectors import box_gaps, dot, moved
from ifc_plomb.terms import SUPPLY_MEDIA, Kind, Role

CONTACT_M = 0.002
PARALLEL = 0.94
_LEAST_PLAY_M = 0.015
_DEEPEST_SOCKET_M = 0.2
_OFF_CENTRE_M = 0.05
# Fittings and valves with no pipe between them, counted from either end.
_LONGEST_ROW = 8
_MISNAMED_TEES = frozenset({Kind.ELBOW, Kind.COUPLING, Kind.REDUCER})


class Proof(IntEnum):
    """How sure a match is. A tip goes to its surest match, and among equals to the nearest."""

    MOUTH = 0
    INSIDE = 1
    NEAR = 2
    SURPLUS = 3


_WITHIN_CAPACITY = (Proof.INSIDE, Proof.NEAR)


class Match(NamedTuple):
    proof: Proof
    distance_m: float
    gap_m: float
    tip: Tip
    other: Tip


def outline(part: Part) -> Body | None:
    """A part's shape, or its bare placement."""
    if part.body is None and (origin := part.origin_m):
        return Body.around((origin, origin))
    return part.body


def join_touching(linker: Linker) -> list[Tip]:
    """Returns the pipe ends and fitting mouths that are still free."""
    parts = linker.parts
    if not any(part.element.axis_m for part in parts):
        return []
    ends = [tip for part in parts if part.is_pipe for tip in pipe_tips(part)]
    ports = [tip for part in parts if not part.is_pipe for tip in port_tips(part)]
    open_parts = [part for part in parts if lacks_joints(part) or (is_inline(part) and not part.ports)]
    matches = [*_tip_matches(linker, ends + ports), *_body_matches(linker, ends, open_parts)]
    centred = list(_centre_matches(linker, ends))
    _settle(linker, [*matches, *centred])
    _thread_fixtures(linker, centred)

    # Work outwards from the pipes, so that the meshes of stray fittings are never searched.
    waiting = [part for part in open_parts if lacks_joints(part)]
    for _ in range(_LONGEST_ROW):
        reached, waiting = [p for p in waiting if p.joints], [p for p in waiting if not p.joints]
        mouths = [tip for part in reached if lacks_joints(part) for tip in _open_tips(part)]
        _settle(linker, list(_body_matches(linker, mouths, open_parts)))
    open_parts = [part for part in open_parts if lacks_joints(part)]
    _join_blocks(linker, open_parts)
    known = (
        part for part in open_parts if part.joints or part.element.kind is not Kind.UNKNOWN or part.ports
    )
    return [tip for tip in ends if not tip.is_taken] + [
        tip for part in known if lacks_joints(part) for tip in _open_tips(part)
    ]


def _open_tips(part: Part) -> list[Tip]:
    return port_tips(part) or mouth_tips(part)


def _settle(linker: Linker, matches: list[Match]) -> None:
    matches.sort(
        key=lambda m: (m.proof, round(m.distance_m, 5), m.tip.part.element.id, m.other.part.element.id)
    )
    for proof, _, gap_m, tip, other in matches:
        if tip.is_taken or other.is_taken:
            continue
        is_excess = proof in _WITHIN_CAPACITY and (is_full(tip.part) or is_full(other.part))
        if not is_excess and linker.may_join(tip, other):
            linker.join(tip, other, gap_m)


def _tip_matches(linker: Linker, tips: list[Tip]) -> Iterator[Match]:
    points = [tip.point for tip in tips]
    tolerance_m = linker.tolerance_m + 1e-6
    spheres = [(tip.point, max(tolerance_m, min(2 * tip.radius_m, _DEEPEST_SOCKET_M))) for tip in tips]
    for index, near in enumerate(within(spheres, points)):
        tip = tips[index]
        for other in (tips[i] for i in near if i > index and tips[i].part is not tip.part):
            gap_m = math.dist(tip.point, other.point)
            if gap_m > tolerance_m:
                if _is_socketed(tip, other, gap_m):
                    yield Match(Proof.NEAR, gap_m, 0.0, tip, other)
            elif tip.port or other.port:
                yield Match(Proof.MOUTH if gap_m < _LEAST_PLAY_M else Proof.NEAR, gap_m, gap_m, tip, other)
            elif _ends_meet(tip, other):
                yield Match(Proof.NEAR, gap_m + CONTACT_M, gap_m, tip, other)


def _is_socketed(tip: Tip, other: Tip, depth_m: float) -> bool:
    """Whether one pipe is pushed into the other."""
    if tip.outward is None or other.outward is None or dot(tip.outward, other.outward) > -PARALLEL:
        return False
    ahead_m, aside_m = offsets(tip.point, tip.outward, other.point)
    shortest_m = min(end.part.element.length_m or 0.0 for end in (tip, other))
    return ahead_m < 0 and aside_m < 0.5 * tip.radius_m and 2 * depth_m < shortest_m


def _ends_meet(tip: Tip, other: Tip) -> bool:
    """Pipes meet in line or at a corner. Those that run side by side, or pass each other, do not."""
    assert tip.outward and other.outward
    alignment = dot(tip.outward, other.outward)
    play_m = max(0.95 * (tip.radius_m + other.radius_m), _LEAST_PLAY_M)
    if alignment > PARALLEL:
        return False
    if alignment < -PARALLEL:
        return offsets(tip.point, tip.outward, other.point)[1] < play_m
    return skew_m(tip.point, tip.outward, other.point, other.outward) < play_m


def _centre_matches(linker: Linker, tips: list[Tip]) -> Iterator[Match]:
    """Schematic models run their pipes to the very point where a fixture or a heater is placed."""
    equipment = [part for part in linker.parts if not (part.conducts or part.foreign) and tips]
    places = [(part, point) for part in equipment for point in {part.origin_m, part.centre_m} if point]
    reach_m = max(min(linker.tolerance_m, _OFF_CENTRE_M), CONTACT_M)
    found = within([(point, reach_m) for _, point in places], [tip.point for tip in tips])
    for (part, point), near in zip(places, found, strict=True):
        body = part.body
        for tip in (tips[i] for i in near if body is None or body.gap_m(point) < CONTACT_M):
            apart_m = math.dist(tip.point, point)
            if apart_m <= CONTACT_M:
                yield Match(Proof.INSIDE, CONTACT_M, 0.0, tip, Tip(part, point))
            elif body is None or point == body.centre:
                # Ahead of the other pipe that ends there, or hot and cold water would be joined.
                yield Match(
                    Proof.NEAR, 0.0, body.gap_m(tip.point) if body else apart_m, tip, Tip(part, point)
                )


def _thread_fixtures(linker: Linker, centred: list[Match]) -> None:
    """A schematic main may run from the centre of one fixture on to the next."""
    for *_, gap_m, tip, other in centred:
        fixture, service = other.part, linker.service(tip)
        if not tip.is_taken and fixture.element.role is Role.FIXTURE and service in SUPPLY_MEDIA:
            feeds = [part for part in fixture.neighbours() if linker.services.get(part) is service]
            if len(feeds) == 1 and linker.may_join(tip, Tip(feeds[0], tip.point)):
                linker.join(tip, other, gap_m)


def _body_matches(linker: Linker, tips: list[Tip], parts: list[Part]) -> Iterator[Match]:
    bodies = [(part, body) for part in parts if tips and (body := outline(part))]
    reach_m = linker.tolerance_m + 1e-6
    found = within(
        [(body.centre, body.radius_m + reach_m) for _, body in bodies], [tip.point for tip in tips]
    )
    nearby = [
        [
            (tips[i], gap_m)
            for i in near
            if tips[i].part is not part and (gap_m := body.gap_m(tips[i].point)) <= reach_m
        ]
        for (part, body), near in zip(bodies, found, strict=True)
    ]
    suitors = Counter(tip for close in nearby for tip, _ in close)
    for (part, body), close in zip(bodies, nearby, strict=True):
        # Mouths cost a walk over the mesh, so they are only sought where there is a doubt.
        is_plain = len(close) + len(part.joints) <= capacity(part) and all(
            suitors[tip] == 1 and gap_m < CONTACT_M and tip.part.is_pipe for tip, gap_m in close
        )
        mouths = [] if is_plain else mouth_tips(part)
        for tip, gap_m in close:
            yield from _mouth_matches(tip, mouths, reach_m)
            if tip.part.is_pipe or (gap_m < CONTACT_M and (tip.port or not body.find_openings())):
                yield from _box_matches(tip, part, body, gap_m)


def _mouth_matches(tip: Tip, mouths: list[Tip], tolerance_m: float) -> Iterator[Match]:
    for mouth in mouths:
        assert mouth.outward
        if tip.outward and dot(tip.outward, mouth.outward) > -0.85:
            continue
        ahead_m, aside_m = offsets(mouth.point, mouth.outward, tip.point)
        socket_m = 3 * mouth.radius_m + 0.01
        if aside_m < max(0.6 * mouth.radius_m, 0.005) and -socket_m < ahead_m <= tolerance_m:
            gap_m = math.hypot(aside_m, max(ahead_m, 0.0))
            yield Match(Proof.MOUTH, gap_m + 0.1 * max(-ahead_m, 0.0), gap_m, tip, mouth)


def _box_matches(tip: Tip, part: Part, body: Body, gap_m: float) -> Iterator[Match]:
    if not points_at(tip, body, gap_m):
        return
    ahead_m, aside_m = offsets(tip.point, tip.outward or (0.0, 0.0, 0.0), body.centre)
    distance_m = gap_m + 0.1 * aside_m + 0.2 * max(-ahead_m, 0.0)
    yield Match(
        Proof.INSIDE if gap_m < CONTACT_M else Proof.NEAR, distance_m, gap_m, tip, Tip(part, tip.point)
    )
    # A tee may be called an elbow or a coupling: every pipe that aims at its centre belongs to it.
    is_aimed = part.element.kind in _MISNAMED_TEES and ahead_m >= -CONTACT_M and aside_m < 0.5 * tip.radius_m
    if gap_m < CONTACT_M and tip.part.is_pipe and (is_aimed or part.element.kind in (Kind.TEE, Kind.UNKNOWN)):
        yield Match(Proof.SURPLUS, distance_m, gap_m, tip, Tip(part, tip.point))


def points_at(tip: Tip, body: Body, gap_m: float) -> bool:
    """Whether a tip would come closer to a body if it went on."""
    if tip.outward is None or gap_m < CONTACT_M:
        return True
    return body.gap_m(moved(tip.point, tip.outward, gap_m)) < max(0.75 * gap_m, 0.5 * tip.radius_m)


def _join_blocks(linker: Linker, parts: list[Part]) -> None:
    """Fittings drawn as plain blocks have no mouths: they are joined when they lack a joint and touch."""
    bodies = [(part, body) for part in parts if (body := outline(part))]
    joined = [(part, body) for part, body in bodies if part.joints]
    spheres = [(body.centre, 3 * body.radius_m + linker.tolerance_m + 0.1) for _, body in joined]
    matches = []
    for (part, body), near in zip(joined, within(spheres, [b.centre for _, b in bodies]), strict=True):
        for other, other_body in (bodies[i] for i in near if bodies[i][0] is not part):
            gap_m = math.hypot(*box_gaps(body.bounds_m, other_body.bounds_m))
            if (
                gap_m <= min(linker.tolerance_m, _LEAST_PLAY_M)
                and (part.body or other.body)
                and not (body.find_openings() and other_body.find_openings())
            ):
                tips = Tip(part, body.centre), Tip(other, other_body.centre)
                matches.append(Match(Proof.NEAR, math.dist(body.centre, other_body.centre), gap_m, *tips))
    _settle(linker, matches)
