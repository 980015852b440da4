"""Curves in any order and direction as contours, with the gaps between them closed.

At a gap the end that gives way most easily moves to the other: a spline's before a line's,
and a line's before an arc's. An arc is moved by a similarity, so it stays an exact arc.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...errors import SplineError
from ...progress import report
from ...tolerances import GAP
from ..base.arrays import EPSILON, Array, in_space, norm, unit
from ..base.checks import as_number
from ..building.conics import ellipse
from ..building.pieces import joined_by_length
from ..converting.primitives import Primitive, primitives_of_each
from ..curve import Curve
from ..placing import of_one_dimension, with_points
from .chains import Chain, graph_of

_STIFFNESS = {"spline": 0, "line": 1, "arc": 2}
_ROUNDING = 16 * EPSILON  # of the coordinates: ends this close need no moving
_MOST_LEVERAGE = 2  # times the gap: how far closing it may move any point of an arc


class Joined(NamedTuple):
    """All indices count the curves that were given."""

    curves: list[Curve]
    members: list[list[int]]  # of each contour, in order along it
    open_ends: Array  # (n, dimension): ends that meet nothing
    forks: Array  # (n, dimension): where three or more ends meet
    duplicates: list[int]  # left out, as they repeat an earlier curve
    slivers: list[int]  # left out: of no length, or shorter than the gap and not needed


def join(curves: Iterable[Curve], *, gap: float = GAP) -> list[Curve]:
    """One curve for each contour that the curves form, where their ends meet within `gap`.

    They may come in any order and direction. Lines stay lines and arcs stay arcs, and a curve
    that repeats another is left out. A contour ends where three or more ends meet, unless it
    is the only loop through that place. Contours come in the order of their first curves,
    and run as those do.
    """
    return chain(curves, gap).curves


def chain(curves: Iterable[Curve], gap: float) -> Joined:
    """`join`, with what it found on the way."""
    given, gap = _checked(curves), as_number(gap, "gap")
    if gap < 0:
        raise SplineError(f"gap must not be negative, but is {gap:g}.")
    if not given:
        return Joined([], [], np.zeros((0, 3)), np.zeros((0, 3)), [], [])
    clamped = [curve.clamped() for curve in given]
    rounding = _ROUNDING * float(np.abs(np.vstack([c.control_points for c in clamped])).max())
    graph = graph_of(clamped, gap + rounding, rounding)
    runs = [
        [clamped[entry // 2].reversed() if entry % 2 else clamped[entry // 2] for entry in entries]
        for entries, _ in graph.chains
    ]
    gapped = [_has_gaps(run, found) for run, found in zip(runs, graph.chains, strict=True)]
    parts = iter(
        primitives_of_each([c for run, gaps in zip(runs, gapped, strict=True) if gaps for c in run])
    )
    contours: list[Curve] = []
    for run, (entries, closed), gaps in zip(runs, graph.chains, gapped, strict=True):
        report("Joining", len(contours) / len(runs))
        if gaps:
            run = _without_gaps([part for _ in run for part in next(parts)], closed, gap)
        alone = len(entries) == 1 and not gaps
        contours.append(given[entries[0] // 2] if alone else joined_by_length(run, closed))
    members = [[entry // 2 for entry in entries] for entries, _ in graph.chains]
    return Joined(contours, members, *graph[1:])


def _checked(curves: Iterable[Curve]) -> list[Curve]:
    """As a list, all in space if one is."""
    if not isinstance(curves, Iterable):
        raise SplineError(f"curves must be a list of curves, but is {curves!r}.")
    given = list(curves)
    for index, curve in enumerate(given):
        if not isinstance(curve, Curve):
            raise SplineError(
                f"curves: the item at index {index} is a {type(curve).__name__}, not a Curve."
            )
    return of_one_dimension(given)


def _has_gaps(run: list[Curve], found: Chain) -> bool:
    if len(run) == 1:
        return found.closed and not run[0].closed
    ends = np.array([curve.control_points[[0, -1]] for curve in run])
    gaps = norm((ends[:, 1] - np.roll(ends[:, 0], -1, axis=0)).T)
    return bool(
        gaps[: len(run) - (not found.closed)].max(initial=0) > _ROUNDING * np.abs(ends).max()
    )


def _without_gaps(parts: list[Primitive], closed: bool, gap: float) -> list[Curve]:
    if len(parts) == 1 and parts[0].kind == "arc":
        return [_on_its_circle(parts[0], 0, 2 * np.pi)]
    ends = np.array([(part.start, part.end) for part in parts])
    # Of two alike the longer gives way, as it turns less; but a sliver has no direction to keep.
    lengths = norm((ends[:, 1] - ends[:, 0]).T)
    ranks = [
        (-1 if part.kind == "line" and length <= gap else _STIFFNESS[part.kind], -length)
        for part, length in zip(parts, lengths.tolist(), strict=True)
    ]
    for before, after in pairwise([*range(len(parts)), *[0] * closed]):
        ends[before, 1] = ends[after, 0] = (
            ends[after, 0] if ranks[before] < ranks[after] else ends[before, 1]
        )
    return [
        curve for part, new in zip(parts, ends, strict=True) for curve in _moved(part, new, gap)
    ]


def _moved(part: Primitive, ends: Array, gap: float) -> list[Curve]:
    """With new ends, and still what it was."""
    curve = part.curve.clamped()
    points = curve.control_points
    shifts = ends - points[[0, -1]]
    if not shifts.any():
        return [curve]
    if part.kind != "arc":
        # In proportion to the length of the control polygon, which keeps smooth joints smooth.
        along = np.append(0, np.cumsum(norm(np.diff(points.T))))[:, None]
        moved = points + shifts[0] + along / along[-1] * (shifts[1] - shifts[0])
        return [_with_ends(curve, moved, ends)]
    # Between ends that nearly meet, a similarity would swing the far side of the arc about.
    swing = np.linalg.norm(shifts[1] - shifts[0]) / np.sin(part.sweep / 2)
    if part.sweep <= np.pi or swing <= _MOST_LEVERAGE * gap:
        return [_similar(curve, ends)]
    first, second = (_on_its_circle(part, start, part.sweep / 2) for start in (0, part.sweep / 2))
    middle = first.control_points[-1]
    return [
        _similar(first, np.array([ends[0], middle])),
        _similar(second, np.array([middle, ends[1]])),
    ]


def _on_its_circle(arc: Primitive, start: float, sweep: float) -> Curve:
    spoke = arc.start - arc.center
    across = np.cross(arc.normal, in_space(spoke))[: len(spoke)]
    return ellipse(arc.center, spoke, across, start=np.degrees(start), sweep=np.degrees(sweep))


def _similar(curve: Curve, ends: Array) -> Curve:
    """Scaled, and turned by the least angle, onto new ends: two reflections make the turn."""
    offsets = curve.control_points - curve.control_points[0]
    old, new = offsets[-1], ends[1] - ends[0]
    scale = np.linalg.norm(new) / np.linalg.norm(old)
    for mirror in (unit(old), unit(unit(old) + unit(new))):
        offsets = offsets - 2 * np.outer(offsets @ mirror, mirror)
    return _with_ends(curve, ends[0] + scale * offsets, ends)


def _with_ends(curve: Curve, points: Array, ends: Array) -> Curve:
    points[[0, -1]] = ends
    return with_points(curve, points)
