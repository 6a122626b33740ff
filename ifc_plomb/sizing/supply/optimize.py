"""`--optimize`: what each size costs, and what the cheapest choice saves over the norm's plain procedure."""

from collections.abc import Callable, Sequence
from math import inf, pi

from ifc_plomb.norms.ranges import PipeRange, PipeSize
from ifc_plomb.results.base import Figure, FigureSet
from ifc_plomb.sizing.supply.budget import Budget, inlet_pressures_pa
from ifc_plomb.sizing.supply.cheapest import choose_cheapest
from ifc_plomb.sizing.supply.stems import Stem
from ifc_plomb.study import Study
from ifc_plomb.terms import Severity
from ifc_plomb.text import Text

_CostPerMetre = Callable[[PipeRange, PipeSize], float]


def optimize(study: Study, budgets: list[Budget]) -> None:
    """The stems hold the plain procedure's sizes, and get the cheapest ones."""
    plain = {budget: budget.stem.chosen for budget in budgets}
    per_metre = _priced(study, budgets) or _wall_volume_l
    costs = {budget: _costs(budget.stem, per_metre) for budget in budgets}
    least = _least_options(budgets)
    choose_cheapest(budgets, costs, least)
    plain_cost = sum(costs[budget][option] for budget, option in plain.items())
    cost = sum(costs[budget][budget.stem.chosen] for budget in budgets)
    if cost >= plain_cost:
        cost = plain_cost
        for budget, option in plain.items():
            budget.stem.chosen = option
    else:
        for budget in budgets:
            stem = budget.stem
            if stem.chosen > least[budget]:
                stem.cause = "downstream" if stem.chosen == stem.feeding_option() else "least_cost"
    study.result.plant.append(_saving(plain_cost, cost, by_volume=per_metre is _wall_volume_l))


def _least_options(budgets: list[Budget]) -> dict[Budget, int]:
    """The norm's least sizes; but the way to a tap that stays short keeps its plain ones."""
    short = set()
    for budget, inlet_pa in inlet_pressures_pa(budgets, lambda budget: budget.stem.chosen).items():
        if budget.drop_unmet_needs(inlet_pa, budget.stem.chosen):
            short.add(budget)
    for budget in reversed(budgets):
        if budget.parent is not None and (
            budget in short or any(s.end_pa is None for s in budget.stem.sections)
        ):
            short.update((budget, budget.parent))
    return {budget: budget.stem.chosen if budget in short else budget.stem.least for budget in budgets}


def _wall_volume_l(_: PipeRange, size: PipeSize) -> float:
    return pi / 4 * (size.outer_mm**2 - size.inner_mm**2) / 1000


def _costs(stem: Stem, per_metre: _CostPerMetre) -> Sequence[float]:
    # Imposed sizes cost the same whatever is chosen.
    free = [section for section in stem.sections if section.length_m and not section.is_imposed]
    return [
        sum(s.length_m * per_metre(s.pipe_range, size) for s in free if (size := stem.size_of(s, option)))
        for option in range(len(stem.bores_mm))
    ]


def _priced(study: Study, budgets: list[Budget]) -> _CostPerMetre | None:
    """The user's prices, if they cover at least the plain procedure's sizes."""
    if (prices := study.prices) is None:
        return None
    known: dict[tuple[str, str], float] = {}

    def per_metre(pipe_range: PipeRange, size: PipeSize) -> float:
        key = (pipe_range.id, size.label)
        if key not in known:
            price = prices.pipe_per_m(*key)
            known[key] = inf if price is None else price
        return known[key]

    unpriced = {
        f"{section.pipe_range.id} {size.label}"
        for budget in budgets
        for section in budget.stem.sections
        if section.length_m and not section.is_imposed
        if (size := budget.stem.size_of(section, budget.stem.chosen))
        and per_metre(section.pipe_range, size) == inf
    }
    if not unpriced:
        return per_metre
    listed = ", ".join(sorted(unpriced))
    study.report(
        "supply.optimize_unpriced",
        Severity.WARNING,
        Text(
            f"The price list lacks {listed}, so sizes were optimised by volume of material.",
            f"Le tarif ne donne pas {listed} : les diamètres sont optimisés sur le volume de matière.",
        ),
        remedy=Text("Add these sizes to the price list.", "Ajoutez ces dimensions au tarif."),
    )
    return None


def _saving(plain_cost: float, cost: float, by_volume: bool) -> FigureSet:
    key, unit = ("volume_l", "l") if by_volume else ("cost", "")
    return FigureSet(
        kind="optimization",
        name=Text("Least-cost sizes, by volume of material", "Diamètres optimisés, en volume de matière")
        if by_volume
        else Text("Least-cost sizes, by the price list", "Diamètres optimisés, selon le tarif"),
        figures=[
            Figure(f"plain_{key}", Text("Plain procedure", "Méthode de la norme"), plain_cost, unit),
            Figure(f"optimized_{key}", Text("Optimised", "Après optimisation"), cost, unit),
            Figure(
                "saving_percent",
                Text("Saving", "Économie"),
                100 * (1 - cost / plain_cost) if plain_cost else 0.0,
                "%",
            ),
        ],
    )
