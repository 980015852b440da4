"""Curves that run along each other for part of their length, cut back until they do not.

Such a stretch begins where an end of one curve lies on the other and points along it. Those
ends are found on polygons; the stretch itself by foot points on the true curves.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ..engine.base.arrays import Array, chord_distance, cross, norm, ratio, runs_of, unit
from ..engine.converting.polygons import Sides, near_sides, polygons_of, sides_of
from ..engine.curve import Curve, spans_of
from ..progress import report

_MOST_LEAN = 0.6  # the sine between two chords that may follow one curve
_FINEST = 1e-5  # of a curve's size: polygons only choose what to compare
_SAMPLES = np.linspace(0, 1, 7)  # on each interval between the knots of either curve


def without_overlaps(curves: Sequence[Curve], gap: float) -> list[tuple[int, Curve]]:
    """What is left of the curves, each with its index.

    A closed curve stays whole; of two open ones the later gives way. Curves that
    coincide from end to end are left to `chain`.
    """
    rivals = defaultdict(list)
    for pair in sorted({(min(a, b), max(a, b)) for a, b, _ in ends_on_others(curves, gap, True)}):
        keeper, loser = sorted(pair, key=lambda index: (not curves[index].closed, index))
        rivals[loser].append(keeper)
    left = [[curve] for curve in curves]
    for loser in sorted(rivals):
        report("Joining", loser / len(curves))
        for rival in (piece for keeper in rivals[loser] for piece in left[keeper]):
            left[loser] = [part for piece in left[loser] for part in _apart_from(piece, rival, gap)]
    return [(index, piece) for index, pieces in enumerate(left) for piece in pieces]


def ends_on_others(
    curves: Sequence[Curve], gap: float, along: bool
) -> Iterator[tuple[int, int, Array]]:
    """Each curve that may end on another, away from that one's ends; the other; and the place.

    With `along`, only if it arrives along the other.
    """
    closed = np.array([curve.closed for curve in curves])
    if len(curves) < 2 or closed.all():
        return
    sizes = np.array([np.ptp(curve.control_points, axis=0).max() for curve in curves])
    tolerances = np.maximum(gap, _FINEST * sizes)
    polygons = polygons_of(curves, tolerances)
    sides, reach = sides_of(polygons), gap + 2 * tolerances
    tips = np.array([polygon[[0, -1, 1, -2]] for polygon in polygons]).T
    places = tips[:, :2, ~closed].reshape(len(tips), -1)
    first_chords = tips[:, 2:, ~closed].reshape(len(tips), -1) - places
    ends = Sides(places, 0 * places, np.tile(np.flatnonzero(~closed), 2))
    for end, side in near_sides(ends, sides, reach.max()):
        other, place, chord = sides.owner[side], places[:, end], sides.chord[:, side]
        found = chord_distance(place, sides.start[:, side], chord)[0] <= reach[other]
        # A chord leans from its curve by about four times its sag over its length.
        own = first_chords[:, end]
        lean = 4 * (ratio(reach[ends.owner[end]], norm(own)) + ratio(reach[other], norm(chord)))
        if along:
            found &= norm(cross(unit(own), unit(chord))) <= np.minimum(lean, _MOST_LEAN)
        found &= closed[other] | (norm(tips[:, :2, other] - place[:, None]).min(axis=0) > 2 * gap)
        owners = ends.owner[end][found].tolist(), other[found].tolist()
        yield from zip(*owners, place.T[found], strict=True)


def _apart_from(curve: Curve, rival: Curve, gap: float) -> list[Curve]:
    """The parts of an open curve that do not lie on the rival."""
    knots = rival(spans_of(rival).breaks)
    foot_points = curve.project(knots)
    on_curve = norm((curve(foot_points) - knots).T) <= gap
    cuts = np.union1d(spans_of(curve).breaks, foot_points[on_curve])
    cuts = cuts[np.append(True, np.diff(cuts) > 1e-9 * np.ptp(cuts))]
    points = curve((cuts[:-1, None] + np.diff(cuts)[:, None] * _SAMPLES).ravel())
    distances = norm((rival(rival.project(points)) - points).T)
    shared = distances.reshape(-1, len(_SAMPLES)).max(axis=1) <= gap
    along = np.append(0, np.cumsum(norm(np.diff(points.T))))
    along = np.append(along[:: len(_SAMPLES)], along[-1])
    for start, stop in runs_of(shared):
        shared[start:stop] = along[stop] - along[start] > 2 * gap  # less is only a touch
    if not shared.any():
        return [curve]
    return [curve.trimmed(cuts[start], cuts[stop]) for start, stop in runs_of(~shared)]
