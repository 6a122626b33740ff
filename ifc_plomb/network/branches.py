"""A supply tree seen as branches: what each one serves, and what is fitted on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from ifc_plomb.network.elements import Element
from ifc_plomb.network.model import Network
from ifc_plomb.network.tree import Forest
from ifc_plomb.terms import Kind, Medium, Role

_SERVED_ROLES = (Role.FIXTURE, Role.HEATER, Role.TANK)


def leading_to(forest: Forest, ends: Iterable[str]) -> set[str]:
    """`ends`, and everything on the way to them from the roots."""
    found: set[str] = set()
    for end in ends:
        node = end if end in forest else None
        while node is not None and node not in found:
            found.add(node)
            node = forest.parent[node]
    return found


def roots_of(forest: Forest) -> dict[str, str]:
    """The root that each element hangs from."""
    roots: dict[str, str] = {}
    for node in forest.order:
        parent = forest.parent[node]
        roots[node] = node if parent is None else roots[parent]
    return roots


def loose_ends(network: Network, forest: Forest, medium: Medium) -> list[str]:
    """The elements with a joint that the tree leaves out: a ring, a bypass, a second link to a fixture."""
    neighbours = dict(network.graphs[medium].adjacency())
    return [
        node
        for node, parent in forest.parent.items()
        if len(neighbours[node]) > len(forest.children[node]) + (parent is not None)
    ]


def loop_starts(hot: Forest, returns: Forest) -> list[str]:
    """The elements where a return leaves the hot supply."""
    return [node for node in returns.order if returns.parent[node] is not None and node in hot]


@dataclass(slots=True, eq=False)
class Branch:
    """A run from one fork to the next, or to its end. A stub that serves nothing makes no fork."""

    parent: Branch | None
    elements: list[Element] = field(default_factory=list)
    stubs: list[Element] = field(default_factory=list)
    children: list[Branch] = field(default_factory=list)
    dwellings: set[str | None] = field(default_factory=set)
    """Those it serves, None being the common parts. It stops growing at two, which means many."""
    storeys: set[str] = field(default_factory=set)
    """Those it serves, likewise."""

    @property
    def enters_dwelling(self) -> bool:
        """It leaves the common pipework for a single dwelling."""
        shared_before = self.parent is not None and len(self.parent.dwellings) > 1
        return shared_before and len(self.dwellings) == 1 and None not in self.dwellings

    def upwards(self) -> Iterator[Branch]:
        branch: Branch | None = self
        while branch is not None:
            yield branch
            branch = branch.parent

    def has(self, kinds: Iterable[Kind]) -> bool:
        return not {element.kind for element in self.elements}.isdisjoint(kinds)

    def take_in(self, other: Branch) -> None:
        if len(self.dwellings) < 2:
            self.dwellings |= other.dwellings
        if len(self.storeys) < 2:
            self.storeys |= other.storeys


@dataclass(slots=True, eq=False)
class Branches:
    """`listed` has every parent before its children."""

    forest: Forest
    live: set[str]
    """The elements through which water goes somewhere."""
    listed: list[Branch] = field(default_factory=list)
    of: dict[str, Branch] = field(default_factory=dict)
    """The branch that an element is in, or is a stub of."""


def supply_branches(network: Network, forests: Mapping[Medium, Forest]) -> dict[Medium, Branches]:
    """Cold and hot. A heater's cold branch serves what its hot water serves."""
    hot = _split(network, forests.get(Medium.HOT_WATER) or Forest(), Medium.HOT_WATER, {})
    heaters = {root: hot.of[root] for root in hot.forest.roots}
    cold = _split(network, forests.get(Medium.COLD_WATER) or Forest(), Medium.COLD_WATER, heaters)
    return {Medium.COLD_WATER: cold, Medium.HOT_WATER: hot}


def _split(network: Network, forest: Forest, medium: Medium, beyond: Mapping[str, Branch]) -> Branches:
    elements = network.elements
    onward = Medium.HOT_WATER if medium is Medium.COLD_WATER else Medium.HOT_WATER_RETURN
    ends = [node for node in forest.order if elements[node].role in _SERVED_ROLES]
    ends += network.graphs[onward]
    ends += [link.element_id for link in network.foreign_links]
    on_rings = {node for chord in forest.chords for node in chord}
    ends += on_rings
    branches = Branches(forest, leading_to(forest, ends))
    live = branches.live
    forks = on_rings | {
        node
        for node, children in forest.children.items()
        if len(children) > 1 and sum(child in live for child in children) > 1
    }
    for node in forest.order:
        parent, element = forest.parent[node], elements[node]
        branch = None if parent is None else branches.of[parent]
        if branch is None or (parent in forks and node in live):
            branch = Branch(branch)
            branches.listed.append(branch)
        branches.of[node] = branch
        (branch.elements if node in live else branch.stubs).append(element)
        if element.role is Role.FIXTURE:
            branch.dwellings.add(element.dwelling)
            branch.storeys.update([element.storey.name] if element.storey else [])
        elif node in beyond:
            branch.take_in(beyond[node])
    _gather(branches)
    _adopt_inlets(network, branches)
    return branches


def _gather(branches: Branches) -> None:
    """Each branch serves what its children serve, and each part of a ring what the whole ring does."""
    for branch in reversed(branches.listed):
        if branch.parent is not None:
            branch.parent.children.append(branch)
            branch.parent.take_in(branch)
    for chord in branches.forest.chords:
        one_way, other_way = (set(branches.of[node].upwards()) for node in chord)
        ring, whole = one_way ^ other_way, Branch(None)
        for branch in ring:
            whole.take_in(branch)
        for branch in ring:
            branch.take_in(whole)


def _adopt_inlets(network: Network, branches: Branches) -> None:
    """The pipe that brings water to a source meter or tank looks like a stub, and is none."""
    forest = branches.forest
    for root in forest.roots:
        if network.elements[root].role in (Role.METER, Role.TANK):
            tops = [child for child in forest.children[root] if child not in branches.live]
            inlet = {node for top in tops for node in forest.below(top)}
            branch = branches.of[root]
            branch.elements[1:1] = [element for element in branch.stubs if element.id in inlet]
            branch.stubs = [element for element in branch.stubs if element.id not in inlet]
            branches.live |= inlet
