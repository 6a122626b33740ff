"""What a model holds by the hundred thousand, read from its text while the parser runs.

Following one reference through IfcOpenShell takes about as long as parsing its record. The index is only a
short cut: what it does not know is read from the entities, and so is all of a damaged file.
"""

from collections.abc import Iterator
from struct import Struct

import numpy as np

from ifc_plomb.ifc.geometry.bulk_frames import world_frames
from ifc_plomb.ifc.geometry.frames import Frame
from ifc_plomb.ifc.step_table import Integers, IrregularTextError, RecordTable, ranges
from ifc_plomb.terms import Point

# The attributes of the two sides of each relation.
RELATIONS = {
    "IfcRelAggregates": (5, 4),
    "IfcRelAssignsToGroup": (4, 6),
    "IfcRelAssociatesMaterial": (4, 5),
    "IfcRelConnectsElements": (5, 6),
    "IfcRelConnectsPorts": (4, 5),
    "IfcRelConnectsPortToElement": (4, 5),
    "IfcRelContainedInSpatialStructure": (4, 5),
    "IfcRelCoversBldgElements": (4, 5),
    "IfcRelDefinesByProperties": (4, 5),
    "IfcRelDefinesByType": (4, 5),
    "IfcRelNests": (5, 4),
    "IfcRelReferencedInSpatialStructure": (4, 5),
}
_SUBCLASSES = {
    "IfcRelAssignsToGroup": ("IfcRelAssignsToGroupByFactor",),
    "IfcRelConnectsElements": ("IfcRelConnectsPathElements", "IfcRelConnectsWithRealizingElements"),
    "IfcRelDefinesByProperties": ("IfcRelOverridesProperties",),
}
_SOLID_TYPES = (
    *("'SweptSolid'", "'AdvancedSweptSolid'", "'MappedRepresentation'", "'Brep'", "'AdvancedBrep'"),
    *("'Tessellation'", "'SurfaceModel'", "'SolidModel'", "'Clipping'", "'CSG'"),
)
_PLACEMENT, _SHAPE = 5, 6
_MOST_PAIRS_PER_RECORD = 64
_FRAME, _ORIGIN = Struct("12d"), Struct("72x3d")


class TextIndex:
    """Everything is asked for, and given, by record number."""

    def __init__(self, table: RecordTable) -> None:
        self._pairs = {ifc_class: _pairs(table, ifc_class) for ifc_class in RELATIONS}
        self.port_ids = table.ids[table.of_class("IfcDistributionPort")].data
        products = np.flatnonzero(table.attribute_counts > _SHAPE)
        self._index_frames(table, products)
        self._index_items(table, products)

    def pairs(self, ifc_class: str) -> Iterator[tuple[int, int]]:
        """Each record on one side of a relation in `RELATIONS` with each on the other."""
        firsts, seconds = self._pairs[ifc_class]
        return zip(firsts.data, seconds.data, strict=True)

    def frame(self, product_id: int) -> Frame | None:
        line = self._frame_lines[product_id]
        return None if line < 0 else _FRAME.unpack_from(self._frame_bytes, line * _FRAME.size)

    def origin(self, product_id: int) -> Point | None:
        line = self._frame_lines[product_id]
        return None if line < 0 else _ORIGIN.unpack_from(self._frame_bytes, line * _FRAME.size)

    def scale(self, metres_per_unit: float) -> None:
        """Frames are in the file's unit until the parser has told it."""
        with np.errstate(over="ignore"):  # An absurd unit is caught where the frames are used.
            self._frames *= metres_per_unit

    def body_items(self, product_id: int) -> tuple[int, ...] | None:
        """The items of a product whose only representation is a solid body."""
        line = self._item_lines[product_id]
        return None if line < 0 else tuple(self._items[self._item_starts[line] : self._item_starts[line + 1]])

    def _index_frames(self, table: RecordTable, products: Integers) -> None:
        placements = table.of_class("IfcLocalPlacement")
        frames = world_frames(table, placements)
        is_known = np.isfinite(frames).all(axis=1)
        self._frames = frames[is_known]
        self._frame_bytes = self._frames.data
        self._frame_lines = _lines(table, products, table.target(products, _PLACEMENT), placements[is_known])

    def _index_items(self, table: RecordTable, products: Integers) -> None:
        definitions = table.of_class("IfcProductDefinitionShape")
        shape_counts, shapes = table.references(definitions, 2)
        is_alone = shape_counts == 1
        definitions, shapes = definitions[is_alone], shapes[np.repeat(is_alone, shape_counts)]
        is_body = table.holds(shapes, 1, "'Body'") & table.holds(shapes, 2, *_SOLID_TYPES)
        counts, items = table.references(shapes[is_body], 3)
        self._items = _ids(table, items).data
        self._item_starts = np.concatenate([[0], np.cumsum(counts)]).data
        self._item_lines = _lines(table, products, table.target(products, _SHAPE), definitions[is_body])


def _lines(table: RecordTable, products: Integers, targets: Integers, listed: Integers) -> memoryview:
    """By record number, the place of each product's target in `listed`, or else -1."""
    lines = np.full(table.ids.max(initial=0) + 1, -1, np.int32)
    is_listed = np.isin(targets, listed)
    lines[table.ids[products[is_listed]]] = np.searchsorted(listed, targets[is_listed])
    return lines.data


def _pairs(table: RecordTable, ifc_class: str) -> tuple[Integers, Integers]:
    rows = table.of_class(ifc_class, *_SUBCLASSES.get(ifc_class, ()))
    (first_counts, firsts), (counts, seconds) = (table.references(rows, i) for i in RELATIONS[ifc_class])
    if first_counts.astype(np.int64) @ counts > _MOST_PAIRS_PER_RECORD * len(table.ids):
        raise IrregularTextError
    partner_counts = np.repeat(counts, first_counts)
    partners = ranges(np.repeat(np.cumsum(counts) - counts, first_counts), partner_counts)
    return _ids(table, np.repeat(firsts, partner_counts)), _ids(table, seconds[partners])


def _ids(table: RecordTable, rows: Integers) -> Integers:
    if (rows < 0).any():
        raise IrregularTextError
    return table.ids[rows]
