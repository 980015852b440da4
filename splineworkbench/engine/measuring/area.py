"""The area of a closed, flat curve: Green's theorem in the curve's own plane.

That integral counts a loop with the sense in which it runs, so a curve that meets itself is
refused rather than given a figure that may be no area at all.
"""

from __future__ import annotations

import numpy as np

from ...errors import SplineError
from ...tolerances import CONFUSION
from ..base import refinement
from ..base.arrays import Array, ratio, written
from ..base.planes import Plane
from ..base.spans import Spans
from . import intersection
from .integrals import signed_area

_NEGLIGIBLE_LOOP = 1e-6  # of the area: such as rounded points leave at a sharp tail
_MOST_LOOPS = 100  # a curve with more has one among these that is not negligible


def enclosed_area(spans: Spans, knots: Array, points: Array, weights: Array) -> float:
    """Of the curve that has these spans, knots, control points and weights."""
    degree, flat = spans.degree, _in_own_plane(points, weights, spans.noise)
    area = signed_area(Spans(degree, knots, flat, weights if spans.rational else None))
    found = intersection.of_one(spans, True, enough=_MOST_LOOPS)
    homogeneous = np.column_stack([flat * weights[:, None], weights])
    for start, stop in found[found[:, 0] < found[:, 1]]:
        loop_knots, rows = refinement.trim(degree, knots, homogeneous, start, stop)
        loop_points = ratio(rows[:, :2], rows[:, 2:])
        loop = signed_area(Spans(degree, loop_knots, loop_points, rows[:, 2]))
        if min(abs(loop), abs(area - loop)) > _NEGLIGIBLE_LOOP * abs(area):
            place = written(spans.evaluate(np.array([start]))[:, 0])
            raise SplineError(
                f"curve: it touches or crosses itself at {place}, so it encloses no one area. "
                "Check the order of its points, or move those near there."
            )
    return abs(area)


def _in_own_plane(points: Array, weights: Array, noise: float) -> Array:
    """In two coordinates, measured from a control point to keep their digits."""
    points = points - points[weights.argmax()]
    if points.shape[1] == 2:
        return points
    plane = Plane.nearest(points[weights > 0])
    thickness = np.ptp(plane.heights(points[weights > 0]))
    if thickness > CONFUSION + noise:
        raise SplineError(
            "curve: only a flat curve has an area, but its control points lie up to "
            f"{thickness / 2:.3g} mm off their plane. Project it onto a plane."
        )
    return plane.coordinates(points)[:, :2]
