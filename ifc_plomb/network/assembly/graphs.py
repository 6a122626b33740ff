"""Turn parts and joints into the network's elements and graphs."""

import math
from collections import Counter, defaultdict
from dataclasses import replace

from ifc_plomb.network.assembly.draft import BY_SETTINGS, OUR_SERVICES, WATERS, Joint, Part
from ifc_plomb.network.assembly.media import Services
from ifc_plomb.network.elements import Element, ForeignLink, Link
from ifc_plomb.network.model import Network
from ifc_plomb.network.vectors import cut_path, midpoint, path_length
from ifc_plomb.terms import DRAINAGE_MEDIA, Kind, Medium, Point, Role

# Branches closer than this along a pipe leave it at one place.
_ONE_STATION_M = 0.005


class GraphBuilder:
    def __init__(self, network: Network, services: Services) -> None:
        self._network = network
        self._services = services
        self._media = {part: found for part, found in services.of.items() if type(found) is Medium}
        self._nodes_at: dict[Joint, dict[Part, str]] = defaultdict(dict)
        self._unseen_counts: Counter[str] = Counter()
        self._edges: dict[Medium, list[tuple[str, str, dict[str, Link]]]] = defaultdict(list)

    def build(self, parts: list[Part]) -> None:
        """`parts` are those that belong in the network."""
        kept = set(parts)
        for part in parts:
            medium = self._media.get(part)
            if part.is_pipe and medium:
                joints = [joint for joint in part.joints if joint.first in kept and joint.second in kept]
                self._add_pipe(part, medium, joints)
            else:
                self._network.add(part.element, *([medium] if medium else []))
        for part in parts:
            for joint in part.joints:
                if joint.first not in kept or joint.second not in kept:
                    self._note_foreign(part, joint.other(part))
                elif joint.first is part and not joint.is_astride:
                    self._add_joint(joint)
        for medium, edges in self._edges.items():
            self._network.graphs[medium].add_edges_from(edges)

    def _note_foreign(self, part: Part, other: Part) -> None:
        trade = other.foreign or self._services.of.get(other)
        if self._media.get(part) in WATERS and trade and trade not in WATERS and trade != BY_SETTINGS:
            link = ForeignLink(part.element.id, other.element.global_id, other.element.system or trade)
            self._network.foreign_links.append(link)

    def _add_pipe(self, pipe: Part, medium: Medium, joints: list[Joint]) -> None:
        element, axis = pipe.element, pipe.element.axis_m
        length_m = path_length(axis) if axis else 1.0
        if len(joints) == 2 and {joints[0].station_m(pipe), joints[1].station_m(pipe)} == {0.0, length_m}:
            self._network.add(element, medium)
            return
        stations = _stations(pipe, joints, length_m)
        inner = [at for at in stations if 0 < at < length_m]
        if not inner and all(len(group) == 1 for group in stations.values()):
            self._network.add(element, medium)
            return
        pieces = _pieces(element, inner, length_m) if inner else [element]
        for piece in pieces:
            self._network.add(piece, medium)
        for at, group in stations.items():
            index = inner.index(at) if at in inner else None
            sides = pieces[index : index + 2] if index is not None else [pieces[-1 if at else 0]]
            node = sides[0].id
            if len(sides) + len(group) > 2:
                point = (sides[0].axis_m[-1 if at else 0] if axis else None) or group[0].point_m
                node = self._junction(pipe, medium, group, point)
                self._edges[medium] += [(side.id, node, {"link": Link(point)}) for side in sides]
            for joint in group:
                self._nodes_at[joint][pipe] = node

    def _junction(self, pipe: Part, medium: Medium, joints: list[Joint], point: Point | None) -> str:
        rider = next((joint.second for joint in joints if joint.is_astride), None)
        return rider.element.id if rider else self._unseen(pipe.element, Kind.TEE, point, medium)

    def _unseen(self, beside: Element, kind: Kind, point: Point | None, *media: Medium) -> str:
        """A fitting that the model implies and does not draw."""
        self._unseen_counts[beside.id] += 1
        fitting = Element(
            id=f"{beside.id}/{kind}{self._unseen_counts[beside.id]}",
            global_id="",
            name=beside.name,
            role=Role.FITTING,
            kind=kind,
            position_m=point,
            storey=beside.storey,
            space=beside.space,
            dwelling=beside.dwelling,
            system=beside.system,
        )
        return self._network.add(fitting, *media).id

    def _add_joint(self, joint: Joint) -> None:
        first, second = joint.first, joint.second
        one, other = first.element.id, second.element.id
        if joint in self._nodes_at:
            one, other = self._nodes_at[joint].get(first, one), self._nodes_at[joint].get(second, other)
        link = {"link": Link(joint.point_m)}
        here, there = self._media.get(first), self._media.get(second)
        if here is there or not (here and there):
            if medium := here or there or _between_equipment(joint):
                self._edges[medium].append((one, other, link))
            return
        # Where media meet, the joint belongs to the side that cannot be in both graphs.
        elements = self._network.elements
        is_pipe = elements[one].role is Role.PIPE, elements[other].role is Role.PIPE
        if (here in DRAINAGE_MEDIA) != (there in DRAINAGE_MEDIA):
            supply, drain = (second, first) if here in DRAINAGE_MEDIA else (first, second)
            if supply.element.role in (Role.PIPE, Role.FITTING):
                self._note_foreign(supply, drain)
            else:
                self._edges[here if drain is first else there].append((one, other, link))
        elif all(is_pipe):
            coupling = self._unseen(first.element, Kind.COUPLING, joint.point_m, here, there)
            self._edges[here].append((one, coupling, link))
            self._edges[there].append((coupling, other, link))
        else:
            is_firsts = is_pipe[0] or (not is_pipe[1] and len(first.joints) <= len(second.joints))
            self._edges[here if is_firsts else there].append((one, other, link))


