"""What is joined, by ports and by geometry, and what must stay apart."""

from itertools import combinations

import networkx as nx
import pytest
from pytest import approx

from ifc_plomb.terms import Medium, Role
from tests.reading.raw import Raw
from tests.reading.support import are_joined, kinds, pipe_length_m, read


@pytest.fixture
def raw():
    return Raw()


@pytest.mark.parametrize(
    ("start", "end", "system", "expected"),
    [
        pytest.param((2, 0, 0), (4, 0, 0), "EF", True, id="in line"),
        pytest.param((2.03, 0, 0), (4, 0, 0), "EF", True, id="in line with a gap"),
        pytest.param((2, 0, 0), (2, 0, 2), "EF", True, id="at a corner"),
        pytest.param((1, 0.011, 0), (1, 2, 0), "EF", True, id="on the wall of the side"),
        pytest.param((1, 0, 0), (2, 1, 0), "EF", True, id="on the side at 45 degrees"),
        pytest.param((2.3, 0, 0), (4, 0, 0), "EF", False, id="too far"),
        pytest.param((2, 0, 0), (4, 0, 0), "ECS", False, id="another medium"),
        pytest.param((1, 0, 0), (1, 2, 0), "Chauffage", False, id="another trade"),
        pytest.param((1, -1, 0), (1, 1, 0), "EF", False, id="crossing"),
        pytest.param((1, 0.01, 0.03), (1, -1, 0.03), "EF", False, id="ending just above"),
        pytest.param((0, 0.03, 0), (2, 0.03, 0), "EF", False, id="side by side"),
        pytest.param((2, 0.03, 0), (4, 0.03, 0), "EF", False, id="staggered"),
    ],
)
def test_two_pipes(raw, start, end, system, expected):
    main, other = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe(start, end, system)
    network, findings = read(raw.ifc)
    assert bool(are_joined(network, main, other)) is expected
    assert any(rule.startswith("assumed.link") for rule in findings) is expected


def test_a_gap_is_reported_and_the_tolerance_is_a_setting(raw):
    first, second = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe((2.08, 0, 0), (4, 0, 0))
    assert not are_joined(read(raw.ifc)[0], first, second)
    network, findings = read(raw.ifc, link_tolerance="10 cm")
    assert are_joined(network, first, second)
    assert [gap_m for *_, gap_m in network.inferred_links] == [approx(0.08)]
    assert "80 mm" in findings["assumed.link_gap"].message


def test_settings_add_and_cut_links(raw):
    first, second, far = (raw.pipe((x, 0, 0), (x + 2, 0, 0)) for x in (0, 2, 9))
    raw.connect(first, second, (2, 0, 0))
    network, findings = read(
        raw.ifc,
        cut_links=[(second.global_id, first.global_id)],
        add_links=[(second.global_id, far.global_id), ("x", "y")],
    )
    assert not are_joined(network, first, second)
    assert are_joined(network, second, far)
    assert "model.add_links" in findings["settings.unmatched"].message


def test_a_pipe_is_cut_where_others_end_on_its_side(raw):
    meter = raw.fixture("Compteur", (-0.1, 0, 0), (0.2, 0.1, 0.1), "IfcFlowMeter")
    main = raw.pipe((0, 0, 0), (10, 0, 0))
    basins = []
    for x in (7, 3):
        raw.pipe((x, 0, 0), (x, 0, 1))
        basins.append(raw.fixture("Lavabo", (x, 0, 1.1)))
    network, _ = read(raw.ifc)
    assert [pipe_length_m(network, meter, basin) for basin in basins] == approx([8, 4])
    assert [e.length_m for e in network.elements.values() if e.part_of == main.global_id] == approx([3, 4, 3])
    assert kinds(network, Role.FITTING) == {"tee": 2}


