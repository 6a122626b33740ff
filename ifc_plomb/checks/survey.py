"""What every rule is given, and how it answers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from ifc_plomb.checks.catalogue import switched_off
from ifc_plomb.network.branches import Branch
from ifc_plomb.network.elements import Element
from ifc_plomb.norms.hot_water import load_hot_water_rules
from ifc_plomb.norms.installation import load_installation_rules
from ifc_plomb.norms.supply import SupplyNorm
from ifc_plomb.norms.tables import Table
from ifc_plomb.study import Study, judge
from ifc_plomb.terms import Kind, Medium, Role, Severity, Status
from ifc_plomb.text import Text, join

DRINKING_MEDIA = (Medium.COLD_WATER, Medium.HOT_WATER, Medium.HOT_WATER_RETURN)
SHUT_OFF_KINDS = frozenset({Kind.SHUT_OFF_VALVE, Kind.GLOBE_VALVE, Kind.SAFETY_GROUP})

_NO_VALVES = Text("the model shows no such valves", "la maquette ne représente pas cette robinetterie")
_UNTOLD = Text("the kind of a valve is not known", "la nature d'une vanne n'est pas connue")


class Rule(NamedTuple):
    id: str
    title: Text
    table: Table


class Survey:
    def __init__(self, study: Study, norm: SupplyNorm) -> None:
        self.study = study
        self.elements = study.network.elements
        self.rules = load_installation_rules()
        self.hot_rules = load_hot_water_rules(norm.hot_water_rules)
        self.hot_c = study.water_temperatures_c(norm)[Medium.HOT_WATER]
        self.branches = study.supply_branches
        self.cold = self.branches[Medium.COLD_WATER]
        self.hot = self.branches[Medium.HOT_WATER]
        self.valve_kinds = {
            element.kind
            for tree in self.branches.values()
            for node in tree.forest.order
            if (element := self.elements[node]).role is Role.VALVE
        }
        self._cold_fed: defaultdict[Role, list[Element]] = defaultdict(list)
        for element in map(self.elements.__getitem__, self.cold.forest.order):
            self._cold_fed[element.role].append(element)
        self._unanswered: defaultdict[Text, list[str]] = defaultdict(list)

    def all_branches(self) -> Iterator[Branch]:
        for tree in self.branches.values():
            yield from tree.listed

    def cold_fed(self, role: Role) -> list[Element]:
        """The heaters, meters or the like that cold water reaches."""
        return list(self._cold_fed.get(role, ()))

    def broken(
        self, rule: Rule, severity: Severity, message: Text, element_ids: Collection[str], remedy: Text
    ) -> None:
        """Record that a rule was applied, and the elements that break it, if any."""
        if switched_off(self.study, rule.id) is not None:
            return
        self.study.cite(rule.title, rule.table)
        if not element_ids:
            return
        self.study.report(rule.id, severity, message, element_ids, remedy=remedy, source=rule.table.source)
        for element_id in element_ids if severity is Severity.ERROR else ():
            if result := self.study.inline(element_id) or self.study.fixtures.get(element_id):
                judge(result, Status.FAIL, message)

    def valve_missing(
        self, rule: Rule, message: Text, places: Iterable[tuple[Element, Branch]], remedy: Text
    ) -> None:
        """`places` lack a valve on their branch. That may be the drawing's doing, so it is never an error."""
        lacking = []
        for element, branch in places:
            if any(
                e.role is Role.VALVE and e.kind is Kind.UNKNOWN for e in (*branch.elements, *branch.stubs)
            ):
                self.cannot_check(rule, _UNTOLD)
            else:
                lacking.append(element.id)
        self.broken(rule, Severity.WARNING, message, lacking, remedy)

    def draws(self, rule: Rule, kinds: Iterable[Kind] | None = None) -> bool:
        """Whether the model goes down to such valves, or to any. If not, the rule cannot be checked."""
        known = self.valve_kinds - {Kind.UNKNOWN, Kind.MIXING_VALVE}
        if known if kinds is None else known.intersection(kinds):
            return True
        self.cannot_check(rule, _UNTOLD if Kind.UNKNOWN in self.valve_kinds else _NO_VALVES)
        return False

    def cannot_check(self, rule: Rule, because: Text) -> None:
        if switched_off(self.study, rule.id) is None and rule.id not in self._unanswered[because]:
            self._unanswered[because].append(rule.id)

    def report_unanswered(self) -> None:
        parts = [
            Text(f"{', '.join(rules)}, as {because}", f"{', '.join(rules)}, car {because.fr}")
            for because, rules in self._unanswered.items()
        ]
        if parts:
            listed = join("; ", parts)
            self.study.report(
                "install.not_checked",
                Severity.INFO,
                Text(
                    f"Some installation rules cannot be checked: {listed}.",
                    f"Des règles d'installation ne peuvent pas être vérifiées : {listed.fr}.",
                ),
                remedy=Text(
                    "Check them on the drawings, or add what is missing to the model.",
                    "Vérifiez-les sur les plans, ou complétez la maquette.",
                ),
            )
