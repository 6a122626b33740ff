"""Pipes that serve no fixture but have a purpose: a bypass, the way to a return, a valve or a boiler."""

from ifc_plomb.sizing.supply.limits import Limits
from ifc_plomb.sizing.supply.sections import Section
from ifc_plomb.sizing.supply.stems import size_for_bore
from ifc_plomb.sizing.supply.walk import SupplyTree
from ifc_plomb.study import Study
from ifc_plomb.terms import Kind, Medium, Role

_NO_DRAW_KINDS = (Kind.EXPANSION_VESSEL, Kind.SAFETY_VALVE, Kind.SAFETY_GROUP)


def mark_spares(study: Study, tree: SupplyTree, sections: list[Section]) -> None:
    returns = study.network.graphs[Medium.HOT_WATER_RETURN]
    fillers = {link.element_id for link in study.network.foreign_links}
    takes_the_flow: set[Section] = set()
    for section in reversed(sections):
        if section.peak.fixture_count or section.unknown_count or section.parent is None:
            continue
        if _stands_in(section, tree) or takes_the_flow.intersection(section.children):
            takes_the_flow.add(section)
        has_purpose = any(
            n.element.kind in _NO_DRAW_KINDS or n.element.id in fillers for n in section.nodes
        ) or (section.medium is Medium.HOT_WATER and any(n.element.id in returns for n in section.nodes))
        section.is_spare = (
            has_purpose or section in takes_the_flow or any(c.is_spare for c in section.children)
        )
    for section in sections:
        parent = section.parent
        if parent is not None and section.is_spare:
            section.is_spare = parent.is_spare or parent.is_live
            if section.is_spare and section in takes_the_flow:
                section.peak, section.flow_m3_s = parent.peak, parent.flow_m3_s


def _stands_in(section: Section, tree: SupplyTree) -> bool:
    """Whether it may carry its parent's whole flow: a bypass, a second heater's outlet, the service pipe."""
    assert section.parent is not None
    before_meter = section.parent.end is section.source.element and section.source.element.role is Role.METER
    second_heater = section.medium is Medium.HOT_WATER and section.end.role is Role.HEATER
    return before_meter or second_heater or any(node.element.id in tree.shut for node in section.nodes)


def size_spares(study: Study, sections: list[Section], limits: Limits) -> None:
    for section in sections:
        if not section.is_spare or section.parent is None:
            continue
        if section.flow_m3_s and section.pipes:
            section.limits = limits.of(section)
        if section.is_imposed:
            section.size = section.imposed
            section.governed_by = study.imposed_by
            continue
        main = section.parent.size
        bore_mm = max([main.inner_mm if main else 0.0, *(limit.bore_mm for limit in section.limits)])
        section.size, section.governed_by = size_for_bore(section.pipe_range, bore_mm), "adjoining_pipe"
