"""Where rain enters the drains, and the roof area that each place takes."""

from typing import TYPE_CHECKING

from ifc_plomb.results.base import Figure, Finding
from ifc_plomb.sizing.drainage import rules
from ifc_plomb.sizing.drainage.lie import lie_of
from ifc_plomb.sizing.drainage.loads import Load
from ifc_plomb.sizing.drainage.survey import Survey
from ifc_plomb.sizing.overrides import keyed_by_name, override_for
from ifc_plomb.terms import Kind, Medium, Role, Severity
from ifc_plomb.text import Text, counted

if TYPE_CHECKING:
    from ifc_plomb.sizing.drainage.catchments import Inlet, Shares

LEVEL_GUTTER_FALL = 0.003
_AREA = Text("Roof area", "Surface de toiture")


def rain_loads(survey: Survey) -> dict[str, Load]:
    certain, possible = _inlets(survey)
    if not (certain or possible):
        return {}
    given_m2 = _given_areas(survey, certain)
    shared_m2: dict[str, float] = {}
    pitched: set[str] = set()
    if waiting := [node for node in certain or possible if node not in given_m2]:
        shares = _shares(survey, certain + possible, waiting, sum(given_m2.values()))
        shared_m2 = {node: area_m2 for node, area_m2 in shares.area_m2.items() if node not in given_m2}
        pitched = shares.pitched
    areas_m2 = shared_m2 | given_m2
    for node, area_m2 in areas_m2.items():
        if result := survey.study.inline(node) or survey.study.fixtures.get(node):
            result.figures.append(Figure("roof_area_m2", _AREA, round(area_m2, 2), "m²"))
    _divide_gutters(survey, areas_m2, given_m2)
    loads = {
        node: Load(rain_m2=round(area_m2, 6), rain_inlets=1, flat_roof=_is_flat(survey, node, pitched))
        for node, area_m2 in areas_m2.items()
    }
    unknown = [node for node in certain if node not in areas_m2]
    survey.flag(rules.NO_ROOF_AREA, unknown)
    if loads:
        _report_intensity(survey)
    return loads | {node: Load(rain_inlets=1, unknown=node) for node in unknown}


def _inlets(survey: Survey) -> tuple[list[str], list[str]]:
    """Outlets, gutters and tops of downpipes; then the other free ends, which count if a roof is near."""
    graph = survey.graph
    certain: list[str] = []
    possible: list[str] = []
    gutters = {node for node in graph.neighbours if graph.elements[node].kind is Kind.GUTTER}
    for node in survey.forest.order:
        element = graph.elements[node]
        if node in gutters:
            certain.append(node)
        elif not gutters.isdisjoint(graph.neighbours[node]):
            continue
        elif element.kind is Kind.ROOF_OUTLET or (
            element.role is Role.FIXTURE and not survey.is_fixture(node)
        ):
            certain.append(node)
        elif _is_open_rain_end(survey, node):
            leg = lie_of(graph.last_leg(node), None)
            is_downpipe = not leg.headings or (leg.climb_m >= 1.0 and not leg.flat_m)
            (certain if is_downpipe else possible).append(node)
    return certain, possible


def _is_open_rain_end(survey: Survey, node: str) -> bool:
    graph, element = survey.graph, survey.graph.elements[node]
    if graph.label[node] is not Medium.RAIN or element.role is Role.FIXTURE or element.kind is Kind.CAP:
        return False
    # A lone pipe is its own outfall at one end, and open at the other.
    return len(graph.neighbours[node]) == (0 if survey.forest.parent[node] is None else 1)


def _given_areas(survey: Survey, inlets: list[str]) -> dict[str, float]:
    """An area given on a pipe or a fitting is shared among the inlets upstream of it, if it has any."""
    elements, forest = survey.graph.elements, survey.forest
    given = keyed_by_name(survey.method.settings.roof_areas_m2)
    if not given:
        return {}
    from ifc_plomb.sizing.drainage.catchments import Shares

    shares, is_inlet = Shares(), set(inlets)
    pending = list(forest.roots)
    while pending:
        node = pending.pop()
        area_m2 = override_for(elements[node], given)
        is_gutter = elements[node].kind is Kind.GUTTER
        if area_m2 is None or is_gutter:
            pending += forest.children[node]
        if area_m2 is not None:
            above = [node] if is_gutter else list(forest.below(node))
            weights = {inlet: _inlet(survey, inlet).weight for inlet in above if inlet in is_inlet}
            # Without an inlet it enters at the far end, so that the whole pipe carries it.
            shares.spread(area_m2, weights or {above[-1]: 1.0})
    return dict(shares.area_m2)


