"""init, norms, explain, compare and layout."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

from ifc_plomb.ifc import load
from ifc_plomb.norms.drainage import drainage_norm_ids
from ifc_plomb.norms.ranges import range_ids
from ifc_plomb.norms.supply_packs import supply_norm_ids
from ifc_plomb.settings.load import load_settings
from ifc_plomb.settings.project import Settings
from ifc_plomb.validation import typed_fields
from tests.support.command import bathroom, plomb


def test_init_writes_settings_that_change_no_size(model):
    before = plomb("check", model, "--json", "-").json
    assert plomb("init", model).status == 0
    text = Path("plomb.toml").read_text(encoding="utf-8")
    assert before["sources"][0]["global_id"] in text
    assert all(re.search(rf"^(# )?\[?{key}\b", text, re.MULTILINE) for key in typed_fields(Settings))
    assert plomb("check", model, "--json", "-").json["pipes"] == before["pipes"]


def test_every_complete_line_that_init_suggests_loads(samples):
    text = plomb("init", samples / "immeuble.ifc", "-o", "-").out
    live = re.sub(r"(?m)^# (?![^\n]*\.\.\.)(?=([\w-]+|\"[^\"]+\") = )", "", text)
    suggestions = tomllib.loads(live.replace("# [[", "# ").replace("\nelements = []", ""))
    assert len(suggestions["model"]["kinds"]) > 3
    assert load_settings(suggestions, {}).pressure_pa == 300_000


def test_init_keeps_its_flags_and_any_name(model):
    bathroom('Lavabo "A"\nnorm = \\ \x7f é').write(model)
    Path("conf").mkdir()
    Path("mine.toml").write_text('extends = "din-1988-300"')
    assert plomb("init", model, "-o", "conf", "--pressure", "2,5 bar", "--norm", "mine.toml").status == 0
    settings = load_settings(Path("conf/plomb.toml"), {})
    assert (settings.pressure_pa, Path(settings.norm).resolve()) == (250_000, Path("mine.toml").resolve())


def test_init_overwrites_only_when_forced_and_never_the_model(model):
    Path("plomb.toml").write_text("broken, but mine")
    assert "--force" in plomb("init", model).err
    assert Path("plomb.toml").read_text() == "broken, but mine"
    assert plomb("init", model, "--force").status == 0
    assert "format_version = 1" in Path("plomb.toml").read_text(encoding="utf-8")
    assert plomb("init", model, "--force", "-o", model).status == 2


def test_norms_lists_every_pack_and_shows_each():
    listing = plomb("norms").out
    for pack_id in (*supply_norm_ids(), *drainage_norm_ids(), *range_ids()):
        assert f"  {pack_id} " in listing
        assert re.search("Verified: |UNVERIFIED: ", plomb("norms", pack_id).out)


def test_norms_shows_a_users_figure_as_unverified(tmp_path):
    pack = tmp_path / "mine.toml"
    pack.write_text('extends = "dtu-60.11"\n[static_pressure]\nkpa = 345')
    table = plomb("norms", pack).out.partition("[static_pressure]")[2].partition("\n\n")[0]
    assert "UNVERIFIED" in table
    assert "kpa: 345" in table
    assert "Did you mean 'din-1988-300'?" in plomb("norms", "din1988-300").err


def test_explain_a_pipe_by_global_id_or_section(model):
    pipe = plomb("size", model, "--json", "-").json["pipes"][0]
    call = plomb("explain", model, pipe["global_id"])
    assert call.status == 0
    assert all(part in call.out for part in (pipe["size"], "Calculation", "m/s", "[1]", "Sources"))
    assert pipe["size"] in plomb("explain", model, pipe["section"]).out
    assert "22x1" in plomb("explain", model, pipe["global_id"], "--check").out


def test_explain_a_tap_by_name_in_french(model):
    bathroom("Lavabo d'été").write(model)
    out = plomb("explain", model, "LAVABO D'ETE", "--lang", "fr").out
    assert out.startswith("Lavabo d'été")
    assert "Calcul\n" in out


@pytest.mark.parametrize(("name", "advice"), [("Lavbo", "Did you mean 'Lavabo'?"), ("e", "Give a GlobalId")])
def test_explain_refuses_an_unknown_or_ambiguous_name(model, name, advice):
    call = plomb("explain", model, name)
    assert (call.status, call.out) == (2, "")
    assert advice in call.err


def test_compare_gives_each_norm_its_own_result_from_one_opening(samples, monkeypatch):
    house, norms = samples / "maison.ifc", ["dtu-60.11", "din-1988-300"]
    alone = [plomb("check", house, "--norm", norm, "--json", "-").json for norm in norms]
    openings, load_models = [], load.load_models
    monkeypatch.setattr(
        "ifc_plomb.api.job.load_models",
        lambda paths, **options: openings.append(1) or load_models(paths, **options),
    )
    call = plomb("compare", house, "--check", "--norm", norms[0], "--norm", norms[1], "--json", "-")
    assert (call.status, call.json["results"], openings) == (0, alone, [1])


def test_compare_takes_all_norms_by_default_and_lists_what_differs(samples):
    out = plomb("compare", samples / "maison.ifc").out
    assert sorted(out.splitlines()[1].split()) == supply_norm_ids()
    assert "Sections that differ" in out
    assert plomb("compare", samples / "maison.ifc", "--norm", "dtu-60.11").status == 2


def test_a_mistake_in_a_pack_is_named_as_it_was_typed(tmp_path):
    pack = tmp_path / "mine.toml"
    pack.write_text('extends = "cstc"\nfittings.shar = 1')
    assert "unknown key 'fittings.shar'. Did you mean 'share'?" in plomb("norms", pack).err


def test_layout_writes_a_network_that_check_accepts(samples, tmp_path):
    model = Path(shutil.copy(samples / "architecte.ifc", tmp_path))
    assert "Pre-design" in plomb("size", model).out
    proposed = plomb("layout", model, "--json", "-")
    checked = plomb("check", tmp_path / "architecte.layout.ifc", "--json", "-")
    assert (proposed.status, checked.status) == (0, 0)
    assert len(checked.json["pipes"]) == len(proposed.json["pipes"]) > 0
    assert "would overwrite the input" in plomb("layout", model, "-o", model).err


def test_compare_leaves_out_a_norm_that_cannot_apply_unless_it_was_asked_for(model):
    call = plomb("compare", model, "--building-use", "barracks", "--json", "-")
    assert (call.status, call.json["results"][0]["norm"]) == (0, "dtu-60.11")
    assert "din-1988-300 is left out" in call.err
    asked = ("--norm", "dtu-60.11", "--norm", "din-1988-300")
    assert plomb("compare", model, "--building-use", "barracks", *asked).status == 2
