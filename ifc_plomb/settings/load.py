"""Finds and reads `plomb.toml`, and lays the flags over it."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ifc_plomb.decoding import read_toml
from ifc_plomb.errors import InputError
from ifc_plomb.norms.packs import is_pack_path
from ifc_plomb.settings.project import Settings
from ifc_plomb.validation import is_model, typed_fields, validate

FILE_NAME = "plomb.toml"


def settings_file_beside(models: Iterable[Path]) -> Path | None:
    """The `plomb.toml` in the models' folder, if there is one."""
    candidates = (model.parent / FILE_NAME for model in models)
    found = list({path.resolve(): path for path in candidates if path.is_file()}.values())
    if len(found) > 1:
        raise InputError(f"Both '{found[0]}' and '{found[1]}' could apply. Choose one with --config.")
    return found[0] if found else None


def load_settings(config: Path | Mapping[str, Any] | None, flags: Mapping[str, Any]) -> Settings:
    """The settings of a file, or of a mapping with the same keys. `flags` use those keys too, and win."""
    if isinstance(config, Path):
        data = _paths_from(config.parent, read_toml(config, "the settings file"))
        where = str(config)
    else:
        data, where = dict(config or {}), "config"
    _refuse_strays(data, where)
    # Checked apart first, so that a mistake is blamed on the right place.
    settings = validate(Settings, data, where)
    return validate(Settings, _overlay(data, flags), "") if flags else settings


def _refuse_strays(data: Mapping[str, Any], where: str) -> None:
    """A general key typed at the end of the file falls into the last table, which may take any name."""
    general = {key for key, field in typed_fields(Settings).items() if not is_model(field.annotation)}
    for table in ("materials", "fixtures", "devices", "fixed_sizes"):
        if isinstance(entries := data.get(table), Mapping):
            for key in general & entries.keys():
                raise InputError(f"{where}: '{key}' belongs at the top of the file, not under [{table}].")


def _paths_from(folder: Path, data: dict[str, Any]) -> dict[str, Any]:
    for key in ("norm", "drainage_norm", "prices"):
        value = data.get(key)
        if isinstance(value, str) and (key == "prices" or is_pack_path(value)):
            data[key] = str(folder / value.strip().replace("\\", "/"))
    return data


def _overlay(data: Mapping[str, Any], flags: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(data)
    for key, value in flags.items():
        merged[key] = _overlay(data.get(key, {}), value) if isinstance(value, Mapping) else value
    return merged
