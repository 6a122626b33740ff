"""The things a model holds, free of IFC, in SI units."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ifc_plomb.terms import Box, Kind, Origin, Point, Role, RoomUse


@dataclass(slots=True, kw_only=True, eq=False)
class Storey:
    global_id: str
    name: str
    elevation_m: float
    is_basement: bool = False
    origins: tuple[Origin, ...] = ()


@dataclass(slots=True, kw_only=True, eq=False)
class Space:
    global_id: str
    name: str
    use: RoomUse = RoomUse.OTHER
    storey: Storey | None = None
    dwelling: str | None = None
    bounds_m: Box | None = None
    origins: tuple[Origin, ...] = ()


@dataclass(frozen=True, slots=True)
class DrawnDiameter:
    """A diameter as drawn. Exporters draw the outer or the nominal one, and seldom say which."""

    outer_m: float | None = None
    inner_m: float | None = None
    nominal_m: float | None = None
    unlabelled_m: float | None = None

    @property
    def width_m(self) -> float | None:
        """The nearest that the model gives to the outer diameter."""
        return self.outer_m or self.unlabelled_m or self.nominal_m or self.inner_m


@dataclass(slots=True, kw_only=True, eq=False)
class Element:
    """A node of the network.

    `id` is unique: the GlobalId, with a suffix where an export repeats it. A pipe that others join on its
    side is cut there into parts, each with `part_of` set to the whole pipe's id, joined by a tee that has
    no `origins`. So a pipe never has more than two neighbours.
    """

    id: str
    global_id: str
    name: str
    role: Role
    kind: Kind = Kind.UNKNOWN
    type_name: str = ""
    ifc_class: str = ""
    origins: tuple[Origin, ...] = ()
    part_of: str | None = None

    position_m: Point | None = None
    bounds_m: Box | None = None
    """Of anything but a pipe, which has its axis."""
    storey: Storey | None = None
    space: Space | None = None
    dwelling: str | None = None
    system: str = ""
    sewage: Literal["grey", "black"] | None = None
    """What the system's name says a waste pipe carries."""

    length_m: float | None = None
    axis_m: tuple[Point, ...] = ()
    """A pipe's centre line from one end to the other, in either direction."""
    drawn: DrawnDiameter | None = None
    material: str | None = None
    """The id of a pipe range, or of a material that has none, such as `lead`."""
    insulation_m: float | None = None

    angle_deg: float | None = None
    """The turn that an elbow makes."""
    volume_m3: float | None = None
    rated_pressure_pa: float | None = None
    """A pump's head, or a reducer's outlet pressure."""

    @property
    def label(self) -> str:
        """How messages name the element."""
        return self.name or self.type_name or self.global_id


class Link(NamedTuple):
    """A joint between two elements."""

    point_m: Point | None = None


@dataclass(frozen=True, slots=True)
class ForeignLink:
    """A joint between drinking water and a network that is left alone, such as heating."""

    element_id: str
    other_global_id: str
    other_system: str
