"""Lengths and diameters, from every way of drawing a pipe."""

import math

import pytest
from pytest import approx

from ifc_plomb.ifc.load import load_models, load_text
from ifc_plomb.ifc.read import read_network
from ifc_plomb.network.elements import DrawnDiameter
from ifc_plomb.settings.project import Settings
from tests.reading.raw import Raw
from tests.reading.support import are_joined, pipe_length_m, read
from tests.support.models import Model

STRAIGHT = [(0, 0, 1), (3, 4, 1)]
# Two metres, a quarter turn of radius 0.5, and one more metre.
BENT = [
    (0, 0, 1),
    *((2 + 0.5 * math.sin(a), 0.5 - 0.5 * math.cos(a), 1) for a in (i * math.pi / 24 for i in range(13))),
    (2.5, 1.5, 1),
]
BENT_M = 3 + math.pi / 4


def arc_disk(raw):
    corner = (2 + 0.5 * math.sqrt(0.5), 0.5 - 0.5 * math.sqrt(0.5), 1.0)
    points = raw.new(
        "IfcCartesianPointList3D",
        [(0.0, 0.0, 1.0), (2.0, 0.0, 1.0), corner, (2.5, 0.5, 1.0), (2.5, 1.5, 1.0)],
    )
    segments = [
        raw.new("IfcLineIndex", (1, 2)),
        raw.new("IfcArcIndex", (2, 3, 4)),
        raw.new("IfcLineIndex", (4, 5)),
    ]
    return [raw.new("IfcSweptDiskSolid", raw.new("IfcIndexedPolyCurve", points, segments), 0.011)]


def mapped(raw):
    source = raw.new(
        "IfcRepresentationMap", raw.axes(), raw.shape([raw.cylinder((0, 0, 0), (2.5, 0, 0), 0.011)])
    )
    target = raw.new(
        "IfcCartesianTransformationOperator3D", raw.direction((3, 4, 0)), None, raw.point((0, 0, 1)), 2.0
    )
    return [raw.new("IfcMappedItem", source, target)]


DRAWINGS = {
    "extrusion": (lambda raw: [raw.cylinder(*STRAIGHT)], 5),
    "swept disk": (lambda raw: [raw.new("IfcSweptDiskSolid", raw.polyline(BENT), 0.011)], BENT_M),
    "swept disk with an arc": (arc_disk, BENT_M),
    "mapped and scaled": (mapped, 5),
    "mesh": (lambda raw: [raw.mesh(STRAIGHT)], 5),
    "short wide mesh": (lambda raw: [raw.mesh([(0, 0, 1), (0.01, 0, 1)])], 0.01),
    "brep": (lambda raw: [raw.mesh(STRAIGHT, as_brep=True)], 5),
    "bent mesh": (lambda raw: [raw.mesh(BENT)], BENT_M),
    "bent open brep": (lambda raw: [raw.mesh(BENT, capped=False, as_brep=True)], BENT_M),
    "two solids": (lambda raw: [raw.cylinder((2, 3, 1), (2, 0, 1)), raw.cylinder((0, 0, 1), (2, 0, 1))], 5),
}


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_any_drawing_gives_the_length_diameter_and_ends(drawing):
    raw = Raw()
    draw, length_m = DRAWINGS[drawing]
    pipe = raw.product("IfcPipeSegment", "Tube", *draw(raw), system="EF")
    element = read(raw.ifc)[0].elements[pipe.global_id]
    assert element.length_m == approx(length_m, rel=1e-3)
    assert element.drawn.unlabelled_m == approx(0.022, abs=1e-4)
    assert min(math.dist(end, (0, 0, 1)) for end in (element.axis_m[0], element.axis_m[-1])) < 1e-4


def test_an_axis_alone_gives_the_length():
    raw = Raw()
    pipe = raw.product("IfcPipeSegment", "Tube", raw.polyline(STRAIGHT), identifier="Axis", system="EF")
    element = read(raw.ifc)[0].elements[pipe.global_id]
    assert (element.length_m, element.drawn) == (approx(5), None)


