"""The `init` command."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from ifc_plomb.cli import console
from ifc_plomb.cli.flags import DESIGN, NORMS, Models, takes
from ifc_plomb.errors import InputError
from ifc_plomb.terms import Mode
from ifc_plomb.text import Text, say

if TYPE_CHECKING:
    from ifc_plomb.api.options import Options

Destination = Annotated[
    str | None,
    typer.Option(
        "-o", "--output", metavar="FILE", help="By default, beside the model; - for standard output."
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]


@takes(*NORMS, *DESIGN, "source", "lang")
def init(models: Models, output: Destination = None, force: Force = False, **options: Any) -> None:
    """Write a commented plomb.toml, filled in from the model."""
    from ifc_plomb.api.job import run_job
    from ifc_plomb.api.setup import set_up
    from ifc_plomb.norms.packs import is_pack_path
    from ifc_plomb.reports.settings_template import template
    from ifc_plomb.settings.load import FILE_NAME

    # An earlier plomb.toml is not read: a broken one may be the reason for this call.
    setup = set_up(models, cast("Options", options | {"config": {}}))
    path = Path(output) if output else Path(models[0]).parent
    path = path / FILE_NAME if path.is_dir() else path
    destination = "-" if output == "-" else str(path)
    console.check_delivery(destination, [*setup.model_paths, *setup.data_paths])
    if output != "-" and path.is_file() and not force:
        raise InputError(f"'{path}' exists. Replace it with --force, or print a new one with -o -.")

    with console.progress(setup.settings.lang) as progress:
        result = run_job(Mode.INSPECT, setup, progress).result
    given = {key: value for key, value in options.items() if value}
    for key in NORMS:
        if is_pack_path(given.get(key, "")):
            given[key] = Path(os.path.relpath(given[key], path.parent)).as_posix()
    console.deliver(destination, template(result, given).encode("utf-8", errors="replace"))
    if output != "-":
        console.tell(say(Text(f"Wrote {path}", f"Fichier écrit : {path}"), setup.settings.lang))
