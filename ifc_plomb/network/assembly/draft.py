"""The model as it was read, before anything is inferred."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from ifc_plomb.network.elements import Element
from ifc_plomb.network.vectors import midpoint, minus
from ifc_plomb.terms import Box, Kind, Medium, Point, Role

WATER = "water"
"""The service of a system that holds hot and cold water alike."""

BY_SETTINGS = "settings"
"""The service of what the settings say to ignore."""

OUR_SERVICES = frozenset({*Medium, WATER})
"""Any other service, such as `heating`, is left alone."""

WATERS = frozenset({Medium.COLD_WATER, Medium.HOT_WATER, Medium.HOT_WATER_RETURN, WATER})

_USUAL_DIAMETER_M = 0.02
_PORT_OFF_BODY_M = 0.5
_KIN = ({Medium.HOT_WATER, Medium.HOT_WATER_RETURN}, {Medium.WASTE, Medium.VENT})
_INLINE_ROLES = frozenset({Role.PIPE, Role.FITTING, Role.VALVE, Role.METER, Role.PUMP, Role.DEVICE})


def can_meet(first: str | None, second: str | None) -> bool:
    """Whether two services may be joined on the strength of geometry alone."""
    if first == second or first is None or second is None:
        return True
    pair = {first, second}
    return pair <= WATERS if WATER in pair else pair in _KIN


class Opening(NamedTuple):
    """A round mouth of a shape, which faces along `outward`."""

    centre: Point
    outward: Point
    radius_m: float


@dataclass(slots=True, eq=False)
class Body:
    """The shape of anything but a pipe, as a box that turns with it."""

    centre: Point
    axes: tuple[Point, ...]
    half_sizes_m: tuple[float, ...]
    bounds_m: Box
    find_openings: Callable[[], list[Opening]] = list

    def gap_m(self, point: Point) -> float:
        (ux, uy, uz), (vx, vy, vz), (wx, wy, wz) = self.axes
        (dx, dy, dz), (a, b, c) = minus(point, self.centre), self.half_sizes_m
        x = abs(dx * ux + dy * uy + dz * uz) - a
        y = abs(dx * vx + dy * vy + dz * vz) - b
        z = abs(dx * wx + dy * wy + dz * wz) - c
        return math.hypot(x if x > 0 else 0.0, y if y > 0 else 0.0, z if z > 0 else 0.0)

    @property
    def radius_m(self) -> float:
        return math.hypot(*self.half_sizes_m)

    @classmethod
    def around(cls, bounds_m: Box) -> Body:
        low, high = bounds_m
        halves = tuple(size / 2 for size in minus(high, low))
        return cls(midpoint(low, high), ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)), halves, bounds_m)


class Geometry(Protocol):
    """Reads the objects of one file, which it knows by a key."""

    def origin(self, key: int) -> Point | None: ...

    def body(self, key: int) -> Body | None: ...


@dataclass(slots=True, eq=False)
class Port:
    geometry: Geometry
    key: int
    service: str | None = None
    is_outlet: bool = False
    is_joined: bool = False

    def locate(self) -> Point | None:
        return self.geometry.origin(self.key)


@dataclass(slots=True, eq=False)
class Part:
    """An element with the evidence about it. Shapes are read on demand: most fittings never need theirs."""

    element: Element
    geometry: Geometry
    key: int
    service: str | None = None
    """A medium, `WATER`, or the name of another trade."""
    named_service: str | None = None
    """What its own name suggests, which counts for less than a system."""
    foreign: str | None = None
    """The trade of a piece of equipment that is not ours, such as a radiator."""
    is_doubtful: bool = False
    """Nothing shows that it is plumbing, unless a pipe of ours reaches it."""
    piece: str | None = None
    """`outlet` for a tap, shower head or cistern, `support` for a vanity top: each belongs to a fixture."""
    is_vague: bool = False
    """Its kind rests on a word with several meanings."""
    ports: list[Port] = field(default_factory=list)
    joints: list[Joint] = field(default_factory=list)
    is_pipe: bool = field(init=False)
    conducts: bool = field(init=False)
    """Whether the same medium is on all its sides."""
    _body: Body | None = None
    _has_unread_body: bool = field(init=False)

    def __post_init__(self) -> None:
        self.become(self.element.role, self.element.kind)
        self._has_unread_body = not self.is_pipe

    @property
    def body(self) -> Body | None:
        if self._has_unread_body:
            self.set_body(self.geometry.body(self.key))
        return self._body

    def set_body(self, body: Body | None) -> None:
        self._body, self._has_unread_body = body, False

    @property
    def origin_m(self) -> Point | None:
        """Where it is placed, which need not be where its shape is. A pipe with an axis needs none."""
        return None if self.element.axis_m else self.geometry.origin(self.key)

    @property
    def centre_m(self) -> Point | None:
        if self.element.axis_m:
            return self.element.position_m
        return self.body.centre if self.body else self.origin_m

    def become(self, role: Role, kind: Kind) -> None:
        self.element.role, self.element.kind = role, kind
        self.is_pipe = role is Role.PIPE
        self.conducts = role in _INLINE_ROLES and kind is not Kind.MIXING_VALVE and not self.foreign

    @property
    def radius_m(self) -> float:
        drawn = self.element.drawn
        return ((drawn and (drawn.outer_m or drawn.unlabelled_m or drawn.nominal_m)) or _USUAL_DIAMETER_M) / 2

    def is_near(self, point: Point) -> bool:
        """Whether a port can really be at `point`: those that were never placed lie at the origin."""
        return self.body is None or self.body.gap_m(point) < _PORT_OFF_BODY_M

    def neighbours(self) -> list[Part]:
        return [joint.second if joint.first is self else joint.first for joint in self.joints]


@dataclass(slots=True, eq=False)
class Joint:
    """On a pipe, a joint has a station: its distance from the start of the axis."""

    first: Part
    second: Part
    first_port: Port | None = None
    second_port: Port | None = None
    point_m: Point | None = None
    first_station_m: float | None = None
    second_station_m: float | None = None
    gap_m: float | None = None
    """Set when geometry made the joint."""
    by_reach: bool = False
    is_ordered: bool = False
    """The settings ask for it."""
    is_astride: bool = False
    """The second part sits on the first, an uncut pipe, so that the flow goes through it."""

    def other(self, part: Part) -> Part:
        return self.second if part is self.first else self.first

    def port(self, part: Part) -> Port | None:
        return self.first_port if part is self.first else self.second_port

    def station_m(self, part: Part) -> float | None:
        return self.first_station_m if part is self.first else self.second_station_m

    def seat(self, part: Part, station_m: float | None) -> None:
        if part is self.first:
            self.first_station_m = station_m
        else:
            self.second_station_m = station_m

    def attach(self) -> Joint:
        self.first.joints.append(self)
        self.second.joints.append(self)
        self._mark_ports(True)
        return self

    def detach(self) -> None:
        self.first.joints.remove(self)
        self.second.joints.remove(self)
        self._mark_ports(False)

    def hand_over(self, old: Part, new: Part) -> None:
        old.joints.remove(self)
        new.joints.append(self)
        if old is self.first:
            self.first = new
        else:
            self.second = new

    def _mark_ports(self, is_joined: bool) -> None:
        if self.first_port is not None:
            self.first_port.is_joined = is_joined
        if self.second_port is not None:
            self.second_port.is_joined = is_joined


def joints_of(parts: list[Part]) -> list[Joint]:
    return [joint for part in parts for joint in part.joints if joint.first is part]
