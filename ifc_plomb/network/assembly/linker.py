"""What all passes of linking by geometry share: the media known so far, and the making of a joint."""

from ifc_plomb.network.assembly.draft import OUR_SERVICES, WATER, WATERS, Joint, Part, can_meet
from ifc_plomb.network.assembly.media import FLUSHED_KINDS, beside_unknown, spread
from ifc_plomb.network.assembly.tips import Tip
from ifc_plomb.terms import Kind, Medium, Role

_FIXTURE_SERVICES = frozenset({None, WATER, Medium.COLD_WATER, Medium.HOT_WATER, Medium.WASTE})
_STATED_WATERS = WATERS - {WATER}
_MOST_JOINTS_SEARCHED = 32


class Linker:
    def __init__(self, parts: list[Part], tolerance_m: float, kept_apart: set[frozenset[str]]) -> None:
        self.parts = parts
        self.tolerance_m = tolerance_m
        self._kept_apart = kept_apart
        self.services: dict[Part, str] = {}
        for part in parts:
            service = (
                part.service if part.service not in (None, WATER) else part.named_service or part.service
            )
            if service and part.conducts:
                self.services[part] = service
        if (
            not any(part.service in _STATED_WATERS for part in parts)
            and Medium.HOT_WATER not in self.services.values()
        ):
            # One "cold water" pipe type may have been used for the hot water too.
            self.services = {p: WATER if s is Medium.COLD_WATER else s for p, s in self.services.items()}
        spreading = beside_unknown(self.services, [part for part in parts if part.conducts])
        spread(self.services, [part for part in self.services if part in spreading])

    def service(self, tip: Tip) -> str | None:
        return self.services.get(tip.part) or (tip.port.service if tip.port else None)

    def may_join(self, tip: Tip, other: Tip) -> bool:
        first, second = tip.part, other.part
        if first is second or tip.is_taken or other.is_taken or not (first.conducts or second.conducts):
            return False
        if (
            self._kept_apart
            and frozenset((first.element.global_id, second.element.global_id)) in self._kept_apart
        ):
            return False
        here, there = self.service(tip), self.service(other)
        if not can_meet(here, there) or _are_neighbours(first, second):
            return False
        return self._takes(first, there) and self._takes(second, here)

    def join(self, tip: Tip, other: Tip, gap_m: float) -> Joint:
        first, second = tip.part, other.part
        point = tip.point if first.is_pipe or not second.is_pipe else other.point
        joint = Joint(
            first, second, tip.port, other.port, point, tip.station_m, other.station_m, max(gap_m, 0.0)
        )
        joint.attach()
        tip.is_taken = other.is_taken = True
        if (first in self.services) != (second in self.services):
            spread(self.services, [first if first in self.services else second])
        return joint

    def _takes(self, part: Part, service: str | None) -> bool:
        if part.foreign:
            return service not in OUR_SERVICES
        if part.element.role is not Role.FIXTURE:
            return True
        kind = part.element.kind
        if service not in _FIXTURE_SERVICES or (service is Medium.HOT_WATER and kind in FLUSHED_KINDS):
            return False
        if kind is Kind.FLOOR_DRAIN:
            return service in (None, Medium.WASTE)
        served = [self.services.get(other) for other in part.neighbours() if other.conducts]
        if service in (None, WATER):
            return len(served) < (2 if kind in FLUSHED_KINDS else 3) - (
                service == WATER and Medium.WASTE not in served
            )
        return service not in served


def _is_a_detour(first: Part, second: Part) -> bool:
    """A heater's flow and return may meet at a fitting right beside it."""
    return Role.HEATER in (first.element.role, second.element.role) and (first.is_pipe or second.is_pipe)


def _are_neighbours(first: Part, second: Part) -> bool:
    """Whether two parts are joined already, directly or through one fitting."""
    if len(first.joints) > len(second.joints):
        first, second = second, first
    for between in first.neighbours():
        if between is second:
            return True
        is_searched = between.conducts and len(between.joints) < _MOST_JOINTS_SEARCHED
        if is_searched and not _is_a_detour(first, second) and second in between.neighbours():
            return True
    return False
