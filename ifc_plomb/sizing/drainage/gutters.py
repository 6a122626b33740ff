"""Sizing gutters. Those that are joined together have one size."""

import re
from functools import partial

from ifc_plomb.errors import InputError
from ifc_plomb.network.elements import Element
from ifc_plomb.norms.tables import Table
from ifc_plomb.results.base import Figure, Step
from ifc_plomb.sizing.drainage import rules
from ifc_plomb.sizing.drainage.falls import backfall_of
from ifc_plomb.sizing.drainage.lie import ROUNDING_M, turn_deg
from ifc_plomb.sizing.drainage.loads import Load, Method
from ifc_plomb.sizing.drainage.needs import figures
from ifc_plomb.sizing.drainage.rain_needs import (
    Gutter,
    GutterRun,
    gutter_capacity,
    gutter_of_width,
    gutter_sizes,
)
from ifc_plomb.sizing.drainage.survey import Survey
from ifc_plomb.sizing.drainage.workings import citation, flow_steps
from ifc_plomb.sizing.overrides import keyed_by_name, override_for
from ifc_plomb.study import judge
from ifc_plomb.terms import Kind, Medium, Mode, Role, Status
from ifc_plomb.text import Text, join

_CORNER_DEG = 10
_SECTION = Text("Wet section", "Section utile")
_CAPACITY = Text("Capacity", "Débit admissible")


def size_gutters(survey: Survey) -> dict[str, Gutter]:
    graph, method = survey.graph, survey.method
    runs = _gutter_runs(survey)
    joints = {
        n for gutter in runs for n in graph.neighbours[gutter] if graph.elements[n].role is not Role.PIPE
    }
    sizes, chosen = gutter_sizes(method), {}
    for group in graph.groups([*runs, *sorted(joints)]):
        members = [node for node in group if node in runs]
        if any(survey.loads[node].unknown for node in members):
            survey.flag(rules.NO_ROOF_AREA, members)
            continue
        flows_l_s = {node: method.rain_l_s(survey.loads[node]) for node in members}
        enough = (
            size
            for size in sizes
            if all(gutter_capacity(method, size, runs[node])[0] >= flows_l_s[node] for node in members)
        )
        smallest = next(enough, None)
        for node in members:
            element = graph.elements[node]
            is_imposed = (
                survey.study.result.mode is Mode.CHECK
                or element.global_id in survey.study.settings.fixed_sizes
            )
            if gutter := (_imposed(survey, element, sizes) if is_imposed else smallest):
                chosen[node] = gutter
                _record(survey, node, gutter, runs[node], is_imposed)
            else:
                survey.flag(rules.NO_DIAMETER if is_imposed else rules.TOO_LARGE, [node])
    return chosen


def _gutter_runs(survey: Survey) -> dict[str, GutterRun]:
    """For each gutter, its fall, and the length and corners from its far end down to it."""
    elements, given = survey.graph.elements, keyed_by_name(survey.method.settings.falls)
    runs: dict[str, GutterRun] = {}
    above: dict[str, str] = {}
    for node in reversed(survey.forest.order):
        lasts = [above[child] for child in survey.forest.children[node] if child in above]
        last = max(lasts, key=lambda gutter: runs[gutter].length_m, default=None)
        if elements[node].kind is Kind.GUTTER and node in survey.lies:
            lie, before = survey.lies[node], runs[last] if last else GutterRun(0.0, 0.0, False)
            headings = (*(survey.lies[last].headings[-1:] if last else ()), *lie.headings)
            turns = any(turn_deg(heading, headings[0]) > _CORNER_DEG for heading in headings)
            fall = override_for(elements[node], given)
            if fall is None and lie.climb_m > ROUNDING_M:
                survey.flag(rules.BACKFALL, [node], backfall_of(lie))
            length_m = before.length_m + survey.parted_gutters_m.get(node, elements[node].length_m or 0.0)
            runs[node] = GutterRun(max(0.0, fall or lie.fall or 0.0), length_m, before.has_corner or turns)
            above[node] = node
        elif last and node not in survey.lies:
            above[node] = last
    return runs


def _imposed(survey: Survey, element: Element, sizes: list[Gutter]) -> Gutter | None:
    typed = survey.study.settings.fixed_sizes.get(element.global_id, "drawn").strip()
    drawn = element.drawn
    if width := re.fullmatch(r"(\d{2,4})\s*(mm)?", typed):
        width_mm = float(width[1])
    elif not typed.casefold().endswith("drawn"):
        raise InputError(f'fixed_sizes: give the gutter {element.global_id} by its width, such as "150 mm".')
    elif drawn and (width_m := drawn.inner_m or drawn.unlabelled_m or drawn.outer_m or drawn.nominal_m):
        width_mm = round(width_m * 1000, 1)
    else:
        return None
    listed = next((size for size in sizes if abs(size.width_mm - width_mm) < 0.6), None)
    return listed or (gutter_of_width(survey.method, width_mm) if width_mm >= 1 else None)


def _record(survey: Survey, node: str, gutter: Gutter, run: GutterRun, is_imposed: bool) -> None:
    method, load, result = survey.method, survey.loads[node], survey.study.pipes[node]
    flow_l_s = method.rain_l_s(load)
    capacity_l_s, table = gutter_capacity(method, gutter, run)
    result.medium, result.function, result.size = Medium.RAIN, "gutter", gutter.name
    result.nominal_diameter_mm = result.outer_diameter_mm = result.inner_diameter_mm = gutter.width_mm
    result.load, result.load_unit, result.design_flow_l_s = round(load.rain_m2, 2), "m2", round(flow_l_s, 4)
    result.fall_percent = round(run.fall * 100, 3)
    result.governed_by = survey.study.imposed_by if is_imposed else "gutter_capacity"
    result.figures += [
        Figure("section_cm2", _SECTION, round(gutter.section_mm2 / 100, 1), "cm²"),
        Figure("capacity_l_s", _CAPACITY, round(capacity_l_s, 3), "l/s"),
    ]
    slope = f"{run.fall * 1000:.1f} mm/m"
    takes = figures(
        f"it takes {capacity_l_s:.2f} l/s at {slope} over {run.length_m:.1f} m, for {flow_l_s:.2f} l/s",
        f"elle admet {capacity_l_s:.2f} l/s à {slope} sur {run.length_m:.1f} m, pour {flow_l_s:.2f} l/s",
    )
    result.workings = partial(_steps, method, load, join(", ", [gutter.name, takes]), table)
    if capacity_l_s < flow_l_s:
        survey.flag(rules.SMALL_GUTTER, [node], takes)
    judge(result, Status.PASS)


def _steps(method: Method, load: Load, takes: Text, table: Table) -> list[Step]:
    return [*flow_steps(method, load), Step(_CAPACITY, takes, citation(method, table))]
