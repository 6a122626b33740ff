"""The service pipe, meter, heater and pressure of a building with no pipes."""

from collections import Counter, defaultdict

from ifc_plomb.network.elements import Element
from ifc_plomb.norms.supply import SupplyNorm
from ifc_plomb.results.base import Figure, FigureSet
from ifc_plomb.results.elements import PipeResult, SupplyResult
from ifc_plomb.results.plant_figures import figures
from ifc_plomb.results.result import Result
from ifc_plomb.sizing.equipment.duties import (
    booster_duty,
    building_occupants,
    heater_duty,
    meter_duty,
    meter_size,
)
from ifc_plomb.sizing.predesign.schematic import SERVICE, draw_schematic
from ifc_plomb.sizing.supply import size_supply
from ifc_plomb.sizing.supply.demand import Demands
from ifc_plomb.sizing.supply.wording import pressure
from ifc_plomb.study import Study
from ifc_plomb.terms import Mode, Severity, Status
from ifc_plomb.text import Text

# What the schematic's run says about the building, and not about the schematic's own pipes.
_FINDINGS_KEPT = (
    "assumed.pressure",
    "assumed.building_use",
    "assumed.no_usage_units",
    "supply.special_study",
    "supply.static_pressure",
)
_BEYOND_RANGE = "supply.out_of_range"


def estimate_supply(study: Study, norm: SupplyNorm, demands: Demands, fixtures: list[Element]) -> None:
    """`fixtures` are those whose flow is known."""
    result = study.result
    network = draw_schematic(study.network, fixtures, study.settings.predesign)
    settings = study.settings.model_copy(
        update={"sources": [], "fixed_sizes": {}, "optimize": False, "prices": None}
    )
    sketch = Study(network, settings, Result(mode=Mode.SIZE, norm=norm.id))
    size_supply(sketch, norm)
    result.demand = sketch.result.demand
    result.citations += [citation for citation in sketch.result.citations if citation not in result.citations]
    result.basis += [figure for figure in sketch.result.basis if figure.key != "fitting_losses"]
    result.findings += [finding for finding in sketch.result.findings if finding.rule in _FINDINGS_KEPT]
    for fixture in fixtures:
        _record_fixture(study, sketch, fixture.id)

    flow_m3_s = (result.demand.peak_flow_l_s or 0.0) / 1000
    is_beyond = any(finding.rule == _BEYOND_RANGE for finding in sketch.result.findings)
    result.plant.append(_service_pipe(study, sketch.pipes[SERVICE], is_beyond))
    result.plant.append(meter_duty(study, flow_m3_s, Text("Main meter", "Compteur général")))
    result.plant += _dwelling_meters(study, demands, fixtures)
    if hot_l_s := result.demand.hot_peak_flow_l_s:
        result.plant.append(heater_duty(study, norm, hot_l_s / 1000, building_occupants(study)))
    _judge_pressure(study, sketch, norm, flow_m3_s)


def _record_fixture(study: Study, sketch: Study, key: str) -> None:
    """A fixture has no path yet, so what the schematic gives it stands apart, as estimates."""
    fixture, supplies = study.fixtures[key], sketch.fixtures[key].supplies
    for medium, supply in supplies.items():
        fixture.supplies[medium] = SupplyResult(
            required_pressure_kpa=supply.required_pressure_kpa, flow_l_s=supply.flow_l_s
        )
    worst = min(supplies.values(), key=lambda supply: supply.residual_pressure_kpa or 0.0)
    fixture.figures += [
        Figure(
            "estimated_length_m",
            Text("Estimated run", "Parcours estimé"),
            round(worst.path_length_m or 0, 1),
            "m",
        ),
        Figure(
            "estimated_pressure_kpa",
            Text("Estimated pressure", "Pression estimée"),
            round(worst.residual_pressure_kpa or 0.0, 0),
            "kPa",
        ),
    ]


def _service_pipe(study: Study, pipe: PipeResult, is_beyond: bool) -> FigureSet:
    name = Text("Service pipe", "Branchement général")
    values = [Figure("flow_l_s", Text("Flow", "Débit"), pipe.design_flow_l_s, "l/s")]
    if pipe.status is not Status.PASS or is_beyond:
        message = Text(
            "The service pipe is not sized: its load is beyond the norm's range, or the material's.",
            "Le branchement n'est pas dimensionné : sa charge dépasse le domaine de la norme ou de la gamme.",
        )
        study.report("predesign.service_pipe", Severity.WARNING, message, incomplete=True)
        return FigureSet(kind="service_pipe", name=name, figures=values, note=message)
    values += [
        Figure("material", Text("Material", "Matériau"), pipe.material),
        Figure("size", Text("Size", "Dimension"), pipe.size),
        *figures(nominal_diameter_mm=pipe.nominal_diameter_mm, velocity_m_s=pipe.velocity_m_s),
        Figure("estimated_length_m", Text("Estimated length", "Longueur estimée"), pipe.length_m, "m"),
    ]
    return FigureSet(kind="service_pipe", name=name, figures=values)


def _dwelling_meters(study: Study, demands: Demands, fixtures: list[Element]) -> list[FigureSet]:
    dwellings: defaultdict[str, list[Element]] = defaultdict(list)
    for fixture in fixtures:
        if fixture.dwelling is not None:
            dwellings[fixture.dwelling].append(fixture)
    if len(dwellings) < 2:
        return []
    flows_m3_s = sorted(demands.peak_of(members).flow_m3_s for members in dwellings.values())
    counts = Counter(map(meter_size, flows_m3_s))
    largest_m3_s = {meter_size(flow_m3_s): flow_m3_s for flow_m3_s in flows_m3_s}
    name = Text("Dwelling meters", "Compteurs divisionnaires")
    return [meter_duty(study, largest_m3_s[size], name, count=count) for size, count in counts.items()]


def _judge_pressure(study: Study, sketch: Study, norm: SupplyNorm, flow_m3_s: float) -> None:
    needed_kpa, available_kpa = (
        study.result.demand.required_pressure_kpa,
        sketch.result.sources[0].pressure_kpa,
    )
    if needed_kpa is None or available_kpa is None:
        return
    is_short = needed_kpa > available_kpa + 1e-3
    likely = Text("likely", "probable") if is_short else Text("unlikely", "peu probable")
    study.result.plant.append(
        FigureSet(
            kind="entry_pressure",
            name=Text("Pressure at the entry", "Pression à l'entrée"),
            figures=[
                *figures(inlet_pressure_kpa=available_kpa, outlet_pressure_kpa=needed_kpa),
                Figure("booster", Text("Booster", "Surpresseur"), likely),
            ],
            note=Text("From estimated lengths.", "D'après des longueurs estimées."),
        )
    )
    if not is_short:
        return
    study.result.plant.append(booster_duty(study, flow_m3_s, available_kpa * 1000, needed_kpa * 1000))
    needed, available = pressure(needed_kpa * 1000, norm), pressure(available_kpa * 1000, norm)
    study.report(
        "predesign.booster_likely",
        Severity.WARNING,
        Text(
            f"A booster is likely: about {needed} is needed at the entry, for {available} available.",
            f"Un surpresseur est probable : il faut environ {needed.fr} à l'entrée, pour {available.fr} "
            "disponibles.",
        ),
        [key for key, fixture in sketch.fixtures.items() if fixture.status is Status.FAIL],
    )
