"""The README and docs/: their examples run, their links lead somewhere, and they leave nothing out."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from ifc_plomb import hydraulics
from ifc_plomb.settings.load import load_settings
from ifc_plomb.settings.project import Settings
from ifc_plomb.validation import bare_type, is_model, typed_fields
from tests.support.command import ROOT, plomb

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page: page.read_text(encoding="utf-8") for page in PAGES}
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:^|^\s*- |\.venv/bin/)ifc-plomb (.*)", re.MULTILINE)


def examples(page):
    """What can be run here. The commands that install are run by `.ci/run`; a `text` block is not run."""
    for language, code in BLOCK.findall(TEXTS[page]):
        if language in ("sh", "yaml"):
            yield from (("command", line) for line in COMMAND.findall(code.replace("\\\n", " ")))
        elif language in ("python", "toml"):
            yield language, code


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", TEXTS[page]), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_models", tmp_path / "sample_models")
    monkeypatch.chdir(tmp_path)
    for kind, code in examples(page):
        if kind == "command":
            call = plomb(*shlex.split(code, comments=True))
            # A page may show a design that fails, but the README's must pass.
            assert call.status in ((0,) if page.name == "README.md" else (0, 1)), f"{code}\n{call.err}"
        elif kind == "python":
            exec(compile(code, page.name, "exec"), {})
        elif tomllib.loads(code).keys() & {"extends", "title"}:
            Path("pack.toml").write_text(code, encoding="utf-8")
            assert plomb("norms", "pack.toml").err == ""
        else:
            load_settings(tomllib.loads(code), {})


def test_the_examples_of_the_formulas_hold():
    modules = pkgutil.iter_modules(hydraulics.__path__, f"{hydraulics.__name__}.")
    outcomes = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", TEXTS[page])):
        target = (page.parent / path).resolve() if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in TEXTS[PAGES[0]]] == []


def test_every_flag_is_documented():
    commands = re.findall(r"^  ([a-z]+)  ", plomb("--help").out, re.MULTILINE)
    flags = {flag for command in commands for flag in re.findall(r"--[a-z-]*[a-z]", plomb(command, "-h").out)}
    manual = TEXTS[ROOT / "docs/command-line.md"] + TEXTS[ROOT / "docs/pipelines.md"]
    assert "--scheduler" in flags
    assert {flag for flag in flags if flag not in manual} == set()


def test_every_setting_is_documented():
    sections = [
        kind for field in typed_fields(Settings).values() if is_model(kind := bare_type(field.annotation))
    ]
    keys = {key for model in (Settings, *sections) for key in typed_fields(model)}
    manual = "".join(TEXTS.values())
    assert {key for key in keys if not re.search(rf"[`\[. ]{key}[`\]]|[`\n]{key} =", manual)} == set()
