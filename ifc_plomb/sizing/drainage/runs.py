"""Runs of one size: cutting them out of the drains, and giving each its size or judging the one it has."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache

from ifc_plomb.network.elements import Element
from ifc_plomb.norms.ranges import PipeRange, PipeSize
from ifc_plomb.sizing.drainage import rules
from ifc_plomb.sizing.drainage.loads import Load
from ifc_plomb.sizing.drainage.needs import Need, figures
from ifc_plomb.sizing.drainage.selection import governing, least_bore_mm, meets, smallest_size
from ifc_plomb.sizing.drainage.survey import Survey
from ifc_plomb.sizing.drawn import ImposedSizes
from ifc_plomb.sizing.materials import RangeChooser
from ifc_plomb.terms import DRAINAGE_MEDIA, Kind, Medium, Mode
from ifc_plomb.text import Text, join

_BROKEN_BY = {"wc_minimum": rules.SMALL_WC_PIPE, "fill": rules.OVERFILLED, "no_narrowing": rules.NARROWING}
SAME_NOMINAL_BORE = 0.96
"""Pipes of one nominal size differ this much in bore from one material or wall to another."""


@dataclass(slots=True, eq=False)
class Run:
    """Pipes in a row that have one load and one size."""

    function: str
    medium: Medium
    load: Load | None
    pipe_range: PipeRange
    is_imposed: bool
    size: PipeSize | None
    pipes: list[str] = field(default_factory=list)
    feeders: list[Run] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)
    governed_by: str | None = None


class Stock:
    """Each pipe's range, and its size where that is not ours to choose."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        study, graph = survey.study, survey.graph
        choosers = {
            medium: RangeChooser(study, medium, survey.method.norm.material) for medium in DRAINAGE_MEDIA
        }
        pipes = [graph.elements[pipe] for pipe in survey.lies if graph.elements[pipe].kind is not Kind.GUTTER]
        self.range_of = {pipe.id: choosers[graph.label[pipe.id]].choose(pipe) for pipe in pipes}
        self.imposed = ImposedSizes(study, ((pipe, self.range_of[pipe.id]) for pipe in pipes))
        self._guessed = {pipe for chooser in choosers.values() for pipe in chooser.guessed}
        for chooser in choosers.values():
            chooser.report_assumption()

    def new_run(self, pipe: str, medium: Medium) -> Run:
        element, pipe_range = self._survey.graph.elements[pipe], self.range_of[pipe]
        is_imposed = self.imposed.applies_to(element)
        size = self._imposed_size(element, pipe_range) if is_imposed else None
        function, load = self._survey.function[pipe], self._survey.loads.get(pipe)
        return Run(function, medium, load, pipe_range, is_imposed, size, [pipe])

    def _imposed_size(self, pipe: Element, pipe_range: PipeRange) -> PipeSize | None:
        if self._survey.study.result.mode is Mode.CHECK and (size := self._by_norms_dn(pipe, pipe_range)):
            self._survey.flag(rules.ASSUMED_DN, [pipe.id])
            return size
        return self.imposed.size_of(pipe, pipe_range)

    def _by_norms_dn(self, pipe: Element, pipe_range: PipeRange) -> PipeSize | None:
        """A pipe that is only said to be DN 100 has the norm's bore, which a 100 mm tube may lack."""
        drawn, bores = pipe.drawn, self._survey.method.norm.bores
        if drawn is None or bores is None or drawn.inner_m or drawn.outer_m:
            return None
        said_mm = {
            round(diameter_m * 1000) for diameter_m in (drawn.nominal_m, drawn.unlabelled_m) if diameter_m
        }
        # With a material and no stated DN, the circle is that of a tube in its range.
        if len(said_mm) != 1 or not (drawn.nominal_m or pipe.id in self._guessed):
            return None
        (dn,) = said_mm
        wall_mm = min(pipe_range.sizes, key=lambda size: abs(size.outer_mm - dn)).wall_mm
        if dn not in bores.mm_by_dn or dn - 2 * wall_mm >= bores.mm_by_dn[dn]:
            return None
        if any(size.nominal_mm == dn != size.outer_mm for size in pipe_range.sizes):
            return None  # The range itself goes by DN, as cast iron does.
        self._survey.method.note(bores)
        return _nominal_size(dn, bores.mm_by_dn[dn], wall_mm)

    def continues(self, run: Run, following: Run) -> bool:
        elements = self._survey.graph.elements
        return (
            run.load is following.load
            and run.pipe_range is following.pipe_range
            and (run.function, run.medium, run.is_imposed)
            == (following.function, following.medium, following.is_imposed)
            and (not run.is_imposed or run.size is following.size)
            and elements[run.pipes[-1]].part_of == elements[following.pipes[0]].part_of
        )


