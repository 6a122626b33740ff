"""Which of a product's representations is its body, and the solids that it comes down to."""

from collections.abc import Sequence

from ifc_plomb.ifc.geometry.frames import IDENTITY, Entity, Frame, axis_frame, compose, operator_frame
from ifc_plomb.ifc.model_file import ModelFile

Items = tuple[int, ...]
"""The ids of the items that a product's body lists."""
Leaves = list[tuple[Entity, Frame]]
"""Solids or curves, each with its frame in the product."""

MAX_NESTING = 200
MAX_SOLIDS = 20_000
_NOT_A_BODY = frozenset(
    {"Axis", "FootPrint", "Annotation", "Plan", "Profile", "Clearance", "Lighting", "CoG"}
)
_MARKS = frozenset(
    {
        "IfcGeometricSet",
        "IfcGeometricCurveSet",
        "IfcCartesianPoint",
        "IfcTextLiteral",
        "IfcTextLiteralWithExtent",
        "IfcAnnotationFillArea",
    }
)
_UNBOUNDED_HALF_SPACES = ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace")
_FLAT_TYPES = frozenset({"Curve2D", "Curve3D", "Annotation2D", "GeometricCurveSet", "GeometricSet", "Point"})


class Representations:
    def __init__(self, model: ModelFile) -> None:
        self._ifc, self._index = model.ifc, model.index
        self._maps: dict[int, Leaves] = {}
        self.half_spaces: dict[int, list[Entity]] = {}
        """What cuts each of the solids that were last asked for."""
        self._operators: dict[int, Frame] = {}
        self._plan_contexts: dict[int, bool] = {}

    def solids(self, items: Items) -> Leaves:
        self.half_spaces.clear()
        return self._leaves([self._ifc.by_id(item) for item in items], 0)

    def body_items(self, key: int) -> Items:
        if self._index and (items := self._index.body_items(key)):
            return items
        shapes = self._representations(key)
        if len(shapes) > 1:
            shapes = sorted(shapes, key=self._rank)
        for shape in shapes:
            if shape.get_argument(1) not in _NOT_A_BODY and shape.get_argument(2) not in _FLAT_TYPES:
                return tuple(item.id() for item in shape.get_argument(3))
        return ()

    def axis_curves(self, key: int) -> Leaves:
        for shape in self._representations(key):
            if shape.get_argument(1) == "Axis" or shape.get_argument(2) == "Curve3D":
                return [pair for pair in self._leaves(shape.get_argument(3), 0) if pair[0].is_a("IfcCurve")]
        return []

    def _representations(self, key: int) -> list[Entity]:
        definition = self._ifc.by_id(key).get_argument(6)
        return [] if definition is None else list(definition.get_argument(2))

    def _rank(self, shape: Entity) -> tuple[bool, bool, bool]:
        """The body seen in three dimensions comes first, and a bare box last."""
        context, name = shape.get_argument(0), shape.get_argument(1)
        key = context.id() if context is not None else 0
        if key not in self._plan_contexts:
            view = getattr(context, "TargetView", None) or "MODEL_VIEW"
            self._plan_contexts[key] = getattr(context, "ContextType", None) == "Plan" or view != "MODEL_VIEW"
        return (self._plan_contexts[key], name == "Box", name != "Body")

    def _leaves(self, items: Sequence[Entity], depth: int) -> Leaves:
        """The items of a representation, with mapped items opened and subtractions left out."""
        if len(items) == 1 and items[0].is_a() == "IfcExtrudedAreaSolid":
            return [(items[0], IDENTITY)]
        leaves: Leaves = []
        pending = [(item, depth) for item in reversed(items)]
        while pending:
            item, level = pending.pop()
            if level > MAX_NESTING or len(leaves) + len(pending) > MAX_SOLIDS:
                raise ValueError("the shape holds itself, or too many solids")
            kind = item.is_a()
            if kind == "IfcMappedItem":
                operator = item.get_argument(1)
                if (target := self._operators.get(operator.id())) is None:
                    target = self._operators[operator.id()] = operator_frame(operator)
                mapped = self._mapped(item.get_argument(0), level + 1)
                leaves += [(leaf, compose(target, inner)) for leaf, inner in mapped]
            elif kind in ("IfcBooleanResult", "IfcBooleanClippingResult"):
                operands = (1, 2) if item.get_argument(0) == "UNION" else (1,)
                pending += [(item.get_argument(index), level + 1) for index in operands]
                if depth == 0 and item.get_argument(2).is_a() in _UNBOUNDED_HALF_SPACES:
                    outer = self.half_spaces.get(item.id(), [])
                    self.half_spaces[item.get_argument(1).id()] = [*outer, item.get_argument(2)]
            elif kind == "IfcCsgSolid":
                pending.append((item.get_argument(0), level + 1))
            elif kind not in _MARKS:
                leaves.append((item, IDENTITY))
        return leaves

    def _mapped(self, source: Entity, depth: int) -> Leaves:
        key = source.id()
        if key not in self._maps:
            origin = axis_frame(source.get_argument(0))
            leaves = self._leaves(source.get_argument(1).get_argument(3), depth)
            self._maps[key] = [(leaf, compose(origin, inner)) for leaf, inner in leaves]
        return self._maps[key]
