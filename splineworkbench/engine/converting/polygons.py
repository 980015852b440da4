"""Many curves as polygons at once, and which of their sides lie near each other.

Each span is cut evenly, as finely as its second differences ask: n chords stray from a span
by an eighth of the second difference at that step.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..base.arrays import Array, norm, ragged
from ..base.boxes import overlapping
from ..building.pieces import in_batches
from ..curve import Curve, spans_of
from .primitives import span_samples

_STEPS = 16  # on each span of the first sampling, which is enough for most
_MOST_PIECES = 200_000  # that cutting long sides may add


def polygons_of(curves: Sequence[Curve], tolerances: Array | float) -> list[Array]:
    """Points on each curve, ends included, whose chords keep within about its tolerance."""
    clamped = [curve.clamped() for curve in curves]
    polygons = []
    for curve, (samples, sags), tolerance in zip(
        clamped,
        in_batches(clamped, _sampled),
        np.broadcast_to(tolerances, len(curves)),
        strict=True,
    ):
        steps = np.maximum(np.ceil(_STEPS * np.sqrt(sags / tolerance)), 1)
        if steps.max() <= _STEPS:
            strides = _STEPS // 2 ** np.ceil(np.log2(steps))
            points = samples[:, :-1][np.arange(_STEPS) % strides[:, None] == 0]
        else:
            breaks, (span, step) = spans_of(curve).breaks, ragged(steps.astype(int))
            points = curve(breaks[span] + np.diff(breaks)[span] * step / steps[span])
        polygons.append(np.concatenate([points, curve.control_points[-1:]]))
    return polygons


def _sampled(curves: list[Curve]) -> list[tuple[Array, Array]]:
    """For each curve: samples of its spans, and how far each span strays from their chords."""
    points, owner = span_samples(curves, _STEPS + 1)
    samples = points.reshape(-1, _STEPS + 1, points.shape[1])
    sags = norm(np.diff(samples.T, 2, axis=1)).max(axis=0) / 8
    # A straight span needs one chord, however unevenly it is run through.
    chords = (samples[:, -1] - samples[:, 0]).T
    lengths = norm(np.diff(samples.T, axis=1)).sum(axis=0)
    sags[lengths <= norm(chords) * (1 + 1e-13)] = 0
    cuts = np.flatnonzero(np.diff(owner[:: _STEPS + 1])) + 1
    return list(zip(np.split(samples, cuts), np.split(sags, cuts), strict=True))


class Sides(NamedTuple):
    start: Array  # (dimension, n)
    chord: Array
    owner: Array  # the index of each side's polygon


def sides_of(polygons: Sequence[Array]) -> Sides:
    """Long sides are cut to about the spacing between the lines of the drawing."""
    start = np.concatenate([polygon[:-1] for polygon in polygons]).T
    chord = np.concatenate([polygon[1:] for polygon in polygons]).T - start
    owner = np.repeat(np.arange(len(polygons)), [len(polygon) - 1 for polygon in polygons])
    lengths = norm(chord)
    total, size = lengths.sum() or 1.0, np.ptp(start, axis=1).max()
    longest = max(min(4 * total / len(owner), 4 * size**2 / total), total / _MOST_PIECES)
    counts = np.maximum(np.ceil(lengths / longest), 1).astype(int)
    side, place = ragged(counts)
    pieces = (chord / counts)[:, side]
    return Sides(start[:, side] + place * pieces, pieces, owner[side])


def near_sides(first: Sides, second: Sides, reach: float) -> Iterator[tuple[Array, Array]]:
    """Batches of index pairs, among them all sides of different owners within `reach`.

    If `first` is `second`, each pair comes once.
    """

    def in_order(sides: Sides) -> tuple[Array, tuple[Array, Array]]:
        # The curves of a drawing come in any order. The leaves of a k-d tree lie side by side.
        order = cKDTree((sides.start + sides.chord / 2).T, 2).indices
        tips = np.array([sides.start, sides.start + sides.chord])[..., order]
        return order, (tips.min(axis=0) - reach / 2, tips.max(axis=0) + reach / 2)

    ours, boxes = in_order(first)
    theirs, others = (ours, None) if first is second else in_order(second)
    for rows, columns in overlapping(boxes, others):
        one, other = ours[rows], theirs[columns]
        apart = first.owner[one] != second.owner[other]
        if apart.any():
            yield one[apart], other[apart]
