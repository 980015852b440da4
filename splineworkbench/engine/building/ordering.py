"""Puts points in the order in which a curve should visit them. Points are (n, dimension).

A short path starts from nearest neighbours. It is improved by reversing a part of it (2-opt: Croes,
1958) and by moving one point elsewhere, until neither helps.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import SplineError
from ...limits import MAX_POINTS_TO_ORDER
from ...progress import report
from ...tolerances import CONFUSION, SAME_POINT
from ..base.arrays import Array, chord_distance, dot, norm, unit
from ..base.planes import Plane

_FEW = 12  # points: for so few, every one is tried as the start
_LEAST_GAIN = 1e-9  # of the length: less is rounding, and could go round in circles
# Turns, in degrees. A drawn path may have any number of rough right angles, and one spike, such
# as a trailing edge, but does not go back on itself.
_RIGHT_ANGLE, _SPIKE, _REVERSAL = 100, 135, 179.9


def shortest_path(points: Array, closed: bool = False) -> Array:
    """Indices along a short path: nearest neighbours, then local improvements until none helps."""
    count = len(points)
    if count > MAX_POINTS_TO_ORDER:
        raise SplineError(
            f"Order: the shortest path is found for at most {MAX_POINTS_TO_ORDER:,} points, "
            f"and there are {count:,}. Keep them as picked."
        )
    if count < 3:
        return np.arange(count)
    outermost = int(norm((points - points.mean(axis=0)).T).argmax())
    starts = range(count) if count <= _FEW else [outermost]
    tours = [_Tour(points, _nearest_neighbours(points, start), closed) for start in starts]
    order = min((tour.improved() for tour in tours), key=_Tour.length).path()
    # Start as early in the given list as the path allows.
    if closed:
        order = np.roll(order, -int(order.argmin()))
        return order if order[1] < order[-1] else np.roll(order[::-1], 1)
    return order if order[0] < order[-1] else order[::-1]


def _nearest_neighbours(points: Array, start: int) -> list[int]:
    order, columns = [start], points.T.copy()
    for _ in range(len(points) - 1):
        columns[:, order[-1]] = np.inf
        order.append(int(norm(columns - points[order[-1], :, None]).argmin()))
    return order


class _Tour:
    """A ring of points. An open path has one more, phantom point at no distance from any."""

    def __init__(self, points: Array, order: list[int], closed: bool) -> None:
        self._phantom = len(points)
        self._columns = np.vstack([points, np.full(points.shape[1], np.nan)]).T
        self._ring = np.array(order if closed else [*order, self._phantom])

    def _between(self, first: Array, second: Array) -> Array:
        gaps = norm(self._columns.take(first, axis=1) - self._columns.take(second, axis=1))
        return np.fmax(gaps, 0)

    def length(self) -> float:
        return float(self._between(self._ring, np.roll(self._ring, 1)).sum())

    def path(self) -> Array:
        ring = np.roll(self._ring, -1 - int(self._ring.argmax()))
        return ring[ring != self._phantom]

    def improved(self) -> _Tour:
        worthwhile, quiet = _LEAST_GAIN * self.length(), 0
        while quiet < len(self._ring):
            report("Ordering the points", quiet / len(self._ring))
            ring = self._ring = np.roll(self._ring, -1)
            to_first, to_second = (self._between(ring, ring[[at]]) for at in (0, 1))
            legs = self._between(ring, np.roll(ring, -1))
            uncrossed = legs[0] + legs[2:] - to_first[2:] - np.roll(to_second, -1)[2:]
            moved = (
                legs[0]
                + legs[1]
                - to_first[2]
                + legs[2:]
                - to_second[2:]
                - np.roll(to_second, -1)[2:]
            )
            quiet += 1
            if uncrossed.max() > worthwhile:
                stop = uncrossed.argmax() + 3
                ring[1:stop], quiet = ring[1:stop][::-1].copy(), 0
            elif moved.max() > worthwhile:
                stop = moved.argmax() + 3
                ring[1:stop], quiet = np.roll(ring[1:stop], -1), 0
        return self


def looks_ordered(points: Array) -> bool:
    """Whether someone would have drawn the points in this order as a path."""
    if not 3 <= len(points) <= MAX_POINTS_TO_ORDER:
        return True
    legs = np.diff(points, axis=0).T
    if (legs > 0).all(axis=1).any() or (legs < 0).all(axis=1).any():
        return True
    turns = np.degrees(np.arccos(np.clip(dot(unit(legs[:, :-1]), unit(legs[:, 1:])), -1, 1)))
    if turns.max() <= _RIGHT_ANGLE:
        return True
    plausible = turns.max() < _REVERSAL and (turns > _SPIKE).sum() <= 1
    return plausible and not _crosses_itself(points)


def _crosses_itself(points: Array) -> bool:
    flat = Plane.nearest(points).coordinates(points)[:, :2] @ [1, 1j]
    start, leg = flat[:-1], np.diff(flat)
    for index in range(len(leg) - 2):
        offset, others = start[index + 2 :] - start[index], leg[index + 2 :]
        sides = (offset * leg[index].conj()).imag * ((offset + others) * leg[index].conj()).imag
        back = (offset * others.conj()).imag * ((offset - leg[index]) * others.conj()).imag
        if ((sides < 0) & (back < 0)).any():
            return True
    return False


def cheapest_place(path: Array, point: Array, closed: bool) -> int:
    """The index at which inserting a point lengthens a path least."""
    if len(path) < 2:
        return len(path)
    reach = norm((path - point).T)
    detours = reach + np.roll(reach, -1) - norm((path - np.roll(path, -1, axis=0)).T)
    costs = np.append(np.inf, detours) if closed else np.r_[reach[0], detours[:-1], reach[-1]]
    return int(costs.argmin())


class EdgeOrder(NamedTuple):
    order: Array
    misfit: float  # how far the farthest point lies from the edges
    loop: bool  # the edges end where they began


def along_edges(points: Array, edges: Sequence[Array]) -> EdgeOrder:
    """The points in the order of a chain of polylines."""
    chain = _chained(edges)
    starts = np.vstack([edge[:-1] for edge in chain]).T
    chords = np.vstack([np.diff(edge, axis=0) for edge in chain]).T
    places, farthest = [], 0.0
    for point in points:
        distances, fractions = chord_distance(point[:, None], starts, chords)
        leg = int(np.argmax(distances <= distances.min() + CONFUSION))
        places.append(leg + fractions[leg])
        farthest = max(farthest, distances[leg])
    loop = np.linalg.norm(chain[0][0] - chain[-1][-1]) < SAME_POINT
    return EdgeOrder(np.argsort(places, kind="stable"), farthest, bool(loop))


def _chained(edges: Sequence[Array]) -> list[Array]:
    """End to end, from the first loose end if there is one."""
    ends = np.vstack([edge[[0, -1]] for edge in edges]).T
    loose = (
        at for at in range(ends.shape[1]) if (norm(ends - ends[:, [at]]) < SAME_POINT).sum() == 1
    )
    end, chain = next(loose, 0), []
    for _ in edges:
        index, backwards = divmod(end, 2)
        chain.append(edges[index][::-1] if backwards else edges[index])
        ends[:, 2 * index : 2 * index + 2] = np.inf
        end = int(norm(ends - chain[-1][-1, :, None]).argmin())
    return chain
