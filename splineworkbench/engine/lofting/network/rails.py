"""All guides as functions of one parameter v, at which each section has one value.

Between parallel sections the guides advance level with each other, so that each curve of constant
v is flat. Otherwise each advances by its length. Either way, v is their mean length.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from ....tolerances import KINK
from ...base.arrays import Array, angle_between, norm, ratio, written
from ...base.knots import subdivided
from ...curve import Curve
from ...operations.crossings import intersections
from ..sections import SectionError
from .meetings import Network
from .rising import rising

_LEVELS = 48  # from a section to the next, closer at the ends, where a guide may turn level
_SAMPLES = 256  # along a guide
_BISECTIONS = 16  # of the interval between two of those; a secant step then doubles the digits


class Rails:
    """`stations` are the v of the sections, and `creases` those of the ends and of any corner."""

    def __init__(
        self, network: Network, points: Array, normal: Array | None, tolerance: float
    ) -> None:
        """`points` are where they meet the sections. `normal` is given if those are parallel."""
        self._guides, t = network.guides, network.meetings.on_guides
        corners = [_corners(guide, own) for guide, own in zip(self._guides, t.T, strict=True)]
        self.normal, rows, kinks = None, np.arange(len(t)), np.array([0, len(t) - 1])
        if normal is not None and _can_keep_level(network, points @ normal, normal, tolerance):
            self.normal, heights = normal, (points @ normal).mean(axis=1)
            t, rows, kinks = _level_table(network, heights, corners, normal, tolerance)
        lengths = np.array([g.length_at(own) for g, own in zip(self._guides, t.T, strict=True)])
        v = (lengths - lengths[:, :1]).mean(axis=0)
        self.stations, self.creases = v[rows], v[kinks]
        self._lengths = [rising(v, own, self.creases) for own in lengths]
        if self.normal is None:
            self.creases = self._with_corners(self.creases, corners, tolerance)
        # What a guide misses the sections by is taken up along it.
        misses = points - self._on_guides(self.stations)
        self._misses = PchipInterpolator(self.stations, misses)

    def __call__(self, v: Array) -> Array:
        """Shape (len(v), guides, 3)."""
        return self._on_guides(v) + self._misses(v)

    def _on_guides(self, v: Array) -> Array:
        pairs = zip(self._guides, self._lengths, strict=True)
        return np.stack([g(g.parameter_at(own(v).clip(0, g.length()))) for g, own in pairs], axis=1)

    def _with_corners(self, ends: Array, corners: list[Array], tolerance: float) -> Array:
        found = [
            lengths.solve(length, extrapolate=False)[:1]
            for guide, lengths, own in zip(self._guides, self._lengths, corners, strict=True)
            for length in guide.length_at(own)
        ]
        return np.union1d(ends, _apart(np.concatenate([[], *found]), self.stations, tolerance))


def _apart(values: Array, marks: Array, tolerance: float) -> Array:
    """Those that are nearly at a mark are there, and those that are nearly equal are one."""
    nearest = marks[np.abs(values[:, None] - marks).argmin(axis=1)]
    values = np.unique(np.where(np.abs(values - nearest) <= tolerance / 4, nearest, values))
    return values[np.diff(values, prepend=-np.inf) > tolerance / 4]


def _corners(guide: Curve, meetings: Array) -> Array:
    t = guide.corners()
    t = t[(t > meetings[0]) & (t < meetings[-1])]
    before = np.nextafter(t, -np.inf)
    return t[angle_between(guide.tangent(before).T, guide.tangent(t).T) > KINK] if len(t) else t


def _can_keep_level(network: Network, heights: Array, normal: Array, tolerance: float) -> bool:
    """Whether they meet each section at one height, and climb all the way."""
    t = np.linspace(network.meetings.on_guides[0], network.meetings.on_guides[-1], _SAMPLES).T
    climbs = (np.diff(g(own) @ normal).min() > 0 for g, own in zip(network.guides, t, strict=True))
    return bool(np.ptp(heights, axis=1).max() <= tolerance and all(climbs))


def _level_table(
    network: Network, heights: Array, corners: list[Array], normal: Array, tolerance: float
) -> tuple[Array, Array, Array]:
    """The guides' parameters at many heights, and the rows of the sections and the creases."""
    guides, t = network.guides, network.meetings.on_guides
    bends = [guide(own) @ normal for guide, own in zip(guides, corners, strict=True)]
    kinks = _apart(np.concatenate(bends), heights, tolerance)
    marks = np.union1d(heights, kinks)
    shares = np.sin(np.linspace(0, np.pi / 2, _LEVELS, endpoint=False)) ** 2
    levels = np.append(marks[:-1, None] + np.diff(marks)[:, None] * shares, marks[-1])
    rows, columns = levels.searchsorted(heights), []
    for guide, own in zip(guides, t.T, strict=True):
        columns.append(
            _at_heights(guide, own, normal, np.interp(levels, heights, guide(own) @ normal))
        )
        columns[-1][rows] = own
    return np.transpose(columns), rows, levels.searchsorted(np.union1d(kinks, heights[[0, -1]]))


def _at_heights(guide: Curve, meetings: Array, normal: Array, heights: Array) -> Array:
    table = subdivided(meetings, _SAMPLES // len(meetings) + 2)
    above = (guide(table) @ normal).searchsorted(heights).clip(1, len(table) - 1)
    low, high = table[above - 1], table[above]
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        short = guide(middle) @ normal < heights
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    first, last = guide(low) @ normal, guide(high) @ normal
    return low + (high - low) * ratio(heights - first, last - first).clip(0, 1)


def require_apart(network: Network, u: Array, closed: bool, rails: Rails, tolerance: float) -> None:
    """Neighbours may meet only at a section."""
    order, points = np.argsort(u, kind="stable").tolist(), rails(subdivided(rails.stations, 4))
    for one, other in pairwise(order + order[:1] * (closed and len(order) > 2)):
        apart = norm((points[:, one] - points[:, other]).T)
        guide, span = network.guides[one], network.meetings.on_guides[[0, -1], one]
        t = intersections(guide, network.guides[other])[:, 0]
        places = guide(t[(t > span[0]) & (t < span[1])])
        joints = points[::4, one][apart[::4] <= tolerance]
        for place in places:
            if np.min(norm((joints - place).T), initial=np.inf) > 100 * tolerance:
                raise SectionError(
                    f"guides: {{guide}} cross near {written(place)}. Move them apart.",
                    guides=[network.guide_indices[one], network.guide_indices[other]],
                    place=place,
                )
