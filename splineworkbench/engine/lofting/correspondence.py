"""Which way each section runs, and which of its places go with which of its neighbour's.

Each section is laid over the one before: centred, scaled to one size, and turned the least
way into its plane. Equal counts of landmarks are then paired in the rotation that moves the
points least. Other counts are paired by the order-preserving alignment of Needleman and
Wunsch (1970). Between landmarks, places correspond in proportion to length.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...progress import report
from ..base.arrays import Array, dot, in_space, unit
from .sections import SAME_PLACE, Section

_SAMPLES = 512  # places compared: the best shift between two loops is known to a part of this
_EVEN = np.arange(_SAMPLES) / _SAMPLES
_REACH = 0.125  # of the length: landmarks farther apart are unrelated. Half a side of a square
_REACH_ON_SMOOTH = 0.02  # where the section before is smooth, a pair only spares a thin face
_SLACK = 0.5  # the `_movement` that pairing all landmarks may add: that of a turn by 30°
_TIE = 1e-4  # radians: of two equally good twists, the same one wins however sections are drawn


class Matching(NamedTuple):
    sections: list[Section]  # all of one sense
    shares: Array  # (sections, places): rising in each row, over one whole length
    joints: Array  # (places,): whether any section has a joint there, and not just its nose


def matched(sections: Sequence[Section]) -> Matching:
    """The first section keeps its sense. A loop starts at its first joint, if there is one."""
    first, closed = sections[0], sections[0].curve.closed
    done, table = [first], (first.landmarks if len(first.landmarks) else np.zeros(1))[None]
    for section in sections[1:]:
        report("Matching the sections", len(done) / len(sections))
        section = in_sense_of(done[-1], section)
        seam_only = not any(len(each.landmarks) for each in done)
        table = _with_row(table, section, *_pairs(done[-1], table[-1], section, seam_only))
        if seam_only and len(section.landmarks):
            table = table[:, among(table[-1], section.landmarks)]
        done.append(section)
    rows = list(zip(done, table, strict=True))
    joints = np.any([among(row, section.joints) for section, row in rows], axis=0)
    if closed and not joints.any():
        return Matching(done, table[:, :1] + [0, 1], np.ones(2, bool))
    if closed:
        turned = np.arange(len(joints) + 1) + joints.argmax()
        table, joints = np.hstack([table, table + 1])[:, turned], np.tile(joints, 2)[turned]
    return Matching(done, table, joints)


def area_vector(section: Section) -> Array:
    """Normal to the section, which runs anticlockwise about it, and as long as its area."""
    points = in_space((section.points - section.centre[:, None]).T)
    return np.cross(points, np.roll(points, -1, axis=0)).sum(axis=0) / 2


def share_distances(shares: Array, places: Array) -> Array:
    """How far each share is from the nearest of the places, either way round."""
    return np.abs((shares[:, None] - places + 0.5) % 1 - 0.5).min(axis=1, initial=1)


def among(shares: Array, landmarks: Array) -> Array:
    return share_distances(shares, landmarks) < SAME_PLACE


def _outline(section: Section, shares: Array) -> Array:
    """Points (3, n) about the section's centre, in units of its size."""
    centred = section.points_at(np.append(_EVEN, shares)) - section.centre[:, None]
    size = np.sqrt(dot(centred, centred)[:_SAMPLES].mean())
    return in_space(centred[:, _SAMPLES:].T).T / size


def in_sense_of(before: Section, section: Section) -> Section:
    gaps = [np.linalg.norm(s.points[:, -1] - s.points[:, 0]) / s.length for s in (before, section)]
    if max(gaps) < 0.1:  # loops, or nearly: an airfoil that is open at its tail
        normals = np.array([unit(area_vector(before)), unit(area_vector(section))])
        along = normals @ in_space(section.centre - before.centre)
        # The loft leaves the one on the side on which it enters the other.
        apart = np.abs(along).min() > 1e-3 * section.length
        agreement = along.prod() if apart else normals[0] @ normals[1]
    else:
        ours, theirs = (_outline(s, np.linspace(0, 1, _SAMPLES)) for s in (before, section))
        agreement = (ours * (theirs - theirs[:, ::-1])).sum()
    return section if agreement >= 0 else Section(section.curve.reversed())


