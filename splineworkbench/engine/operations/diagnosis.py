"""What is valid about a curve or its points, but surely not meant.

A curve swings where it leaves the polygon of its points by more than the turns of that polygon
explain: between tangents that make an angle with a leg, a cubic bulges by at most a quarter of
that angle times the leg. Doubts about the order come from `measuring.orders`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from ...findings import Finding
from ..base.arrays import Array, blocks, chord_distance, dot, extent, in_space, norm, unit, written
from ..base.boxes import overlapping
from ..curve import Curve, spans_of
from ..measuring.orders import Ring

Namer = Callable[[int], str]

_MOST_FINDINGS = 3  # of one kind: more would only hide the other kinds
_ONE_POINT = 1e-6  # of the mean leg, as in the builders
_RETURNS = 0.1  # of the legs at its ends: an open path that ends so near its start is a loop

_BULGE_PER_RADIAN = 0.35  # of a leg: the cubic's quarter, and room for other degrees
_LEAST_BULGE = 0.05  # of a leg: a cubic rings by 0.03 two legs away from a right angle
_LEAST_SWING = 0.005  # of the size: a millimetre on a wing of 200, and hard to see below that
_OUTLOOK = 0.25  # of a leg: a turn is taken this far beyond it, so a tiny jog explains nothing
_SAMPLES = 800  # as many as numpy handles in about the time of a few


def _by_index(index: int) -> str:
    return f"the point at index {index}"


def swings(
    curve: Curve,
    points: Array,
    name: Namer = _by_index,
    *,
    steered: Iterable[int] = (),
    tolerance: float = 0.0,
    degree_is_free: bool = True,
) -> list[Finding]:
    """The widest swings of a curve that runs through ordered points, or within `tolerance` of them.

    `steered` are the indices of the points at which the user gave a tangent, or its length:
    near those the curve may swing as it likes.
    """
    points = in_space(np.asarray(points, float))[:, : curve.dimension]
    path, index = _distinct(points, curve.closed)
    if len(index) < 3:
        return []
    if curve.closed:
        path, index = np.c_[path, path[:, 0]], np.append(index, index[0])
    start, legs = path[:, :-1], np.diff(path)
    allowed = _allowed_bulges(path, curve.closed) + tolerance
    # A tangent's pull dies away within twice as many legs as the degree.
    free = np.searchsorted(index[: legs.shape[1]], np.fromiter(steered, int) % len(points))
    free = (free[:, None] + np.arange(-2 * curve.degree, 2 * curve.degree)).ravel()
    free = free % len(allowed) if curve.closed else np.clip(free, 0, len(allowed) - 1)

    samples, stray = _strays(curve, start, legs, allowed, free)
    findings: dict[int, Finding] = {}
    for place in _peaks(samples, stray).T:
        distance = chord_distance(place[:, None], start, legs)[0]
        leg = int(distance.argmin())
        lower = "a lower degree, " if degree_is_free and curve.degree > 3 else ""
        message = (
            f"The curve swings {distance[leg]:.3g} mm away from its points at {written(place)}, "
            f"between {name(int(index[leg]))} and {name(int(index[leg + 1]))}. "
            f"Try {lower}more evenly spaced points, "
            "or a corner there."
        )
        findings.setdefault(leg, Finding(message, place))
    return list(findings.values())


def _distinct(points: Array, closed: bool) -> tuple[Array, Array]:
    """Without points that repeat the one before: shape (dimension, n), and their indices."""
    path = np.ascontiguousarray(points.T)
    if len(points) < 2:
        return path, np.arange(len(points))
    lengths = norm(np.diff(path))
    least = _ONE_POINT * lengths.mean()
    index = np.flatnonzero(np.append(True, lengths > least))
    if closed and len(index) > 1 and np.linalg.norm(points[index[-1]] - points[0]) <= least:
        index = index[:-1]
    return path.take(index, axis=1), index


def _allowed_bulges(path: Array, closed: bool) -> Array:
    legs = np.diff(path)
    lengths = norm(legs)
    along, cosine = np.append(0, np.cumsum(lengths)), np.ones(len(lengths))
    for side, end in ((-1, slice(-1)), (1, slice(1, None))):
        beyond = along[end] + side * _OUTLOOK * lengths
        beyond = beyond % along[-1] if closed else beyond
        outlook = np.array([np.interp(beyond, along, row) for row in path]) - path[:, end]
        agreement = side * dot(unit(outlook), legs) / lengths
        cosine = np.minimum(cosine, np.where(outlook.any(axis=0), agreement, 1))
    share = np.maximum(_BULGE_PER_RADIAN * np.arccos(np.maximum(cosine, -1)), _LEAST_BULGE)
    # On a long track of many points, a swing is told against their spacing.
    return np.maximum(share * lengths, min(_LEAST_SWING * extent(path.T), 2 * lengths.mean()))


def _strays(
    curve: Curve, start: Array, legs: Array, allowed: Array, free: Array
) -> tuple[Array, Array]:
    """Points along the curve, and which of them are too far from every leg."""
    spans = spans_of(curve)
    count = int(np.clip(_SAMPLES // len(spans), curve.degree, 8 * curve.degree))
    samples = spans.on_grid(slice(None), (2 * np.arange(count) + 1) / count - 1, 0, 0)[0]
    samples = samples.reshape(curve.dimension, -1)
    stray = np.empty(samples.shape[1], bool)
    # Spans and legs mostly keep step, which settles most samples without a search.
    guess = np.arange(len(stray)) * len(allowed) // len(stray)
    for block in blocks(len(stray)):
        leg = guess[block]
        distance = chord_distance(samples[:, block], start.take(leg, 1), legs.take(leg, 1))[0]
        stray[block] = distance > allowed[leg]
    if len(free):
        stray[np.isin(guess, free)] = False
    rows = np.flatnonzero(stray)
    if len(rows):
        left, ends = samples[:, rows], (start, start + legs)
        boxes = np.minimum(*ends) - allowed, np.maximum(*ends) + allowed
        for row, leg in overlapping((left, left), boxes):
            distance = chord_distance(left.take(row, 1), start.take(leg, 1), legs.take(leg, 1))[0]
            stray[rows[row[distance <= allowed[leg]]]] = False
    return samples, stray


def _peaks(samples: Array, stray: Array) -> Array:
    """Of the widest runs of strays, the sample that is farthest from where the run left off."""
    rows = np.flatnonzero(stray)
    if len(rows) == 0:
        return samples[:, :0]
    first = np.flatnonzero(np.diff(rows, prepend=-2) > 1)
    sizes = np.diff(first, append=len(rows))
    before, after = (
        samples.take(ends.repeat(sizes), axis=1, mode="clip")
        for ends in (rows[first] - 1, rows[first] + sizes)
    )
    height = chord_distance(samples[:, rows], before, after - before)[0]
    order = np.argsort(-height)
    highest = np.unique(first.repeat(sizes)[order], return_index=True)[1]
    return samples[:, rows[order[np.sort(highest)[:_MOST_FINDINGS]]]]


def doubtful_order(points: Array, closed: bool, name: Namer = _by_index) -> list[Finding]:
    """The places at which a guessed order of points, shape (n, dimension), is most in doubt."""
    points = np.asarray(points, float)
    path, index = _distinct(points, closed)
    if len(index) < 3:
        return []
    gap, *end_legs = norm(path[:, [-1, 1, -2]] - path[:, [0, 0, -1]])
    if not closed and gap < _RETURNS * min(end_legs):
        path, index, closed = path[:, :-1], index[:-1], True
    ring = Ring(path, closed)
    doubts = [
        (
            rival.point,
            rival.neighbour,
            "the path doubles back, and is shorter with it next to"
            if rival.shorter
            else "the path is about as short with it next to",
        )
        for rival in ring.rivals()
    ]
    doubts += [
        (rung, rung + 1, "the path hops between two rows of points, from it to")
        for rung in ring.rungs()[:1].tolist()
    ]
    findings: list[Finding] = []
    named: set[int] = set()
    for point, other, reason in doubts:
        if len(findings) < _MOST_FINDINGS and not named & {point, other}:
            place = points[index[point]]
            message = (
                f"The order of the points was guessed, and is doubtful at {name(int(index[point]))}"
                f", {written(place)}: {reason} {name(int(index[other]))}. "
                "Pick the points one by one, or choose another order."
            )
            findings.append(Finding(message, place))
            # One point out of place upsets its neighbours too.
            named |= {(at + step) % len(index) for at in (point, other) for step in (-1, 0, 1)}
    return findings
