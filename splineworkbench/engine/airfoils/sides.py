"""Airfoils on one knot vector, whose upper and lower control points are opposite each other.

The parameter w runs from -1 at one end of the tail, over 0 at the nose, to 1. The place along
the chord is w squared, which keeps the nose smooth. The knots are symmetric, so control points
pair up, and each pair spans some thickness. A blend that keeps those thicknesses cannot cross.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ...errors import SplineError
from ...limits import MAX_SECTION_SPANS
from ..base.arrays import Array, dot, norm, ratio, unit
from ..base.knots import moving_mean, subdivided
from ..building.interpolation import through_run
from ..curve import Curve, trusted_curve

_BISECTIONS = 44  # of half a section's length: to what rounding leaves
_CHECKS = 8  # on each span
_MARGIN = 0.9  # of the tolerance, for what lies between them
_LEAST_THICKNESS = 0.2  # of the tolerance, between a pair: a cusp becomes a very fine wedge
_KEPT = 0.1  # of a pair's thickness, by the control points between two sections


class Sides:
    """One airfoil. `points_at` takes shares of its length from tail to tail: (dimension, n).

    A round section, such as a blade's shank, has no chord. Its sides are paired by length.
    """

    def __init__(self, points_at: Callable[[Array], Array], nose: float, is_round: bool) -> None:
        self._points_at, self._nose_share, self._is_round = points_at, nose, is_round
        self._nose, self._tail = np.split(points_at(np.array([nose, 0, 1])), [1], axis=1)
        self._along = unit(self._tail.mean(axis=1, keepdims=True) - self._nose)
        first, second = np.split(self(np.r_[-0.7, -0.4, 0.7, 0.4]), 2, axis=1)
        across = (first - second).sum(axis=1, keepdims=True)
        self.up = unit(across - self._along * dot(across, self._along))[:, 0]

    def __call__(self, w: Array) -> Array:
        if self._is_round:
            return self._points_at(self._nose_share * (1 - w**2) + w * (w + 1) / 2)
        wanted = w**2 * self._place(self._tail)[(w > 0).astype(int)]
        near, far = np.full(len(w), self._nose_share), (w > 0).astype(float)
        for _ in range(_BISECTIONS):
            middle = (near + far) / 2
            short = self._place(self._points_at(middle)) < wanted
            near, far = np.where(short, middle, near), np.where(short, far, middle)
        return self._points_at(np.where(np.abs(w) == 1, far, near))

    def _place(self, points: Array) -> Array:
        return self._along[:, 0] @ (points - self._nose)


def paired(airfoils: Sequence[Sides], tolerance: float) -> list[Curve]:
    """Cubics from w = -1 to 1, each within the tolerance. Spans that fail are halved."""
    half = np.linspace(0, 1, 7)
    while len(half) < MAX_SECTION_SPANS / 2 and np.diff(half).min() > 1e-6:
        w = np.append(-half[:0:-1], half)
        checks = subdivided(w, _CHECKS)
        wanted = [airfoil(checks) for airfoil in airfoils]
        fits = [
            _with_thickness(through_run(w, points[:, ::_CHECKS], 3, {}), airfoil.up, tolerance)
            for airfoil, points in zip(airfoils, wanted, strict=True)
        ]
        errors = np.max(
            [_errors(fit, checks, own) for fit, own in zip(fits, wanted, strict=True)], 0
        )
        errors = np.maximum(errors, errors[::-1])[len(checks) // 2 : -1].reshape(-1, _CHECKS)
        failing = errors.max(axis=1) > _MARGIN * tolerance
        if not failing.any():
            return fits
        half = np.union1d(half, moving_mean(half, 2)[failing])
    raise SplineError("tolerance: too fine for airfoils with so much detail; raise it.")


def _errors(fit: Curve, w: Array, wanted: Array) -> Array:
    """Across the curve. A miss along it counts only for the sag that goes with it."""
    misses, tangents = fit(w).T - wanted, fit.tangent(w).T
    along = dot(misses, tangents)
    return norm(misses - along * tangents) + 0.2 * np.abs(along)


def _with_thickness(fit: Curve, up: Array, tolerance: float) -> Curve:
    points = fit.control_points.copy()
    inner = np.arange(1, len(points) // 2)
    lacking = np.maximum(_LEAST_THICKNESS * tolerance - (points[inner] - points[~inner]) @ up, 0)
    points[inner] += np.outer(lacking / 2, up)
    points[~inner] -= np.outer(lacking / 2, up)
    return trusted_curve(fit.degree, fit.knots, points)


def shares_keeping_thickness(net: Array, slopes: Array, steps: Array) -> Array:
    """How much of its growth along the span each pair may keep, so that it cannot turn over.

    `net` and its `slopes` are (sections, control points, 3), and `steps` part the sections. The
    next control point of a Hermite cubic must stay within 45 degrees of the section's thickness.
    """
    thickness, growth = ((each - each[:, ::-1]).transpose(2, 0, 1) for each in (net, slopes))
    widening = dot(growth, unit(thickness))
    leaning = norm(growth - widening * unit(thickness))
    ahead, behind = np.append(steps, 0)[:, None] / 3, np.append(0, steps)[:, None] / 3
    loss = np.maximum((leaning - widening) * ahead, (leaning + widening) * behind)
    return np.where(loss > 0, np.minimum(ratio((1 - _KEPT) * norm(thickness), loss), 1), 1)
