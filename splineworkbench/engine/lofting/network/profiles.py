"""All sections as functions of one parameter u, at which each guide has one value.

This is the reparameterisation of Siggel and others (TiGL, 2019), by length along each section.
Between two guides, corners are paired in their order. A point stands still, and a stem is run
along and back.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...base.arrays import Array, norm, written
from ...base.knots import subdivided
from ...curve import Curve
from ..correspondence import aligned, among, area_vector, in_sense_of, matched, share_distances
from ..sections import SAME_PLACE, Section, SectionError, is_point
from .meetings import Network
from .rising import rising

_REACH = 0.25  # of the way between two guides: corners that are farther apart are unrelated
_AT_NOSE = 0.1  # of a section's length: a guide this near the nose stands for it
_AROUND = 0.3  # of the way to the next section: right at a blunt nose, guides run sideways
_SAMPLES = 512  # round a section. Next to a stem, its top and bottom are sought among these
_LEVEL = 1e-4  # of a stem's height: a deck that is this level ends in the stem's top as a whole


class Profiles:
    """`seams` part the smooth strips, and `rails` are the u of the guides."""

    def __init__(self, network: Network, whole: Sequence[int], tolerance: float) -> None:
        """`whole` are the indices of the sections that are no points and no stems."""
        curves, self.closed = network.sections, network.sections[whole[0]].closed
        sections = [Section(curves[index]) for index in whole]
        if network.guides:
            sections, table, rails = _by_guides(network, whole, sections, tolerance)
        else:
            (sections, table, _), rails = matched(sections), np.zeros(0, int)
        joints = np.any([among(row, s.joints) for s, row in zip(sections, table, strict=True)], 0)
        if self.closed and joints.any():  # it starts at a corner
            count, first = len(joints) - 1, joints.argmax()
            turned, rails = np.arange(count + 1) + first, (rails - first) % count
            table = np.hstack([table[:, :-1], table + 1])[:, turned]
            joints = np.append(joints[:-1], joints)[turned]
        u = (table - table[:, :1]).mean(axis=0).round(9)
        self.rails, self.corners = u[rails] % (1 if self.closed else 2), np.unique(u[joints])
        u, kept = np.unique(u, return_index=True)
        kinks = self.corners if joints.any() else None
        along = [_along(s, u, row[kept], kinks) for s, row in zip(sections, table, strict=True)]
        self._functions = dict(zip(whole, along, strict=True))
        self.seams = np.union1d(self.corners, [0.0, 1.0])
        near = [share_distances(row[kept], s.noses) for s, row in zip(sections, table, strict=True)]
        noses = u[np.mean(near, axis=0).argmin(keepdims=True)] if np.min(near) < _AT_NOSE else u[:0]
        for end, beside in ((0, whole[0]), (len(curves) - 1, whole[-1])):
            if is_point(curves[end]):
                self._functions[end] = partial(_standing, curves[end].control_points[0])
            elif end != beside:
                self._add_stem(end, curves[end], beside, network.meetings.on_sections[end])
        self.noses = [
            nose
            for nose in noses.tolist()
            if share_distances(self.seams, np.array([nose])).min() > 0.02
        ]

    def __call__(self, u: Array) -> Array:
        """Shape (sections, len(u), 3)."""
        return np.array([self._functions[index](u) for index in sorted(self._functions)])

    @cached_property
    def samples(self) -> Array:
        """Evenly along each section, so that it does not matter where that starts."""
        return self((np.arange(_SAMPLES) + 0.5) / _SAMPLES)

    def _add_stem(self, end: int, stem: Curve, beside: int, meetings: Array) -> None:
        """Each point of the section beside it goes to its height on the stem, or to a guide's."""
        length, (foot, head) = stem.length(), stem(stem.domain)
        u = np.union1d(np.linspace(0, 1, _SAMPLES + 1), self.seams)[:-1]
        heights = self._functions[beside](u) @ (head - foot)
        heights = (heights - heights.min()) / np.ptp(heights)
        met = stem.length_at(meetings) / length
        met = np.where(np.abs(met - met.round()) < _LEVEL, met.round(), met)
        nodes = dict(zip(self.rails.tolist(), met.tolist(), strict=True))
        for level in (0.0, 1.0):
            if level not in met:
                corners = u[np.isin(u, self.corners) & (np.abs(heights - level) < _LEVEL)]
                turns = corners if len(corners) else u[np.abs(heights - level).argmin()][None]
                nodes = dict.fromkeys(turns.tolist(), level) | nodes
        self.seams = np.union1d(self.seams, [at for at, level in nodes.items() if level in (0, 1)])
        if not len(self.rails):
            coarse = np.isin(u, subdivided(self.seams, 8)) | np.isin(u, self.corners)
            nodes = dict(zip(u[coarse].tolist(), heights[coarse].tolist(), strict=True)) | nodes
        x, y = np.transpose(sorted(nodes.items()))
        shares = PchipInterpolator(np.r_[x - 1, x, x + 1, x + 2], np.tile(y, 4))
        self._functions[end] = lambda u: stem(stem.parameter_at(shares(u).clip(0, 1) * length))


def _standing(point: Array, u: Array) -> Array:
    return np.tile(point, (len(u), 1))


def _along(
    section: Section, u: Array, shares: Array, kinks: Array | None
) -> Callable[[Array], Array]:
    curve, whole = section.curve, section.curve.length()
    turns, shares = np.divmod(shares, 1) if curve.closed else (0, shares)
    lengths = curve.length_at(section.parameter_at(shares)) + turns * whole
    length_at = rising(u, np.maximum.accumulate(lengths), kinks)

    def points(u: Array) -> Array:
        lengths = length_at(u)
        return curve(
            curve.parameter_at(lengths % whole if curve.closed else lengths.clip(0, whole))
        )

    return points


