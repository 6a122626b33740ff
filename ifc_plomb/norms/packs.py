"""Loading a norm: a built-in one, or a user's own pack that may extend one."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, TypeVar

from ifc_plomb.decoding import read_toml
from ifc_plomb.errors import InputError, nearest_hint
from ifc_plomb.norms.tables import Strict, list_rules, read_rules
from ifc_plomb.validation import validate

_Norm = TypeVar("_Norm", bound=Strict)


def is_pack_path(id_or_path: str) -> bool:
    """Whether a norm is given as the path of a pack rather than as an id."""
    return id_or_path.lower().endswith(".toml") or Path(id_or_path).name != id_or_path


@dataclass
class Shelf(Generic[_Norm]):
    """The norms of one kind. A pack that extends none of them starts from the file `common`."""

    schema: type[_Norm]
    folder: str
    noun: str
    common: str | None = None
    _loaded: dict[str, _Norm] = field(default_factory=dict)

    def ids(self) -> list[str]:
        return list_rules(self.folder)

    def load(self, id_or_path: str) -> _Norm:
        if is_pack_path(id_or_path):
            return self._user_pack(Path(id_or_path))
        if id_or_path not in self._loaded:
            self._loaded[id_or_path] = self.schema.model_validate(self._built_in(id_or_path))
        return self._loaded[id_or_path]

    def _built_in(self, typed_id: str) -> dict[str, Any]:
        norm_id = typed_id.strip().lower()
        if norm_id not in self.ids():
            raise InputError(f"Unknown {self.noun} '{norm_id}'. {nearest_hint(norm_id, self.ids())}")
        return self._completed(read_rules(f"{self.folder}/{norm_id}.toml"), norm_id) | {"id": norm_id}

    def _user_pack(self, path: Path) -> _Norm:
        own = read_toml(path, f"the {self.noun} pack")
        try:
            data = self._completed({"id": path.stem} | own, path.name)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        return validate(self.schema, data, where=str(path))

    def _completed(self, own: dict[str, Any], pack_name: str) -> dict[str, Any]:
        """A pack laid over the norm that it `extends`, less the tables that it goes `without`."""
        if "extends" in own:
            data = self._built_in(str(own.pop("extends")))
            title_fr = f"{data.get('title_fr') or data['title']}, modifiée par {pack_name}"
            data["title_fr"] = "" if "title" in own else title_fr
            data["title"] += f", as amended by {pack_name}"
        else:
            data = read_rules(self.common) if self.common else {}
        without = own.pop("without", [])
        tables = [key for key, value in data.items() if isinstance(value, dict)]
        for name in map(str, without if isinstance(without, list) else [without]):
            if name not in tables:
                raise InputError(
                    f"without: there is no table '{name}' to leave out. {nearest_hint(name, tables)}"
                )
            data.pop(name, None)
        return data | {key: _amended(data.get(key), value, pack_name) for key, value in own.items()}


def _amended(inherited: Any, own: Any, pack_name: str) -> Any:
    """An inherited table with the pack's figures in it. It no longer has its source's authority."""
    if not (isinstance(inherited, dict) and isinstance(own, dict)):
        return own
    if own.get("method", inherited.get("method")) != inherited.get("method"):
        return own
    if "source" in inherited:
        inherited = inherited | {
            "source": f"{inherited['source']}; amended by {pack_name}",
            "verified": False,
            "note": "" if "source" in own else inherited.get("note", ""),
        }
    return inherited | {key: _amended(inherited.get(key), value, pack_name) for key, value in own.items()}
