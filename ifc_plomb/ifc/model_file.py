"""An opened model, with what the writer needs to give it back unchanged."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import ifcopenshell

from ifc_plomb.ifc.text_index import TextIndex
from ifc_plomb.results.base import Finding

OpenModel: TypeAlias = ifcopenshell.file


@dataclass(slots=True, eq=False)
class ModelFile:
    ifc: ifcopenshell.file
    name: str
    path: Path | None = None
    """None for a model that the caller opened."""
    findings: list[Finding] = field(default_factory=list)
    """What was wrong with the file itself."""
    source: bytes | None = field(default=None, repr=False)
    """The STEP text that `ifc` was read from: unzipped, with its strings escaped as the standard asks."""
    index: TextIndex | None = field(default=None, repr=False)
    """Only for a text whose records and references the parser kept as they are."""
    reserved_id: int = 0
    """The highest number that the text uses for a record missing from `ifc`. New records must avoid it."""

    def step_text(self) -> bytes:
        """The text that outputs are appended to."""
        return self.source if self.source is not None else self.ifc.to_string().encode()