def _turn_onto(before: Section, section: Section) -> Array:
    """The least rotation that takes the normal of `section` to that of `before`."""
    start, stop = unit(area_vector(section)), unit(area_vector(before))
    halfway = unit(start + stop)
    turn = (np.eye(3) - 2 * np.outer(stop, stop)) @ (np.eye(3) - 2 * np.outer(halfway, halfway))
    travel = unit(in_space(section.centre - before.centre))
    return turn + _TIE * np.cross(travel, turn, axisb=0, axisc=0)


def _pairs(
    before: Section, places: Array, section: Section, seam_only: bool
) -> tuple[Array, Array]:
    """Indices into `places`, and the shares of `section` that go with them. Neither falls."""
    own, real = section.landmarks, np.flatnonzero(among(places, before.landmarks))
    # Places that have run together on the section before may stay together.
    groups = np.cumsum(np.append(0, np.diff(places[real]) > SAME_PLACE))[: len(real)]
    slots = np.arange(len(real)) if len(own) == len(real) else groups
    one_to_one = len(real) and slots[-1] == len(own) - 1
    reach = np.where(among(places, before.landmarks), _REACH, _REACH_ON_SMOOTH)
    if not section.curve.closed:
        if one_to_one:
            return real, own[slots]
        columns, marks = aligned(places[1:-1], reach[1:-1], own[1:-1])
        return np.r_[0, columns + 1, len(places) - 1], np.r_[0, own[marks + 1], 1]

    ours = _with_tangents(_outline(before, _EVEN))
    theirs = _with_tangents(_turn_onto(before, section) @ _outline(section, _EVEN))
    shift, least = _best_shift(ours, theirs)
    airfoils = len(before.noses) == len(section.noses) == 1  # nose meets nose, at any twist
    if airfoils:
        shift = float(section.noses[0] - before.noses[0]) % 1
    if one_to_one:
        twice = np.append(own, own + 1)
        choices = [twice[slots + first] for first in range(len(own))]
        if airfoils:
            nose, least = among(places[real], before.noses).argmax(), np.inf
            choices = [each for each in choices if among(each, section.noses)[nose]]
        moved = [_mapped(_EVEN, places[real], choice) * _SAMPLES for choice in choices]
        costs = [_movement(ours, _sampled(theirs, at)) for at in moved]
        if min(costs) <= 2 * least + _SLACK:
            return real, choices[int(np.argmin(costs))]
    if len(own) and not seam_only:
        columns, shares = _aligned_on_loop(places, reach, own - shift)
        if len(columns):
            return columns, shares + shift
    return np.zeros(1, int), places[:1] + shift


def _with_tangents(loop: Array) -> Array:
    """By its points alone, a wide rectangle would rather turn into a tall one than stretch."""
    return np.vstack([loop, unit(np.roll(loop, -1, axis=1) - np.roll(loop, 1, axis=1))])


def _movement(ours: Array, theirs: Array) -> float:
    return float(dot(ours - theirs, ours - theirs).mean())


def _sampled(loop: Array, at: Array) -> Array:
    return np.array([np.interp(at, np.arange(_SAMPLES), row, period=_SAMPLES) for row in loop])


def _best_shift(ours: Array, theirs: Array) -> tuple[float, float]:
    """What to add to our shares to get theirs, by cross-correlation; and the movement left."""
    match = np.fft.irfft((np.fft.rfft(ours).conj() * np.fft.rfft(theirs)).sum(axis=0))
    best = int(match.argmax())
    low, peak, high = match[np.arange(best - 1, best + 2) % _SAMPLES]
    shift = best + (high - low) / (2 * (2 * peak - low - high) or np.inf)  # a parabola's vertex
    return shift / _SAMPLES, _movement(ours, _sampled(theirs, np.arange(_SAMPLES) + shift))


