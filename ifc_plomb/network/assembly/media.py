"""What each pipe carries, where no system says so."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from statistics import median

from ifc_plomb.network.assembly.draft import WATER, WATERS, Joint, Part
from ifc_plomb.network.assembly.tips import pipe_tips
from ifc_plomb.network.vectors import direction
from ifc_plomb.terms import MIXER_KINDS, Kind, Medium, Role

_COLD, _HOT = Medium.COLD_WATER, Medium.HOT_WATER
_DRAIN_KINDS = frozenset({Kind.TRAP, Kind.FLOOR_DRAIN, Kind.VENT_TERMINAL, Kind.AIR_ADMITTANCE_VALVE})
FLUSHED_KINDS = frozenset({Kind.WC, Kind.WC_FLUSH_VALVE, Kind.URINAL, Kind.URINAL_SIPHONIC})
# No tap is fed by a pipe as wide as the first, and no fixture drains through one narrower than the second.
_SURELY_A_DRAIN_M = 0.038
NARROWEST_DRAIN_M = 0.029


def spread(services: dict[Part, str], seeds: list[Part]) -> None:
    """Give each part that has no service that of the nearest seed it is joined to."""
    for part in seeds:
        service = services[part]
        for joint in part.joints:
            other = joint.other(part)
            if other not in services and other.conducts and (other.service != WATER or service in WATERS):
                services[other] = service
                seeds.append(other)


def beside_unknown(services: dict[Part, str], parts: Iterable[Part]) -> set[Part]:
    """The only seeds that can spread: the neighbours of those `parts` that have no service."""
    return {other for part in parts if part not in services for other in part.neighbours()}


def runs_of(starts: Iterable[Part], is_inside: Callable[[Part], bool]) -> list[list[Part]]:
    """The sets of joined parts that hold `starts`."""
    runs, seen = [], set()
    for start in starts:
        if start not in seen:
            seen.add(start)
            run = [start]
            for part in run:
                for other in part.neighbours():
                    if other not in seen and is_inside(other):
                        seen.add(other)
                        run.append(other)
            runs.append(run)
    return runs


@dataclass(slots=True)
class Services:
    of: dict[Part, str] = field(default_factory=dict)
    inferred: list[Part] = field(default_factory=list)
    """The parts whose service was deduced from what they join."""
    has_fixtures: bool = False
    """Without any, a boiler's pipes are those of the heating."""

    def around(self, part: Part) -> set[str | None]:
        return {self.of.get(other) for other in part.neighbours()}


def _is_known_fixture(part: Part) -> bool:
    element = part.element
    return element.role is Role.FIXTURE and (
        element.kind is not Kind.UNKNOWN or "Sanitary" in element.ifc_class
    )


class _Run:
    """Joined pipes and fittings that carry the same, unknown, medium."""

    def __init__(self, parts: list[Part]) -> None:
        self.parts = parts
        self.is_water = any(part.service == WATER for part in parts)
        self.ends: list[tuple[Joint, Part]] = [
            (joint, other)
            for part in parts
            for joint in part.joints
            if not (other := joint.other(part)).conducts
        ]
        others = [other for _, other in self.ends]
        self.fixtures = [other for other in others if _is_known_fixture(other)]
        self.heaters = [other for other in others if other.element.role is Role.HEATER]
        self.roles = {part.element.role for part in (*parts, *others)}
        self.kinds = {part.element.kind for part in (*parts, *others)}
        self.is_named_cold = {part.named_service for part in parts} - {None} == {_COLD}
        self.trade = min((other.foreign for other in others if other.foreign), default=None)

    @property
    def is_loop(self) -> bool:
        return len(set(self.heaters)) < len(self.heaters)

    @property
    def coldness(self) -> tuple[int, int, str]:
        """How much it looks like cold water, for ranking against the other side of a heater or a mixer."""
        signs = (
            (8, bool(self.kinds & FLUSHED_KINDS) or Role.TANK in self.roles),
            (4, not self.fixtures),
            (2, Role.METER in self.roles),
            (2, any(fixture.element.kind not in MIXER_KINDS for fixture in self.fixtures)),
            (2, any(len(part.joints) < 2 or pipe_tips(part) for part in self.parts)),
            (1, bool(self.kinds & {Kind.SAFETY_GROUP, Kind.BACKFLOW_PREVENTER, Kind.PRESSURE_REDUCER})),
        )
        return (
            sum(weight for weight, shows in signs if shows),
            len(self.fixtures),
            min(p.element.id for p in self.parts),
        )


def infer_services(parts: list[Part]) -> Services:
    """Systems come first, then the ports of what a pipe serves, then its name, then the layout."""
    services = Services(has_fixtures=any(map(_is_known_fixture, parts)))
    conducting = [part for part in parts if part.conducts]
    _apply(_stated, conducting, conducting, services)
    inline = [part for part in conducting if part not in services.of]
    _apply(_stated_at_ends, inline, inline, services)
    _apply(_named, _with_telling_names(_unknown_runs(inline, services)), inline, services)
    known = len(services.of)
    runs = _unknown_runs(inline, services)
    for deduce in (_by_contents, _by_heaters, _by_fixtures):
        for run in runs:
            if run.parts[0] not in services.of and (service := deduce(run, services)):
                services.of.update(dict.fromkeys(run.parts, service))
    spread(services.of, list(services.of)[known:])
    services.inferred = list(services.of)[known:]
    _keep_boundary_valves(conducting, services)
    return services


