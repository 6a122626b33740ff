"""What IfcOpenShell's parser only logs, as findings or as a refusal."""

import re
from collections.abc import Iterable, Iterator

import ifcopenshell

from ifc_plomb.errors import InputError
from ifc_plomb.results.base import Finding
from ifc_plomb.terms import Severity
from ifc_plomb.text import Text

_DANGLING = re.compile(r"Instance reference #(\d+) used by instance #(\d+) at attribute index (\d+)")
_DUPLICATE = re.compile(r"Overwriting instance with name #(\d+)")
_UNKNOWN_CLASS = re.compile(r"Entity with name '(.*)' not found", re.DOTALL)
_OFFSET = re.compile(r"offset (\d+)")
_HARMLESS = re.compile(r"Lowercase hexadecimal|non-unique GlobalId", re.IGNORECASE)
_BAD_LITERAL = "An enumeration literal "
_CLASS_NAME = re.compile(r"\w+")

# A hole in one of these may hide a fixture or a joint, and so a load: class -> first attribute that counts.
_VITAL_FROM = {
    "IfcDistributionElement": 5,
    "IfcPort": 5,
    "IfcRelConnectsPorts": 4,
    "IfcRelConnectsPortToElement": 4,
    "IfcRelNests": 4,
    "IfcRelContainedInSpatialStructure": 4,
    "IfcUnitAssignment": 0,
    "IfcProject": 8,
}
_EXPORT_AGAIN = Text(
    "Export the model again from the authoring tool.",
    "Exportez de nouveau la maquette depuis le logiciel de modélisation.",
)