def _mapped(values: Array, ours: Array, theirs: Array, periods: Sequence[float] = (1, 1)) -> Array:
    """The piecewise linear map that takes `ours` to `theirs`, and one period to the other."""
    turns = np.arange(-4, 5)[:, None]  # shares lie within a few turns of 0
    return np.interp(
        values, (ours + turns * periods[0]).ravel(), (theirs + turns * periods[1]).ravel()
    )


def aligned(ours: Array, reach: Array, theirs: Array) -> tuple[Array, Array]:
    """Indices of the pairs, in order, that are many and close."""
    gains = reach[:, None] ** 2 - (ours[:, None] - theirs) ** 2
    score = np.zeros((len(ours) + 1, len(theirs) + 1))
    for row, gain in enumerate(gains):
        score[row + 1, 1:] = np.maximum.accumulate(
            np.maximum(score[row, 1:], score[row, :-1] + gain)
        )
    pairs, (row, column) = [], gains.shape
    while row and column:
        if score[row, column] == score[row - 1, column]:
            row -= 1
        elif score[row, column] == score[row, column - 1]:
            column -= 1
        else:
            row, column = row - 1, column - 1
            pairs.append((row, column))
    first, second = np.array(pairs[::-1], int).reshape(-1, 2).T
    return first, second


def _aligned_on_loop(places: Array, reach: Array, own: Array) -> tuple[Array, Array]:
    """As `_pairs`. The loop is cut open where no landmark is near."""
    everything = np.sort(np.append(places, own) % 1)
    gaps = np.diff(everything, append=everything[0] + 1)
    cut = places[0] + (everything[gaps.argmax()] + gaps.max() / 2 - places[0]) % 1
    columns = np.arange(len(places)) + places.searchsorted(cut)
    ours, theirs = np.append(places, places + 1)[columns], np.sort(cut + (own - cut) % 1)
    first, second = aligned(ours, reach[columns % len(places)], theirs)
    pairs = set(zip(first, second, strict=True))
    for our, their in _shrinking(ours, first, second):
        pairs.add((our, their))
    for their, our in _shrinking(theirs, second, first):
        if all((our - a) * (their - b) >= 0 for a, b in pairs):
            pairs.add((our, their))
    first, second = np.array(sorted(pairs), int).reshape(-1, 2).T
    return columns[first], theirs[second]


def _shrinking(shares: Array, paired: Array, partners: Array) -> list[tuple[int, int]]:
    """Pairs that shrink a short edge, as a blunt tail or a chamfer, into its one end's partner."""
    lengths = np.diff(shares, append=shares[0] + 1)
    short = lengths < np.minimum(
        _REACH, 0.9 * np.minimum(np.roll(lengths, 1), np.roll(lengths, -1))
    )
    partner = dict(zip(paired.tolist(), partners.tolist(), strict=True))
    return [
        (free, partner[held])
        for edge in np.flatnonzero(short[:-1]).tolist()
        for free, held in ((edge, edge + 1), (edge + 1, edge))
        if held in partner and free not in partner
    ]


def _with_row(table: Array, section: Section, columns: Array, shares: Array) -> Array:
    """The table with a row for `section`, and a column for each landmark that found no partner."""
    count, last = table.shape[1], table[-1]
    unpaired = np.setdiff1d(np.arange(count), columns % count)
    alone = section.landmarks[~among(section.landmarks, shares)]
    partners = last[columns % count] + columns // count
    # A new column's position is a fraction of the way from one old column to the next.
    new = _mapped(_mapped(alone, shares, partners), last, np.arange(count), (1, count))
    turns, positions = np.divmod(np.concatenate([columns, unpaired, new]), count)
    row = np.concatenate([shares, _mapped(last[unpaired], partners, shares), alone]) - turns
    rows = [np.interp(positions, np.arange(count + 1), np.append(old, old[0] + 1)) for old in table]
    row -= np.floor(row.min()) if section.curve.closed else 0
    return np.vstack([*rows, row])[:, np.lexsort((row, positions))]
