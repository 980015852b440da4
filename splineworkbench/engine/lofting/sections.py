"""A section of a loft, measured along its length, and the landmarks by which it is matched.

A place on a section is a share of its length: 0 at its start and 1 at its end. On a closed
section shares wrap round. Landmarks are its corners, the ends of its lines, and the nose of
an airfoil.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...errors import SplineError
from ...tolerances import KINK
from ..airfoils.noses import nose_between
from ..base.arrays import Array, chord_distance, norm
from ..building.pieces import joined
from ..curve import Curve, spans_of
from ..measuring import frames
from ..measuring.subdivision import subdivide

_LEAST_LINE = 0.02  # of the length: a shorter line that joins smoothly is no landmark
SAME_PLACE = 1e-9  # of the length


class SectionError(SplineError):
    """One that a section or guides cause. Its message has `{section}` and `{guide}` for them."""

    def __init__(
        self, message: str, section: int = 0, guides: Sequence[int] = (), place: Array | None = None
    ) -> None:
        self._sentence, self.section, self.guides = message, int(section), list(guides)
        by_index = [f"the guide at index {index}" for index in guides]
        super().__init__(self._worded(f"the section at index {section}", by_index))
        self.place = place

    def _worded(self, section: str, guides: Sequence[str]) -> str:
        names = {"{section}": section, "{guide}": " and ".join(guides)}
        return re.sub("{section}|{guide}", lambda blank: names[blank[0]], self._sentence)

    def renumbered(self, indices: Sequence[int]) -> SectionError:
        """For a caller whose sections have these indices."""
        return SectionError(self._sentence, indices[self.section], self.guides, self.place)

    def named(self, names: Sequence[str], guides: Sequence[str] = ()) -> SplineError:
        """The same error, calling each section and guide by its name."""
        error = SplineError(self._worded(names[self.section], [guides[at] for at in self.guides]))
        error.place = self.place
        return error


def require_closed_as(closed: bool, section: Curve, index: int) -> None:
    """`closed` is what the rest of the sections are."""
    if section.closed != closed:
        odd, rest = ("open", "closed") if closed else ("closed", "open")
        sentence = f"sections: {{section}} is {odd}, but must be {rest} to match the rest."
        raise SectionError(sentence, index)


def is_point(section: Curve) -> bool:
    """A point stands among the sections as a curve of no length."""
    return not np.ptp(section.control_points, axis=0).any()


class Section:
    """A curve, with a table of its points that is dense enough to show every detail."""

    def __init__(self, curve: Curve) -> None:
        self.curve, self.spans = curve, spans_of(curve)
        intervals = subdivide(self.spans)
        u = np.linspace(intervals.low, intervals.high, 8, endpoint=False, axis=1)
        t = self.spans.parameter(intervals.span[:, None], u).ravel()
        self.parameters = np.append(t, curve.domain[1])
        self.points = self.spans.evaluate(self.parameters)
        lengths = np.append(0, np.cumsum(norm(np.diff(self.points))))
        self.length = float(lengths[-1])
        self.shares = lengths / (self.length or 1)

    def parameter_at(self, share: Array | float) -> Array:
        return np.interp(share, self.shares, self.parameters)

    def share_at(self, t: Array | float) -> Array:
        return np.interp(t, self.parameters, self.shares)

    def points_at(self, shares: Array) -> Array:
        """Shape (dimension, n)."""
        return self.points_along(shares % 1 if self.curve.closed else shares)

    def points_along(self, shares: Array) -> Array:
        """For shares from 0 to 1."""
        return self.spans.evaluate(self.parameter_at(shares))

    def between(self, start: float, stop: float) -> Curve:
        """The part between two shares, which may lie on either side of the seam."""
        turns = np.floor(start + SAME_PLACE)
        start, stop = start - turns, stop - turns
        parts = [(start, stop)] if stop < 1 + SAME_PLACE else [(start, 1), (0, stop - 1)]
        return joined([self.curve.trimmed(*map(self._cut_at, part)) for part in parts])

    def _cut_at(self, share: float) -> float:
        """On a knot if only rounding keeps it off, lest a sliver beyond a corner come along."""
        breaks = self.spans.breaks
        distances = np.abs(self.share_at(breaks) - share)
        on_knot = distances.min() < 2 * SAME_PLACE
        return float(breaks[distances.argmin()] if on_knot else self.parameter_at(share))

    @cached_property
    def joints(self) -> Array:
        """The shares of its corners and of the ends of its lines, and of an open section's ends."""
        spans, closed = self.spans, self.curve.closed
        shares = self.share_at(spans.breaks)
        span = np.flatnonzero(np.diff(shares) > SAME_PLACE)
        ones = np.ones(len(span))
        arriving = np.roll(frames.tangent(spans, span, ones), 1, axis=1)
        marked = norm(frames.tangent(spans, span, -ones) - arriving) > KINK

        points = spans.on_grid(span, np.linspace(-1, 1, spans.degree + 3), 0, 0)[0]
        chords = points[..., -1:] - points[..., :1]
        sag = chord_distance(points, points[..., :1], chords)[0].max(axis=1)
        straight = sag <= spans.noise + 1e-9 * norm(chords[..., 0])
        run = np.cumsum(marked | (straight != np.roll(straight, 1)))
        if closed and run[-1]:
            run %= run[-1]  # the run across the seam is one
        line = straight & (np.bincount(run, np.diff(shares)[span])[run] > _LEAST_LINE)
        marked |= line != np.roll(line, 1)
        marked[0] |= not closed
        return np.append(shares[span[marked]], [] if closed else [1.0])

    @cached_property
    def noses(self) -> Array:
        """The shares at which a smooth stretch between joints doubles back round a tight bend."""
        ends = np.append(self.joints, self.joints[:1] + 1) if self.curve.closed else self.joints

        def curvature_at(share: float) -> float:
            return float(self.curve.curvature(self.parameter_at(share % 1)))

        found = (nose_between(self.points_at, curvature_at, *each) for each in pairwise(ends))
        return np.array([nose % 1 for nose in found if nose is not None])

    @cached_property
    def landmarks(self) -> Array:
        return np.union1d(self.joints, self.noses)

    @cached_property
    def centre(self) -> Array:
        """The centroid of the curve, taken as a wire."""
        return (self.points[:, 1:] + self.points[:, :-1]) @ np.diff(self.shares) / 2