@pytest.mark.parametrize("order", [1, -1])
def test_insulation_drawn_as_a_second_solid_adds_neither_length_nor_diameter(order):
    raw = Raw()
    solids = [raw.cylinder(*STRAIGHT, 0.022), raw.cylinder(*STRAIGHT, 0.062)][::order]
    pipe = raw.product("IfcPipeSegment", "Tube", *solids, system="ECS")
    element = read(raw.ifc)[0].elements[pipe.global_id]
    assert (element.length_m, element.drawn.unlabelled_m, element.insulation_m) == approx((5, 0.022, 0.02))


def test_stated_diameters_are_labelled_whatever_unit_they_were_typed_in():
    raw = Raw()
    pipe = raw.pipe(*STRAIGHT)
    raw.properties(
        pipe,
        OuterDiameter=("IfcPositiveLengthMeasure", 0.022),
        **{"Diamètre intérieur": ("IfcReal", 20.0)},
        DN="DN 20",
    )
    assert read(raw.ifc)[0].elements[pipe.global_id].drawn == DrawnDiameter(0.022, 0.02, 0.02)


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "ft"), ("IFC4", "mm"), ("IFC4X3", "m")])
def test_schema_unit_rotation_and_survey_coordinates_change_nothing(schema, unit):
    model = Model()
    model.storey("RDC", 0)
    meter, basin = model.device("meter", (0, 0, 0.3)), model.fixture("washbasin", (5, 0, 2.3))
    heater = model.device("storage_heater", (2, 3, 0.3), volume_m3=0.2)
    pump = model.device("pump", (1, 0, 0.3), rated_pressure_pa=2e5)
    main = model.cold(meter, pump, (5, 0, 0.3), basin, size="18x1", material="copper", insulation_m=0.013)[1]
    model.cold((2, 0, 0.3), heater)
    ifc = model.open(
        schema=schema, unit=unit, rotation_deg=37, translation_m=(650_000, 6_860_000, 80), ports=False
    )
    network, _ = read(ifc)
    pipe = network.elements[main.global_id]
    assert pipe_length_m(network, meter, basin) == approx(7)
    assert (pipe.drawn.outer_m, pipe.drawn.inner_m, pipe.insulation_m) == approx((0.018, 0.016, 0.013))
    assert pipe.material == "copper"
    assert network.elements[heater.global_id].volume_m3 == approx(0.2)
    assert network.elements[pump.global_id].rated_pressure_pa == approx(2e5)
    assert [e.angle_deg for e in network.elements.values() if e.kind == "elbow"] == [90]


def bare_run(raw, located):
    meter, basin = (
        raw.product("IfcFlowMeter", "Compteur", at=None),
        raw.product("IfcSanitaryTerminal", "Lavabo", at=None),
    )
    pipe = raw.product("IfcPipeSegment", "A", at=None, system="EF")
    raw.connect(meter, pipe, (0, 0, 0) if located else None)
    raw.connect(pipe, basin, (3, 0, 4) if located else None)
    return pipe, basin


def test_without_geometry_ports_give_lengths_and_levels():
    raw = Raw()
    pipe, basin = bare_run(raw, located=True)
    network, _ = read(raw.ifc)
    assert network.elements[pipe.global_id].length_m == approx(5)
    assert network.link("cold_water", pipe.global_id, basin.global_id).point_m == approx((3, 0, 4))


