"""Finds neighbouring points that are one point.

A step far shorter than those beside it has the direction of its noise, and a curve that had to
follow it would swing out. So a cluster counts as one point if it is tiny against the step on one
side of it, and stands clear of the points on the other. Spacing that shrinks by degrees has no
such cluster, however fine it gets.
"""

from __future__ import annotations

import numpy as np

from ...tolerances import CONFUSION
from ..base.arrays import Array, norm

_TINY = 1e-6  # of the longer step beside a cluster: what a solver or six digits leave
_CLEAR = 1e-3  # of the shorter step: nobody grades points a thousandfold in one step


def repeated_steps(points: Array, distances: Array, closed: bool) -> Array | None:
    """For each step between points of shape (dimension, n): whether it stays on one point.

    None if no step does. A closed path lists its first point again.
    """
    if distances.min() > max(CONFUSION, _TINY * distances.max()):
        return None
    # Whatever the steps beside it: the confusion, scaled for very small and very large curves.
    mean = float(distances.mean())
    repeats = distances <= min(max(CONFUSION, 1e-8 * mean), 1e-5 * mean)
    others = np.flatnonzero(~repeats)
    if len(others):
        points, distances = points[:, np.append(others[0], others + 1)], distances[others]
        forwards = _clusters_after_long_steps(points, distances, closed)
        backwards = _clusters_after_long_steps(points[:, ::-1], distances[::-1], closed)
        repeats[others] = forwards | backwards[::-1]
    return repeats if repeats.any() else None


def _clusters_after_long_steps(points: Array, distances: Array, closed: bool) -> Array:
    """Marks the steps inside them. All clusters grow together, by one point in each round."""
    count = len(distances)
    limits = _TINY * np.append(distances[-1] * closed, distances[:-1])
    onwards = np.append(distances, distances[0] if closed else np.inf)
    first = last = np.flatnonzero(distances <= limits)
    radius, sizes = np.zeros(len(first)), np.zeros(count, int)
    while len(first):
        last = last % count + 1
        radius = np.maximum(radius, norm(points[:, last] - points[:, first]))
        tiny = radius <= limits[first]
        clear = tiny & (radius <= _CLEAR * onwards[last])
        sizes[first[clear]] = (last - first - 1)[clear] % count + 1
        growing = tiny & (closed | (last < count))
        first, last, radius = first[growing], last[growing], radius[growing]
    steps = np.arange(count)
    reached = np.maximum.accumulate(steps + sizes)
    return (steps < reached) | (steps < reached[-1] - count)  # the latter lie past the seam
