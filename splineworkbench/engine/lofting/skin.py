"""A loft's surfaces side by side: u runs along the sections, and v across them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.legendre import leggauss

from ...tolerances import CONFUSION
from ..base.arrays import Array, extent, unit
from ..base.knots import subdivided
from ..base.planes import Plane
from ..building.pieces import joined
from ..curve import Curve
from ..surface import Surface, on_grid, rows_of, trusted_surface

WARP = 0.01  # of a section's size: up to this it counts as flat
_SHUT = 1e-5  # millimetres between the two sides of a stem, on average


@dataclass(frozen=True)
class Skin:
    strips: list[Surface]  # each smooth along u and clamped, and all with the same v
    noses: list[float]  # the u at which the sections double back
    stations: Array  # the v of each section
    creases: Array  # the v at which faces must end
    closed: bool

    def __call__(self, u: Array, v: Array) -> Array:
        """Points on a grid, with u rising: (len(v), len(u), 3)."""
        parts = zip(self.strips, np.split(u, u.searchsorted(self.seams[1:-1])), strict=True)
        return np.hstack([on_grid(strip, own, v) for strip, own in parts])

    @property
    def seams(self) -> list[float]:
        """The u at which the strips start and end."""
        return [self.strips[0].domain[0][0], *(strip.domain[0][1] for strip in self.strips)]

    def transformed(self, matrix: Array) -> Skin:
        """By a 4 by 4 matrix."""
        strips = [
            trusted_surface(*strip.knots, rows_of(strip) @ matrix[:3, :3].T + matrix[:3, 3])
            for strip in self.strips
        ]
        return replace(self, strips=strips)

    def is_pointed(self, end: int) -> bool:
        """Whether the end 0 or -1 is a point, or the stem of a closed skin: it has no inside."""
        rims, v = [rows_of(strip)[end] for strip in self.strips], self.stations[[end]]
        size, area = extent(np.vstack(rims)), np.zeros(3)
        for strip in self.strips:
            u, weights = _gauss_rule(strip.knots[0])
            spokes, tangents = on_grid(strip, u, v)[0] - rims[0][0], on_grid(strip, u, v, by_u=1)[0]
            area += weights @ np.cross(spokes, tangents) / 2
        return size <= CONFUSION or (self.closed and np.linalg.norm(area).item() <= _SHUT * size)

    def section_at(self, v: float) -> Curve:
        """The curve of constant v, without the edges that have shrunk to points there."""
        pieces = [strip.curve_at(v=v) for strip in self.strips]
        return joined([p for p in pieces if extent(p.control_points) > CONFUSION] or pieces[:1])

    def samples(self, v: Array, by_v: int = 0) -> Array:
        """Points along u, or their derivatives, three to a span: (len(v), n, 3)."""
        return np.hstack([on_grid(s, subdivided(s.knots[0], 3), v, 0, by_v) for s in self.strips])

    def volume(self) -> float:
        """Of a closed skin with flat ends. Positive if the strips' normals point outward."""
        apex, tip = rows_of(self.strips[0])[[0, -1], 0]
        # The first end has the apex in its plane. The cone on the last is that on a fan.
        rims = ((strip.knots[0], rows_of(strip)[-1]) for strip in self.strips)
        across = np.repeat([0.0, 1], 2)
        fans = [trusted_surface(u, across, np.array([rim, 0 * rim + tip])) for u, rim in rims]
        return sum(_cone_volume(surface, apex) for surface in (*self.strips, *fans))


def _cone_volume(surface: Surface, apex: Array) -> float:
    """The signed volume between a surface and a point. Gauss's rule is exact for it."""
    (u, u_weights), (v, v_weights) = map(_gauss_rule, surface.knots)
    normals = np.cross(on_grid(surface, u, v, by_u=1), on_grid(surface, u, v, by_v=1))
    return float(v_weights @ ((on_grid(surface, u, v) - apex) * normals).sum(-1) @ u_weights) / 3


def _gauss_rule(knots: Array) -> tuple[Array, Array]:
    nodes, weights = leggauss(5)  # exact to degree 9; three cubics, one differentiated, give 8
    breaks = np.unique(knots)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()


def section_plane(points: Array, travel: Array) -> Plane:
    """The nearest to points (n, 3), on the side of `travel`. A line's is the one most across it."""
    centre, spokes = points.mean(axis=0), points - points[0]
    along = unit(spokes[np.linalg.norm(spokes, axis=1).argmax()])
    if np.abs(np.cross(spokes, along)).max() <= 1e-9 * extent(points):
        return Plane.across(travel - along * (travel @ along), centre)
    return Plane(Plane.nearest(points).facing(travel).axes, centre)
