"""Sections that must share one size, and the least size that the norm allows them."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from functools import cache

from ifc_plomb.norms.ranges import PipeRange, PipeSize, load_range
from ifc_plomb.sizing.supply.limits import ROUNDING_MM, Limits
from ifc_plomb.sizing.supply.losses import Losses
from ifc_plomb.sizing.supply.rings import Ring
from ifc_plomb.sizing.supply.sections import Section


@dataclass(slots=True, eq=False)
class Stem:
    """One choice of size: a section, a ring, or the sections along one pipe that is tapped on its side."""

    sections: list[Section]
    parent: Stem | None
    ring: Ring | None = None
    children: list[Stem] = field(default_factory=list)
    pipe_range: PipeRange = field(init=False)
    bores_mm: tuple[float, ...] = ()
    """The bore of each option. There is only one where the size is imposed."""
    least: int = 0
    """The first option that meets the norm's limits."""
    chosen: int = 0
    cause: str | None = None
    """What raised `chosen` above `least`."""

    def size_of(self, section: Section, option: int) -> PipeSize | None:
        if section.is_imposed:
            return section.imposed
        if section.pipe_range is self.pipe_range:
            return self.pipe_range.sizes[option]
        return size_for_bore(section.pipe_range, self.bores_mm[option])

    def option_for(self, bore_mm: float) -> int:
        return _first_or_largest(self.bores_mm, bore_mm)

    def feeding_option(self) -> int:
        """The first option that is no smaller than what the stem feeds."""
        return self.option_for(max((child.bores_mm[child.chosen] for child in self.children), default=0.0))

    def take(self, option: int, losses: Losses) -> None:
        """Give the sections the sizes of an option, and a ring its flows."""
        for section in self.sections:
            section.size = self.size_of(section, option)
        if self.ring is not None:
            # Where a drawn size is missing, the pressures stay unknown whatever stands in for it.
            self.ring.carry([s.size or s.pipe_range.sizes[-1] for s in self.ring.sections], losses)


def size_for_bore(pipe_range: PipeRange, bore_mm: float) -> PipeSize:
    """The first size with this bore, or else the largest."""
    return pipe_range.sizes[_first_or_largest(_bores_mm(pipe_range.id), bore_mm)]


def _first_or_largest(bores_mm: tuple[float, ...], bore_mm: float) -> int:
    return min(bisect_left(bores_mm, bore_mm - ROUNDING_MM), len(bores_mm) - 1)


@cache
def _bores_mm(range_id: str) -> tuple[float, ...]:
    return tuple(size.inner_mm for size in load_range(range_id).sizes)


def group_stems(sections: list[Section], rings: list[Ring]) -> list[Stem]:
    """The stems of the live sections, each parent before its children."""
    ring_of = {section: ring for ring in rings for section in ring.sections}
    ring_stems: dict[Ring, Stem] = {}
    stem_of: dict[Section | None, Stem] = {}
    stems = []
    for section in sections:
        if not section.is_live:
            continue
        parent, ring = stem_of.get(section.parent), ring_of.get(section)
        if ring is not None and ring in ring_stems:
            stem = ring_stems[ring]
        elif ring is None and parent is not None and _continues_a_pipe(section):
            stem = parent
        else:
            stem = Stem([], parent, ring)
            stems.append(stem)
            if parent is not None:
                parent.children.append(stem)
            if ring is not None:
                ring_stems[ring] = stem
        stem.sections.append(section)
        stem_of[section] = stem
    for stem in stems:
        _list_options(stem)
    return stems


def _continues_a_pipe(section: Section) -> bool:
    parent = section.parent
    whole = section.pipes[0].part_of if section.pipes else None
    if whole is None:
        return False
    while parent is not None and not parent.pipes:
        parent = parent.parent
    return parent is not None and parent.pipes[-1].part_of == whole


def _list_options(stem: Stem) -> None:
    free = [section for section in stem.sections if not section.is_imposed]
    piped = [section for section in free if section.pipes]
    if piped or len(free) == len(stem.sections):
        stem.pipe_range = (piped or free)[0].pipe_range
        stem.bores_mm = _bores_mm(stem.pipe_range.id)
    else:
        stem.pipe_range = stem.sections[0].pipe_range
        stem.bores_mm = (max((s.imposed.inner_mm for s in stem.sections if s.imposed), default=0.0),)


def meet_limits(stems: list[Stem], limits: Limits, losses: Losses) -> None:
    """Choose for each stem the smallest size that meets its limits and is no smaller than what it feeds."""
    for stem in stems:
        while True:
            if stem.ring is not None:
                stem.take(stem.least, losses)
            needed = stem.option_for(_least_bore_mm(stem, limits))
            # A ring's flows move with its size, so it climbs one size at a time.
            if stem.ring is None or needed <= stem.least:
                stem.least = stem.chosen = max(needed, stem.least)
                break
            stem.least += 1
    keep_feeders_larger(stems)


def _least_bore_mm(stem: Stem, limits: Limits) -> float:
    bore_mm = 0.0
    for section in stem.sections:
        if section.pipes:
            section.limits = limits.of(section)
            if not section.is_imposed:
                bore_mm = max(bore_mm, section.limits[0].bore_mm)
    return bore_mm


def keep_feeders_larger(stems: list[Stem]) -> None:
    for stem in reversed(stems):
        if (feeding := stem.feeding_option()) > stem.chosen:
            stem.chosen, stem.cause = feeding, "downstream"


def settle(stems: list[Stem], limits: Limits, losses: Losses, imposed_by: str) -> None:
    """Give every section its chosen size, and name what governed it."""
    for stem in stems:
        stem.take(stem.chosen, losses)
        if stem.ring is not None:
            _least_bore_mm(stem, limits)
        for section in stem.sections:
            section.governed_by = _governor(stem, section, imposed_by)


def _governor(stem: Stem, section: Section, imposed_by: str) -> str | None:
    if section.is_imposed:
        return imposed_by
    if not section.limits:
        return None
    if stem.chosen > stem.least:
        return stem.cause
    if stem.option_for(section.limits[0].bore_mm) < stem.chosen:
        return "ring" if section.in_ring else "same_pipe"
    return section.limits[0].id
