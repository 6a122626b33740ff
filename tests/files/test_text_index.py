"""The index of a model's text, judged by what IfcOpenShell's parser makes of the same text."""

import contextlib
from dataclasses import replace

import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ifc_plomb.errors import InputError
from ifc_plomb.ifc import step_table
from ifc_plomb.ifc.geometry.shapes import Shapes
from ifc_plomb.ifc.load import load_models
from ifc_plomb.ifc.reading.relations import Relations
from ifc_plomb.ifc.step_strings import quote
from ifc_plomb.ifc.text_index import RELATIONS
from tests.files.mutations import Mutant
from tests.files.support import SCHEMAS, bathroom, guid, loaded, step
from tests.files.test_step_text import SYNTAX, gaps, seeded, texts

# Turned a quarter about z and moved by (10, 0, 0); then moved by (1, 2, 3) within that.
NESTED = f"""
#1=IFCCARTESIANPOINT((10.,0.,0.));#2=IFCDIRECTION((0.,2.,0.));#3=IFCAXIS2PLACEMENT3D(#1,$,#2);
#4=IFCLOCALPLACEMENT($,#3);#5=IFCCARTESIANPOINT((1.,2.,3.E0));#6=IFCAXIS2PLACEMENT3D(#5,$,$);
#7=IFCLOCALPLACEMENT(#4,#6);#8=IFCVALVE('{guid(8)}',$,$,$,$,#7,$,$,$);
"""
NOISE = [*SYNTAX, "", "#", "#4", "#0", "=", "0", "-", ".", "E", "e9", "*", "()", "\t", "\0", "x"]


def view(model):
    """All that is read through the index when there is one."""
    shapes, relations = Shapes(model), Relations(model)
    keys = [product.id() for product in model.ifc.by_type("IfcProduct")]
    return {
        "origins": [shapes.origin(key) for key in keys],
        "bounds": [shapes.bounds(key) for key in keys],
        "tubes": [shapes.tube(pipe.id()) for pipe in model.ifc.by_type("IfcFlowSegment")],
        "malformed": shapes.malformed,
        "ports": relations.ports_of,
        **{ifc_class: sorted(relations.pairs(ifc_class)) for ifc_class in RELATIONS},
    }


def assert_it_changes_nothing(model):
    assert view(model) == view(replace(model, index=None))


def test_a_nested_placement_by_hand():
    assert loaded(step(NESTED)).index.frame(8) == (0, 1, 0, -1, 0, 0, 0, 0, 1, 8, 1, 3)


@pytest.mark.parametrize(
    ("old", "new", "origin"),
    [
        ("(1.,2.,3.E0)", "(1.,2.)", (8, 1, 0)),
        ("(1.,2.,3.E0)", "(1,2,3)", (8, 1, 3)),
        ("IFCAXIS2PLACEMENT3D(#1,$,#2)", "IFCAXIS2PLACEMENT2D(#1,#2)", (8, 1, 3)),
        ("(1.,2.,3.E0)", "(1.E300,2.,3.)", None),
        ("(#5,$,$)", "(#4,$,$)", None),
        ("(#4,#6)", "(#3,#6)", None),
    ],
)
def test_an_unusual_placement_is_left_to_the_entities(old, new, origin):
    model = loaded(step(NESTED.replace(old, new)))
    assert model.index.frame(8) is None
    assert Shapes(model).origin(8) == origin


@pytest.mark.parametrize(
    "records",
    [
        NESTED.replace("#5", "#2000000000"),
        NESTED + "#1=IFCCARTESIANPOINT((10.,0.,0.));",
        NESTED + "#9=IFCLOCALPLACEMENT(#99,#6);",
    ],
    ids=["far apart", "given twice", "missing"],
)
def test_odd_record_numbers_are_read_without_an_index(records):
    model = loaded(step(records))
    assert model.index is None
    assert Shapes(model).origin(8) == (8, 1, 3)


@seeded
@given(
    st.lists(st.tuples(texts, gaps, st.lists(st.integers(1, 8), min_size=1, max_size=4)), max_size=5),
    st.integers(7, 99),
)
def test_no_string_comment_or_chunk_boundary_hides_or_adds_a_relation(relations, chunk_bytes):
    records = [
        gap.join(
            ["", f"#{number}", "=", "IFCRELNESTS", f"('{guid(number)}',$,", quote(name), ",$,", "#8", ",("]
        )
        + f",{gap}".join(f"#{part}" for part in parts)
        + f"){gap});"
        for number, (name, gap, parts) in enumerate(relations, 10)
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(step_table, "_CHUNK_BYTES", chunk_bytes)
        model = loaded(step(NESTED + "".join(records)))
    assert list(model.index.pairs("IfcRelNests")) == [(part, 8) for *_, parts in relations for part in parts]
    assert model.index.origin(8) == (8, 1, 3)


@seeded
@given(
    st.lists(st.tuples(st.integers(0, len(NESTED)), st.integers(0, 3), st.sampled_from(NOISE)), max_size=3)
)
@example([(0, len(NESTED), "=IFCWALL();")])
def test_noise_is_refused_or_reads_the_same_with_and_without_it(edits):
    records = NESTED
    for at, length, noise in edits:
        records = records[:at] + noise + records[at + length :]
    with contextlib.suppress(InputError):
        assert_it_changes_nothing(loaded(step(records)))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_damaged_model_reads_the_same_with_and_without_it(schema, tmp_path):
    text, indexed_count = bathroom().write(tmp_path / "model.ifc", schema=schema).read_bytes(), 0
    for seed in range(150):
        with contextlib.suppress(InputError):
            model = loaded(bytes(Mutant(text, seed)))
            if model.index:
                assert_it_changes_nothing(model)
                indexed_count += 1
    assert indexed_count > 10


@pytest.mark.parametrize(
    "name",
    ["revit2026-re1-plumbing", "revit2015-de-eneff-dhw", "luartx-de-heating", "bonsai-domestic-hot-water"],
)
def test_a_real_export_reads_the_same_with_and_without_it(shared, name):
    [model] = load_models([shared / "models" / f"{name}.ifc"])
    assert_it_changes_nothing(model)
    scale = ifcopenshell.util.unit.calculate_unit_scale(model.ifc)
    for pipe in model.ifc.by_type("IfcFlowSegment"):
        matrix = ifcopenshell.util.placement.get_local_placement(pipe.ObjectPlacement)
        assert model.index.frame(pipe.id()) == pytest.approx(np.ravel(matrix[:3].T) * scale, abs=1e-6)
