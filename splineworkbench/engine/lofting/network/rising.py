"""Smooth rising functions through given values: the reparameterisations of a curve network."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator, PPoly

from ...base.arrays import Array
from ...base.knots import subdivided

_LEAST_SLOPE = 0.3  # of a step's own: a spline that slows down more would bunch the surface


def rising(x: Array, y: Array, kinks: Array | None) -> PPoly:
    """Smooth but at the `kinks`, which are among the x and include its ends. None is for a loop.

    It is a C2 spline if that rises briskly, and otherwise Fritsch and Carlson's monotone cubic.
    """
    if kinks is None:
        slope = np.ptp(y) / np.ptp(x)
        level = y - slope * x
        spline = CubicSpline(x, np.append(level[:-1], level[0]), bc_type="periodic")
        spline.c[2:] += slope * np.array([np.ones(len(x) - 1), x[:-1]])
        around = (np.r_[each[-2] - np.ptp(each), each, each[1] + np.ptp(each)] for each in (x, y))
        return PPoly(
            spline.c if _is_brisk(spline, x, y) else PchipInterpolator(*around).c[:, 1:-1], x
        )
    pieces = []
    for first, last in pairwise(x.searchsorted(kinks)):
        own = x[first : last + 1], y[first : last + 1]
        spline = CubicSpline(*own, bc_type="natural")
        pieces.append((spline if _is_brisk(spline, *own) else PchipInterpolator(*own)).c)
    return PPoly(np.hstack(pieces), x)


def _is_brisk(spline: PPoly, x: Array, y: Array) -> bool:
    slopes, steps = spline(subdivided(x, 4)[:-1], 1).reshape(-1, 4), np.diff(y) / np.diff(x)
    return bool((steps > 0).all() and (slopes.min(axis=1) >= _LEAST_SLOPE * steps).all())