def _stations(pipe: Part, joints: list[Joint], length_m: float) -> dict[float, list[Joint]]:
    """The joints of a pipe by their place along it. With no geometry, its ports may tell its two ends."""
    if any(joint.station_m(pipe) is None for joint in joints):
        ordered = sorted(joints, key=lambda joint: joint.other(pipe).element.id)
        for by_direction in (False, True):
            sides: dict[object, list[Joint]] = defaultdict(list)
            for joint in ordered:
                port = joint.port(pipe)
                sides[joint if port is None else port.is_outlet if by_direction else port].append(joint)
            if len(sides) == 2:
                return dict(zip((0.0, length_m), sides.values(), strict=True))
        return {length_m * index / max(len(joints) - 1, 1): [joint] for index, joint in enumerate(ordered)}
    stations: dict[float, list[Joint]] = {}
    last = -math.inf
    for at, joint in sorted(((j.station_m(pipe) or 0.0, j) for j in joints), key=lambda pair: pair[0]):
        last = last if at - last < _ONE_STATION_M and at < length_m else at
        stations.setdefault(last, []).append(joint)
    return stations


def _pieces(whole: Element, stations: list[float], length_m: float) -> list[Element]:
    paths = cut_path(whole.axis_m, stations) if whole.axis_m else [()] * (len(stations) + 1)
    return [
        replace(
            whole,
            id=f"{whole.id}/{number}",
            part_of=whole.id,
            axis_m=path,
            length_m=whole.length_m and whole.length_m * (end - start) / length_m,
            position_m=midpoint(path[0], path[-1]) if path else whole.position_m,
        )
        for number, (path, start, end) in enumerate(
            zip(paths, [0.0, *stations], [*stations, length_m], strict=True), 1
        )
    ]


def _between_equipment(joint: Joint) -> Medium | None:
    """The medium of a joint that has no pipe, such as a heater straight on a tank."""
    roles = {joint.first.element.role, joint.second.element.role}
    if roles == {Role.FIXTURE}:
        return None
    for port in (joint.first_port, joint.second_port):
        if port and isinstance(port.service, Medium):
            return port.service
        if port and port.service not in (None, *OUR_SERVICES):
            return None
    return Medium.COLD_WATER if Role.TANK in roles else Medium.HOT_WATER
