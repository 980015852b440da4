"""Where the nearly straight pieces of two curves, or of one, come within a tolerance.

Pairs of pieces are halved until one of three things is known: their hulls are apart; their
tangent cones are disjoint, so that they meet once at most (Sederberg and Meyers, 1988) and
Newton's method finds where; or they coincide as far as they run side by side.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...findings import warn
from ...progress import report
from ..base.arrays import Array, angle_between, cross, dot, norm, ratio, unit, written
from ..base.boxes import overlapping
from .hulls import MOST_HALVINGS, Hulls, Pieces, concatenated, halved

# In tolerances. The room between the two lets every pair be settled after few halvings.
APART, TOGETHER = 2, 4
_SHARPEST_JOINT = 0.02  # radians: the sides of a sharper wedge may run together for a while
_HALVINGS_BETWEEN_TRIALS = (
    3  # a trial for coincidence costs several, and true overlaps pass at once
)
_NEWTON_STEPS = 8  # a pair that needs more is halved
_PAIRS_AT_ONCE = 4096  # keeps the temporary arrays in the cache
_FIRST_PAIRS = 128  # about as many as numpy handles in the time of one

# A contact is a stretch, or a point, that two pieces share. Its fields are all positions on
# the two curves, shape (2,), but `gap`.
CONTACT = np.dtype(
    [
        ("start", float, 2),
        ("stop", float, 2),
        ("nearest", float, 2),
        ("gap", float),  # the distance at `nearest`
        ("low", float, 2),  # the ends of the two pieces
        ("high", float, 2),
    ]
)


def contacts(
    first: Pieces, second: Pieces, tolerance: float, most_pairs: float = np.inf
) -> Iterator[Array]:
    """Batches of them, at first small, as a caller may want only a few.

    If the two curves are one object, the sound joints between its pieces are left out.
    The search gives up, with a warning, once it has tried `most_pairs`.
    """
    size = _FIRST_PAIRS
    boxes = first.boxes(APART * tolerance / 2)
    for i, j in overlapping(
        boxes, None if second is first else second.boxes(APART * tolerance / 2)
    ):
        report("Finding intersections", int(i[0]) / len(first))
        if second is first:
            doubtful = ~_meet_only_at_their_joint(first, i, j, tolerance)
            i, j = i[doubtful], j[doubtful]
        pending = [(0, first.hulls, i, second.hulls, j)] if len(i) else []
        while pending:
            depth, ours, i, theirs, j = pending.pop()
            if len(i) > size:
                pending.append((depth, ours, i[size:], theirs, j[size:]))
            ours, theirs = ours.chosen(i[:size]), theirs.chosen(j[:size])
            most_pairs -= len(ours.low)
            if most_pairs < 0:
                place = ours.start[:, 0]
                warn(
                    f"The search for crossings gave up near {written(place)}, where the curve runs "
                    "beside itself too often. It may cross itself from there on.",
                    place,
                )
                return
            if len(ours.low) == size:
                size = min(2 * size, _PAIRS_AT_ONCE)
            found, ours, theirs = _settle(first, second, ours, theirs, tolerance, depth)
            yield from found
            if len(ours.low) and depth < 2 * MOST_HALVINGS:
                report("Finding intersections", float(ours.low[0]) / len(first))
                pending.append((depth + 1, *_halved_pairs(first, second, ours, theirs)))


def _meet_only_at_their_joint(pieces: Pieces, i: Array, j: Array, tolerance: float) -> Array:
    chord, cone = pieces.hulls.chord, pieces.hulls.cone
    neighbours = (j - i == 1) | (pieces.closed & (j - i == len(pieces) - 1))
    turn = angle_between(chord.take(i, axis=1), chord.take(j, axis=1))
    sound = neighbours & (turn + cone[i] + cone[j] < np.pi - _SHARPEST_JOINT)
    sharp = np.flatnonzero(neighbours > sound)
    if len(sharp) and len(pieces) > 2:
        ends = i[sharp], j[sharp]
        arriving, leaving = np.where(ends[1] - ends[0] == 1, ends, ends[::-1])
        sound[sharp] = _part_at_once(pieces, arriving, leaving, tolerance)
    return sound


def _part_at_once(pieces: Pieces, arriving: Array, leaving: Array, tolerance: float) -> Array:
    """Whether the two sides of a cusp bend to opposite sides of a plane through its tangent."""
    before, after = pieces.control_points(arriving)[:, ::-1], pieces.control_points(leaving)
    before, after = before - before[:, :1], after - after[:, :1]
    tangent, apart = unit(after[:, 1]), unit(after[:, -1]) - unit(before[:, -1])
    normal = unit(apart - dot(apart, tangent) * tangent)[:, None]
    heights = np.array([-dot(before, normal), dot(after, normal)])
    one_side = heights.min(axis=(0, 1)) >= -pieces.spans.noise
    return one_side & (heights[:, -1].min(axis=0) > TOGETHER * tolerance)


def _nearest_on_lines(offset: Array, ours: Array, theirs: Array, s: Array, t: Array) -> Array:
    """The fractions, from 0 to 1, at which two line segments are nearest; shape (2, n).

    The segments are given by their chords, and by the offset from our point s to their point t.
    """
    normal = cross(ours, theirs)
    new_s = np.clip(s + ratio(dot(cross(offset, theirs), normal), dot(normal, normal)), 0, 1)
    new_t = np.clip(t + ratio(dot((new_s - s) * ours - offset, theirs), dot(theirs, theirs)), 0, 1)
    new_s = np.clip(s + ratio(dot((new_t - t) * theirs + offset, ours), dot(ours, ours)), 0, 1)
    return np.array([new_s, new_t])


def _settle(
    first: Pieces, second: Pieces, ours: Hulls, theirs: Hulls, tolerance: float, depth: int
) -> tuple[list[Array], Hulls, Hulls]:
    """The contacts of the pairs that can be settled, and the pairs that cannot."""
    offset, zeros = theirs.start - ours.start, np.zeros(len(ours.low))
    shares = _nearest_on_lines(offset, ours.chord, theirs.chord, zeros, zeros)
    distance = norm(offset + shares[1] * theirs.chord - shares[0] * ours.chord)
    unsettled = distance <= ours.sag + theirs.sag + APART * tolerance
    found = []
    if unsettled.any():
        angle = angle_between(ours.chord, theirs.chord)
        # Lines at so small an angle that they stay within the tolerance coincide.
        shorter, longer = np.sort([norm(ours.chord), norm(theirs.chord)], axis=0)
        room = np.minimum(angle, np.pi - angle) - ours.cone - theirs.cone
        transversal = room * shorter > APART * tolerance
        ends = np.array([[ours.low, theirs.low], [ours.high, theirs.high]])
        alongside = (unsettled > transversal) & (
            (depth % _HALVINGS_BETWEEN_TRIALS == 0) | (longer < tolerance)
        )
        for rows, crossing in ((unsettled & transversal, True), (alongside, False)):
            if rows.any():
                low, high = ends[..., rows]
                if crossing:
                    contact, sure = _crossings(first, second, low, high, shares[:, rows], tolerance)
                else:
                    contact, sure = _common_stretches(first, second, low, high, tolerance)
                unsettled[rows] = ~sure
                found += [contact[sure]] if sure.any() else []
        # Pieces this small have had their trial, and only rounding can have failed them.
        unsettled &= longer > tolerance
    return found, ours.chosen(unsettled), theirs.chosen(unsettled)


def _contacts(*fields: Array) -> Array:
    contact = np.empty(fields[0].shape[-1], CONTACT)
    for name, field in zip(CONTACT.names or (), fields, strict=True):
        contact[name] = field.T
    return contact


def _crossings(
    first: Pieces, second: Pieces, low: Array, high: Array, shares: Array, tolerance: float
) -> tuple[Array, Array]:
    """Newton's method; in space, Gauss-Newton on the distance. Also which pairs truly meet."""
    width, noise = high - low, first.spans.noise + second.spans.noise
    for _ in range(_NEWTON_STEPS):
        x = low + width * shares
        (point, ours), (other, theirs) = first.at(x[0], high[0]), second.at(x[1], high[1])
        ours, theirs, before = ours * width[0], theirs * width[1], shares
        shares = _nearest_on_lines(other - point, ours, theirs, *shares)
        step = (np.abs(shares - before) * [norm(ours), norm(theirs)]).max(axis=0)
        if step.max() <= noise:
            break
    gap = norm(other - point)
    sure = (gap <= TOGETHER * tolerance) & (step <= noise + tolerance / 100)
    return _contacts(x, x, x, gap, low, high), sure


