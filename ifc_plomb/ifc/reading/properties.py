"""The few properties and quantities that sizing needs, in SI units."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ifc_plomb.ifc import own_sets
from ifc_plomb.ifc.geometry.frames import MALFORMED, Entity
from ifc_plomb.ifc.reading.relations import Relations, entities, ids_in, text
from ifc_plomb.ifc.units import Units, factor_of
from ifc_plomb.norms.vocabulary import lexicon
from ifc_plomb.quantities import parse_quantity
from ifc_plomb.text import fold

CHOSEN_LENGTH = "chosen_length"
_TEXTS = frozenset({"material", "system", "dwelling"})
DIAMETERS = ("outer_diameter", "inner_diameter", "nominal_diameter")
_DIMENSIONS = {
    **dict.fromkeys(("length", CHOSEN_LENGTH, "insulation", "width", *DIAMETERS), "length"),
    "volume": "volume",
    "head": "pressure",
    "outlet_pressure": "pressure",
    "angle": "planeangle",
}
_BY_IFC_NAME = {"FlowResistanceRange": "head", "Width": "width", "Thickness": "width"}
_UNIT_IN_NAME = re.compile(r"(.*?)[\s_]*(?:[(\[]([^()\[\]]{1,6})[)\]]|[\s_](mm|cm|m))$")
_DN = re.compile(r"^\s*(?:DN|[øØ⌀])\s*", re.IGNORECASE)
_WIDEST_PIPE_M = 3.0
_LARGEST = 1e8

Values = dict[str, float | str]


class Properties:
    def __init__(self, ifc: Entity, relations: Relations, units: Units, length_property: str | None) -> None:
        self._ifc = ifc
        self._relations = relations
        self._units = units
        self._length_property = length_property and fold(length_property)
        self._of_type: dict[int, Values] = {}
        self._of_set: dict[int, Values] = {}
        self.found_length_property = False

    def own(self, key: int) -> Values:
        sets = self._relations.sets_of.get(key)
        return self._merged(sets) if sets else {}

    def inherited(self, key: int) -> Values:
        type_key = self._relations.type_of.get(key)
        if type_key is None:
            return {}
        if type_key not in self._of_type:
            self._of_type[type_key] = self._merged(ids_in(self._ifc.by_id(type_key).get_argument(5)))
        return self._of_type[type_key]

    def of(self, key: int) -> Values:
        return self.inherited(key) | self.own(key)

    def _merged(self, sets: Sequence[int]) -> Values:
        """Where two sets disagree, their order in the file must not decide."""
        merged: Values = {}
        for key in sets:
            if key not in self._of_set:
                self._of_set[key] = self._read_set(self._ifc.by_id(key))
            for name, value in self._of_set[key].items():
                merged[name] = _together(merged[name], value) if name in merged else value
        return merged

    def _read_set(self, property_set: Entity) -> Values:
        values: Values = {}
        for item in _members(property_set):
            try:
                name = text(item.get_argument(0))
                key, unit = _meaning(name)
                if self._length_property and fold(name) == self._length_property:
                    key, self.found_length_property = CHOSEN_LENGTH, True
                if (
                    key
                    and not own_sets.is_marked(item.get_argument(1))
                    and (value := self._value(item, key, unit))
                    and (isinstance(value, str) or 0 < value < _LARGEST)
                ):
                    values[key] = _together(values[key], value) if key in values else value
            except MALFORMED:
                continue
        return values

    def _value(self, item: Entity, key: str, named_unit: str) -> float | str | None:
        value, measure, unit = _raw(item)
        if key in _TEXTS:
            return None if value is None else str(value)
        dimension = _DIMENSIONS[key]
        if isinstance(value, str):
            bare = _DN.sub("", value).strip().replace(",", ".").replace('"', " in")
            if not bare.replace(".", "", 1).isdigit():
                return parse_quantity(bare, dimension)
            value = float(bare)
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < math.inf:
            return None
        if named_unit:
            return parse_quantity(f"{value:f} {named_unit}", dimension)
        if unit is not None:
            return value * factor_of(unit)
        return self._in_project_units(value, measure.casefold(), key)

    def _in_project_units(self, value: float, measure: str, key: str) -> float | None:
        dimension = _DIMENSIONS[key]
        is_typed = dimension in measure
        scaled = value * self._units.factor(f"{dimension.upper()}UNIT")
        if key in DIAMETERS or key == "insulation":
            # Millimetres are typed into projects of any unit.
            is_plausible = scaled < (_WIDEST_PIPE_M if is_typed else 1.0)
            return scaled if is_plausible else value / 1000
        return scaled if is_typed or dimension == "length" else None


def number(values: Values, key: str) -> float | None:
    value = values.get(key)
    return value if isinstance(value, float) and value > 0 else None


def _together(first: float | str, second: float | str) -> float | str:
    if isinstance(first, str) or isinstance(second, str):
        return " / ".join(sorted({*str(first).split(" / "), str(second)}))
    return max(first, second)


@lru_cache(maxsize=4096)
def _meaning(name: str) -> tuple[str | None, str]:
    """The key of a property's name, and the unit that the name ends with."""
    match = _UNIT_IN_NAME.fullmatch(name[:200])
    bare, unit = (match[1], match[2] or match[3]) if match else (name, "")
    return min(lexicon("properties").whole(bare), default=_BY_IFC_NAME.get(bare)), unit


def _members(property_set: Entity) -> Iterator[Entity]:
    kind = property_set.is_a()
    if kind == "IfcElementQuantity":
        yield from entities(property_set.get_argument(5))
    elif kind == "IfcPropertySet" and not own_sets.is_result_set(property_set[2], property_set[3]):
        yield from entities(property_set.get_argument(4))


def _raw(item: Entity) -> tuple[object, str, Entity]:
    """A property's value, the name of its measure, and its own unit."""
    kind, read = item.is_a(), item.get_argument
    if kind.startswith("IfcQuantity"):
        return read(3), kind, read(2)
    wrapped = entities(read(2))
    # A list of several diameters says what the type comes in, not what this pipe is.
    if len({value.get_argument(0) for value in wrapped}) != 1:
        return None, "", None
    unit_at = {"IfcPropertySingleValue": 3, "IfcPropertyListValue": 3, "IfcPropertyBoundedValue": 4}.get(kind)
    return wrapped[0].get_argument(0), wrapped[0].is_a(), read(unit_at) if unit_at else None