def test_three_ends_at_one_point_make_a_tee(raw):
    pipes = [raw.pipe((0, 0, 0), end) for end in ((2, 0, 0), (-2, 0, 0), (0, 2, 0))]
    network, _ = read(raw.ifc)
    (tee,) = network.with_role(Role.FITTING)
    assert set(network.graphs[Medium.COLD_WATER][tee.id]) == {pipe.global_id for pipe in pipes}


@pytest.mark.parametrize("shape", ["block", "placement"])
def test_a_fitting_without_mouths_joins_the_ends_around_it(raw, shape):
    pipes = [raw.pipe((0.02 * x, 0.02 * y, 0), (x, y, 0)) for x, y in ((1, 0), (-1, 0), (0, 1))]
    tee = raw.product(
        "IfcPipeFitting", "R1", *([raw.block((0, 0, 0), (0.04,) * 3)] if shape == "block" else [])
    )
    network, _ = read(raw.ifc)
    assert set(network.graphs[Medium.COLD_WATER][tee.global_id]) == {pipe.global_id for pipe in pipes}
    assert network.elements[tee.global_id].kind == "tee"


def test_a_valve_that_lies_on_an_uncut_pipe_is_in_line(raw):
    raw.pipe((0, 0, 0), (4, 0, 0))
    valve = raw.product("IfcValve", "Vanne d'arrêt", raw.cylinder((0.95, 0, 0), (1.05, 0, 0), 0.04))
    network, _ = read(raw.ifc)
    sides = [network.elements[node].length_m for node in network.graphs[Medium.COLD_WATER][valve.global_id]]
    assert sorted(sides) == approx([1, 3])


def test_a_fixture_near_a_free_end_is_served_by_it(raw):
    main = raw.pipe((0, 0, 0.5), (5, 0, 0.5))
    near, far = raw.fixture("WC", (5.5, 0, 0.4)), raw.fixture("Lavabo", (2, 3, 0.8))
    network, findings = read(raw.ifc)
    assert are_joined(network, main, near)
    assert "300 mm" in findings["assumed.fixture_link"].message
    assert findings["network.unserved_fixture"].global_ids == [far.global_id]
    assert not are_joined(read(raw.ifc, fixture_reach="20 cm")[0], main, near)


def test_the_entry_is_not_taken_for_the_feed_of_a_fixture_beside_it(raw):
    raw.pipe((0, 0, 0.5), (5, 0, 0.5))
    raw.fixture("Lavabo", (5.2, 0, 0.5))
    beside_the_entry = raw.fixture("WC", (0, 0.6, 0.4))
    assert read(raw.ifc)[1]["network.unserved_fixture"].global_ids == [beside_the_entry.global_id]


def test_neighbouring_fixtures_each_take_their_own_ends(raw):
    basins = [raw.fixture("Lavabo", (x, 0.3, 0.8), (0.55, 0.4, 0.2)) for x in (2, 2.6)]
    stubs = {}
    for medium, system, shift in ((Medium.COLD_WATER, "EF", 0.08), (Medium.HOT_WATER, "ECS", -0.08)):
        raw.pipe((-3, shift, 0), (2.6 + shift, shift, 0), system)
        stubs[medium] = [raw.pipe((x + shift, shift, 0), (x + shift, shift, 0.5), system) for x in (2, 2.6)]
    network, _ = read(raw.ifc)
    for medium, pipes in stubs.items():
        assert [list(network.graphs[medium][b.global_id]) for b in basins] == [[p.global_id] for p in pipes]


def test_a_joint_stated_twice_counts_once(raw):
    first, second = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe((2, 0, 0), (4, 0, 0))
    here, there = raw.connect(first, second, (2, 0, 0))
    raw.rooted("IfcRelConnectsPorts", RelatingPort=there, RelatedPort=here)
    raw.connect(second, first, (2, 0, 0))
    network, findings = read(raw.ifc)
    assert (len(network.elements), network.graphs[Medium.COLD_WATER].number_of_edges()) == (2, 1)
    assert "assumed.link" not in findings


