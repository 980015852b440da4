"""What a SPLINE entity means, in each of the conventions that programs write."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine import Curve, ferguson, nurbs
from ...engine.base.arrays import Array, norm, unit
from ...engine.base.checks import as_degree, as_points, as_weights
from ...engine.converting.foreign import closed_up, from_foreign
from ...errors import SplineError

_CLOSED = 1 | 2  # the closed flag, and the periodic one
_SAME_KNOT, _SWAPPED_KNOTS = 1e-13, 1e-5  # of the domain: what double and single precision leave
_NEAR = 0.1  # of a leg of the control polygon: a narrower gap was meant to be none


def curves_of_spline(spline: Any) -> list[Curve]:
    closed = bool(spline.dxf.flags & _CLOSED)
    if not len(spline.control_points):
        return [_through_fit_points(spline, closed)]
    points = as_points([tuple(point) for point in spline.control_points], "control points")
    knots, degree = _unrounded(np.array(spline.knots, float)), as_degree(spline.dxf.degree)
    weights = as_weights(spline.weights if len(spline.weights) else None, len(points))
    if not spline.dxf.hasattr("degree") and len(knots) > len(points) + 1:
        degree = as_degree(len(knots) - len(points) - 1)
    if closed and len(knots) in (len(points) + 1, len(points) + 2 * degree + 1):
        return [nurbs(points, degree=degree, weights=weights, knots=knots, closed=True)]
    if len(knots) not in (0, len(points) + degree + 1):
        raise SplineError(
            f"{len(points)} control points of degree {degree} need {len(points) + degree + 1} "
            f"knots, but it has {len(knots)}."
        )
    curves = from_foreign(points, degree, knots, weights) if len(knots) else []
    if curves and not closed:
        return curves
    if curves and not (_is_uniform(knots) and _gap(curves) > _NEAR * _typical_leg(points)):
        return [closed_up(curves[0])] if len(curves) == 1 else curves
    # Flagged closed on a polygon that is not, or without knots: LibreCAD's uniform spline.
    wrapped = (
        closed and len(points) > degree + 2 and np.array_equal(points[:degree], points[-degree:])
    )
    own = slice(-degree if wrapped else None)
    return [nurbs(points[own], degree=degree, weights=weights[own], knots="uniform", closed=closed)]


def _unrounded(knots: Array) -> Array:
    """Knots that rounding has parted, or put out of order, are equal again."""
    if len(knots) < 2 or not np.isfinite(knots).all():
        return knots
    steps = np.diff(knots) / (np.ptp(knots) or 1)
    new = np.append(True, (steps > _SAME_KNOT) | (steps < -_SWAPPED_KNOTS))
    return knots[new][new.cumsum() - 1]


def _is_uniform(knots: Array) -> bool:
    """Evenly spaced and single, apart from the two ends."""
    steps = np.diff(knots[(knots > knots[0]).argmax() - 1 : (knots < knots[-1]).argmin() + 1])
    return bool(np.ptp(steps) <= 1e-3 * steps.max())


def _gap(curves: list[Curve]) -> float:
    first, last = curves[0], curves[-1]
    return float(np.linalg.norm(first(first.domain[0]) - last(last.domain[1])))


def _typical_leg(points: Array) -> float:
    return float(norm(np.diff(points.T)).mean())


def _through_fit_points(spline: Any, closed: bool) -> Curve:
    """As AutoCAD draws it: a cubic on chord lengths, natural where it has no end tangent."""
    points = as_points([tuple(point) for point in spline.fit_points], "fit points")
    given = {0: spline.dxf.get("start_tangent"), -1: spline.dxf.get("end_tangent")}
    tangents = {end: unit(np.array(v.xyz)) for end, v in given.items() if v is not None and any(v)}
    if closed and not tangents:
        return ferguson(points, closed=True)
    if closed and np.abs(points[0] - points[-1]).max() > 0:
        points = np.vstack([points, points[:1]])
    return ferguson(points, tangents=tangents)
