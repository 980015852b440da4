"""Allows for the width of the cut: outlines move out by half of it, and holes in."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..engine import Curve
from ..engine.base.arrays import Array, norm
from ..engine.converting.display import joints
from ..engine.converting.primitives import Primitive
from ..engine.curve import trusted_curve
from ..engine.operations.offset import offset

_OFFSET_SHARE = 0.2  # of the tolerance; arcs need more pieces for a tight one than a spline does
_OUT_OF_REACH = 3  # kerfs: as far as the beam stays from the tip of a notch of 16 degrees


class Allowance(NamedTuple):
    curves: list[Curve]  # none if the hole is too small
    deviation: float
    unreached: Array | None = None  # a place on the contour that the beam does not come near


def allowance(curve: Curve, parts: list[Primitive], distance: float, tolerance: float) -> Allowance:
    """For a closed 2D curve with these primitives. The distance is negative for a hole."""
    if len(parts) == 1 and parts[0].kind == "arc":
        circle = parts[0]
        points = circle.center + (curve.control_points - circle.center) * (
            1 + distance / circle.radius
        )
        scaled = trusted_curve(curve.degree, curve.knots, points, curve.weights)
        return Allowance([scaled] * (circle.radius + distance > 1e-6 * circle.radius), 0.0)
    share = _OFFSET_SHARE * tolerance
    curves = offset(curve, distance, tolerance=share)
    if not curves:
        return Allowance([], 0.0)
    breaks = joints(curve)
    points = curve(np.append(breaks, (breaks[1:] + breaks[:-1]) / 2))
    away = np.min([norm((path(path.project(points)) - points).T) for path in curves], axis=0)
    missed = away.max() > (1 + 2 * _OUT_OF_REACH) * abs(distance) + tolerance
    exact = all(part.kind != "spline" for part in parts)
    return Allowance(curves, 0.0 if exact else share, points[away.argmax()] if missed else None)
