"""Exports that we did not make. The counts were read off each file's own list of objects."""

from collections import Counter

import pytest
from pytest import approx

from ifc_plomb.ifc.load import load_models
from ifc_plomb.ifc.reading.survey import Mappings, Survey
from ifc_plomb.network.assembly.assemble import LinkRules, assemble
from ifc_plomb.network.assembly.draft import joints_of
from ifc_plomb.settings.model import ModelSettings
from ifc_plomb.terms import Medium, Role
from tests.reading.support import joints, kinds, pipe_length_m, read, without_ports

RE1 = {"wc": 1, "sink": 1, "washbasin": 1, "bath": 1, "shower": 1, "washing_machine": 1}


@pytest.fixture
def export(shared):
    return lambda name: shared / "models" / f"{name}.ifc"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("revit2026-re1-arch", RE1),
        ("revit2026-re1-arch-ifc4x3", RE1),
        ("revit2020-nl-arch", {"shower": 15, "wc": 3, "washbasin": 4}),
        ("archicad11-de-fzk-haus", {"bath": 1, "shower": 1, "wc": 1, "washbasin": 2}),
        (
            "blenderbim-house-fixtures",
            {"bath": 1, "shower": 1, "wc": 1, "washbasin": 1, "washing_machine": 1},
        ),
        ("cobie-duplex-handover", {"bath": 2, "shower": 2, "wc": 4, "washbasin": 6, "sink": 2}),
        ("revit2011-office-arch-accessories", {}),
        ("revit2015-de-eneff-dhw", {"sink": 1}),
        ("bonsai-domestic-hot-water", {"bath": 1, "washbasin": 1}),
        ("arkey-nl-riolering", {"washing_machine": 1, "washbasin": 1, "wc": 1}),
    ],
)
def test_fixture_counts(export, name, expected):
    assert kinds(read(export(name))[0]) == expected


@pytest.mark.parametrize(
    "name", ["luartx-de-heating", "ddscad-de-heating-electrical", "revit2026-re1-mechanical"]
)
def test_other_trades_are_left_alone(export, name):
    network, findings = read(export(name))
    assert not network.with_role(Role.PIPE)
    assert findings["network.no_plumbing"].incomplete


def test_lengths_from_the_tank_of_the_demo(export):
    network, _ = read(export("revit2024-pt-hydro-demo"))
    (tank,) = network.with_role(Role.TANK)
    lengths_m = {f.kind: pipe_length_m(network, tank, f) for f in network.with_role(Role.FIXTURE)}
    assert lengths_m == approx({"shower": 4.91, "washbasin": 3.62, "wc": 3.87}, abs=0.005)


@pytest.mark.parametrize(
    "name", ["revit2024-pt-hydro-demo", "revit2026-re1-plumbing", "revit2015-de-eneff-dhw"]
)
def test_geometry_finds_the_joints_that_the_ports_state(export, name):
    assert joints(read(without_ports(export(name)))[0]) == joints(read(export(name))[0])


def parts_of(path):
    return list(Survey(load_models([path])[0], 0, Mappings.of(ModelSettings())).parts.values())


def pairs(parts):
    return {frozenset((j.first.element.global_id, j.second.element.global_id)) for j in joints_of(parts)}


def test_geometry_finds_all_228_joints_of_a_heating_network_and_no_other(export):
    stated, parts = (
        pairs(parts_of(export("luartx-de-heating"))),
        parts_of(export("luartx-de-heating-noports")),
    )
    assemble(parts, LinkRules(0.05, 0.75))
    assert len(stated) == 228
    assert pairs(parts) == stated


def test_ports_that_skip_the_pipes_give_way_to_geometry(export):
    parts = parts_of(export("ddscad-de-heating-electrical"))
    assemble(parts, LinkRules(0.05, 0.75))
    degrees = {(part.element.kind, len(part.joints)) for part in parts if part.element.role is Role.FITTING}
    assert degrees == {("elbow", 2), ("tee", 3)}


@pytest.mark.parametrize("order", [1, -1])
def test_the_architect_and_the_plumber_make_one_dwelling_with_its_wc_served(export, order):
    network, findings = read(*[export("revit2026-re1-arch"), export("revit2026-re1-plumbing")][::order])
    fixtures = network.with_role(Role.FIXTURE)
    assert kinds(network) == RE1
    assert len({fixture.dwelling for fixture in fixtures} - {None}) == 1
    assert all({Medium.COLD_WATER, Medium.WASTE} <= set(network.media_of(f.id)) for f in fixtures)
    assert "network.unserved_fixture" not in findings


def test_zones_make_the_two_flats_of_the_duplex(export):
    fixtures = read(export("cobie-duplex-handover"))[0].with_role(Role.FIXTURE)
    assert Counter(fixture.dwelling for fixture in fixtures) == {"Apartment A": 8, "Apartment B": 8}


def test_drains_without_geometry_or_systems(export):
    network, _ = read(export("arkey-nl-riolering"))
    pipes = network.with_role(Role.PIPE)
    assert all(pipe.id in network.graphs[Medium.WASTE] for pipe in pipes)
    assert {pipe.name: pipe.length_m for pipe in pipes} == approx({"A": 6, "B": 5, "C": 4, "D": 3, "E": 2})