def _shares(survey: Survey, inlets: list[str], waiting: list[str], given_m2: float) -> "Shares":
    from ifc_plomb.sizing.drainage.catchments import Shares, share_roofs

    total_m2 = survey.method.settings.roof_area_m2
    if total_m2 is None:
        shares = share_roofs(survey.roofs(), [_inlet(survey, node) for node in inlets])
        _report_roofs(survey, shares)
    else:
        shares = Shares()
        shares.spread(max(0.0, total_m2 - given_m2), {node: _inlet(survey, node).weight for node in waiting})
    return shares


def _inlet(survey: Survey, node: str) -> "Inlet":
    from ifc_plomb.sizing.drainage.catchments import Inlet

    element = survey.graph.elements[node]
    if element.kind is Kind.GUTTER:
        return Inlet(node, element.axis_m, element.length_m or 1.0)
    top = survey.graph.axis_towards(node, survey.forest.parent[node])[:1]
    return Inlet(node, top or ((element.position_m,) if element.position_m else ()))


def _is_flat(survey: Survey, node: str, pitched: set[str]) -> bool:
    graph = survey.graph
    by_gutter = any(graph.elements[near].kind is Kind.GUTTER for near in (node, *graph.neighbours[node]))
    return not (by_gutter or node in pitched)


def _divide_gutters(survey: Survey, areas_m2: dict[str, float], given_m2: dict[str, float]) -> None:
    """A level gutter between two downpipes feeds both, and the water parts halfway between them."""
    elements, forest = survey.graph.elements, survey.forest
    along_m: dict[str | None, float] = {None: 0.0}
    for node in forest.order:
        own_m = elements[node].length_m or 1.0 if elements[node].kind is Kind.GUTTER else 0.0
        along_m[node] = along_m[forest.parent[node]] + own_m
    for chord in forest.chords:
        for gutter, other in (chord, chord[::-1]):
            if elements[gutter].kind is Kind.GUTTER and gutter in areas_m2 and other not in given_m2:
                length_m = elements[gutter].length_m or 1.0
                share = min(1.0, (along_m[gutter] - along_m[other]) / (2 * length_m))
                if share > 0 and abs(survey.lies[gutter].fall or 0.0) <= LEVEL_GUTTER_FALL:
                    areas_m2[other] = areas_m2.get(other, 0.0) + share * areas_m2[gutter]
                    areas_m2[gutter] *= 1 - share
                    survey.parted_gutters_m[gutter] = length_m * (1 - share)


def _report_roofs(survey: Survey, shares: "Shares") -> None:
    findings = survey.study.result.findings
    if shares.area_m2:
        declared = all(roof.declared for roof in shares.drained)
        slab = Text("top slab, taken as the roof,", "dalle haute, prise pour toiture,")
        message = counted(
            shares.area_m2,
            "{area} m² of {roof} in plan {drain to|are shared among} {n} outlet{s} or gutter{s}.",
            "{area} m² de {roof} en plan {s'écoulent vers|sont répartis entre} {n} naissance{s} ou "
            "gouttière{s}.",
            area=round(sum(shares.area_m2.values())),
            roof=Text("roof", "toiture") if declared else slab,
        )
        findings.append(
            Finding(
                rule="assumed.roof_area",
                severity=Severity.INFO if declared else Severity.WARNING,
                message=message,
                global_ids=list(dict.fromkeys(roof.global_id for roof in shares.drained)),
                remedy=rules.SET_ROOF_AREA,
            )
        )
    if undrained := shares.undrained:
        total_m2 = sum(area_m2 for _, area_m2 in undrained)
        findings.append(
            Finding(
                rule="drainage.undrained_roof",
                severity=Severity.WARNING,
                message=Text(
                    f"{total_m2:.0f} m² of roof have no outlet or gutter, and load no pipe.",
                    f"{total_m2:.0f} m² de toiture sans naissance ni gouttière ne chargent aucun tube.",
                ),
                global_ids=list(dict.fromkeys(roof.global_id for roof, _ in undrained)),
                remedy=rules.SET_ROOF_AREA,
            )
        )


def _report_intensity(survey: Survey) -> None:
    method = survey.method
    if method.settings.rain_intensity_m_s is None:
        table, value = method.note(method.norm.rainfall), f"{method.rain_l_s_m2:g}"
        survey.study.report(
            "assumed.rain_intensity",
            Severity.INFO if table.verified else Severity.WARNING,
            Text(
                f"The rain intensity is taken as {value} l/s per m².",
                f"L'intensité pluviométrique est prise égale à {value.replace('.', ',')} l/s par m².",
            ),
            remedy=rules.setting(f'rain_intensity = "{value} l/s/m2"'),
            source=table.source,
        )
