"""A loft as tensor-product B-spline patches: u runs along the sections, and v across them."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import leggauss

from ..base import refinement
from ..base.arrays import Array, extent
from ..base.bases import local_basis, span_of
from ..base.planes import FLATNESS
from ..building.pieces import joined
from ..curve import Curve, trusted_curve


@dataclass(frozen=True)
class Patch:
    """Clamped both ways, and not rational."""

    u_knots: Array
    v_knots: Array
    control: Array  # (along v, along u, 3)

    @property
    def u_degree(self) -> int:
        return len(self.u_knots) - self.control.shape[1] - 1

    @property
    def v_degree(self) -> int:
        return len(self.v_knots) - self.control.shape[0] - 1

    def __call__(self, u: Array, v: Array, by_u: int = 0, by_v: int = 0) -> Array:
        """Points, or derivatives, on a grid: (len(v), len(u), 3)."""
        rows = combined(self.v_knots, self.control, v, by_v)
        return combined(self.u_knots, rows.swapaxes(0, 1), u, by_u).swapaxes(0, 1)

    def curve_at(self, v: float) -> Curve:
        control = combined(self.v_knots, self.control, np.array([v]))[0]
        return trusted_curve(self.u_degree, self.u_knots, control)

    def boundary(self) -> list[Curve]:
        """Its four sides, end to start. Some may be points."""
        first, last = (self.curve_at(v) for v in self.v_knots[[0, -1]])
        left, right = (
            trusted_curve(self.v_degree, self.v_knots, self.control[:, i]) for i in (0, -1)
        )
        return [first, right, last.reversed(), left.reversed()]

    def part(self, u: tuple[float, float], v: tuple[float, float]) -> Patch:
        v_knots, control = _trimmed(self.v_knots, self.control, *v)
        u_knots, control = _trimmed(self.u_knots, control.swapaxes(0, 1), *u)
        return Patch(u_knots, v_knots, control.swapaxes(0, 1))

    def cone_volume(self, apex: Array) -> float:
        """The signed volume between the patch and a point. Gauss's rule is exact for it."""
        (u, u_weights), (v, v_weights) = _gauss_rule(self.u_knots), _gauss_rule(self.v_knots)
        normals = np.cross(self(u, v, by_u=1), self(u, v, by_v=1))
        return float(v_weights @ ((self(u, v) - apex) * normals).sum(axis=-1) @ u_weights) / 3


@dataclass(frozen=True)
class Skin:
    patches: list[Patch]  # side by side along u, with the same v
    noses: list[float]  # values of u
    stations: Array  # the v of each section
    creases: Array  # the v at which faces must end
    closed: bool

    def section_at(self, v: float) -> Curve:
        """The curve of constant v, without the edges that have shrunk to points there."""
        pieces = [patch.curve_at(v) for patch in self.patches]
        return joined([piece for piece in pieces if extent(piece.control_points) > FLATNESS])

    def samples(self, v: Array, by_v: int = 0) -> Array:
        """Points along u, or their derivatives, three to a span: (len(v), n, 3)."""
        return np.hstack([patch(spread(patch.u_knots, 3), v, 0, by_v) for patch in self.patches])

    def __call__(self, u: Array, v: Array) -> Array:
        """Points on a grid, with u rising: (len(v), len(u), 3)."""
        starts = u.searchsorted([patch.u_knots[0] for patch in self.patches[1:]])
        parts = zip(self.patches, np.split(u, starts), strict=True)
        return np.hstack([patch(own, v) for patch, own in parts])

    def face_borders(self, parts: int = 1) -> tuple[Array, Array]:
        """The u and the v at which faces end: at corners, noses and creases, and between them.

        OpenCASCADE needs a plain loop in four faces, and each side of an airfoil in three, to
        find their volume. Each face that is curved is then cut into `parts` each way.
        """
        plain_loop = self.closed and len(self.patches) == 1
        bent = len(self.patches[0].control) > 2 and self.patches[0].v_degree > 1
        borders = [self.patches[0].u_knots[:1]]
        for patch in self.patches:
            start, stop = patch.u_knots[[0, -1]]
            ends = [start, *(u for u in self.noses if start < u < stop), stop]
            count = 3 if len(ends) > 2 else 4 if plain_loop else 1
            count *= parts if patch.control.shape[1] > 4 else 1
            borders.append(spread(np.array(ends), count)[1:])
        return np.concatenate(borders), spread(self.creases, parts if bent else 1)

    def faces(self, parts: int = 1) -> list[list[Patch]]:
        """Rows of smooth patches between the `face_borders`, from the first section on."""
        u, v = self.face_borders(parts)
        owners = np.searchsorted([patch.u_knots[-1] for patch in self.patches], u[1:])
        columns = [(self.patches[at], own) for at, own in zip(owners, pairwise(u), strict=True)]
        faces = [[patch.part(own, row) for patch, own in columns] for row in pairwise(v)]
        return [[f for f in row if np.ptp(f.control, axis=1).max() > FLATNESS] for row in faces]

    def volume(self) -> float:
        """Of a closed skin with flat ends. Positive if the patches' normals point outward."""
        first, last = (self.section_at(v) for v in self.stations[[0, -1]])
        apex, tip = first.control_points[0], last.control_points[0]
        # The first end has the apex in its plane. The cone on the last is that on a fan.
        fans = (
            Patch(
                p.u_knots,
                np.repeat([0.0, 1], 2),
                np.array([p.control[-1], 0 * p.control[-1] + tip]),
            )
            for p in self.patches
        )
        return sum(patch.cone_volume(apex) for patch in (*self.patches, *fans))


def spread(knots: Array, parts: int) -> Array:
    """The distinct knots, and what cuts each span into equal parts."""
    breaks = np.unique(knots)
    places = np.arange((len(breaks) - 1) * parts + 1) / parts
    return np.interp(places, np.arange(len(breaks)), breaks)


def combined(knots: Array, control: Array, t: Array, derivative: int = 0) -> Array:
    """A spline whose control "points" are the rows of `control`, of any shape."""
    degree = len(knots) - len(control) - 1
    span = span_of(knots, degree, t)
    basis = local_basis(knots, degree, span, t, derivative)
    return np.einsum("jn,jn...->n...", basis, control[span + np.arange(-degree, 1)[:, None]])


def _trimmed(knots: Array, control: Array, start: float, stop: float) -> tuple[Array, Array]:
    degree, rows = len(knots) - len(control) - 1, control.reshape(len(control), -1)
    # A cut just beside a knot would leave a sliver of a span.
    start, stop = (_snapped(knots, t) for t in (start, stop))
    knots, rows = refinement.trim(degree, knots, rows, start, stop)
    return knots, rows.reshape(-1, *control.shape[1:])


def _snapped(knots: Array, t: float) -> float:
    nearest = float(knots[np.abs(knots - t).argmin()])
    return nearest if abs(nearest - t) < 1e-6 * (knots[-1] - knots[0]) else t


def _gauss_rule(knots: Array) -> tuple[Array, Array]:
    nodes, weights = leggauss(5)  # exact to degree 9; three cubics, one differentiated, give 8
    breaks = np.unique(knots)
    half = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
