"""Open models as people save them, or say why they cannot be used."""

import os
import re
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path, PureWindowsPath

import ifcopenshell

from ifc_plomb import memory
from ifc_plomb.errors import InputError
from ifc_plomb.ifc.container import read_step
from ifc_plomb.ifc.kernel_guard import refuse_broken_units
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.nesting import placements_look_sound, refuse_endless_nesting
from ifc_plomb.ifc.own_sets import refuse_newer_format
from ifc_plomb.ifc.parser_log import ParserLog, damage
from ifc_plomb.ifc.step_scan import count_records, end_of_data, first_broken_record
from ifc_plomb.ifc.step_strings import mend_strings
from ifc_plomb.ifc.step_table import IrregularTextError, RecordTable
from ifc_plomb.ifc.text_index import TextIndex
from ifc_plomb.ifc.units import Units
from ifc_plomb.results.base import Finding
from ifc_plomb.terms import Severity
from ifc_plomb.text import Text

# The most memory that a byte of text was seen to take, and what a thread and its imports reserve.
_PARSED_PER_BYTE, _INDEXED_PER_BYTE = 6, 4
_HELPER_BYTES = 512 * 1024**2
_RECORD_NUMBER = re.compile(rb"#(\d{1,9})\b")
_SCHEMA = re.compile(
    rb"(?:[^'/F]++|'[^']*+'|/\*.*?\*/|/|F(?!ILE_SCHEMA)|)*+FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'",
    re.DOTALL | re.IGNORECASE,
)
# The released schemas that a declared one can be read as, the nearest first.
_READ_AS = (
    (r"IFC2X3.*", ("IFC2X3",)),
    (r"IFC4(?:_.*|RC\d)?|IFC2X4.*", ("IFC4",)),
    (r"IFC4X[12].*", ("IFC4", "IFC4X3_ADD2")),
    (r"IFC4X3.*", ("IFC4X3_ADD2",)),
)


Meanwhile = Callable[[int], None]


def load_models(
    inputs: Sequence[str | os.PathLike[str] | ifcopenshell.file], meanwhile: Meanwhile | None = None
) -> list[ModelFile]:
    """Open each path; a model that is already open is taken as it is.

    `meanwhile` is called on another thread while each text is parsed, with its length, if memory allows.
    """
    if not inputs:
        raise InputError("No model was given. Name at least one IFC file.")
    models: list[ModelFile] = []
    for given in inputs:
        model = _adopt(given) if isinstance(given, ifcopenshell.file) else _load(Path(given), meanwhile)
        if any(_same_file(model, earlier) for earlier in models):
            raise InputError(f"'{model.path or model.name}' is given twice. Name each model once.")
        models.append(model)
    return models


def _same_file(first: ModelFile, second: ModelFile) -> bool:
    if first.path and second.path:
        return first.path.samefile(second.path)
    return first.ifc is second.ifc


def _adopt(ifc: ifcopenshell.file) -> ModelFile:
    # The header may hold a whole path, from any system, or no file name at all.
    name = PureWindowsPath(str(ifc.header.file_name.name)).name
    model = ModelFile(ifc, name if name.lower().endswith(".ifc") else "model.ifc")
    _vet(model)
    return model


def _vet(model: ModelFile) -> None:
    refuse_endless_nesting(model)
    refuse_broken_units(model)
    refuse_newer_format(model)


def _load(path: Path, meanwhile: Meanwhile | None) -> ModelFile:
    try:
        saved, is_plain = read_step(path)
        # IfcOpenShell takes paths in UTF-8, which an undecodable name has no form in.
        on_disk = path if is_plain and str(path.absolute()).isprintable() else None
        model = _from_text(saved, str(path), on_disk, meanwhile)
    except MemoryError:
        raise InputError(
            f"'{path}' is too large for the memory at hand. Export the plumbing alone."
        ) from None
    model.path = path
    return model


def load_text(text: bytes, name: str) -> ModelFile:
    """Open STEP text that is in memory."""
    return _from_text(text, name, None, None)


def _from_text(saved: bytes, where: str, on_disk: Path | None, meanwhile: Meanwhile | None) -> ModelFile:
    if end_of_data(saved) is None:
        raise InputError(
            f"'{where}' is truncated: it does not end with 'ENDSEC;' and 'END-ISO-10303-21;'. "
            "Export or copy it again."
        )
    text, guessed = mend_strings(saved)
    if (record_count := count_records(text)) is None:
        cause = "a quote, a bracket or a comment is left open, or is one too many"
        raise damage(where, text, first_broken_record(text), cause)
    # The parser crashes when it runs out of memory.
    if not memory.has_room(_PARSED_PER_BYTE * len(text)):
        raise MemoryError
    # Python is free while the parser runs. That stays on this thread: a process that ends under it crashes.
    with ThreadPoolExecutor(1) as helper:
        indexing = None
        if memory.has_room((_PARSED_PER_BYTE + _INDEXED_PER_BYTE) * len(text) + _HELPER_BYTES):
            # First, so that its peak of memory has passed before the parser's.
            indexing = helper.submit(_index_of, text)
            if meanwhile:
                helper.submit(meanwhile, len(text))
        model, is_as_written = _parse(text, record_count, where, on_disk if text is saved else None)
    model.index = indexing.result() if indexing and is_as_written else None
    memory.give_back()
    _vet(model)
    if model.index:
        model.index.scale(Units(model.ifc).length_m)
    if guessed:
        model.findings.append(_guessed_encoding(model.name, guessed))
    return model


