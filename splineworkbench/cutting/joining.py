"""The contours of a drawing whose curves come in groups, such as layers or objects.

Each group is joined by itself first, so that parts which touch keep their own outlines.
What is still open is then joined across the groups.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ..engine.base.arrays import Array
from ..engine.curve import Curve
from ..engine.operations.join import chain
from ..limits import MIN_TOLERANCE
from ..progress import report
from ..tolerances import GAP
from .faces import Stretch, cut_at, loops_at_forks
from .overlaps import ends_on_others, without_overlaps

_RELATIVE_GAP = 1e-3  # of the drawing's size, unless more is asked: it may be in metres


class Chain(NamedTuple):
    """A contour as joining leaves it: open or closed, and in no known plane."""

    curve: Curve
    sources: list[int]  # the indices of the curves that it is made of, ascending
    moved: float = 0.0  # the widest gap that was closed


class Opening(NamedTuple):
    contour: int
    place: Array  # of its end that comes nearest to another end
    width: float


def contours_of(
    curves: Sequence[Curve], groups: Sequence[int], gap: float = GAP, apart: Collection[int] = ()
) -> list[Chain]:
    """For curves of one dimension, in the order of their first curves. Nothing is there twice.

    The groups that are `apart` keep all that they have, and are joined to no other.
    """
    size = np.ptp(np.concatenate([curve.control_points for curve in curves]), axis=0).max()
    gap = gap if gap > GAP else min(gap, _RELATIVE_GAP * size)
    grouped = defaultdict(list)
    for index, (curve, group) in enumerate(zip(curves, groups, strict=True)):
        grouped[group].append(Chain(curve, [index]))
    kept, left = list[Chain](), list[Chain]()
    for done, (group, pieces) in enumerate(grouped.items()):
        report("Joining", done / len(grouped))
        contours, loose = _resolved(pieces, gap)
        if group in apart or len(grouped) == 1:
            kept += contours
        else:
            left += [contour for contour in contours if contour.curve.closed] + loose
    if left:
        # Those that are kept go first, so that what repeats them is left out.
        loops = [contour for contour in kept if contour.curve.closed]
        found = _resolved(loops + sorted(left, key=_first_source), gap)[0]
        kept += [contour for contour in found if groups[contour.sources[0]] not in apart]
    return sorted(_stopped_at_outlines(kept, curves, gap), key=_first_source)


def _stopped_at_outlines(contours: list[Chain], given: Sequence[Curve], gap: float) -> list[Chain]:
    """Two lines that meet on an outline stay two: they may lie on two parts that touch."""
    loops = [contour.curve for contour in contours if contour.curve.closed]
    joined = [
        (at, c.sources) for at, c in enumerate(contours) if c.sources[1:] and not c.curve.closed
    ]
    pieces = [(at, given[source]) for at, sources in joined for source in sources]
    if not (loops and pieces):
        return contours
    stops = defaultdict(list)
    for piece, other, place in ends_on_others([*(c for _, c in pieces), *loops], gap, along=False):
        loop = loops[other - len(pieces)] if other >= len(pieces) else None
        if loop and np.linalg.norm(loop(loop.project(place)) - place) <= gap:
            stops[pieces[piece][0]].append(place)
    return [
        contour._replace(curve=stretch.of([contour.curve]))
        for at, contour in enumerate(contours)
        for stretch in cut_at(0, contour.curve, stops[at], gap)
    ]


def _first_source(contour: Chain) -> int:
    return contour.sources[0]


def _resolved(pieces: list[Chain], gap: float) -> tuple[list[Chain], list[Chain]]:
    """As `_joined`. Loops close before anything gives way to a neighbour that shares its side."""
    contours, loose = _joined(_trimmed(pieces, gap), gap)
    edges = [piece for piece in pieces if not piece.curve.closed]
    if not loose or len(edges) < 2:
        return contours, loose
    curves = [edge.curve for edge in edges]

    def parts(stretches: list[Stretch]) -> list[Chain]:
        return [edges[each.curve]._replace(curve=each.of(curves)) for each in stretches]

    plain = [contour for contour in contours if contour.curve.closed]
    used = {source for contour in plain for source in contour.sources}
    in_loops = {at for at, edge in enumerate(edges) if edge.sources[0] in used}
    loops, rest = loops_at_forks(curves, in_loops, [contour.curve for contour in plain], gap)
    closed = [piece for piece in pieces if piece.curve.closed]
    if not (loops or closed):
        return contours, loose
    loose = []
    for group in (*map(parts, loops), _trimmed(parts(rest), gap)):
        contours, left = _joined(group, gap)
        closed += [contour for contour in contours if contour.curve.closed]
        loose += left
    return _joined(_trimmed(sorted(closed + loose, key=_first_source), gap), gap)


def _trimmed(pieces: list[Chain], gap: float) -> list[Chain]:
    left = without_overlaps([piece.curve for piece in pieces], gap)
    return [pieces[index]._replace(curve=curve) for index, curve in left]


def _joined(pieces: list[Chain], gap: float) -> tuple[list[Chain], list[Chain]]:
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
        contours.append(Chain(curve, sources, pieces[members[0]].moved if untouched else moved))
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
