"""From opened models to one network."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.reading import faults
from ifc_plomb.ifc.reading.assumptions import (
    assumed_accessories,
    assumed_dwellings,
    assumed_metres,
    assumptions,
    inferred_joints,
)
from ifc_plomb.ifc.reading.doubles import double_basins
from ifc_plomb.ifc.reading.doubts import doubt_systems
from ifc_plomb.ifc.reading.dwellings import assign_dwellings, chosen_dwelling
from ifc_plomb.ifc.reading.names import NameMap
from ifc_plomb.ifc.reading.relations import attribute
from ifc_plomb.ifc.reading.spatial import Places
from ifc_plomb.ifc.reading.survey import Mappings, Survey
from ifc_plomb.network.assembly.assemble import LinkRules, assemble
from ifc_plomb.network.assembly.draft import Part
from ifc_plomb.network.assembly.graphs import GraphBuilder
from ifc_plomb.network.model import Network
from ifc_plomb.results.base import Finding
from ifc_plomb.settings.model import ModelSettings
from ifc_plomb.settings.project import Settings
from ifc_plomb.terms import Origin, Role


def read_network(models: Sequence[ModelFile], settings: Settings) -> tuple[Network, list[Finding]]:
    """The plumbing of all `models` as one building, and what was assumed or found wrong in reading it."""
    chosen = settings.model
    mappings = Mappings.of(chosen)
    surveys = [Survey(model, index, mappings) for index, model in enumerate(models)]
    places = Places(surveys)
    parts = [part for survey in surveys for part in survey.parts.values()]
    for part in parts:
        places.set_stated_place(part.element)
    rules = LinkRules(
        chosen.link_tolerance_m, chosen.fixture_reach_m, chosen.add_links, chosen.cut_links, settings.sources
    )
    doubt_systems(parts, set(chosen.media.values()))
    done = assemble(parts, rules)

    network = _building(surveys, places)
    network.ignored.update(reason for part, reason in done.left if not part.foreign)
    for part in done.parts:
        places.complete_place(part.element)
    findings = list(_assign_dwellings(network, done.parts, places, surveys, chosen))
    GraphBuilder(network, done.services).build(done.parts)

    inferred = inferred_joints(done)
    network.inferred_links = [(j.first.element, j.second.element, j.gap_m or 0.0) for j in inferred]
    findings += assumptions(done, inferred)
    findings += double_basins(network, settings.fixtures)
    findings += [
        assumed_metres(m.name) for m, s in zip(models, surveys, strict=True) if not s.units.states_length
    ]
    if accessories := [element for survey in surveys for element in survey.accessories]:
        findings.append(assumed_accessories(accessories))
    findings += faults.network_faults(network, settings.sources)
    self_joined = [part for survey in surveys for part in survey.self_joined]
    malformed = [s.parts[key] for s in surveys for key in s.shapes.malformed if key in s.parts]
    findings += faults.data_faults(done, self_joined, malformed)
    findings += faults.files_apart([model.name for model in models], done.parts)
    findings += _unmatched(mappings, chosen, surveys, parts)
    if not any(part.element.role in (Role.PIPE, Role.FIXTURE) for part in done.parts):
        walls = sum(len(survey.ifc.by_type("IfcWall")) for survey in surveys)
        findings.append(faults.no_plumbing(network.ignored + Counter(walls=walls, spaces=len(places.spaces))))
    # Parts and joints point at each other: undone, their memory serves the sizing at once.
    for part in parts:
        part.joints.clear()
    return network, findings


def _building(surveys: list[Survey], places: Places) -> Network:
    network = Network(storeys=places.storeys, spaces=places.spaces)
    for survey in surveys:
        network.ignored.update(survey.ignored)
        projects, buildings = (survey.ifc.by_type(ifc_class) for ifc_class in ("IfcProject", "IfcBuilding"))
        for holder in (*buildings, *projects)[:1]:
            network.building_origins += (Origin(survey.file_index, holder.id()),)
            network.building_global_id = network.building_global_id or attribute(holder, "GlobalId")
        names = (attribute(entity, "Name") for entity in (*buildings[:1], *projects[:1]))
        network.name = network.name or next((name for name in names if name), "")
    return network


def _assign_dwellings(
    network: Network, parts: list[Part], places: Places, surveys: list[Survey], settings: ModelSettings
) -> Iterator[Finding]:
    members = {member: name for name, listed in settings.dwellings.items() for member in listed}
    chosen = NameMap("model.dwellings", members)
    if members:
        for space in places.spaces:
            space.dwelling = chosen_dwelling(chosen, space)
    elif basis := assign_dwellings(places, surveys, network.name):
        yield assumed_dwellings(places.spaces, basis)
    for element in (part.element for part in parts):
        if members:
            element.dwelling = chosen_dwelling(chosen, element, element.space)
        elif element.space and not element.dwelling:
            element.dwelling = element.space.dwelling
    if unused := chosen.unused():
        yield faults.unmatched_setting(chosen.setting, unused)


def _unmatched(
    mappings: Mappings, settings: ModelSettings, surveys: list[Survey], parts: list[Part]
) -> Iterator[Finding]:
    unused = {
        m.setting: m.unused() for m in (mappings.kinds, mappings.media, mappings.ignore, mappings.lengths)
    }
    if settings.add_links or settings.cut_links:
        known = {part.element.global_id for part in parts}
        for setting, pairs in (
            ("model.add_links", settings.add_links),
            ("model.cut_links", settings.cut_links),
        ):
            unused[setting] = [global_id for pair in pairs for global_id in pair if global_id not in known]
    if settings.length_property and not any(survey.properties.found_length_property for survey in surveys):
        unused["model.length_property"] = [settings.length_property]
    return (faults.unmatched_setting(setting, keys) for setting, keys in unused.items() if keys)
