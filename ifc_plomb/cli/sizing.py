"""The commands that give one result: size, check, inspect and layout."""

from typing import TYPE_CHECKING, Any, cast

import typer

from ifc_plomb.cli import console
from ifc_plomb.cli.flags import COST, DESIGN, GATE, NORMS, READING, REPORTS, REVIEW, Models, takes
from ifc_plomb.process import spare_freeing
from ifc_plomb.terms import Mode, Verdict
from ifc_plomb.text import Text, join

if TYPE_CHECKING:
    from ifc_plomb.api.options import Options


@takes("output", "in_place", *NORMS, *DESIGN, *READING, *COST, *REPORTS, *REVIEW, *GATE, "verbose")
def size(models: Models, **options: Any) -> None:
    """Choose sizes, check them, and write MODEL.sized.ifc."""
    _run(Mode.SIZE, models, options)


@takes("output", "in_place", *NORMS, *DESIGN, *READING, "prices", *REPORTS, *REVIEW, *GATE, "verbose")
def check(models: Models, **options: Any) -> None:
    """Judge the diameters as drawn; writes a model only with -o."""
    _run(Mode.CHECK, models, options)


@takes(*NORMS, *DESIGN, *READING, *REPORTS, *GATE, "verbose")
def inspect(models: Models, **options: Any) -> None:
    """Show what was recognised, connected, assumed and ignored."""
    _run(Mode.INSPECT, models, options)


@takes("output", *NORMS, *DESIGN, *READING, *COST, *REPORTS, "fail_on", "verbose")
def layout(models: Models, **options: Any) -> None:
    """Propose a network for bare fixtures, in MODEL.layout.ifc."""
    _run(None, models, options)


def _run(mode: Mode | None, models: list[str], flags: dict[str, Any]) -> None:
    """`mode` is None for a layout."""
    from ifc_plomb.api.job import prepare, run_job, run_layout
    from ifc_plomb.reports import json_result
    from ifc_plomb.reports.terminal.summary import summary

    verbose, json_on_stdout = bool(flags.pop("verbose")), flags["json"] == "-"
    setup = prepare(models, cast("Options", flags | {"json": None} if json_on_stdout else flags))
    lang = setup.settings.lang
    with console.progress(lang) as progress:
        if mode is None:
            outcome = run_layout(setup, progress, beside=True)
        else:
            outcome = run_job(mode, setup, progress, beside=mode is Mode.SIZE)
    spare_freeing(outcome)
    if json_on_stdout:
        console.emit(json_result.render(outcome.result, lang))
    page = summary(outcome.result, lang, outcome.written, verbose=verbose)
    if outcome.failed == (outcome.result.status is Verdict.PASS):
        cause = "--baseline" if flags.get("baseline") else f"fail_on = {setup.settings.checks.fail_on}"
        page.line(join(" ", [Text("Exit status", "Code de retour"), f"{outcome.failed:d} ({cause})"]), 0)
    console.show(page, on_stderr=json_on_stdout)
    raise typer.Exit(int(outcome.failed))
