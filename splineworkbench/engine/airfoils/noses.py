"""The nose of an airfoil in any curve: the point farthest from the middle of its tail."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.arrays import Array, norm

_NOSE_RADIUS = 0.2  # of the chord: that of an airfoil 43% thick. A circle has 0.5


def nose_between(
    points_at: Callable[[Array], Array],
    curvature_at: Callable[[float], float],
    start: float,
    stop: float,
) -> float | None:
    """Where a smooth stretch doubles back round a tight bend, if it does.

    Places are shares of the curve's length, and `points_at` gives shape (dimension, n).
    """
    if stop - start < 0.5:
        return None
    tail, low, high = points_at(np.array([start, stop])), start, stop
    for _ in range(4):  # each round narrows the search 32 times
        shares = np.linspace(low, high, 65)
        reach = norm(points_at(shares) - tail.mean(axis=1, keepdims=True))
        best = int(np.clip(reach.argmax(), 1, 63))
        low, nose, high = shares[best - 1 : best + 2]
    chord = reach.max()
    doubles_back = norm(np.diff(tail))[0] < chord / 2
    return nose if doubles_back and curvature_at(nose) * chord * _NOSE_RADIUS > 1 else None