def _index_of(text: bytes) -> TextIndex | None:
    with suppress(IrregularTextError):
        table = RecordTable(text)
        if placements_look_sound(table):
            return TextIndex(table)
    return None


def _parse(text: bytes, record_count: int, where: str, on_disk: Path | None) -> tuple[ModelFile, bool]:
    """The model, and whether it is as written: in a damaged file, the parser keeps other records."""
    label = _SCHEMA.match(text)
    if label is None:
        raise InputError(
            f"The header of '{where}' is damaged: it has no FILE_SCHEMA. Export the model again."
        )
    declared = label[1].decode(errors="replace").strip()
    attempts = []
    for schema in _schemas_for(declared, where):
        relabelled = text
        if label[1].upper() != schema.encode():
            relabelled = text[: label.start(1)] + schema.encode() + text[label.end(1) :]
        ifc, log = _open(relabelled, where, on_disk if relabelled is text else None)
        attempts.append((ifc, log, relabelled))
        if not log.misfit_count:
            break
    ifc, log, relabelled = min(attempts, key=lambda attempt: attempt[1].misfit_count)
    # Outputs only claim the released schema when every record fits it.
    model = ModelFile(ifc, Path(where).name, source=text if log.misfit_count else relabelled)
    step_ids = ifc.entity_names()
    model.findings += log.findings(ifc, model.name, skipped_count=record_count - len(step_ids))
    if log.dangling or record_count > len(step_ids):
        mentioned = {int(number[1]) for number in _RECORD_NUMBER.finditer(text)}
        model.reserved_id = max(mentioned.difference(step_ids), default=0)
    if relabelled is not text:
        model.findings.append(_other_schema(model.name, declared, ifc.schema_identifier))
    return model, log.kept_all_references and record_count == len(step_ids)


def _schemas_for(declared: str, where: str) -> tuple[str, ...]:
    for pattern, schemas in _READ_AS:
        if re.fullmatch(pattern, declared.upper()):
            return schemas
    raise InputError(
        f"'{where}' uses the schema '{declared[:60]}', which is not supported. "
        "Export the model as IFC2X3, IFC4 or IFC4X3."
    )


def _open(text: bytes, where: str, on_disk: Path | None) -> tuple[ifcopenshell.file, ParserLog]:
    """IfcOpenShell keeps a separate log only for a file that it reads from disk."""
    if on_disk:
        return _open_file(on_disk, text, where)
    try:
        with tempfile.TemporaryDirectory(prefix="ifc-plomb-") as folder:
            copy = Path(folder, "model.ifc")
            copy.write_bytes(text)
            return _open_file(copy, text, where)
    except OSError as error:
        raise InputError(
            f"'{where}' needs a temporary copy, which failed: {error.strerror or error}. "
            "Free some space, or point TMPDIR at another folder."
        ) from None


def _open_file(file: Path, text: bytes, where: str) -> tuple[ifcopenshell.file, ParserLog]:
    log = ParserLog()
    try:
        ifc = ifcopenshell.open(file, ".ifc", logger=log.logger)
    except (ifcopenshell.Error, RuntimeError) as error:
        log.read()
        raise log.refusal(text, where, str(error)) from None
    log.read()
    if log.lost_its_way:
        raise log.refusal(text, where, "")
    return ifc, log


def _guessed_encoding(name: str, example: str) -> Finding:
    example = example[:60]
    return Finding(
        rule="assumed.encoding",
        severity=Severity.INFO,
        message=Text(
            f"{name} holds text that is not UTF-8. It was read as Windows-1252, as in “{example}”.",
            f"{name} contient du texte qui n’est pas en UTF-8. Il a été lu en Windows-1252, "
            f"comme dans « {example} ».",
        ),
        remedy=Text(
            "If names look wrong, save the file as UTF-8.",
            "Si des noms sont déformés, enregistrez le fichier en UTF-8.",
        ),
    )


def _other_schema(name: str, declared: str, schema: str) -> Finding:
    return Finding(
        rule="assumed.schema",
        severity=Severity.INFO,
        message=Text(
            f"{name} declares the schema {declared}. It was read as {schema}.",
            f"{name} déclare le schéma {declared}. Il a été lu comme {schema}.",
        ),
        remedy=Text(
            "Export the model as IFC2X3, IFC4 or IFC4X3_ADD2.",
            "Exportez la maquette en IFC2X3, IFC4 ou IFC4X3_ADD2.",
        ),
    )
