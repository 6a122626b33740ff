"""Turns a call's models and options into inputs and settings, before anything heavy is done."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from ifc_plomb.api.options import FilePath, Options, SettingOptions
from ifc_plomb.errors import InputError, nearest_hint
from ifc_plomb.norms.packs import is_pack_path
from ifc_plomb.norms.ranges import load_range
from ifc_plomb.norms.supply_packs import load_supply_norm
from ifc_plomb.results.base import Finding
from ifc_plomb.settings.load import load_settings, settings_file_beside
from ifc_plomb.settings.project import Settings
from ifc_plomb.terms import Severity
from ifc_plomb.text import Text

if TYPE_CHECKING:
    from ifc_plomb.ifc.model_file import OpenModel

Models: TypeAlias = "FilePath | OpenModel | Sequence[FilePath | OpenModel]"


@dataclass(frozen=True, slots=True)
class Setup:
    inputs: list[Path | OpenModel]
    options: Options
    settings: Settings
    settings_file: Path | None
    findings: list[Finding]

    @property
    def model_paths(self) -> list[Path]:
        return [model for model in self.inputs if isinstance(model, Path)]

    @property
    def data_paths(self) -> list[Path]:
        """The user's files that the run reads besides the models."""
        norms = (self.settings.norm, self.settings.drainage_norm)
        packs = [Path(norm) for norm in norms if norm and is_pack_path(norm)]
        return [path for path in (self.settings_file, self.settings.prices, *packs) if path]


def set_up(models: Models, options: Options) -> Setup:
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"Unknown argument '{name}'. {nearest_hint(name, Options.__optional_keys__)}")
    # An open model is iterable too, so only real collections count as several.
    listed = list(models) if isinstance(models, list | tuple | Iterator) else [models]
    inputs = [Path(model) if isinstance(model, str | os.PathLike) else model for model in listed]
    if not inputs:
        raise InputError("No model was given.")

    given, findings = options.get("config"), []
    config = Path(given) if isinstance(given, str | os.PathLike) else given
    if config is None and (config := settings_file_beside(m for m in inputs if isinstance(m, Path))):
        findings.append(_settings_were_found(config))
    settings = _with_known_materials(load_settings(config, _flags(options)), options.get("material"))
    _refuse_unknown_norms(settings)
    return Setup(inputs, options, settings, config if isinstance(config, Path) else None, findings)


def _flags(options: Mapping[str, Any]) -> dict[str, Any]:
    flags = {
        key: os.fspath(value) if isinstance(value, os.PathLike) else value
        for key, value in options.items()
        if key in SettingOptions.__optional_keys__ and key != "config" and value is not None
    }
    if options.get("fail_on"):
        flags["checks"] = {"fail_on": options["fail_on"]}
    return flags


def _with_known_materials(settings: Settings, material_flag: str | None) -> Settings:
    """Refuse a mistyped range before the model is read, and let `--material` win over `[materials]`."""
    material = settings.material and load_range(settings.material.casefold()).id
    ranges = {key: load_range(range_id.casefold()) for key, range_id in settings.materials.items()}
    replaced = load_range(material).use if material and material_flag else None
    materials = {key: kept.id for key, kept in ranges.items() if kept.use != replaced}
    return settings.model_copy(update={"material": material, "materials": materials})


def _refuse_unknown_norms(settings: Settings) -> None:
    load_supply_norm(settings.norm)
    if settings.drainage_norm:
        from ifc_plomb.norms.drainage import load_drainage_norm

        load_drainage_norm(settings.drainage_norm)


def _settings_were_found(path: Path) -> Finding:
    return Finding(
        rule="assumed.settings_file",
        severity=Severity.INFO,
        message=Text(
            f"The settings of {path.name}, found beside the model, were applied.",
            f"Les réglages de {path.name}, trouvé à côté de la maquette, ont été appliqués.",
        ),
        remedy=Text("Name another file with --config.", "Indiquez un autre fichier avec --config."),
    )
