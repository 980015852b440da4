"""Makes an end of a curve continue another curve.

At a clamped end the tangent depends on two control points, and the curvature on the height of the
third above that tangent. Those are moved, after knot insertion has confined their effect.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import SplineError
from ...tolerances import SAME_POINT
from ..base.arrays import Array
from ..base.refinement import elevate_bezier
from ..curve import Curve, trusted_curve


class Contact(NamedTuple):
    point: Array
    direction: Array  # unit, into the curve that starts here
    curvature: Array | None  # towards the centre; None if only the tangent is to match


def contact_with(other: Curve, end: Array, towards: Array, curvature: bool) -> Contact:
    """Where a curve that starts near `end`, heading for `towards`, leaves `other`.

    That is `end` itself if it lies on `other`, and otherwise the nearer end of `other`.
    """
    t = float(other.project(end))
    gaps = np.linalg.norm(other(other.domain) - end, axis=1)
    if other.closed or (np.linalg.norm(other(t) - end) <= SAME_POINT < gaps.min()):
        sign = 1 if other.tangent(t) @ (towards - other(t)) >= 0 else -1
    else:
        t, sign = (other.domain[0], -1) if gaps[0] < gaps[1] else (other.domain[1], 1)
    bend = other.normal(t) * other.curvature(t) if curvature else None
    return Contact(other(t), sign * other.tangent(t), bend)


def match_start(curve: Curve, contact: Contact, keep_from: float | None = None) -> Curve:
    """Moves the second control point, and for curvature the third. The first must touch.

    With `keep_from`, the curve does not change beyond that parameter.
    """
    if curve.degree < 3 and len(curve.control_points) == curve.degree + 1 and not curve.rational:
        control = elevate_bezier(curve.control_points, 3)
        curve = trusted_curve(3, np.repeat(curve.domain, 4), control)
    if curve.degree == 1:
        raise SplineError("degree: a tied end needs degree 2 or more.")
    degree, start = curve.degree, curve.domain[0]
    moved = 1 if contact.curvature is None else 2
    # The other end's first control points must stay, as they may be tied too.
    while len(curve.control_points) < moved + 4 or (
        keep_from is not None and curve.knots[degree + moved + 1] > keep_from
    ):
        limit = curve.domain[1] if keep_from is None else keep_from
        near = np.append(curve.knots[(curve.knots >= start) & (curve.knots < limit)], limit)
        widest = np.diff(near).argmax()
        curve = curve.insert_knot(near[widest : widest + 2].mean())

    points, weights, knots = curve.control_points.copy(), curve.weights, curve.knots
    leg = np.linalg.norm(points[1] - points[0])
    if leg == 0 or not weights[: moved + 1].all():
        raise SplineError(
            "A tied end needs distinct control points with weights above 0 next to it."
        )
    points[1] = points[0] + leg * contact.direction
    if contact.curvature is not None:
        widening = (knots[degree + 2] - start) / (knots[degree + 1] - start)
        scale = (
            degree / (degree - 1) * weights[1] ** 2 / (weights[0] * weights[2]) * widening * leg**2
        )
        ahead = (points[2] - points[0]) @ contact.direction
        points[2] = points[0] + ahead * contact.direction + scale * contact.curvature
    return trusted_curve(degree, knots, points, weights)
