"""All the usual placements of a file at once, with an array for each of a frame's twelve numbers."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ifc_plomb.ifc.geometry.frames import FARTHEST, X_AXIS, Z_AXIS, apply, axes_along, turn
from ifc_plomb.ifc.step_table import UNSET, Integers, RecordTable
from ifc_plomb.terms import Point

Numbers = NDArray[np.float64]

_DEEPEST = 64
_REAL = rb"([-+]?\d++\.\d*+(?:E[-+]?\d++)?)"
_TRIPLE_OR_ANY_LINE = re.compile(rb"(?:\(%b,%b,%b\)|.*+)\n" % (_REAL, _REAL, _REAL))
_UNKNOWN: Point = (np.nan, np.nan, np.nan)


def world_frames(table: RecordTable, placements: Integers) -> Numbers:
    """The frames of these local placements in the file's unit, a line each.

    A line holds NaN when the placement, or one above it, is anything but a plain three-dimensional one.
    """
    above = table.target(placements, 0)
    distinct, which = np.unique(table.target(placements, 1), return_inverse=True)
    frames = _axis_frames(table, distinct)[which]
    is_placed = above == UNSET
    frames[~is_placed & ~np.isin(above, placements)] = np.nan
    parents = np.searchsorted(placements, above).clip(max=len(placements) - 1)
    for _ in range(_DEEPEST):
        level = np.flatnonzero(~is_placed & is_placed[parents])
        if not len(level):
            break
        frames[level] = _composed(frames[parents[level]].T, frames[level].T)
        is_placed[level] = True
    frames[~is_placed] = np.nan
    return frames


def _composed(outer: Any, inner: Any) -> Numbers:
    axes = (value for start in (0, 3, 6) for value in turn(outer, inner[start : start + 3]))
    return np.column_stack([*axes, *apply(outer, inner[9:])])


def _axis_frames(table: RecordTable, rows: Integers) -> Numbers:
    origins, origin_of = _triples(table, table.target(rows, 0), "IfcCartesianPoint", _UNKNOWN)
    z_axes, z_of = _triples(table, table.target(rows, 1), "IfcDirection", Z_AXIS)
    x_hints, x_of = _triples(table, table.target(rows, 2), "IfcDirection", X_AXIS)
    _, firsts, pair_of = np.unique(z_of * len(x_hints) + x_of, return_index=True, return_inverse=True)
    pairs = zip(z_axes[z_of[firsts]].tolist(), x_hints[x_of[firsts]].tolist(), strict=True)
    axes = np.reshape([axes_along(tuple(z_axis), tuple(x_hint)) for z_axis, x_hint in pairs], (-1, 9))
    frames = np.hstack([axes[pair_of], origins[origin_of]])
    frames[~np.isin(rows, table.of_class("IfcAxis2Placement3D"))] = np.nan
    return frames


def _triples(table: RecordTable, rows: Integers, ifc_class: str, default: Point) -> tuple[Numbers, Integers]:
    """The distinct points or directions in these rows, and which of them each row is."""
    distinct, which = np.unique(rows, return_inverse=True)
    found = _TRIPLE_OR_ANY_LINE.findall(b"\n".join([*table.texts(distinct, 0), b""]))
    triples = np.reshape([float(real or "nan") for triple in found for real in triple], (-1, 3))
    is_in_range = np.abs(triples).max(axis=1) < FARTHEST / 3
    triples[~is_in_range | ~np.isin(distinct, table.of_class(ifc_class))] = np.nan
    triples[distinct == UNSET] = default
    return triples, which