def _keep_boundary_valves(parts: list[Part], services: Services) -> None:
    """A valve between drinking water and another network guards the water, whichever system it is in."""
    strays = [p for p in parts if p.element.role is Role.VALVE and services.of.get(p) not in WATERS]
    for valve in strays:
        around = services.around(valve)
        if water := next((medium for medium in (_COLD, _HOT) if medium in around), None):
            services.of[valve] = water
            strays += [
                other
                for other in valve.neighbours()
                if other.conducts
                and other.element.role is Role.VALVE
                and services.of.get(other) not in WATERS
            ]


def _apply(
    evidence: Callable[[Part], str | None], parts: list[Part], inline: list[Part], services: Services
) -> None:
    """What `evidence` says of `parts` spreads among `inline`."""
    seeds = {part: found for part in parts if part not in services.of and (found := evidence(part))}
    services.of.update(seeds)
    if seeds:
        spreading = beside_unknown(services.of, inline).intersection(seeds)
        spread(services.of, sorted(spreading, key=lambda part: (not part.is_pipe, part.element.id)))


def _with_telling_names(runs: list[_Run]) -> list[Part]:
    """Pipe types get borrowed: a "cold water" type may be on both sides of a heater, or feed a radiator."""
    cold_sides = Counter(heater for run in runs if run.is_named_cold for heater in set(run.heaters))
    return [
        part
        for run in runs
        if (run.fixtures or not run.trade)
        and not (run.fixtures and {part.named_service for part in run.parts} <= {None, Medium.VENT})
        and not (run.is_named_cold and any(cold_sides[h] > 1 for h in run.heaters))
        for part in run.parts
    ]


def _stated(part: Part) -> str | None:
    return None if part.service == WATER else part.service


def _stated_at_ends(part: Part) -> str | None:
    ports = (joint.port(other) for joint in part.joints if not (other := joint.other(part)).conducts)
    return next((port.service for port in ports if port and port.service not in (None, WATER)), None)


def _named(part: Part) -> str | None:
    is_usable = part.named_service != WATER and (part.service != WATER or part.named_service in WATERS)
    return part.named_service if is_usable else None


def _unknown_runs(inline: list[Part], services: Services) -> list[_Run]:
    def is_unknown(part: Part) -> bool:
        return part.conducts and part not in services.of

    runs: list[_Run] = []
    for run in map(_Run, runs_of(filter(is_unknown, inline), is_unknown)):
        if run.is_loop and Role.PUMP in run.roles and len(run.fixtures) > len(set(run.fixtures)):
            # A return that enters the heater's cold feed makes one run of hot and cold. Its pump parts them.
            rest = {part for part in run.parts if part.element.role is not Role.PUMP}
            runs += map(_Run, runs_of((part for part in run.parts if part in rest), rest.__contains__))
        else:
            runs.append(run)
    return sorted(runs, key=lambda run: run.coldness, reverse=True)


def _by_contents(run: _Run, services: Services) -> str | None:
    if not run.fixtures and not run.is_water and (run.trade or run.is_loop):
        return run.trade or "heating"
    if not run.is_water and not run.roles & {Role.METER, Role.HEATER, Role.TANK} and _is_drain(run, services):
        return Medium.WASTE
    return _COLD if run.kinds & FLUSHED_KINDS else None


def _is_drain(run: _Run, services: Services) -> bool:
    if run.kinds & _DRAIN_KINDS or (Kind.MANHOLE in run.kinds and Role.VALVE not in run.roles):
        return True
    outlets = [(joint, other) for joint, other in run.ends if other in run.fixtures[:50]]
    if not outlets or Role.VALVE in run.roles:
        return False
    pipes = [part for part in run.parts if part.is_pipe]
    widths_m = [2 * pipe.radius_m for pipe in pipes if pipe.element.drawn]
    if not widths_m:
        return all((port := joint.port(other)) and port.is_outlet for joint, other in outlets)
    if min(widths_m) < NARROWEST_DRAIN_M:
        return False
    rises = (abs(direction(p.element.axis_m[0], p.element.axis_m[-1])[2]) for p in pipes if p.element.axis_m)
    is_fed_elsewhere = all(len(fixture.joints) > 1 for fixture in run.fixtures)
    if any(0.004 < rise < 0.1 for rise in rises) or (run.kinds & FLUSHED_KINDS and max(widths_m) >= 0.075):
        return True
    return is_fed_elsewhere and median(widths_m) >= _SURELY_A_DRAIN_M


def _by_heaters(run: _Run, services: Services) -> str | None:
    """Runs come coldest first, so the first side of a heater is its feed."""
    mixers = [other for _, other in run.ends if other.element.kind is Kind.MIXING_VALVE]
    if not run.heaters:
        return _HOT if any(_COLD in services.around(mixer) for mixer in mixers) else None
    if any(_COLD in services.around(heater) for heater in run.heaters):
        return _HOT if run.fixtures or mixers or run.is_water or len(set(run.heaters)) > 1 else None
    has_other_side = any(len(heater.joints) > run.heaters.count(heater) for heater in run.heaters[:50])
    is_feed = not run.fixtures or Role.METER in run.roles or (has_other_side and not run.is_loop)
    is_sanitary = run.fixtures or run.is_water or (has_other_side and services.has_fixtures)
    return (_COLD if is_feed else _HOT) if is_sanitary else None


def _by_fixtures(run: _Run, services: Services) -> str | None:
    if run.fixtures and all(_COLD in services.around(fixture) for fixture in run.fixtures):
        return _HOT
    has_mixer = Kind.MIXING_VALVE in run.kinds
    return _COLD if run.fixtures or run.is_water or has_mixer or run.roles & {Role.METER, Role.TANK} else None
