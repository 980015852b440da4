"""Curves between a plane's two coordinates and the three of space."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from .base.arrays import Array, in_space
from .base.planes import Plane
from .curve import Curve, trusted_curve


def with_points(curve: Curve, points: Array) -> Curve:
    return trusted_curve(curve.degree, curve.knots, points, curve.weights)


def all_control_points(curves: Iterable[Curve]) -> Array:
    """Shape (n, 3)."""
    return np.concatenate([in_space(curve.control_points) for curve in curves])


def spatial(curve: Curve) -> Curve:
    return curve if curve.dimension == 3 else with_points(curve, in_space(curve.control_points))


def of_one_dimension(curves: Sequence[Curve]) -> list[Curve]:
    """All in space, if one is."""
    mixed = len({curve.dimension for curve in curves}) > 1
    return [spatial(curve) if mixed else curve for curve in curves]


def seen_in(plane: Plane, curve: Curve, dimension: int = 2) -> Curve:
    """In the plane's coordinates. The third is the height above it."""
    return with_points(curve, plane.coordinates(curve.control_points)[:, :dimension])


def laid_in(plane: Plane, curve: Curve) -> Curve:
    """Undoes `seen_in`."""
    return with_points(curve, curve.control_points @ plane.axes[: curve.dimension] + plane.origin)
