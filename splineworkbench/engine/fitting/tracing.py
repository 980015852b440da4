"""A function of one parameter as a fine polygon, with its corners.

An interval is divided while probes inside it stray from its chord, by the square root of how far
they do. A corner is where the polygon still turns sharply after its sides there have shrunk to
nothing. What lies wholly between the probes of the first intervals cannot be seen.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import SplineError
from ...progress import report
from ..base.arrays import EPSILON, Array, angle_between, chord_distance, norm, ragged, unit
from ..base.checks import require_few_segments
from .guide import Directions

Function = Callable[[Array], Array]  # from n parameters to points (n, dimension)

SAG = 0.02  # of the tolerance, for the polygon: it costs half a percent in control points
_PROBES = np.array([0.23, 0.51, 0.79])[:, None]  # uneven, so that no wave hides between them
_MOST_PARTS = 8  # at once: an estimate from a coarse interval is rough
_LEAP = 0.9  # of a chord: where one step between probes covers more, the function may jump
_CORNER = np.radians(2)  # a slighter one is rounded within the tolerance
_SPECK = 1e-3  # of the tolerance: sides this short are not divided to find a corner


class Trace(NamedTuple):
    points: Array  # (dimension, n). A closed one lists its first point again
    closed: bool
    corners: list[int]  # rising; the seam of a closed one is 0
    directions: Directions = (None, None)  # that the ends of an open one must keep


def polygon_of(function: Function, breaks: Array, tolerance: float) -> tuple[Array, Array]:
    """Parameters that include `breaks`, and the points there, (dimension, n)."""
    t, points = breaks, function(breaks).T
    pending, narrowest = np.arange(len(t) - 1), _narrowest(breaks)
    while len(pending):
        report("Tracing", 1 - len(pending) / len(t))
        low, width = t[pending], t[pending + 1] - t[pending]
        start, end = points[:, None, pending], points[:, None, pending + 1]
        probes = function((low + width * _PROBES).ravel()).T.reshape(len(points), len(_PROBES), -1)
        sags = chord_distance(probes, start, end - start)[0].max(axis=0) / (0.8 * SAG * tolerance)
        steps = norm(np.diff(np.hstack([start, probes, end]), axis=1))
        leaps = steps.max(axis=0) > np.maximum(_LEAP * steps.sum(axis=0), tolerance / 2)
        parts = np.where(leaps, _MOST_PARTS, np.minimum(np.ceil(np.sqrt(sags)), _MOST_PARTS))
        coarse = parts > 1
        for at in low[coarse & (width < narrowest)]:
            raise SplineError(f"The curve jumps, or runs off to infinity, at t = {at:.6g}.")
        t, points, pending = _divided(function, t, points, pending[coarse], parts[coarse])
    return t, points


def traced(function: Function, breaks: Array, tolerance: float) -> Trace:
    """It is closed if its ends meet."""
    t, points = polygon_of(function, breaks, tolerance)
    speck = _SPECK * tolerance + 64 * EPSILON * np.abs(points).max()
    closed = bool(np.linalg.norm(points[:, -1] - points[:, 0]) <= 2 * speck)
    while True:
        lengths = norm(np.diff(points))
        sides = np.flatnonzero(lengths > speck / 16)
        if len(sides) == 0:
            raise SplineError("The curve has no length: it stays at one point.")
        ways = unit(np.diff(points)[:, sides])
        sharp = angle_between(np.roll(ways, 1, axis=1), ways) > _CORNER
        sharp[0] &= closed
        beside = sides[sharp | np.roll(sharp, -1)]
        beside = beside[(lengths[beside] > speck) & (np.diff(t)[beside] > _narrowest(breaks))]
        if len(beside) == 0:
            return _without_specks(points, sides[sharp], closed, 50 * speck)
        t, points, _ = _divided(function, t, points, beside, np.full(len(beside), 4))


def _narrowest(breaks: Array) -> float:
    """An interval whose parameters have hardly any digits left."""
    return float(1024 * EPSILON * np.abs(breaks).max())


def _divided(
    function: Function, t: Array, points: Array, intervals: Array, parts: Array
) -> tuple[Array, Array, Array]:
    """With those intervals in so many equal parts; and the indices of the new intervals."""
    if len(intervals) == 0:
        return t, points, intervals
    require_few_segments(len(t) + parts.sum())
    row, place = ragged(parts.astype(int) - 1)
    before = intervals[row]
    new = t[before] + (t[before + 1] - t[before]) * (place + 1) / parts[row]
    added = before + 1 + np.arange(len(new))
    points = np.insert(points, before + 1, function(new).T, axis=1)
    return np.insert(t, before + 1, new), points, np.union1d(added - 1, added)


def _without_specks(points: Array, sharp: Array, closed: bool, reach: float) -> Trace:
    """Sharp vertices within `reach` of each other are one corner, or are an end."""
    along = np.append(0, norm(np.diff(points)).cumsum())
    at_an_end = np.minimum(along[sharp], along[-1] - along[sharp]) <= reach
    inner = sharp[~at_an_end]
    inner = inner[np.diff(along[inner], prepend=-np.inf) > reach]
    fixed = np.array([0, *inner, len(along) - 1])
    after = along[fixed].searchsorted(along).clip(1, len(fixed) - 1)
    free = np.minimum(along[fixed[after]] - along, along - along[fixed[after - 1]]) > reach
    kept = np.union1d(fixed, np.flatnonzero(free & (np.diff(along, prepend=0) > 0)))
    points = points[:, kept]
    if closed:
        points[:, -1] = points[:, 0]
    seam = [0] if closed and at_an_end.any() else []
    return Trace(points, closed, seam + kept.searchsorted(inner).tolist())
