"""The contours of a drawing whose curves come in groups, such as layers or objects.

Each group is joined by itself first, so that parts which touch keep their own outlines.
What is still open is then joined across the groups.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..engine.base.arrays import Array
from ..engine.curve import Curve
from ..engine.operations.join import chain
from ..limits import MIN_TOLERANCE
from ..tolerances import GAP
from .overlaps import without_overlaps

_RELATIVE_GAP = 1e-3  # of the drawing's size, unless more is asked: it may be in metres


class Contour(NamedTuple):
    curve: Curve
    sources: list[int]  # the indices of the curves that it is made of, ascending
    moved: float = 0.0  # the widest gap that was closed


class Opening(NamedTuple):
    contour: int
    place: Array  # of its end that comes nearest to another end
    width: float


def contours_of(curves: Sequence[Curve], groups: Sequence[int], gap: float = GAP) -> list[Contour]:
    """For curves of one dimension, in the order of their first curves. Nothing is there twice."""
    size = np.ptp(np.concatenate([curve.control_points for curve in curves]), axis=0).max()
    gap = gap if gap > GAP else min(gap, _RELATIVE_GAP * size)
    grouped = defaultdict(list)
    for index, (curve, group) in enumerate(zip(curves, groups, strict=True)):
        grouped[group].append(Contour(curve, [index]))
    if len(grouped) == 1:
        return _joined(_trimmed(grouped[groups[0]], gap), gap)[0]
    left = []
    for pieces in grouped.values():
        if len(pieces) > 1:
            contours, loose = _joined(_trimmed(pieces, gap), gap)
            pieces = [contour for contour in contours if contour.curve.closed] + loose
        left += pieces
    return _joined(_trimmed(sorted(left, key=lambda piece: piece.sources[0]), gap), gap)[0]


def _trimmed(pieces: list[Contour], gap: float) -> list[Contour]:
    left = without_overlaps([piece.curve for piece in pieces], gap)
    return [pieces[index]._replace(curve=curve) for index, curve in left]


def _joined(pieces: list[Contour], gap: float) -> tuple[list[Contour], list[Contour]]:
    """The contours, and the pieces of the open ones."""
    if not pieces or (len(pieces) == 1 and pieces[0].curve.closed):
        return pieces, []
    found = chain([piece.curve for piece in pieces], gap)
    used = [index for members in found.members for index in members]
    widths = np.zeros(len(pieces))
    if used:
        nearest = _nearest_ends([pieces[index].curve for index in used])[1]
        widths[used] = np.where((nearest <= gap) & (nearest > MIN_TOLERANCE), nearest, 0).max(
            axis=1
        )
    contours, loose = [], list[int]()
    for curve, members in zip(found.curves, found.members, strict=True):
        sources = sorted({source for index in members for source in pieces[index].sources})
        moved = max(max(widths[index], pieces[index].moved) for index in members)
        untouched = curve is pieces[members[0]].curve
        contours.append(Contour(curve, sources, pieces[members[0]].moved if untouched else moved))
        loose += [] if curve.closed else members
    return contours, [pieces[index] for index in sorted(loose)]


def _nearest_ends(curves: Sequence[Curve]) -> tuple[Array, Array]:
    """The two ends of each curve, and how far each is from the nearest other end."""
    ends = np.array([curve.clamped().control_points[[0, -1]] for curve in curves])
    points = np.concatenate(ends)
    return ends, cKDTree(points).query(points, 2)[0][:, 1].reshape(-1, 2)


def openings(curves: Sequence[Curve]) -> list[Opening]:
    """Of the contours that are open, the narrowest first. One of no width is a fork."""
    indices = [index for index, curve in enumerate(curves) if not curve.closed]
    if not indices:
        return []
    found = zip(indices, *_nearest_ends([curves[index] for index in indices]), strict=True)
    return sorted(
        (Opening(index, ends[gaps.argmin()], float(gaps.min())) for index, ends, gaps in found),
        key=lambda opening: opening.width,
    )
