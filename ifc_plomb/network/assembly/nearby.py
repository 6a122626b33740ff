"""Which points lie within which spheres."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ifc_plomb.terms import Point

# Below this many pairs, comparing them all takes less time than importing scipy.
_FEW_PAIRS = 2_000_000
# Elements without a placement pile up at the origin by the thousand.
_MOST_IN_A_PILE = 48


def within(spheres: Sequence[tuple[Point, float]], points: Sequence[Point]) -> list[list[int]]:
    """For each centre and radius, the indices of the points inside, in order."""
    if not spheres or not points:
        return [[] for _ in spheres]
    return within_radii(
        as_array([centre for centre, _ in spheres]), np.array([r for _, r in spheres]), points
    )


def within_radii(centres: np.ndarray, radii: np.ndarray, points: Sequence[Point]) -> list[list[int]]:
    cloud = as_array(points)
    kept = _outside_piles(cloud)
    cloud = cloud[kept]
    if len(centres) * len(cloud) <= _FEW_PAIRS:
        squares = sum((centres[:, i, None] - cloud[None, :, i]) ** 2 for i in range(3))
        return [kept[row].tolist() for row in squares <= radii[:, None] ** 2]

    from scipy.spatial import KDTree

    tree = KDTree(cloud, balanced_tree=False)
    found: list[list[int]] = tree.query_ball_point(centres, radii, return_sorted=True).tolist()
    return found if len(kept) == len(points) else [kept[row].tolist() for row in found]


def as_array(points: Sequence[Point]) -> np.ndarray:
    """Quicker than `np.array`, which first looks for the shape."""
    return np.fromiter(chain.from_iterable(points), float, 3 * len(points)).reshape(-1, 3)


def _outside_piles(cloud: np.ndarray) -> np.ndarray:
    cells = np.round(cloud, 3) @ np.array([1.0, np.pi * 1e2, np.e * 1e4])
    _, cell_of, counts = np.unique(cells, return_inverse=True, return_counts=True)
    return np.flatnonzero(counts[cell_of] <= _MOST_IN_A_PILE)
