"""The engine's curve for any of OpenCASCADE's edges."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
import Part

from ...engine import Curve, bezier, ellipse
from ...engine.base.arrays import written
from ...engine.building.pieces import joined
from ...engine.converting.foreign import from_foreign
from ...engine.curve import trusted_curve
from ...findings import warn
from ...tolerances import SAME_PARAMETER, SAME_POINT
from .conversions import as_array

_SAMPLES = 101  # ten on each span of an approximation
_MOST_HALVINGS = 8  # at a cusp, no part is short enough


def curve_of_edge(edge: Any) -> Curve:
    """It runs as the edge does in its wire.

    Exact for lines, conics, Bézier curves and B-splines; the rest is approximated.
    """
    try:
        geometry = edge.Curve
    except TypeError:  # it is known only as a path on a surface
        geometry = edge.toNurbs().Edges[0].Curve
    curve = _curve_of_geometry(geometry, *edge.ParameterRange)
    return curve.reversed() if edge.Orientation == "Reversed" else curve


def _curve_of_geometry(geometry: Any, first: float, last: float) -> Curve:
    if isinstance(geometry, Part.Line | Part.LineSegment):
        ends = as_array([geometry.value(first), geometry.value(last)])
        return trusted_curve(1, np.array([0, 0, last - first, last - first]), ends)
    if isinstance(geometry, Part.Circle | Part.Ellipse):
        center, major, minor = as_array([geometry.Location, *map(geometry.value, (0, np.pi / 2))])
        start, sweep = np.degrees([first, last - first])
        return ellipse(center, major - center, minor - center, start=start, sweep=min(sweep, 360))
    if isinstance(geometry, Part.Parabola | Part.Hyperbola):
        start, shoulder, end = as_array(map(geometry.value, (first, (first + last) / 2, last)))
        weight = np.cosh((last - first) / 2) if isinstance(geometry, Part.Hyperbola) else 1.0
        apex = shoulder + (shoulder - (start + end) / 2) / weight
        return bezier([start, apex, end], weights=[1, weight, 1])
    if isinstance(geometry, Part.BezierCurve):  # its `toBSpline` trims twice
        points, knots = as_array(geometry.getPoles()), np.repeat([0.0, 1.0], geometry.NbPoles)
        whole = trusted_curve(geometry.Degree, knots, points, np.array(geometry.getWeights()))
        return whole if (first, last) == (0, 1) else whole.trimmed(first, last)
    if not isinstance(geometry, Part.BSplineCurve):
        return joined(_approximations(geometry, first, last, _MOST_HALVINGS))
    trim = max(abs(first - geometry.FirstParameter), abs(last - geometry.LastParameter))
    if trim > SAME_PARAMETER * (last - first):
        geometry.segment(first, last)
    return _curve_of_spline(geometry)


def _approximations(geometry: Any, first: float, last: float, halvings: int) -> list[Curve]:
    """OpenCASCADE stops at ten spans, however far off it is, so it is given shorter parts."""
    spline = geometry.toBSpline(first, last)
    t = np.linspace(first, last, _SAMPLES).tolist()
    error = max(spline.value(at).distanceToPoint(geometry.value(at)) for at in t)
    if error > SAME_POINT and halvings == 0:
        place = as_array([geometry.value(first)])[0]
        warn(f"The edge at {written(place)} can be read only to within {error:.2g} mm.", place)
    if error <= SAME_POINT or halvings == 0:
        return [_curve_of_spline(spline)]
    halves = pairwise([first, (first + last) / 2, last])
    return [part for half in halves for part in _approximations(geometry, *half, halvings - 1)]


def _curve_of_spline(spline: Any) -> Curve:
    if spline.isPeriodic():
        spline.setNotPeriodic()
    degree, multiplicities = spline.Degree, spline.getMultiplicities()
    knots = np.repeat(spline.getKnots(), multiplicities)
    poles, weights = as_array(spline.getPoles()), np.array(spline.getWeights())
    if multiplicities[0] == multiplicities[-1] == degree + 1:  # OpenCASCADE has checked the rest
        return trusted_curve(degree, knots, poles, weights)
    return from_foreign(poles, degree, knots, weights)[0]
