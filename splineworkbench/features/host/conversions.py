"""Between FreeCAD's small types and numpy's."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any

import FreeCAD
import numpy as np

from ...engine.base.arrays import Array, in_space
from ...engine.base.planes import Plane


def as_array(vectors: Iterable[Any]) -> Array:
    """Shape (n, 3). None gives a row of NaN."""
    filled = [(np.nan,) * 3 if vector is None else vector for vector in vectors]
    return np.fromiter(chain.from_iterable(filled), float).reshape(-1, 3)


def as_tuples(points: Array) -> list[tuple[float, ...]]:
    """What FreeCAD takes for a list of vectors."""
    return list(zip(*in_space(points).T.tolist(), strict=True))


def as_matrix(placement: Any) -> Array:
    """Of a placement, or of FreeCAD's own matrix."""
    matrix = placement.toMatrix() if isinstance(placement, FreeCAD.Placement) else placement
    return np.array(matrix.A).reshape(4, 4)


def as_placement(plane: Plane) -> Any:
    return FreeCAD.Placement(FreeCAD.Matrix(*plane.matrix.ravel().tolist()))


def same_placement(first: Any, second: Any) -> bool:
    """But for rounding."""
    return bool(np.abs(as_matrix(first) - as_matrix(second)).max() <= 1e-10)


def rigid_placement(matrix: Any) -> Any:
    """FreeCAD's matrix as a placement; None if it scales or mirrors, as a Link can."""
    linear = as_matrix(matrix)[:3, :3]
    rigid = np.abs(linear.T @ linear - np.eye(3)).max() < 1e-12 and np.linalg.det(linear) > 0
    return FreeCAD.Placement(matrix) if rigid else None


def relative_matrix(matrix: Array, frame: Array) -> Array:
    """From the coordinates of one global matrix to another's: exactly 1 if they are the same."""
    same = (np.abs(matrix - frame) <= 1e-13 * (1 + np.abs(frame))).all()  # `allclose` is slow
    return np.eye(4) if same else np.linalg.solve(frame, matrix)


def transformed(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]