@cache
def _nominal_size(dn: int, bore_mm: float, wall_mm: float) -> PipeSize:
    return PipeSize(outer_mm=bore_mm + 2 * wall_mm, wall_mm=wall_mm, nominal_mm=dn, name=f"DN {dn}")


def no_narrowing(run: Run) -> list[Need]:
    bores_mm = [
        feeder.size.inner_mm
        * (
            1.0
            if feeder.pipe_range is run.pipe_range and not (run.is_imposed or feeder.is_imposed)
            else SAME_NOMINAL_BORE
        )
        for feeder in run.feeders
        if feeder.size is not None
    ]
    if not bores_mm:
        return []
    widest = max((feeder.size for feeder in run.feeders if feeder.size), key=lambda size: size.inner_mm)
    why = Text(f"the pipe upstream is {widest.label}", f"le tube amont est en {widest.label}")
    return [Need("no_narrowing", round(max(bores_mm), 2), why)]


def settle(survey: Survey, run: Run) -> None:
    """Choose the smallest size that meets the run's needs, or report those that its imposed size misses."""
    if run.is_imposed:
        run.governed_by = survey.study.imposed_by
        if run.size is None:
            survey.flag(rules.NO_DIAMETER, run.pipes)
        else:
            _judge(survey, run, run.size)
    elif run.needs:
        need = governing(run.needs, run.pipe_range)
        run.size, run.governed_by = smallest_size(need, run.pipe_range), need.governed_by
        if run.size is None:
            run.governed_by = None
            survey.flag(rules.TOO_LARGE, run.pipes, need.why)


def even_out_parts(survey: Survey, runs: list[Run]) -> None:
    """A pipe that was cut where others join it is still one pipe, of its largest part's size."""
    parts: defaultdict[str, list[Run]] = defaultdict(list)
    for run in runs:
        whole = survey.graph.elements[run.pipes[0]].part_of
        if whole is not None and not run.is_imposed:
            parts[whole].append(run)
    for members in parts.values():
        largest = max((run.size for run in members if run.size), key=lambda size: size.inner_mm, default=None)
        for run in members:
            if largest and run.size and run.size != largest:
                why = Text("another part of the same pipe", "un autre tronçon du même tube")
                run.needs = [*run.needs, Need("same_pipe", largest.inner_mm, why)]
                run.size, run.governed_by = largest, "same_pipe"


def _judge(survey: Survey, run: Run, size: PipeSize) -> None:
    missed = [need for need in run.needs if not meets(size, need, run.pipe_range)]
    worst: dict[rules.Rule, Need] = {}
    for need in sorted(missed, key=lambda need: (need.governed_by == "no_narrowing", -need.bore_mm)):
        if math.isinf(need.bore_mm):
            survey.flag(rules.TOO_LARGE, run.pipes, need.why)
        else:
            worst.setdefault(_BROKEN_BY.get(need.governed_by, rules.UNDERSIZED), need)
    if run.function == "branch" and run.load and run.load.wcs and rules.UNDERSIZED in worst:
        worst.setdefault(rules.SMALL_WC_PIPE, worst.pop(rules.UNDERSIZED))
    for rule, need in worst.items():
        needed_mm = min(least_bore_mm(need, run.pipe_range), 9999)
        bore = figures(f"a bore of {size.inner_mm:.1f} mm", f"{size.inner_mm:.1f} mm intérieurs")
        needed = figures(f" where {needed_mm:.1f} mm is needed", f" pour {needed_mm:.1f} mm requis")
        shortfall = [bore] if rule is rules.NARROWING else [bore, needed]
        survey.flag(rule, run.pipes, join("", [*shortfall, Text("; ", " ; "), need.why]))
