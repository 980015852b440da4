"""The one curve type."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SplineError
from ..limits import MAX_POINTS
from ..tolerances import CLOSED, SAME_PARAMETER
from .base import checks, refinement
from .base.arrays import EPSILON, Array, extent, ratio
from .base.knots import require_knots_to_fit
from .base.spans import Spans, rounding_noise
from .measuring import extrema, frames, integrals
from .measuring.area import enclosed_area
from .measuring.joints import Joint, all_joints, corner_parameters
from .measuring.projection import Projector

_OVERSHOOT = 1e-9  # of the domain or the length: a caller's own arithmetic may pass an end by this


class LeastRadius(NamedTuple):
    radius: float  # infinite on a straight line
    parameter: float


class Curve:
    """An immutable NURBS in two or three dimensions.

    There are always `len(control_points) + degree + 1` knots: a periodic curve lists its
    first `degree` control points again at the end. Methods that take a parameter `t` take
    a number or an array. On a closed curve t wraps round; otherwise it must be in `domain`.
    """

    degree: int
    knots: Array
    control_points: Array
    weights: Array
    rational: bool

    def __init__(
        self,
        control_points: ArrayLike,
        *,
        degree: int,
        knots: ArrayLike,
        weights: ArrayLike | None = None,
    ) -> None:
        degree = checks.as_degree(degree)
        points = checks.as_points(control_points, "control_points", least=degree + 1).copy()
        vector = checks.as_knots(knots).copy()
        require_knots_to_fit(vector, degree, len(points))
        self._fill(degree, vector, points, checks.as_weights(weights, len(points)))
        if not self.weights.all():
            self._require_positive_denominator()

    def _fill(self, degree: int, knots: Array, points: Array, weights: Array | None) -> None:
        rational = weights is not None and bool((weights != weights[0]).any())
        weights = np.ones(len(points)) if weights is None else weights
        for array in (knots, points, weights):
            array.flags.writeable = False
        vars(self).update(
            degree=degree, knots=knots, control_points=points, weights=weights, rational=rational
        )

    def _require_positive_denominator(self) -> None:
        # No weight is negative, so the denominator can vanish only where it does at a knot.
        span = self.degree + np.flatnonzero(np.diff(self.knots[self.degree : -self.degree]))
        pieces = refinement.bezier_points(self.degree, self.knots, self.weights[:, None], span)
        for row, end in np.argwhere(pieces[:, [0, -1], 0] <= 0):
            first = span[row] - self.degree + end
            raise SplineError(
                "weights: the denominator vanishes near {point}. Give it a weight above 0.",
                point=span[row] if end and row == len(span) - 1 else first,
            )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Curve is immutable; {name!r} cannot be set.")

    def __repr__(self) -> str:
        kind = "closed" if self.closed else "open"
        return f"<Curve: {kind}, degree {self.degree}, {len(self.control_points)} control points>"

    # What it is

    @cached_property
    def domain(self) -> tuple[float, float]:
        return float(self.knots[self.degree]), float(self.knots[-self.degree - 1])

    @property
    def dimension(self) -> int:
        return int(self.control_points.shape[1])

    @cached_property
    def closed(self) -> bool:
        """Whether the two ends meet, smoothly or not."""
        points = self.control_points
        start, end = points[[0, -1]] if self._is_clamped() else self(self.domain)
        allowed = CLOSED * extent(points) + rounding_noise(self.degree, points)
        return bool(np.linalg.norm(end - start) <= allowed)

    def _is_clamped(self) -> bool:
        ends = self.knots[[0, self.degree + 1, -self.degree - 2, -1]]
        return bool(ends[0] == self.domain[0] < ends[1] and ends[2] < self.domain[1] == ends[3])

    @cached_property
    def periodic(self) -> bool:
        """Whether the control points, the weights and the spacing of the knots wrap round."""
        degree, knots = self.degree, self.knots
        shift = knots[-2 * degree : -1] - knots[1 : 2 * degree]
        return bool(
            len(self.control_points) > degree + 1
            and np.array_equal(self.control_points[:degree], self.control_points[-degree:])
            and np.array_equal(self.weights[:degree], self.weights[-degree:])
            and np.ptp(shift) <= 16 * EPSILON * np.abs(knots[[0, -1]]).max()
        )

    @cached_property
    def _spans(self) -> Spans:
        weights = self.weights if self.rational else None
        return Spans(self.degree, self.knots, self.control_points, weights)

    # At a parameter

    def _parameters(self, t: ArrayLike) -> tuple[Array, tuple[int, ...]]:
        """A flat array inside the domain, and the shape that the caller gave."""
        given = checks.as_numbers(t, "t")
        flat, (start, stop) = given.ravel(), self.domain
        if flat.size and not (flat.min() >= start and flat.max() <= stop):
            inside = np.clip(checks.as_finite(flat, "t"), start, stop)
            outside = np.abs(flat - inside) > _OVERSHOOT * (stop - start)
            if outside.any() and not self.closed:
                raise SplineError(
                    f"t must lie in the domain, from {start:g} to {stop:g}, "
                    f"but is {flat[outside][0]:g}."
                )
            flat = np.where(outside, start + (flat - start) % (stop - start), inside)
        return flat, given.shape

    def _field(self, field: Callable[[Spans, Array, Array], Array], t: ArrayLike) -> Any:
        flat, shape = self._parameters(t)
        values = field(self._spans, *self._spans.locate(flat))
        return values.T.reshape(shape + values.shape[:-1])[()]

    def __call__(self, t: ArrayLike, derivative: int = 0) -> Array:
        """The point, or a derivative: shape (*t.shape, dimension). At a joint, the one leaving."""
        order = checks.as_whole(derivative, "derivative", 0) if derivative else 0
        flat, shape = self._parameters(t)
        values = self._spans.evaluate(flat, order).T
        return values if len(shape) == 1 else values.reshape(*shape, self.dimension)

    def tangent(self, t: ArrayLike) -> Array:
        return self._field(frames.tangent, t)

    def normal(self, t: ArrayLike) -> Array:
        """Towards the centre of curvature; on a straight piece, to the left."""
        return self._field(frames.normal, t)

    def binormal(self, t: ArrayLike) -> Array:
        """Always three coordinates: a plane curve's binormal points along z."""
        return self._field(frames.binormal, t)

    def curvature(self, t: ArrayLike) -> Array:
        """One over the radius; never negative."""
        return self._field(frames.curvature, t)

    def torsion(self, t: ArrayLike) -> Array:
        return self._field(frames.torsion, t)

    # As a whole

    @cached_property
    def _arc_length(self) -> integrals.ArcLength:
        return integrals.ArcLength(self._spans)

    def length(self) -> float:
        """To a relative error of 1e-10."""
        return self._arc_length.total

    def length_at(self, t: ArrayLike) -> Array:
        """The length from the start of the curve to t."""
        flat, shape = self._parameters(t)
        return self._arc_length.at(flat).reshape(shape)[()]

    def parameter_at(self, length: ArrayLike) -> Array:
        """The parameter that lies a given length along the curve."""
        given, total = checks.as_finite(length, "length"), self.length()
        if given.size and max(-given.min(), given.max() - total) > _OVERSHOOT * total:
            raise SplineError(f"length must lie between 0 and the curve's length, {total:g}.")
        found = self._arc_length.parameters(np.clip(given.ravel(), 0, total))
        return found.reshape(given.shape)[()]

    def equal_length_parameters(self, count: int) -> Array:
        """The parameters of `count` points at equal lengths along the curve, ends included."""
        count = checks.as_whole(count, "count", 2, MAX_POINTS)
        inner = self.parameter_at(np.linspace(0, self.length(), count)[1:-1])
        return np.concatenate([self.domain[:1], inner, self.domain[1:]])

    def area(self) -> float:
        """What a closed, flat curve encloses, in any plane: positive, to about 1e-10 of itself.

        A curve that is open, is not flat or meets itself raises a SplineError.
        """
        if not self.closed:
            gap = np.linalg.norm(np.diff(self(self.domain), axis=0))
            raise SplineError(
                f"curve: only a closed curve has an area, but its ends are {gap:.3g} mm apart. "
                "Close it."
            )
        return enclosed_area(self._spans, self.knots, self.control_points, self.weights)

    def bending_energy(self) -> float:
        """The integral of curvature squared over length. Corners do not count."""
        return integrals.bending_energy(self._spans)

    def least_radius(self) -> LeastRadius:
        """The tightest bend, and where it is.

        A corner does not count, but the bend beside it does: towards a cusp the radius
        falls to 0, and is given as what rounding leaves of that.
        """
        curvature, parameter = extrema.greatest_curvature(self._spans)
        return LeastRadius(1 / curvature if curvature else np.inf, parameter)

    def inflections(self) -> Array:
        """The parameters at which the curve changes the side to which it bends."""
        return extrema.inflections(self._spans, self.corners(), self.closed)

    def joints(self) -> list[Joint]:
        """The continuity wherever two spans meet, starting with the seam of a closed curve."""
        return all_joints(self._spans, self.closed)

    def corners(self) -> Array:
        """The parameters at which the tangent jumps: at a joint, or where the curve turns back."""
        return self._corners.copy()

    @cached_property
    def _corners(self) -> Array:
        return corner_parameters(self._spans, self.closed)

    def bounding_box(self) -> Array:
        """The least and the greatest coordinates of the curve itself: shape (2, dimension)."""
        return extrema.bounding_box(self._spans, self._cartesian(self._bezier_rows())[0])

    @cached_property
    def _projector(self) -> Projector:
        return Projector(self._spans)

    def project(self, points: ArrayLike) -> Array:
        """The parameter of the globally nearest point, for one point or for each of many."""
        given = checks.as_numbers(points, "points")
        many = checks.as_points(np.atleast_2d(given), least=0)
        if many.shape[1] != self.dimension:
            raise SplineError(
                f"points must have {self.dimension} coordinates, as the curve does, "
                f"but have {many.shape[1]}."
            )
        return self._projector.parameters(many).reshape(given.shape[:-1])[()]

    # New curves

    def _rows(self, which: slice = slice(None)) -> Array:
        """Control points as rows that refinement can blend."""
        points, weights = self.control_points[which], self.weights[which, None]
        # The plain coordinates ride along, to give a point of weight 0 a place.
        return np.hstack([points * weights, points, weights]) if self.rational else points

    def _cartesian(self, rows: Array) -> tuple[Array, Array | None]:
        if not self.rational:
            return rows, None
        weighted, plain, weights = np.split(rows, [self.dimension, -1], axis=-1)
        return np.where(weights > 0, ratio(weighted, weights), plain), weights[..., 0].copy()

    def _with_rows(self, knots: Array, rows: Array) -> Curve:
        return trusted_curve(self.degree, knots, *self._cartesian(rows))

    def _bezier_rows(self) -> Array:
        spans = self._spans.first_knots
        return refinement.bezier_points(self.degree, self.knots, self._rows(), spans)

    def _snapped(self, t: float) -> float:
        """One parameter in the domain, moved onto a knot that only rounding keeps it from."""
        value = float(self._parameters(checks.as_number(t, "t"))[0][0])
        after = max(1, int(self.knots.searchsorted(value)))
        nearest = min(self.knots[after - 1 : after + 1], key=lambda knot: abs(knot - value))
        close = abs(nearest - value) <= SAME_PARAMETER * (self.domain[1] - self.domain[0])
        return float(nearest) if close else value

    def insert_knot(self, t: float, times: int = 1) -> Curve:
        """The same curve with one more control point for each insertion."""
        t, times = self._snapped(t), checks.as_whole(times, "times", 1)
        present = int((self.knots == t).sum())
        if present + times > self.degree:
            raise SplineError(
                f"t: a knot can stand at most {self.degree} times on this curve, "
                f"and {t:g} would stand {present + times} times."
            )
        knots, rows = self.knots, self._rows()
        for _ in range(times):
            knots, rows = refinement.insert_knot(self.degree, knots, rows, t)
        return self._with_rows(knots, rows)

    def trimmed(self, start: float, stop: float) -> Curve:
        """The part between two parameters, clamped at both ends, on the same parameters."""
        start, stop = self._snapped(start), self._snapped(stop)
        if start >= stop:
            raise SplineError(f"start must be less than stop, but they are {start:g} and {stop:g}.")
        first = int(self.knots.searchsorted(start, "right")) - self.degree - 1
        last = int(self.knots.searchsorted(stop))
        knots, rows = self.knots[first : last + self.degree + 1], self._rows(slice(first, last))
        return self._with_rows(*refinement.trim(self.degree, knots, rows, start, stop))

    def clamped(self) -> Curve:
        """The same curve, touching its first and last control points."""
        return self if self._is_clamped() else self.trimmed(*self.domain)

    def split(self, t: float) -> tuple[Curve, Curve]:
        """The parts before and after t."""
        if self._snapped(t) in self.domain:
            raise SplineError(f"t must lie inside the curve to split it, but {t:g} is an end.")
        return self.trimmed(self.domain[0], t), self.trimmed(t, self.domain[1])

    def reversed(self) -> Curve:
        """The same shape on the same domain, run the other way."""
        (start, stop), backwards = self.domain, self.knots[::-1]
        knots = np.where(backwards == start, stop, start + (stop - backwards))
        return trusted_curve(self.degree, knots, self.control_points[::-1], self.weights[::-1])

    def bezier_pieces(self) -> list[Curve]:
        """One Bézier curve for each span, on that span's parameters."""
        breaks = self._spans.breaks
        return [
            self._with_rows(breaks[index : index + 2].repeat(self.degree + 1), rows)
            for index, rows in enumerate(self._bezier_rows())
        ]

    def transformed(self, matrix: ArrayLike | None = None, offset: ArrayLike = 0.0) -> Curve:
        """The curve under x -> matrix @ x + offset.

        The matrix has one column for each coordinate, and two or three rows. It may also
        be a homogeneous matrix, one row and one column larger than the dimension.
        """
        size = self.dimension
        linear = np.eye(size) if matrix is None else checks.as_finite(matrix, "matrix")
        shift = checks.as_finite(offset, "offset")
        own_shift: Array | float = 0.0
        if linear.shape == (size + 1, size + 1) and np.array_equal(
            linear[-1], np.eye(size + 1)[-1]
        ):
            linear, own_shift = linear[:-1, :-1], linear[:-1, -1]
        if linear.shape not in ((2, size), (3, size)):
            raise SplineError(
                f"matrix must be affine, of shape (2, {size}), (3, {size}) or "
                f"({size + 1}, {size + 1}), but has shape {linear.shape}."
            )
        if shift.shape not in ((), (len(linear),)):
            raise SplineError(f"offset must have {len(linear)} coordinates, but has {shift.size}.")
        points = np.einsum("ij,nj->ni", linear, self.control_points) + (own_shift + shift)
        return trusted_curve(self.degree, self.knots, points, self.weights)


def trusted_curve(degree: int, knots: Array, points: Array, weights: Array | None = None) -> Curve:
    """A curve from arrays that the engine made itself: no checks and no copies."""
    curve = Curve.__new__(Curve)
    curve._fill(degree, knots, points, weights)
    return curve


def distinct_count(curve: Curve) -> int:
    """The number of control points, without those that a periodic curve lists again."""
    return len(curve.control_points) - curve.degree * curve.periodic


def without_zero_z(curve: Curve) -> Curve:
    """In two dimensions, if it lies in the XY plane."""
    points = curve.control_points
    if points[:, 2:].any():
        return curve
    return trusted_curve(curve.degree, curve.knots, points[:, :2], curve.weights)


def signed_area(curve: Curve) -> float:
    """Of a 2D curve, closed by a line if it is open: positive if it runs anticlockwise."""
    return integrals.signed_area(curve._spans)


def spans_of(curve: Curve) -> Spans:
    """The cached polynomial form, for the engine's other modules."""
    return curve._spans
