"""Where each guide meets each section, and the order and the senses that follow from that.

A meeting is a pair of nearest points. It starts from samples of the section that are projected
onto the guide, and is refined by Gauss-Newton on both parameters, for all pairs at once.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....progress import report
from ...base.arrays import Array, dot, norm, ratio, written
from ...base.knots import subdivided
from ...building.pieces import joined
from ...curve import Curve, spans_of
from ..sections import SectionError, is_point

_SAMPLES = 160  # of a section, at least
_STARTS = 4  # for each pair: both sides of a thin tail, and both ends of a loop, may seem nearest
_TWIN = 0.05  # of the tolerance
_STEPS = 8  # it converges quadratically where the curves do meet


class Meetings(NamedTuple):
    """Each array has a row for each section, and a column for each guide."""

    on_sections: Array  # parameters
    on_guides: Array
    gaps: Array


def meetings_of(sections: Sequence[Curve], guides: Sequence[Curve]) -> Meetings:
    """For clamped curves in space."""
    t, s = np.zeros((2, len(sections), len(guides), _STARTS))
    tables = [subdivided(c.knots, _SAMPLES // len(spans_of(c)) + 2) for c in sections]
    points = np.vstack([curve(table) for curve, table in zip(sections, tables, strict=True)])
    firsts = np.cumsum([0, *map(len, tables)])
    for column, guide in enumerate(guides):
        report("Meeting the guides", column / len(guides))
        feet = guide.project(points)
        distances = norm((guide(feet) - points).T)
        for row, (first, stop) in enumerate(pairwise(firsts)):
            own = np.pad(distances[first:stop], 1, constant_values=np.inf)
            least = np.flatnonzero((own[1:-1] <= own[:-2]) & (own[1:-1] <= own[2:]))
            best = np.resize(least[np.argsort(own[1:-1][least])], _STARTS)
            t[row, column], s[row, column] = tables[row][best], feet[first + best]
    found = np.full((3, *t.shape), np.inf)
    for _ in range(_STEPS):
        (a, along), (b, across) = _evaluated(sections, t, 0), _evaluated(guides, s, 1)
        found = np.where(norm(a - b) < found[2], [t, s, norm(a - b)], found)
        aa, ab, bb = dot(along, along), dot(along, across), dot(across, across)
        pull, push = dot(b - a, along), dot(a - b, across)
        # Each is solved for again once the other has stopped at the end of its curve.
        step = _within(sections, t + ratio(bb * pull + ab * push, aa * bb - ab * ab), 0) - t
        step = _within(guides, s + ratio(push + ab * step, bb), 1) - s
        t, s = _within(sections, t + ratio(pull + ab * step, aa), 0), s + step
    nearest = found[2].argmin(axis=-1)[None, ..., None]
    return Meetings(*np.take_along_axis(found, nearest, -1)[..., 0])


def _evaluated(curves: Sequence[Curve], t: Array, axis: int) -> Array:
    """Points and velocities, (2, 3, *t.shape), where each index along the axis has its curve."""
    values = [
        [spans_of(curve).evaluate(own.ravel(), order).reshape(3, *own.shape) for order in (0, 1)]
        for curve, own in zip(curves, np.moveaxis(t, axis, 0), strict=True)
    ]
    return np.stack(values, axis=2 + axis)


def _within(curves: Sequence[Curve], t: Array, axis: int) -> Array:
    low, high = np.transpose([curve.domain for curve in curves])
    return np.clip(t.swapaxes(axis, -1), low, high).swapaxes(axis, -1)


class Network(NamedTuple):
    """The sections in their order along the guides, and the guides all running that way."""

    sections: list[Curve]
    guides: list[Curve]
    meetings: Meetings
    section_indices: list[int]  # as they were given
    guide_indices: list[int]


def network_of(sections: list[Curve], given: list[Curve], tolerance: float) -> Network:
    """The first section that was given stays ahead of the last."""
    parted = [_parted_at_tips(guide, sections, tolerance) for guide in given]
    guides = [piece for pieces in parted for piece in pieces]
    indices = [index for index, pieces in enumerate(parted) for _ in pieces]
    t, s, gaps = meetings_of(sections, guides)
    for column, guide in enumerate(guides):
        if guide.closed:
            raise SectionError("guides: {guide} is closed. Trim it.", guides=[indices[column]])
        if gaps[row := int(gaps[:, column].argmax()), column] > tolerance:
            place = guide(s[row, column])
            raise SectionError(
                f"guides: {{guide}} misses {{section}} by {gaps[row, column]:.3g} mm, at "
                f"{written(place)}. Make them meet, or raise the tolerance.",
                row,
                [indices[column]],
                place,
            )
    order = np.argsort(s[:, 0] * np.sign(s[-1, 0] - s[0, 0]), kind="stable")
    t, s, gaps = t[order], s[order], gaps[order]
    for column, guide in enumerate(guides):
        if s[-1, column] < s[0, column]:
            guides[column], s[:, column] = guide.reversed(), sum(guide.domain) - s[:, column]
        points = guides[column](s[:, column])
        for row in np.flatnonzero(np.diff(s[:, column]) <= 0).tolist():
            raise SectionError(
                f"guides: {{guide}} meets {{section}} out of turn, at {written(points[row + 1])}. "
                "Sections must not touch or cross where a guide runs.",
                order[row + 1],
                [indices[column]],
                points[row + 1],
            )
    ordered = [sections[row] for row in order]
    kept = _distinct(guides, s, indices, tolerance)
    meetings = Meetings(t[:, kept], s[:, kept], gaps[:, kept])
    return Network(
        ordered, [guides[at] for at in kept], meetings, order.tolist(), [indices[at] for at in kept]
    )


def _distinct(guides: list[Curve], s: Array, indices: list[int], tolerance: float) -> list[int]:
    """One that is given twice counts once, as at the seam of closed sections."""
    points, kept = (
        np.array([guide(own) for guide, own in zip(guides, s.T, strict=True)]),
        list[int](),
    )
    for at, guide in enumerate(guides):
        twins = np.flatnonzero(
            np.abs(points[kept] - points[at]).max(axis=(1, 2)) <= _TWIN * tolerance
        )
        for twin in (kept[each] for each in twins):
            own = guide(subdivided(s[:, at], 8))
            apart = norm((guides[twin](guides[twin].project(own)) - own).T)
            if apart.max() > tolerance:
                raise SectionError(
                    "guides: {guide} cross at every section. Take one of them out.",
                    guides=[indices[twin], indices[at]],
                    place=own[apart.argmax()],
                )
        kept += [at] * (len(twins) == 0)
    return kept


def _parted_at_tips(guide: Curve, sections: list[Curve], tolerance: float) -> list[Curve]:
    """An outline that runs out to a tip and back, or all the way round, is two guides."""
    tips = np.reshape([each.control_points[0] for each in sections if is_point(each)], (-1, 3))
    t = guide.project(tips)
    ends = np.unique([*guide.domain, *t[norm((guide(t) - tips).T) <= tolerance]])
    pieces = [
        guide.trimmed(*own) for own in pairwise(ends) if np.ptp(guide.length_at(own)) > tolerance
    ]
    if guide.closed and np.min(norm((tips - guide(ends[0])).T), initial=np.inf) > tolerance:
        pieces = [joined([pieces[-1], pieces[0]]), *pieces[1:-1]] if pieces[1:] else pieces
    if len(pieces) < 2:
        return [guide]
    meeting = meetings_of(sections, pieces).gaps.max(axis=0) <= tolerance
    return [piece for piece, meets in zip(pieces, meeting, strict=True) if meets] or [guide]
