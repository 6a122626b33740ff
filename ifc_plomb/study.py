"""The shared state of one run, which each stage reads and adds to."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ifc_plomb.network.branches import Branches, supply_branches
from ifc_plomb.network.elements import Element
from ifc_plomb.network.model import Network
from ifc_plomb.network.tree import Forest
from ifc_plomb.norms.ranges import PipeRange, PipeSize
from ifc_plomb.norms.supply import SupplyNorm
from ifc_plomb.norms.tables import Table
from ifc_plomb.results.base import Citation, Finding
from ifc_plomb.results.elements import ElementResult, FittingResult, FixtureResult, InlineResult, PipeResult
from ifc_plomb.results.result import Result
from ifc_plomb.settings.prices import PriceList, read_prices
from ifc_plomb.settings.project import Settings
from ifc_plomb.terms import Medium, Mode, Role, Severity, Status


@dataclass(slots=True, eq=False)
class Study:
    """Element results are keyed by element id. Each starts as not sized, until a stage judges it."""

    network: Network
    settings: Settings
    result: Result
    prices: PriceList | None = field(init=False)
    pipes: dict[str, PipeResult] = field(default_factory=dict)
    fittings: dict[str, FittingResult] = field(default_factory=dict)
    fixtures: dict[str, FixtureResult] = field(default_factory=dict)
    forests: dict[Medium, Forest] = field(default_factory=dict)
    """Each medium as its stage oriented it. Hot water starts at the heaters."""

    _branches: dict[Medium, Branches] | None = None

    def __post_init__(self) -> None:
        self.prices = read_prices(self.settings.prices) if self.settings.prices else None
        elements = self.network.elements
        for element in self.network.with_role(Role.FIXTURE):
            self.fixtures[element.id] = FixtureResult(
                kind=element.kind, dwelling=element.dwelling, **_identity(element)
            )
        for medium, graph in self.network.graphs.items():
            for element_id in graph:
                element = elements[element_id]
                if element.role is Role.PIPE:
                    self.pipes[element_id] = _blank_pipe(element, medium)
                elif element.role is not Role.FIXTURE and element_id not in self.fittings:
                    self.fittings[element_id] = FittingResult(
                        medium=medium, role=element.role, kind=element.kind, **_identity(element)
                    )

    @property
    def supply_branches(self) -> dict[Medium, Branches]:
        """For the stages that follow the supply."""
        if self._branches is None:
            self._branches = supply_branches(self.network, self.forests)
        return self._branches

    @property
    def imposed_by(self) -> str:
        """The `governed_by` of a size that is not ours to choose."""
        return "as_drawn" if self.result.mode is Mode.CHECK else "fixed"

    def water_temperatures_c(self, norm: SupplyNorm) -> dict[Medium, float]:
        """The project's own, or else the norm's."""
        supply = self.settings.supply
        return {
            Medium.COLD_WATER: supply.cold_temperature_c or norm.friction.cold_c,
            Medium.HOT_WATER: supply.hot_temperature_c or norm.friction.hot_c,
        }

    def inline(self, element_id: str) -> InlineResult | None:
        return self.pipes.get(element_id) or self.fittings.get(element_id)

    def cite(self, title: str, table: Table) -> Citation:
        """Record that the result rests on `table`."""
        citation = Citation(title, table.source, table.verified)
        if citation not in self.result.citations:
            self.result.citations.append(citation)
        return citation

    def report(
        self,
        rule: str,
        severity: Severity,
        message: str,
        element_ids: Iterable[str] = (),
        *,
        remedy: str | None = None,
        source: str | None = None,
        incomplete: bool = False,
    ) -> Finding:
        """Add a finding about some elements; the first of them says where it is."""
        elements = [self.network.elements[element_id] for element_id in element_ids]
        finding = Finding(
            rule=rule,
            severity=severity,
            message=message,
            global_ids=list(dict.fromkeys(e.global_id for e in elements if e.global_id)),
            remedy=remedy,
            source=source,
            storey=next((e.storey.name for e in elements if e.storey), None),
            incomplete=incomplete,
        )
        self.result.findings.append(finding)
        return finding


def give_size(result: InlineResult, pipe_range: PipeRange, size: PipeSize) -> None:
    result.material = pipe_range.id
    result.size = size.label
    result.nominal_diameter_mm = size.nominal_mm
    result.outer_diameter_mm = size.outer_mm
    result.inner_diameter_mm = size.inner_mm


def judge(result: ElementResult, status: Status, reason: str | None = None) -> None:
    """Set a status, unless an earlier stage gave a worse one with its reason."""
    if result.status is Status.FAIL:
        return
    if result.status is Status.NOT_SIZED and result.reason is not None and status is not Status.FAIL:
        return
    result.status, result.reason = status, reason


def _identity(element: Element) -> dict[str, Any]:
    return {
        "global_id": element.global_id,
        "name": element.name or element.type_name,
        "storey": element.storey.name if element.storey else None,
        "space": element.space.name if element.space else None,
        "origins": element.origins,
        "position_m": element.position_m,
        "bounds_m": element.bounds_m,
    }


def _blank_pipe(element: Element, medium: Medium) -> PipeResult:
    drawn_m = element.drawn and element.drawn.width_m
    return PipeResult(
        medium=medium,
        system=element.system or None,
        length_m=element.length_m,
        axis_m=element.axis_m,
        drawn_diameter_mm=round(drawn_m * 1000, 2) if drawn_m else None,
        **_identity(element),
    )