class ParserLog:
    """The messages of one parse, sorted by kind."""

    def __init__(self) -> None:
        self.logger = ifcopenshell.ifcopenshell_wrapper.logger()
        # The model keeps a bare pointer to its logger, and crashes on an edit once Python has freed it.
        self.logger.thisown = False
        self.logger.output_format(self.logger.FMT_INMEMORY)
        self.dangling: list[tuple[int, int, int]] = []
        """The missing record, the one that refers to it, and by which attribute."""
        self.duplicates: list[int] = []
        self.unknown_classes: list[str] = []
        self.invalid: list[str] = []
        self.lost_its_way = False
        """Stray quotes made the parser take text for records, and records for text."""
        self._last_error = ""

    def read(self) -> None:
        for entry in self.logger.log_messages():
            if entry.severity >= self.logger.LOG_WARNING:
                self._sort(entry.message)
        self.logger.clear()

    def _sort(self, message: str) -> None:
        if found := _DANGLING.match(message):
            self.dangling.append((int(found[1]), int(found[2]), int(found[3])))
        elif found := _DUPLICATE.match(message):
            self.duplicates.append(int(found[1]))
        elif found := _UNKNOWN_CLASS.match(message):
            self.unknown_classes.append(found[1])
            if not self.lost_its_way and (found[1] == "ENDSEC" or not _CLASS_NAME.fullmatch(found[1])):
                self.lost_its_way, self._last_error = True, message
        elif not _HARMLESS.search(message):
            self.invalid.append(message)
            if not self.lost_its_way:
                self._last_error = message

    @property
    def misfit_count(self) -> int:
        """How many records or values the schema has no place for."""
        return len(self.unknown_classes) + len(self.invalid)

    @property
    def kept_all_references(self) -> bool:
        """Whether the records that the parser kept refer to each other just as the text says."""
        is_misread = any(not message.startswith(_BAD_LITERAL) for message in self.invalid)
        return not (is_misread or self.dangling or self.duplicates or self.unknown_classes)

    def refusal(self, text: bytes, where: str, cause: str) -> InputError:
        offset = _OFFSET.search(self._last_error)
        return damage(where, text, int(offset[1]) if offset else None, self._last_error or cause)

    def findings(self, ifc: ifcopenshell.file, name: str, skipped_count: int) -> Iterator[Finding]:
        """`skipped_count` records of the text are not in the model. The parser drops some without a word."""
        if (count := skipped_count - len(self.duplicates) - len(self.unknown_classes)) > 0:
            message = Text(
                f"{name} holds records that cannot be read ({count}). Part of the plumbing may be lost.",
                f"{name} contient des enregistrements illisibles ({count}). "
                "Une partie de la plomberie est peut-être perdue.",
            )
            yield _warning("file.unreadable_record", message, [], incomplete=True)
        if self.dangling:
            yield self._dangling_finding(ifc, name)
        if self.duplicates:
            count, some = len(self.duplicates), _some(f"#{i}" for i in self.duplicates)
            message = Text(
                f"{name} gives the same number to several records ({count}: {some}). One of each was kept.",
                f"{name} donne le même numéro à plusieurs enregistrements ({count} : {some}). "
                "Un seul de chaque a été conservé.",
            )
            yield _warning("file.duplicate_record", message, _global_ids(ifc, self.duplicates))
        if self.unknown_classes:
            count, some = len(self.unknown_classes), _some(self.unknown_classes)
            message = Text(
                f"{name} holds records of classes that {ifc.schema} does not have ({count}: {some}). "
                "They were skipped.",
                f"{name} contient des enregistrements de classes inconnues en {ifc.schema} "
                f"({count} : {some}). Ils ont été ignorés.",
            )
            yield _warning("file.unknown_class", message, [])
        if self.invalid:
            count, first = len(self.invalid), self.invalid[0][:200]
            message = Text(
                f"{name} holds values that {ifc.schema} does not allow ({count}). The first: {first}",
                f"{name} contient des valeurs non admises en {ifc.schema} ({count}). La première : {first}",
            )
            yield _warning("file.invalid_value", message, [])

    def _dangling_finding(self, ifc: ifcopenshell.file, name: str) -> Finding:
        count = len({missing for missing, _, _ in self.dangling})
        some = _some(f"#{referrer} → #{missing}" for missing, referrer, _ in self.dangling)
        vital = any(_is_vital(ifc, referrer, attribute) for _, referrer, attribute in self.dangling)
        message = Text(
            f"{name} has dangling references to records that are missing from it ({count}: {some})."
            + " Part of the plumbing may be lost." * vital,
            f"{name} renvoie à des enregistrements absents du fichier ({count} : {some})."
            + " Une partie de la plomberie est peut-être perdue." * vital,
        )
        referrers = (referrer for _, referrer, _ in self.dangling)
        return _warning("file.dangling_reference", message, _global_ids(ifc, referrers), incomplete=vital)


def damage(where: str, text: bytes, offset: int | None, cause: str) -> InputError:
    line = None if offset is None else text.count(b"\n", 0, offset) + 1
    place = f" near line {line}" if line else ""
    return InputError(f"'{where}' is damaged{place}: {cause[:200]}. Export the model again.")


def _warning(rule: str, message: Text, global_ids: list[str], *, incomplete: bool = False) -> Finding:
    return Finding(
        rule=rule,
        severity=Severity.WARNING,
        message=message,
        global_ids=global_ids,
        remedy=_EXPORT_AGAIN,
        incomplete=incomplete,
    )


def _some(items: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(items))
    return ", ".join(item[:60] for item in distinct[:3]) + (", …" if len(distinct) > 3 else "")


def _entities(ifc: ifcopenshell.file, step_ids: Iterable[int]) -> Iterator[ifcopenshell.entity_instance]:
    for step_id in dict.fromkeys(step_ids):
        try:
            yield ifc.by_id(step_id)
        except RuntimeError:
            continue


def _is_vital(ifc: ifcopenshell.file, referrer: int, attribute: int) -> bool:
    return any(
        entity.is_a(ifc_class) and attribute >= first
        for entity in _entities(ifc, [referrer])
        for ifc_class, first in _VITAL_FROM.items()
    )


def _global_ids(ifc: ifcopenshell.file, step_ids: Iterable[int]) -> list[str]:
    products = (entity for entity in _entities(ifc, step_ids) if entity.is_a("IfcProduct"))
    return [product[0] for product in products if isinstance(product[0], str)]
