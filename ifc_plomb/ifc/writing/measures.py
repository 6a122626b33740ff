"""Our units as IFC measures: in the project's own unit where it has one, or else in a stated SI unit."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import ifcopenshell

from ifc_plomb.ifc.step_edit import StepEdit
from ifc_plomb.ifc.step_values import DERIVED, Enum, Ref
from ifc_plomb.ifc.units import PREFIX_POWERS
from ifc_plomb.quantities import UNITS


@dataclass(frozen=True, slots=True)
class Measure:
    ifc_type: str
    unit_type: str
    si_name: str = ""
    si_parts: tuple[tuple["Measure", int], ...] = ()
    """The base units and their exponents, for a unit that has no name of its own."""


_LENGTH = Measure("IFCLENGTHMEASURE", "LENGTHUNIT", "METRE")
_TIME = Measure("IFCTIMEMEASURE", "TIMEUNIT", "SECOND")
_TEMPERATURE = Measure("IFCTHERMODYNAMICTEMPERATUREMEASURE", "THERMODYNAMICTEMPERATUREUNIT", "DEGREE_CELSIUS")
_BY_QUANTITY = {
    "length": _LENGTH,
    "duration": _TIME,
    "temperature": _TEMPERATURE,
    "area": Measure("IFCAREAMEASURE", "AREAUNIT", "SQUARE_METRE"),
    "volume": Measure("IFCVOLUMEMEASURE", "VOLUMEUNIT", "CUBIC_METRE"),
    "pressure": Measure("IFCPRESSUREMEASURE", "PRESSUREUNIT", "PASCAL"),
    "power": Measure("IFCPOWERMEASURE", "POWERUNIT", "WATT"),
    "velocity": Measure("IFCLINEARVELOCITYMEASURE", "LINEARVELOCITYUNIT", "", ((_LENGTH, 1), (_TIME, -1))),
    "flow": Measure(
        "IFCVOLUMETRICFLOWRATEMEASURE", "VOLUMETRICFLOWRATEUNIT", "", ((_LENGTH, 3), (_TIME, -1))
    ),
}
_TYPED_UNITS = {
    unit: (measure, to_si) for kind, measure in _BY_QUANTITY.items() for unit, to_si in UNITS[kind].items()
}
# The dimension of each SI unit that ours can be made of: length, mass, time. Mass is counted from the gram.
_DIMENSIONS = {
    "METRE": (1, 0, 0),
    "SQUARE_METRE": (2, 0, 0),
    "CUBIC_METRE": (3, 0, 0),
    "SECOND": (0, 0, 1),
    "GRAM": (0, 1, 0),
    "NEWTON": (1, 1, -2),
    "PASCAL": (-1, 1, -2),
    "JOULE": (2, 1, -2),
    "WATT": (2, 1, -3),
}


class Conversion(NamedTuple):
    ifc_type: str
    factor: float
    unit: Ref | None
    """None when the value is in the project's unit."""


class _Scale(NamedTuple):
    to_si: float
    dimension: tuple[int, ...]


def is_measure(unit: str) -> bool:
    return _plain(unit) in _TYPED_UNITS


def _plain(unit: str) -> str:
    return unit.replace("²", "2").replace("³", "3")


class ProjectUnits:
    def __init__(self, edit: StepEdit) -> None:
        self._edit = edit
        self._declared = _declared_units(edit.model.ifc)
        self._stated: dict[Measure, Ref] = {}

    def conversion(self, unit: str) -> Conversion:
        """How to write a value that is in `unit`, for which `is_measure` holds."""
        measure, to_si = _TYPED_UNITS[_plain(unit)]
        project_to_si = self._project_scale(measure)
        if project_to_si is None:
            return Conversion(measure.ifc_type, to_si, self._si_unit(measure))
        return Conversion(measure.ifc_type, to_si / project_to_si, None)

    def _project_scale(self, measure: Measure) -> float | None:
        """None unless the project declares exactly one such unit, and that one makes sense."""
        try:
            [unit] = self._declared.get(measure.unit_type, [])
            if measure is _TEMPERATURE:
                return 1.0 if unit.Name == measure.si_name and unit.Prefix is None else None
            scale = _scale_of(unit)
        except (AttributeError, TypeError, KeyError, ValueError, ArithmeticError, RecursionError):
            return None
        expected = _product([(_Scale(1.0, _DIMENSIONS[m.si_name]), n) for m, n in _parts(measure)])
        return scale.to_si if scale.dimension == expected.dimension and 1e-20 < scale.to_si < 1e20 else None

    def _si_unit(self, measure: Measure) -> Ref:
        if measure not in self._stated:
            edit, unit_type = self._edit, Enum(measure.unit_type)
            if measure.si_name:
                self._stated[measure] = edit.add("IfcSIUnit", DERIVED, unit_type, None, Enum(measure.si_name))
            else:
                parts = [edit.add("IfcDerivedUnitElement", self._si_unit(m), n) for m, n in measure.si_parts]
                name = [None] if edit.model.ifc.schema == "IFC4X3" else []
                self._stated[measure] = edit.add("IfcDerivedUnit", parts, unit_type, None, *name)
        return self._stated[measure]


def _parts(measure: Measure) -> tuple[tuple[Measure, int], ...]:
    return measure.si_parts or ((measure, 1),)


def _declared_units(ifc: ifcopenshell.file) -> dict[str, list[Any]]:
    declared: dict[str, list[Any]] = {}
    for project in ifc.by_type("IfcProject")[:1]:
        units = getattr(project.UnitsInContext, "Units", None)
        for unit in units if isinstance(units, tuple) else ():
            declared.setdefault(str(getattr(unit, "UnitType", "")), []).append(unit)
    return declared


def _scale_of(unit: Any) -> _Scale:
    if unit.is_a("IfcDerivedUnit"):
        return _product([(_scale_of(part.Unit), part.Exponent) for part in unit.Elements])
    if unit.is_a("IfcConversionBasedUnit"):
        base = _scale_of(unit.ConversionFactor.UnitComponent)
        return base._replace(to_si=base.to_si * unit.ConversionFactor.ValueComponent.wrappedValue)
    dimension = _DIMENSIONS[unit.Name]
    # A prefix belongs to the metre, so that MILLI SQUARE_METRE is mm².
    power = PREFIX_POWERS[unit.Prefix] * (dimension[0] if unit.Name.endswith("METRE") else 1)
    return _Scale(10.0 ** (power - 3 * (unit.Name == "GRAM")), dimension)


def _product(factors: list[tuple[_Scale, int]]) -> _Scale:
    to_si = math.prod(math.pow(scale.to_si, exponent) for scale, exponent in factors)
    return _Scale(to_si, tuple(sum(scale.dimension[i] * n for scale, n in factors) for i in range(3)))
