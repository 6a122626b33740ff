"""The order in which loose parts become a network."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from ifc_plomb.network.assembly import merging, refining, seating, serving
from ifc_plomb.network.assembly.draft import Joint, Part
from ifc_plomb.network.assembly.linker import Linker
from ifc_plomb.network.assembly.media import Services, infer_services
from ifc_plomb.network.assembly.sides import join_sides
from ifc_plomb.network.assembly.touching import join_touching


@dataclass(frozen=True, slots=True)
class LinkRules:
    tolerance_m: float
    reach_m: float
    added: Collection[tuple[str, str]] = ()
    cut: Collection[tuple[str, str]] = ()
    sources: Collection[str] = ()


@dataclass(slots=True)
class Assembly:
    """The parts that belong in the network, and all that was done to them that a user should hear of."""

    parts: list[Part] = field(default_factory=list)
    services: Services = field(default_factory=Services)
    left: list[tuple[Part, str]] = field(default_factory=list)
    repeated_ids: list[Part] = field(default_factory=list)
    guessed_lengths: list[Part] = field(default_factory=list)
    guessed_heaters: list[Part] = field(default_factory=list)
    false_joints: list[Joint] = field(default_factory=list)
    pieces: list[tuple[Part, Part]] = field(default_factory=list)
    twins: list[tuple[Part, Part]] = field(default_factory=list)


def assemble(parts: list[Part], rules: LinkRules) -> Assembly:
    done = Assembly()
    parts = merging.merge_repeated(parts)
    done.repeated_ids = _make_ids_unique(parts)
    kept_apart = {frozenset(pair) for pair in rules.cut}
    seating.drop_repeats(parts)
    _add_links(parts, rules.added)
    done.guessed_lengths = seating.draw_missing_axes(parts)
    _cut_links(parts, kept_apart)
    done.false_joints = seating.seat_joints(parts)
    seating.drop_triangles(parts)
    leaps = seating.set_leaps_aside(parts)

    linker = Linker(parts, rules.tolerance_m, kept_apart)
    tips = join_touching(linker)
    join_sides(linker, tips)
    serving.join_equipment(linker, tips)
    seating.restore_leaps(leaps)
    refining.drop_tank_trim(parts)

    refining.settle_taps(parts)
    merged = merging.merge_pieces(parts)
    merged += merging.merge_twins(_without(parts, merged))
    parts = linker.parts = _without(parts, merged)
    for whole, piece in merged:
        is_twin = whole.element.origins[0].file_index != piece.element.origins[0].file_index
        (done.twins if is_twin else done.pieces).append((whole, piece))
    serving.join_by_reach(linker, tips, rules.reach_m, rules.sources)

    done.services = infer_services(parts)
    done.guessed_heaters = refining.settle_strangers(parts, done.services)
    for part in parts:
        if reason := refining.reason_to_leave(part, done.services):
            done.left.append((part, reason))
        else:
            refining.refine(part, done.services)
            done.parts.append(part)
    return done


def _without(parts: list[Part], merged: list[tuple[Part, Part]]) -> list[Part]:
    gone = {piece for _, piece in merged}
    return [part for part in parts if part not in gone] if gone else parts


def _make_ids_unique(parts: list[Part]) -> list[Part]:
    counts = Counter([part.element.global_id for part in parts])
    if len(counts) == len(parts) and "" not in counts:
        return []
    repeated = [part for part in parts if counts[part.element.global_id] > 1 or not part.element.global_id]
    seen: Counter[str] = Counter()
    for part in sorted(repeated, key=lambda part: (part.element.name, part.element.position_m or ())):
        global_id = part.element.global_id
        seen[global_id] += 1
        if seen[global_id] > 1 or not global_id:
            part.element.id = f"{global_id}#{seen[global_id]}"
    return repeated


def _add_links(parts: list[Part], pairs: Collection[tuple[str, str]]) -> None:
    by_id = {part.element.id: part for part in parts} if pairs else {}
    for first_id, second_id in pairs:
        first, second = by_id.get(first_id), by_id.get(second_id)
        if first and second and first is not second and second not in first.neighbours():
            Joint(first, second, is_ordered=True).attach()


def _cut_links(parts: list[Part], pairs: set[frozenset[str]]) -> None:
    for part in parts if pairs else ():
        for joint in list(part.joints):
            if frozenset((joint.first.element.global_id, joint.second.element.global_id)) in pairs:
                joint.detach()