def _common_stretches(
    first: Pieces, second: Pieces, low: Array, high: Array, tolerance: float
) -> tuple[Array, Array]:
    """Where the pieces run side by side, and whether they coincide there."""
    their_ends = second.at(np.array([low[1], high[1]]), high[1])[0]
    start, stop = np.sort(first.foot_points(their_ends, low[0], high[0])[0], axis=0)
    # The gap is close to a polynomial of the curves' degree, which cannot hide between these.
    count = 2 * max(first.spans.degree, second.spans.degree) + 3
    s = start + (stop - start) * (1 - np.cos(np.linspace(0, np.pi, count)))[:, None] / 2
    t, gap, _ = second.foot_points(first.at(s, high[0])[0], low[1], high[1])
    x = np.array([s, t])
    nearest = x[:, gap.argmin(axis=0), np.arange(len(start))]
    contact = _contacts(x[:, 0], x[:, -1], nearest, gap.min(axis=0), low, high)
    return contact, gap.max(axis=0) <= TOGETHER * tolerance


def _halved_pairs(
    first: Pieces, second: Pieces, ours: Hulls, theirs: Hulls
) -> tuple[Hulls, Array, Hulls, Array]:
    """For each curve, pieces and the index of each pair's. A much shorter piece stays whole."""
    lengths = norm(ours.chord), norm(theirs.chord)
    pools, options = [], []
    for pieces, hulls, own, other in ((first, ours, *lengths), (second, theirs, *lengths[::-1])):
        index = np.arange(len(own))
        pools.append(concatenated([halved(pieces.spans, hulls), hulls]))
        whole = [2 * len(own) + index, np.full(len(own), -1)]
        options.append(np.where(2 * own >= other, [2 * index, 2 * index + 1], whole))
    i, j = options[0][[0, 0, 1, 1]].T, options[1][[0, 1, 0, 1]].T
    real = (i >= 0) & (j >= 0)
    return pools[0], i[real], pools[1], j[real]