def test_both_ports_of_a_joint_on_one_element(raw):
    first, second = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe((2, 0, 0), (4, 0, 0))
    raw.connect(first, first, (2, 0, 0))
    network, findings = read(raw.ifc)
    assert list(network.graphs[Medium.COLD_WATER].edges) == [(first.global_id, second.global_id)]
    assert findings["network.false_joint"].global_ids == [first.global_id]


def test_a_false_third_port_is_set_aside(raw):
    before, pipe, after = (raw.pipe((x, 0, 0), (x + 2, 0, 0)) for x in (0, 2, 4))
    elsewhere = raw.pipe((0, 5, 0), (2, 5, 0))
    raw.connect(before, pipe, (2, 0, 0))
    raw.connect(pipe, elsewhere)
    raw.connect(pipe, after, (4, 0, 0))
    raw.port(pipe, (3, 0, 0))
    network, findings = read(raw.ifc)
    assert set(network.graphs[Medium.COLD_WATER][pipe.global_id]) == {before.global_id, after.global_id}
    assert "network.false_joint" in findings


def test_a_true_third_port_cuts_the_pipe(raw):
    before, pipe, after = (raw.pipe((x, 0, 0), (x + 2, 0, 0)) for x in (0, 2, 4))
    branch = raw.pipe((2.5, 0, 0), (2.5, 1, 0))
    for other, at in ((branch, (2.5, 0, 0)), (after, (4, 0, 0)), (before, (2, 0, 0))):
        raw.connect(pipe, other, at)
    assert pipe_length_m(read(raw.ifc)[0], before, branch) == approx(2 + 0.5 + 1)


def test_cable_ports_on_a_heater_are_left_alone(raw):
    heater = raw.fixture("Chauffe-eau", (0, 0, 1), (0.5, 0.5, 1), "IfcElectricAppliance")
    cable = raw.product("IfcCableSegment", "Câble", raw.cylinder((0, 0, 0), (0, 0, 0.5)))
    raw.connect(heater, cable, (0, 0, 0.5))
    feed = raw.pipe((0.1, 0, 0.5), (0.1, 0, -1))
    network, _ = read(raw.ifc)
    assert set(network.elements) == {heater.global_id, feed.global_id}
    assert (network.foreign_links, network.ignored) == ([], {"electrical": 1})


def test_a_joint_with_another_trade_is_kept_as_a_foreign_link(raw):
    cold, heating = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe((2, 0, 0), (4, 0, 0), "Chauffage")
    raw.connect(cold, heating, (2, 0, 0))
    network, _ = read(raw.ifc)
    assert [(x.element_id, x.other_global_id, x.other_system) for x in network.foreign_links] == [
        (cold.global_id, heating.global_id, "Chauffage")
    ]
    assert network.ignored == {"heating": 1}


def test_a_vent_on_a_stack_meets_it_in_both_graphs(raw):
    raw.pipe((0, 0, 0), (0, 0, 3), "EU", 0.1)
    raw.pipe((0, 0, 3), (0, 0, 6), "Ventilation primaire", 0.1)
    network, _ = read(raw.ifc)
    (coupling,) = network.with_role(Role.FITTING)
    assert network.media_of(coupling.id) == [Medium.WASTE, Medium.VENT]


def test_repeated_global_ids_stay_separate_elements(raw):
    first, second = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe((2, 0, 0), (5, 0, 0))
    second.entity.GlobalId = first.global_id
    network, findings = read(raw.ifc)
    assert sorted(pipe.length_m for pipe in network.with_role(Role.PIPE)) == approx([2, 3])
    assert findings["network.duplicate_global_id"].global_ids == [first.global_id]


