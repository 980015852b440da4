"""Keeps the two sides of a thin shape from crossing, as at the tail of an airfoil.

Where the sides are closer than the tolerance, a curve can cross itself and still be near enough.
If it crosses and its points do not, it is built again, each side held to a share of its
clearance from the other. Crossings are counted on a fine polygon.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np
from scipy.spatial import cKDTree

from ...findings import Finding
from ..base.arrays import Array, written
from ..base.planes import Plane
from ..base.polygons import nearest_share, self_crossing_sides
from ..base.retries import first_within
from ..curve import Curve, trusted_curve
from .samples import Run

_SEGMENTS = 2000  # fine enough for the nose of a section half a percent thick
_NEIGHBOURS = 48  # of a segment, among which the other side is sought: half a percent of them
_TOWARDS_AN_END = 0.5 ** np.arange(8, 0, -1)  # of a segment: sides meet at the ends of runs
_SHARES = (0.4, 0.15, 0.04)  # of the clearance: under a half, then less for what samples miss
_FLATTENING = (0.7, 0.5, 0.5, 0, 0, 0)  # gently at first; then the crossing may move next door
_TOUCHING = 1e-3  # tolerances: sides this close touch, and are held no more tightly
_PARALLEL = 0.8  # the cosine from which two stretches are sides of one another


def without_new_crossings(runs: list[Run], build: Callable[[Run], Curve]) -> list[Curve]:
    """The curves of runs that follow one another, each moved to its run's origin."""

    def placed(run: Run) -> Curve:
        curve = build(run)
        return trusted_curve(curve.degree, curve.knots, curve.control_points + run.origin)

    first, outline = [placed(run) for run in runs], _Outline(runs)
    if not outline.crossings_of(first).size or not outline.uncross_guides():
        return first

    def held_apart(share: float) -> list[Curve]:
        pairs = zip(outline.held_apart(share), first, strict=True)
        return [curve if run is None else placed(run) for run, curve in pairs]

    def shortfall(curves: list[Curve], _count: float) -> Finding:
        place = outline.crossings_of(curves)[0]
        message = f"The sides of the curve cross near {written(place)}, though its points do not."
        return Finding(f"{message} Try a smaller tolerance.", place)

    tries = chain([first], map(held_apart, _SHARES))
    return first_within(tries, lambda curves: len(outline.crossings_of(curves)), 0, shortfall)


class _Outline:
    """All the runs, in their plane."""

    def __init__(self, runs: list[Run]) -> None:
        self._runs = list(runs)
        self._plane = Plane.of(np.vstack([run.guide.points.T + run.origin for run in runs]))
        total = sum(run.length for run in runs)
        self._grids = [_grid(run.length, total / _SEGMENTS) for run in runs]
        self._firsts = np.cumsum([0] + [len(grid) - 1 for grid in self._grids])

    def _path(self, parts: list[Array]) -> Array:
        """One part for each run, each (n, dimension), as one path of points."""
        return np.vstack([*(part[:-1] for part in parts), parts[-1][-1:]])

    def _flat(self, path: Array) -> Array:
        assert self._plane
        return self._plane.coordinates(path)[:, :2] @ [1, 1j]

    def _guides(self, runs: list[Run]) -> Array:
        pairs = zip(runs, self._grids, strict=True)
        return self._flat(self._path([run.guide.at(s)[0].T + run.origin for run, s in pairs]))

    def crossings_of(self, curves: list[Curve]) -> Array:
        """Their places. There are none in space, where sides pass one another."""
        path = self._path([curve(t) for curve, t in zip(curves, self._grids, strict=True)])
        return path[self_crossing_sides(self._flat(path))[0]] if self._plane else path[:0]

    def uncross_guides(self) -> bool:
        """Flattens the guides where they cross. False if the shape itself crosses."""
        segments = self_crossing_sides(self._guides(self._runs))
        chords = [replace(run, guide=run.guide.flattened(slice(None), 0)) for run in self._runs]
        if segments.size and self_crossing_sides(self._guides(chords)).size:
            return False
        for share in _FLATTENING:
            if segments.size == 0:
                break
            for index, (run, grid) in enumerate(zip(self._runs, self._grids, strict=True)):
                own = segments.ravel() - self._firsts[index]
                s = grid[own[(own >= 0) & (own < len(grid) - 1)]]
                gaps = run.guide.parameters[1:-1].searchsorted(s, "right")
                self._runs[index] = replace(run, guide=run.guide.flattened(gaps, share))
            segments = self_crossing_sides(self._guides(self._runs))
        return True

    def held_apart(self, share: float) -> list[Run | None]:
        """The runs with a share of their clearance; None for those that it does not bind."""
        clearances = _facing_distances(self._guides(self._runs))
        held: list[Run | None] = []
        for run, grid, start in zip(self._runs, self._grids, self._firsts, strict=False):
            s, own = (grid[:-1] + grid[1:]) / 2, clearances[start : start + len(grid) - 1]
            most = share * np.maximum(own, _TOUCHING * run.tolerance)
            binds = (most < run.between(s).allowances).any()
            held.append(replace(run, clearance=(s, most)) if binds else None)
        return held


def _facing_distances(vertices: Array) -> Array:
    """For each side of a path, how far it is from the nearest side that faces it."""
    chords = np.diff(vertices)
    middles, lengths, count = vertices[:-1] + chords / 2, np.abs(chords).cumsum(), len(chords)
    places = np.column_stack([middles.real, middles.imag])
    second = cKDTree(places, balanced_tree=False).query(places, _NEIGHBOURS)[1].ravel()
    first = np.arange(count).repeat(_NEIGHBOURS)
    apart = np.abs(second - first)
    first, second = (side[(apart > 1) & (apart < count - 1)] for side in (first, second))
    share = nearest_share(middles[first], vertices[second], vertices[second + 1])
    distances = np.abs(vertices[second] + share * chords[second] - middles[first])
    cosines = np.cos(np.angle(chords[first] * chords[second].conj()))
    # Sides that run the same way, as in a spiral, are far apart along the curve.
    way = np.abs(lengths[first] - lengths[second])
    remote = np.minimum(way, lengths[-1] - way) > 10 * (distances + lengths[-1] / _SEGMENTS)
    facing = (cosines < -_PARALLEL) | (cosines > _PARALLEL) & remote
    nearest = np.full(count, lengths[-1] / min(_SHARES))
    np.minimum.at(nearest, first[facing], distances[facing])
    return nearest


def _grid(length: float, step: float) -> Array:
    even = np.linspace(0, length, int(length / step) + 3)
    near = even[1] * _TOWARDS_AN_END
    return np.concatenate([[0], near, even[1:-1], length - near[::-1], [length]])
