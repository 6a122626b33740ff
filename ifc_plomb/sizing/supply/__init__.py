"""Cold and hot water: from the sources to sizes, pressures and findings."""

from collections import Counter

from ifc_plomb.norms.supply import SupplyNorm
from ifc_plomb.sizing.supply.assumptions import report_assumptions, report_sources
from ifc_plomb.sizing.supply.average_loss import judge_average_loss
from ifc_plomb.sizing.supply.demand import Demands
from ifc_plomb.sizing.supply.dwellings import require_entry_pressures
from ifc_plomb.sizing.supply.gradient import meet_gradient
from ifc_plomb.sizing.supply.limits import Limits
from ifc_plomb.sizing.supply.losses import Losses
from ifc_plomb.sizing.supply.outcome import record_outcome, record_reach
from ifc_plomb.sizing.supply.placement import place_sections
from ifc_plomb.sizing.supply.pressures import carry_pressures, set_source_pressures, shortfall_pa
from ifc_plomb.sizing.supply.rings import find_rings
from ifc_plomb.sizing.supply.sections import Section, count_demand, cut_sections
from ifc_plomb.sizing.supply.spares import mark_spares, size_spares
from ifc_plomb.sizing.supply.stems import Stem, group_stems, meet_limits, settle
from ifc_plomb.sizing.supply.verdicts import judge_sections, judge_unreached
from ifc_plomb.sizing.supply.walk import walk_supply
from ifc_plomb.study import Study
from ifc_plomb.terms import Medium, Mode

_PREFIX = {Medium.COLD_WATER: "EF", Medium.HOT_WATER: "EC"}


def size_supply(study: Study, norm: SupplyNorm) -> None:
    tree = walk_supply(study)
    judge_unreached(study)
    if not tree.roots:
        return
    demands, losses = Demands(study, norm), Losses(study, norm)
    sections = cut_sections(study, tree, demands)
    peaks = count_demand(sections, tree, demands)
    rings = find_rings(study, tree, sections, demands)
    mark_spares(study, tree, sections)
    place_sections(study, tree, sections)
    set_source_pressures(study, sections, rings, losses)
    report_sources(study, sections)
    if study.result.mode is Mode.INSPECT:
        record_reach(study, sections)
        return

    _name(sections)
    for section in sections:
        losses.equip(section)
        if section.end.id in demands.outlets:
            section.needs_pa["tap"] = demands.outlets[section.end.id].required_pa
    require_entry_pressures(study, sections, demands)
    limits = Limits(study, sections, losses)
    _choose_sizes(study, group_stems(sections, rings), sections, limits, losses)
    size_spares(study, sections, limits)

    record_outcome(study, sections, peaks, demands, losses)
    judge_sections(study, sections, losses)
    judge_average_loss(study, sections, losses)
    report_assumptions(study, sections, demands, losses)


def _choose_sizes(
    study: Study, stems: list[Stem], sections: list[Section], limits: Limits, losses: Losses
) -> None:
    is_check = study.result.mode is Mode.CHECK
    meet_limits(stems, limits, losses)
    if losses.norm.gradient is not None and not is_check:
        meet_gradient(stems, sections, losses.norm.gradient, losses)
    settle(stems, limits, losses, study.imposed_by)
    carry_pressures(sections, losses)
    is_short = any(map(shortfall_pa, sections))
    if is_check or not stems or not (is_short or study.settings.optimize):
        return

    # Most runs end above, and never need these.
    from ifc_plomb.sizing.supply.budget import draw_budgets
    from ifc_plomb.sizing.supply.enlarge import enlarge
    from ifc_plomb.sizing.supply.optimize import optimize

    if is_short:
        enlarge(draw_budgets(stems, losses), losses)
    if study.settings.optimize:
        optimize(study, draw_budgets(stems, losses))
    settle(stems, limits, losses, study.imposed_by)
    carry_pressures(sections, losses)


def _name(sections: list[Section]) -> None:
    counts: Counter[Medium] = Counter()
    for section in sections:
        if section.pipes:
            counts[section.medium] += 1
            section.name = f"{_PREFIX[section.medium]}{counts[section.medium]}"
