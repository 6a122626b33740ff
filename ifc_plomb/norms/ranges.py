"""Commercial pipe ranges."""

from functools import cache, cached_property
from typing import Literal, Self

from pydantic import PositiveFloat, model_validator

from ifc_plomb.errors import InputError, nearest_hint
from ifc_plomb.norms.tables import Strict, Table, list_rules, read_rules
from ifc_plomb.text import Text


class PipeSize(Strict):
    outer_mm: PositiveFloat
    wall_mm: PositiveFloat
    nominal_mm: PositiveFloat
    name: str = ""
    """The trade's name, where it is not outer diameter x wall."""

    @cached_property
    def label(self) -> str:
        return self.name or f"{self.outer_mm:g}x{self.wall_mm:g}"

    @cached_property
    def inner_mm(self) -> float:
        return round(self.outer_mm - 2 * self.wall_mm, 3)

    @cached_property
    def inner_m(self) -> float:
        return self.inner_mm / 1000

    @cached_property
    def nominals_mm(self) -> tuple[float, ...]:
        """What a model may call it: its DN, and for tube in inches, 1/8 in less than its outside."""
        return (self.nominal_mm, self.outer_mm - 3.175) if self.name.endswith(" in") else (self.nominal_mm,)


class PipeRange(Table):
    format_version: Literal[1]
    id: str
    title: str
    title_fr: str
    use: Literal["supply", "drainage"]
    family: str
    """The material, shared by ranges that differ only in their sizes: copper, steel, pex..."""
    roughness_mm: PositiveFloat
    sizes: list[PipeSize]

    @model_validator(mode="after")
    def _bores_rise(self) -> Self:
        bores = [size.inner_mm for size in self.sizes]
        if not bores or bores[0] <= 0 or bores != sorted(set(bores)):
            raise ValueError("sizes must be listed by rising bore")
        return self

    @property
    def wording(self) -> Text:
        return Text(self.title, self.title_fr)

    def named(self, label: str) -> PipeSize | None:
        """The size that a user calls `22x1`, `22 × 1,0`, `DN 20` or `3/4 po`."""
        typed = label.casefold().replace(" ", "").replace(",", ".").replace("×", "x").replace("*", "x")
        in_inches = typed.removesuffix('"').removesuffix("po").replace("-", "") + "in"
        for size in self.sizes:
            plain = size.label.casefold().replace(" ", "")
            if plain in (typed, in_inches) or typed == f"{size.outer_mm:g}x{size.wall_mm:.1f}":
                return size
        return next((s for s in self.sizes if typed in (f"dn{s.nominal_mm:g}", f"{s.outer_mm:g}")), None)


@cache
def range_ids() -> tuple[str, ...]:
    return tuple(list_rules("pipes"))


@cache
def load_range(range_id: str) -> PipeRange:
    if range_id not in range_ids():
        raise InputError(f"Unknown material '{range_id}'. {nearest_hint(range_id, range_ids())}")
    return PipeRange.model_validate({"id": range_id, **read_rules(f"pipes/{range_id}.toml")})
