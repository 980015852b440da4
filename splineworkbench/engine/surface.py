"""The one surface type: a tensor-product B-spline (Piegl and Tiller, section 3.4)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SplineError
from .base import checks, refinement
from .base.arrays import Array, blocks
from .base.bases import local_basis, span_of, spline_rows
from .base.knots import require_knots_to_fit
from .curve import Curve, trusted_curve

_OVERSHOOT = 1e-9  # of the domain: a caller's own arithmetic may pass an end by this
_AT_KNOT = 1e-6  # of the domain: a cut this near a knot would leave a sliver of a span


class Surface:
    """An immutable B-spline surface in three dimensions, without weights.

    `degree`, `knots` and `domain` are pairs, for u and for v. `control_points` has the shape
    (along u, along v, 3). In a loft, u runs along the sections and v across them.
    """

    degree: tuple[int, int]
    knots: tuple[Array, Array]
    control_points: Array

    def __init__(
        self, control_points: ArrayLike, *, degree: Sequence[int], knots: Sequence[ArrayLike]
    ) -> None:
        points = checks.as_finite(control_points, "control_points").copy()
        if points.ndim != 3 or points.shape[2] != 3:
            raise SplineError(f"control_points must have shape (m, n, 3), but has {points.shape}.")
        for name, pair in (("degree", degree), ("knots", knots)):
            if not np.iterable(pair) or len(pair) != 2:
                raise SplineError(f"{name} must be a pair: one for u, and one for v.")
        u, v = (checks.as_knots(each).copy() for each in knots)
        for own, vector, count in zip(degree, (u, v), points.shape, strict=False):
            require_knots_to_fit(vector, checks.as_degree(own), count)
        self._fill(u, v, points)

    def _fill(self, u: Array, v: Array, points: Array) -> None:
        for array in (u, v, points):
            array.flags.writeable = False
        degree = len(u) - points.shape[0] - 1, len(v) - points.shape[1] - 1
        vars(self).update(degree=degree, knots=(u, v), control_points=points)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Surface is immutable; {name!r} cannot be set.")

    def __repr__(self) -> str:
        rows, columns, _ = self.control_points.shape
        return f"<Surface: degree {self.degree}, {rows} by {columns} control points>"

    @property
    def domain(self) -> tuple[tuple[float, float], tuple[float, float]]:
        (u, v), (p, q) = self.knots, self.degree
        return (float(u[p]), float(u[-p - 1])), (float(v[q]), float(v[-q - 1]))

    def _parameters(self, given: ArrayLike, axis: int) -> Array:
        name, (start, stop) = "uv"[axis], self.domain[axis]
        values = checks.as_finite(given, name)
        inside = np.clip(values, start, stop)
        for value in values[np.abs(values - inside) > _OVERSHOOT * (stop - start)]:
            raise SplineError(
                f"{name} must lie in the domain, from {start:g} to {stop:g}, but is {value:g}."
            )
        return inside

    def __call__(self, u: ArrayLike, v: ArrayLike, derivative: Sequence[int] = (0, 0)) -> Array:
        """The points, or a partial derivative. u and v broadcast, and the last axis is x, y, z."""
        if not np.iterable(derivative) or len(derivative) != 2:
            raise SplineError("derivative must be a pair of orders: one for u, and one for v.")
        orders = [checks.as_whole(order, "derivative", 0) for order in derivative]
        given = self._parameters(u, 0), self._parameters(v, 1)
        try:
            pairs = np.array(np.broadcast_arrays(*given))
        except ValueError:
            shapes = " and ".join(str(each.shape) for each in given)
            raise SplineError(f"u and v must broadcast, but have the shapes {shapes}.") from None
        flat, values = pairs.reshape(2, -1), np.empty((pairs[0].size, 3))
        for block in blocks(len(values)):
            bases, near = [], []
            for knots, degree, t, order in zip(self.knots, self.degree, flat, orders, strict=True):
                span = span_of(knots, degree, t[block])
                bases.append(local_basis(knots, degree, span, t[block], order))
                near.append(span + np.arange(-degree, 1)[:, None])
            local = self.control_points[near[0][:, None], near[1]]
            values[block] = np.einsum("in,jn,ijnc->nc", *bases, local)
        return values.reshape(*pairs.shape[1:], 3)

    def curve_at(self, *, u: float | None = None, v: float | None = None) -> Curve:
        """The isoparametric curve at one u, or at one v."""
        if (u is None) == (v is None):
            raise SplineError("Give either u or v.")
        axis = int(u is None)
        t = self._parameters([checks.as_number(v if axis else u, "uv"[axis])], axis)
        points = spline_rows(self.knots[axis], self.control_points.swapaxes(0, axis), t)[0]
        return trusted_curve(self.degree[1 - axis], self.knots[1 - axis], points)


def trusted_surface(u_knots: Array, v_knots: Array, rows: Array) -> Surface:
    """From arrays that the engine made itself. `rows` is what `rows_of` gives."""
    surface = Surface.__new__(Surface)
    surface._fill(u_knots, v_knots, rows.swapaxes(0, 1))
    return surface


def rows_of(surface: Surface) -> Array:
    """The control points as a loft has them, one row after the other: (along v, along u, 3)."""
    return surface.control_points.swapaxes(0, 1)


def on_grid(surface: Surface, u: Array, v: Array, by_u: int = 0, by_v: int = 0) -> Array:
    """Points, or derivatives: (len(v), len(u), 3)."""
    rows = spline_rows(surface.knots[1], rows_of(surface), v, by_v)
    return spline_rows(surface.knots[0], rows.swapaxes(0, 1), u, by_u).swapaxes(0, 1)


def boundary_of(surface: Surface) -> list[Curve]:
    """Its four sides, end to start. Some may be points."""
    left, right = (surface.curve_at(u=u) for u in surface.domain[0])
    first, last = (surface.curve_at(v=v) for v in surface.domain[1])
    return [first, right, last.reversed(), left.reversed()]


def part_of(surface: Surface, u: tuple[float, float], v: tuple[float, float]) -> Surface:
    v_knots, rows = _trimmed(surface.knots[1], rows_of(surface), *v)
    u_knots, columns = _trimmed(surface.knots[0], rows.swapaxes(0, 1), *u)
    return trusted_surface(u_knots, v_knots, columns.swapaxes(0, 1))


def _trimmed(knots: Array, control: Array, start: float, stop: float) -> tuple[Array, Array]:
    degree, rows = len(knots) - len(control) - 1, control.reshape(len(control), -1)
    knots, rows = refinement.trim(degree, knots, rows, *(_snapped(knots, t) for t in (start, stop)))
    return knots, rows.reshape(-1, *control.shape[1:])


def _snapped(knots: Array, t: float) -> float:
    nearest = float(knots[np.abs(knots - t).argmin()])
    return nearest if abs(nearest - t) < _AT_KNOT * (knots[-1] - knots[0]) else t
