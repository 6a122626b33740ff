"""Which models a folder holds, and what to do with each."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

from ifc_plomb.api.destinations import MODEL_SUFFIXES
from ifc_plomb.api.options import Options
from ifc_plomb.api.setup import Setup, set_up
from ifc_plomb.errors import InputError, nearest_hint
from ifc_plomb.norms.packs import is_pack_path

_REPORT_SUFFIXES = {
    "html": "plomb.html",
    "xlsx": "plomb.xlsx",
    "csv": "plomb.csv",
    "bcf": "plomb.bcf",
    "junit": "plomb.xml",
    "review": "review.ifc",
}
_OUR_COPIES = (".sized", ".review", ".layout")


@dataclass(frozen=True, slots=True)
class Task:
    """One model's job, in plain values that can cross to another process or machine."""

    name: str
    model: str
    mode: str
    options: dict[str, Any]


def common_flags(folder: Path, typed: Mapping[str, Any]) -> tuple[dict[str, Any], Setup]:
    """The flags with absolute paths, checked once so that a mistake is not blamed on every model."""
    flags = {key: value for key, value in typed.items() if value is not None}
    for key, value in flags.items():
        if key in ("config", "prices") or (key in ("norm", "drainage_norm") and is_pack_path(value)):
            flags[key] = str(Path(value).absolute())
    return flags, set_up(folder, cast(Options, {"config": {}} | flags))


def plan(
    folder: Path, destination: Path, mode: str, flags: Mapping[str, Any], reports: Sequence[str]
) -> list[Task]:
    """A task per model under `folder`, whose outputs mirror the subfolders under `destination`."""
    for report in set(reports) - _REPORT_SUFFIXES.keys():
        raise InputError(f"--report: '{report}' is not a choice. {nearest_hint(report, _REPORT_SUFFIXES)}")
    if not folder.is_dir():
        raise InputError(f"'{folder}' is not a folder. For one model, use ifc-plomb size.")
    models = sorted(_models_under(folder))
    if not models:
        raise InputError(f"'{folder}' holds no .ifc or .ifczip file.")

    suffixes = {"json": "plomb.json"} | {report: _REPORT_SUFFIXES[report] for report in reports}
    if mode == "size":
        suffixes["output"] = "sized.ifc"
    namesakes = Counter(str(model.with_suffix("")).casefold() for model in models)
    tasks = []
    for model in models:
        stem = model.with_suffix("")
        base = destination.absolute() / (stem if namesakes[str(stem).casefold()] == 1 else model)
        outputs = {key: f"{base}.{suffix}" for key, suffix in suffixes.items()}
        tasks.append(Task(model.as_posix(), str(folder.absolute() / model), mode, {**flags, **outputs}))
    return tasks


def _models_under(folder: Path) -> Iterator[Path]:
    for parent, subfolders, names in os.walk(folder):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "__MACOSX"))]
        for name in names:
            path = Path(parent, name)
            is_ours = path.stem.casefold().endswith(_OUR_COPIES)
            if path.suffix.casefold() in MODEL_SUFFIXES and not is_ours and not name.startswith("."):
                yield path.relative_to(folder)