def test_islands_and_open_ends_are_reported(raw):
    raw.fixture("Réservoir", (-0.5, 0, 0), (1, 1, 1), "IfcTank")
    raw.pipe((0, 0, 0), (5, 0, 0))
    raw.fixture("WC", (5.2, 0, 0))
    stub, island = raw.pipe((2, 0, 0), (2, 2, 0)), raw.pipe((0, 9, 0), (3, 9, 0))
    _, findings = read(raw.ifc)
    assert findings["network.open_end"].global_ids == [stub.global_id]
    assert findings["network.island"].global_ids == [island.global_id]


@pytest.mark.parametrize("is_drawn", [True, False])
def test_three_pipes_each_connected_to_both_others_make_no_loop(raw, is_drawn):
    pipes, ports = [], []
    for end in ((2, 0, 0), (-2, 0, 0), (0, 2, 0)):
        pipe = (
            raw.pipe((0, 0, 0), end)
            if is_drawn
            else raw.product("IfcPipeSegment", "Tube", at=None, system="EF")
        )
        raw.properties(pipe, Length=("IfcLengthMeasure", 2.0))
        raw.connect(pipe, raw.product("IfcSanitaryTerminal", "WC", at=end))
        pipes.append(pipe)
        ports.append(raw.port(pipe))
    for first, second in combinations(ports, 2):
        raw.rooted("IfcRelConnectsPorts", RelatingPort=first, RelatedPort=second)
    network, _ = read(raw.ifc)
    assert nx.is_tree(network.graphs[Medium.COLD_WATER])
    assert [
        pipe_length_m(network, *wcs) for wcs in combinations(network.with_role(Role.FIXTURE), 2)
    ] == approx([4] * 3)


def test_ports_left_at_the_origin_mislead_nothing(raw):
    entry, riser = raw.pipe((0, 0, 0), (4, 0, 0)), raw.pipe((4, 0, 3), (4, 0, 0))
    basin = raw.fixture("Lavabo", (4, 0, 3.1))
    raw.connect(entry, riser, (0, 0, 0))
    raw.connect(riser, basin, (0, 0, 0))
    raw.port(raw.fixture("WC", (9, 9, 0)), (0, 0, 0))
    network, _ = read(raw.ifc)
    assert network.link(Medium.COLD_WATER, riser.global_id, basin.global_id).point_m == approx((4, 0, 3))
    assert list(network.graphs[Medium.COLD_WATER][entry.global_id]) == [riser.global_id]


def test_a_drain_pushed_into_the_socket_of_the_next(raw):
    first, second = raw.pipe((0, 0, 0), (2.08, 0, 0), "EU", 0.16), raw.pipe((2, 0, 0), (4, 0, 0), "EU", 0.16)
    assert are_joined(read(raw.ifc)[0], first, second, Medium.WASTE)


def test_a_break_leaves_an_island_and_shows_its_end(raw):
    raw.fixture("Compteur", (-0.1, 0, 0), (0.2, 0.1, 0.1), "IfcFlowMeter")
    before, after = raw.pipe((0, 0, 0), (2, 0, 0)), raw.pipe((2.3, 0, 0), (5, 0, 0))
    wc = raw.fixture("WC", (5.2, 0, 0))
    _, findings = read(raw.ifc)
    assert set(findings["network.island"].global_ids) == {after.global_id, wc.global_id}
    assert set(findings["network.open_end"].global_ids) == {before.global_id, after.global_id}


def test_a_row_of_valves_with_no_pipe_between_them(raw):
    before, after = raw.pipe((0, 0, 0), (1, 0, 0)), raw.pipe((1.5, 0, 0), (3, 0, 0))
    for x in (1.2, 1.0, 1.4, 1.1, 1.3):
        raw.product("IfcValve", "Vanne", raw.mesh([(x, 0, 0), (x + 0.1, 0, 0)], 0.04))
    graph = read(raw.ifc)[0].graphs[Medium.COLD_WATER]
    assert (nx.shortest_path_length(graph, before.global_id, after.global_id), len(graph.edges)) == (6, 6)
