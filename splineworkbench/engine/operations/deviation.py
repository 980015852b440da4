"""The two-way distance between curves: their Hausdorff distance.

Each curve is sampled finely enough for its own bends and for those of the other, and the samples
are projected onto the other. Around the greatest distances the sampling is then refined.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, norm
from ..curve import Curve, spans_of
from ..measuring.subdivision import subdivide
from ..placing import of_one_dimension

_SAMPLES = 6  # to an almost straight interval: a peak between them shows at least half its height
_PEAKS = 200  # refined at most; where more are alike, the rest add nothing
_ZOOM = np.linspace(0, 1, 9)
_ZOOMS = 6  # each narrows a peak fourfold, which leaves even a pointed one four digits


def deviation(first: Curve, second: Curve) -> float:
    """The greatest distance from a point of either curve to the other curve."""
    first, second = of_one_dimension([first, second])
    one, other = _sampled(first), _sampled(second)
    return max(
        _farthest(first, np.union1d(one, first.project(second(other))), second),
        _farthest(second, np.union1d(other, second.project(first(one))), first),
    )


def _sampled(curve: Curve) -> Array:
    spans = spans_of(curve)
    intervals = subdivide(spans)
    u = np.linspace(intervals.low, intervals.high, _SAMPLES, endpoint=False)
    return np.append(spans.parameter(intervals.span, u), curve.domain[1])


def _farthest(curve: Curve, t: Array, other: Curve) -> float:
    def distances(t: Array) -> Array:
        points = curve(t)
        return norm((points - other(other.project(points))).T)

    found = distances(t)
    greatest, beside = found.max(), np.pad(found, 1)
    peaks = np.flatnonzero((found >= beside[:-2]) & (found >= beside[2:]) & (found >= greatest / 2))
    peaks = peaks[np.argsort(-found[peaks])[:_PEAKS]]
    # Two samples each way, as a projected one may all but repeat its neighbour.
    low, high = t[np.maximum(peaks - 2, 0)], t[np.minimum(peaks + 2, len(t) - 1)]
    for _ in range(_ZOOMS):
        grid = low[:, None] + (high - low)[:, None] * _ZOOM
        found = distances(grid.ravel()).reshape(grid.shape)
        greatest, rows, best = (
            max(greatest, found.max()),
            np.arange(len(grid)),
            found.argmax(axis=1),
        )
        low, high = (grid[rows, np.clip(best + side, 0, len(_ZOOM) - 1)] for side in (-1, 1))
    return float(greatest)