def _by_guides(
    network: Network, whole: Sequence[int], sections: list[Section], tolerance: float
) -> tuple[list[Section], Array, Array]:
    """The sections in one sense, a table of shares as `matched` gives, and each guide's column."""
    closed, pairs = sections[0].curve.closed, zip(sections, whole, strict=True)
    shares = np.array([_snapped(s, network.meetings.on_sections[at], tolerance) for s, at in pairs])
    # The section on which the guides are best told apart gives their order.
    distinct = [len(np.unique((row % 1 if closed else row).round(6))) for row in shares]
    lead = int(np.argmax(distinct))
    order = np.argsort(shares[lead] % 1 if closed else shares[lead], kind="stable")

    def turning(index: int) -> float:
        t, rows = network.meetings.on_guides, whole[index] + np.array([-_AROUND, _AROUND])
        pairs = zip(network.guides, t.T, strict=True)
        course = sum(np.diff(g(np.interp(rows, range(len(t)), own)), axis=0)[0] for g, own in pairs)
        return float(area_vector(sections[index]) @ course)

    rows = {lead: _unwound(shares[lead, order], closed, SAME_PLACE)}
    for index in (*range(lead + 1, len(sections)), *range(lead - 1, -1, -1)):
        before, own = index + (1 if index < lead else -1), sections[index]
        slack = tolerance / 2 / own.length  # guides that are this close may come in either order
        senses = [
            _unwound(each, closed, slack)
            for each in (shares[index, order], 1 - shares[index, order])
        ]
        faults = [np.flatnonzero(np.diff(row) < -slack) for row in senses]
        if closed:  # all run the same way round the guides' course
            backwards = turning(index) * turning(lead) < 0
        elif any(map(len, faults)):
            backwards = len(faults[1]) < len(faults[0])
        else:
            forwards, reverse = (np.abs(row - rows[before]).max() for row in senses)
            plain = abs(forwards - reverse) > 0.5
            backwards = (
                reverse < forwards if plain else in_sense_of(sections[before], own) is not own
            )
        for fault in faults[int(backwards)].tolist():
            raise _crossing(network, whole[index], order, fault - (not closed))
        if backwards:
            sections[index] = Section(own.curve.reversed())
            t = sum(own.curve.domain) - network.meetings.on_sections[whole[index]]
            senses[1] = _unwound(_snapped(sections[index], t, tolerance)[order], closed, slack)
        rows[index] = senses[int(backwards)]
    table = np.maximum.accumulate([rows[index] for index in range(len(sections))], axis=1)
    panels = [_with_landmarks(sections, table, *ends) for ends in pairwise(table.T)]
    columns = np.cumsum([0, *(panel.shape[1] for panel in panels)])[int(not closed) :]
    return sections, np.hstack([*panels, table[:, -1:]]), columns[np.argsort(order)]


def _snapped(section: Section, t: Array, tolerance: float) -> Array:
    """As shares. A guide that passes a corner within the tolerance runs through it."""
    shares, joints = section.share_at(t), section.joints
    if not len(joints):
        return shares
    nearest = np.abs(shares[:, None] - np.append(joints, joints[0] + 1)).argmin(axis=1)
    corners = joints[nearest % len(joints)]
    near = norm(section.points_at(corners) - section.curve(t).T) <= tolerance / 2
    return np.where(near, corners, shares)


def _unwound(shares: Array, closed: bool, slack: float) -> Array:
    """The shares of the guides in their order, over one whole length."""
    if not closed:
        return np.r_[0, shares, 1]
    onwards = (shares - shares[0] + slack) % 1 - slack
    onwards[(onwards < slack) & (np.maximum.accumulate(onwards) > slack)] = 1
    return shares[0] % 1 + np.append(onwards, 1)


def _crossing(network: Network, section: int, order: Array, fault: int) -> SectionError:
    pair = order[[fault, (fault + 1) % len(order)]]
    place = network.sections[section](network.meetings.on_sections[section, pair[0]])
    return SectionError(
        f"guides: {{guide}} cross: at {written(place)} they meet {{section}} in another order.",
        section,
        [network.guide_indices[column] for column in pair],
        place,
    )


def _with_landmarks(sections: list[Section], guides: Array, start: Array, stop: Array) -> Array:
    """The columns from one guide up to the next: its own, and those of the landmarks between."""
    table = np.array([[0.0, 1.0]])
    for section, row, low, high in zip(sections, guides, start, stop, strict=True):
        noses = section.noses[share_distances(section.noses, row) > _AT_NOSE]
        ahead = np.sort((np.append(section.joints, noses) - low) % 1)
        own = ahead[(ahead > 2 * SAME_PLACE) & (ahead < high - low - 2 * SAME_PLACE)] / (
            high - low or 1
        )
        last, ours = table[-1], np.arange(len(own))
        theirs = ours
        if len(own) != len(last) - 2:
            ours, theirs = aligned(last[1:-1], np.full(len(last) - 2, _REACH), own)
        before, after = np.r_[0, last[ours + 1], 1], np.r_[0, own[theirs], 1]
        places = np.sort(np.append(last, np.interp(np.delete(own, theirs), after, before)))
        rows = [np.interp(places, last, each) for each in table]
        table = np.array([*rows, np.interp(places, before, after)])
    return start[:, None] + (stop - start)[:, None] * table[1:, :-1]