@pytest.mark.parametrize(
    ("values", "settings", "expected"),
    [
        ({}, {}, None),
        ({"Length": ("IfcLengthMeasure", 6.0)}, {}, 6),
        ({"Lengte (mm)": ("IfcLengthMeasure", 6000.0)}, {}, 6),
        ({"Longueur": "6,5 m"}, {}, 6.5),
        ({"Dev": ("IfcReal", 7.0)}, {"length_property": "dev"}, 7),
        ({"Length": ("IfcLengthMeasure", 6.0)}, {"lengths": {"A": "250 cm"}}, 2.5),
    ],
)
def test_without_any_place_lengths_come_from_properties_or_settings(values, settings, expected):
    raw = Raw()
    pipe, _ = bare_run(raw, located=False)
    if values:
        raw.properties(pipe, **values)
    assert read(raw.ifc, **settings)[0].elements[pipe.global_id].length_m == expected


@pytest.mark.parametrize("is_open", [False, True])
def test_a_length_is_found_in_a_set_of_property_sets(is_open):
    raw = Raw()
    pipe, _ = bare_run(raw, located=False)
    raw.properties(pipe, Length=("IfcLengthMeasure", 2.5))
    # IfcOpenShell crashes on making such a set, and only reads it.
    alone = f"#{raw.ifc.by_type('IfcPropertySet')[0].id()}"
    text = raw.ifc.to_string().replace(f",{alone});", f",IFCPROPERTYSETDEFINITIONSET(({alone})));")
    assert "DEFINITIONSET" in text
    model = load_text(text.encode(), "grouped.ifc")
    network, _ = read_network(load_models([model.ifc]) if is_open else [model], Settings())
    assert network.elements[pipe.global_id].length_m == 2.5


def test_a_shape_that_cannot_be_read_is_a_finding():
    raw = Raw()
    pipe = raw.pipe(*STRAIGHT)
    pipe.entity.Representation.Representations[0].Items[0].SweptArea = None
    network, findings = read(raw.ifc)
    assert network.elements[pipe.global_id].length_m is None
    assert findings["network.unreadable_geometry"].global_ids == [pipe.global_id]


@pytest.mark.parametrize(
    ("prefix", "metres"), [("KILO", 1000), ("CENTI", 0.01), ("MICRO", 1e-6), ("NANO", 1e-9)]
)
def test_any_prefix_of_the_metre_is_read(prefix, metres):
    raw = Raw()
    raw.ifc.by_type("IfcSIUnit")[0].Prefix = prefix
    pipe = raw.pipe((0, 0, 0), (3 / metres, 4 / metres, 0), diameter=0.022 / metres)
    element = read(raw.ifc)[0].elements[pipe.global_id]
    assert (element.length_m, element.drawn.width_m) == approx((5, 0.022))


@pytest.mark.parametrize(("prefix", "metres"), [(None, 1), ("MILLI", 0.001)])
def test_a_solid_that_only_the_kernel_knows_is_tessellated_to_scale(prefix, metres):
    raw = Raw()
    raw.ifc.by_type("IfcSIUnit")[0].Prefix = prefix
    section = raw.new(
        "IfcUShapeProfileDef", "AREA", None, None, *(v / metres for v in (0.15, 0.08, 0.002, 0.002))
    )
    solid = raw.new(
        "IfcExtrudedAreaSolid", section, raw.axes(z=(1, 0, 0)), raw.direction((0, 0, 1)), 6 / metres
    )
    symbol = raw.new("IfcGeometricCurveSet", [raw.polyline([(0, 0), (9, 9)])])
    gutter = raw.product("IfcPipeSegment", "Chéneau", solid, symbol)
    network, _ = read(raw.ifc)
    assert network.elements[gutter.global_id].length_m == approx(6)
    assert network.media_of(gutter.global_id) == ["rain"]


def test_a_downpipe_under_a_gutter_is_joined_to_it():
    raw = Raw()
    gutter = raw.product("IfcPipeSegment", "Gouttière", raw.block((3, 0, 5), (6, 0.15, 0.1)))
    downpipe = raw.pipe((2, 0, 4.95), (2, 0, 0), None, 0.08)
    assert are_joined(read(raw.ifc)[0], gutter, downpipe, "rain")
