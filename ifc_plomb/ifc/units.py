"""The project's units, as factors to SI."""

import math

from ifc_plomb.ifc.geometry.frames import MALFORMED, Entity
from ifc_plomb.ifc.step_values import records_in

PREFIX_POWERS = {
    None: 0, "EXA": 18, "PETA": 15, "TERA": 12, "GIGA": 9, "MEGA": 6, "KILO": 3, "HECTO": 2, "DECA": 1,
    "DECI": -1, "CENTI": -2, "MILLI": -3, "MICRO": -6, "NANO": -9, "PICO": -12, "FEMTO": -15, "ATTO": -18,
}  # fmt: skip
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
_MAX_CONVERSIONS = 8


class Units:
    def __init__(self, ifc: Entity) -> None:
        self._factors: dict[str, float] = {}
        for unit in _assigned(ifc):
            try:
                if unit.is_a("IfcNamedUnit"):
                    self._factors.setdefault(unit.get_argument(1), factor_of(unit))
            except MALFORMED:
                continue
        self.states_length = "LENGTHUNIT" in self._factors
        self.length_m = self.factor("LENGTHUNIT")
        self.angle_rad = self.factor("PLANEANGLEUNIT")

    def factor(self, unit_type: str) -> float:
        return self._factors.get(unit_type, 1.0)


def factor_of(unit: Entity) -> float:
    """What one of a named unit is worth in SI."""
    factor = 1.0
    for _ in range(_MAX_CONVERSIONS):
        if unit.is_a() == "IfcSIUnit":
            factor *= 10.0 ** (PREFIX_POWERS[unit.get_argument(2)] * _POWERS.get(unit.get_argument(3), 1))
            if 0 < factor < math.inf:
                return factor
            break
        conversion = unit.get_argument(3)
        factor *= conversion.get_argument(0).get_argument(0)
        unit = conversion.get_argument(1)
    raise ValueError("the unit has no value in SI")


def _assigned(ifc: Entity) -> list[Entity]:
    try:
        return list(ifc.by_type("IfcProject")[0].UnitsInContext.Units)
    except MALFORMED:
        return [u for found in ifc.by_type("IfcUnitAssignment") for u in records_in(found, 0)]
