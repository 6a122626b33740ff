"""Pressure zones: all that hangs from one source, tank or pump, and the head that it lacks."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from ifc_plomb.network.elements import Element
from ifc_plomb.network.tree import Forest
from ifc_plomb.norms.supply import SupplyNorm
from ifc_plomb.sizing.overrides import keyed_by_name, override_for
from ifc_plomb.sizing.supply.losses import ASSUMED_REDUCER_PA
from ifc_plomb.study import Study
from ifc_plomb.terms import SUPPLY_MEDIA, Kind, Medium, Role

_ZONE_STARTS = (Role.PUMP, Role.TANK)
_ROUNDING_KPA = 1e-3


class Tap(NamedTuple):
    fixture: Element
    static_kpa: float
    static_room_kpa: float
    """How much more the reducers before it would let through."""


@dataclass(slots=True, eq=False)
class Zone:
    start: Element
    before: Zone | None
    missing_kpa: float = 0.0
    short: list[Element] = field(default_factory=list)
    """What lacks pressure, and would get it from a booster at the start."""
    taps: list[Tap] = field(default_factory=list)


class _Place(NamedTuple):
    zone: Zone
    room_kpa: float = inf
    static_room_kpa: float = inf


def pressure_zones(study: Study, norm: SupplyNorm) -> list[Zone]:
    elements, makers = study.network.elements, keyed_by_name(study.settings.devices)
    entries_kpa = _short_entries_kpa(study, norm)
    zones = []
    places: dict[str, _Place] = {}
    for medium in SUPPLY_MEDIA:
        for node, parent in (study.forests.get(medium) or Forest()).parent.items():
            element = elements[node]
            # A heater keeps the place that its cold feed gave it.
            place = places.get(node if parent is None else parent)
            if place is None or (element.role in _ZONE_STARTS and medium is Medium.COLD_WATER):
                zones.append(Zone(element, place.zone if place else None))
                place = _Place(zones[-1])
            elif element.kind is Kind.PRESSURE_REDUCER:
                data = override_for(element, makers)
                setting_pa = (data.outlet_pressure_pa if data else None) or element.rated_pressure_pa
                place = _reduced(study, place, element, (setting_pa or ASSUMED_REDUCER_PA) / 1000)
            places[node] = place
            if element.role is Role.FIXTURE:
                _count_tap(study, place, element, medium)
            elif element.global_id in entries_kpa:
                _count_shortfall(place, element, entries_kpa[element.global_id])
    return zones


def _short_entries_kpa(study: Study, norm: SupplyNorm) -> dict[str, float]:
    """What is missing at each dwelling's entry that the supply's sizing found short."""
    short = {g for f in study.result.findings if f.rule == "supply.low_entry_pressure" for g in f.global_ids}
    if not short or norm.dwelling_entry_pressure is None:
        return {}
    return {
        global_id: norm.dwelling_entry_pressure.kpa - section.end_pressure_kpa
        for section in study.result.sections
        for global_id in short.intersection(section.global_ids)
        if section.end_pressure_kpa is not None
    }


def _reduced(study: Study, place: _Place, reducer: Element, setting_kpa: float) -> _Place:
    outlet = study.fittings[reducer.id]
    return _Place(
        place.zone,
        min(place.room_kpa, setting_kpa - (outlet.pressure_kpa or 0.0)),
        min(place.static_room_kpa, setting_kpa - (outlet.static_pressure_kpa or 0.0)),
    )


def _count_tap(study: Study, place: _Place, fixture: Element, medium: Medium) -> None:
    supply = study.fixtures[fixture.id].supplies.get(medium)
    if supply is None or supply.required_pressure_kpa is None:
        return
    if supply.static_pressure_kpa is not None:
        place.zone.taps.append(Tap(fixture, supply.static_pressure_kpa, place.static_room_kpa))
    if supply.residual_pressure_kpa is not None:
        _count_shortfall(place, fixture, supply.required_pressure_kpa - supply.residual_pressure_kpa)


def _count_shortfall(place: _Place, element: Element, missing_kpa: float) -> None:
    """No booster helps behind a reducer that is set too low."""
    if _ROUNDING_KPA < missing_kpa <= place.room_kpa:
        place.zone.short.append(element)
        place.zone.missing_kpa = max(place.zone.missing_kpa, missing_kpa)
