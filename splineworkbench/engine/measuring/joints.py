"""How smoothly the spans of a curve meet, and where it has corners.

At a joint, the two sides are compared. Inside a span the tangent can jump only where the curve
halts and turns back, and there some coordinate of its hodograph changes sign.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...tolerances import TANGENT
from ..base import polynomials
from ..base.arrays import Array, blocks, dot, norm, ratio, unit
from ..base.spans import Spans
from . import frames

_AGREEMENT = 1e-7  # relative: above what solving leaves, below anything drawn


class Joint(NamedTuple):
    """A place where two spans meet."""

    parameter: float
    parametric: int  # how many derivatives agree, at most the degree
    geometric: int  # 0 at a corner, 1 if the tangents agree, 2 if the curvatures do too

    @property
    def continuity(self) -> str:
        """The usual name: "C0", "G1", "C1", "G2", "C2" and so on."""
        if self.geometric > self.parametric:
            return f"G{self.geometric}"
        return f"C{self.parametric if self.geometric else 0}"


class _Sides:
    """Both sides of every joint. The seam of a closed curve comes first."""

    def __init__(self, spans: Spans, closed: bool) -> None:
        after = np.arange(0 if closed else 1, len(spans))
        self.spans = spans
        self.parameters = spans.breaks[after]
        self.places = [
            ((after - 1) % len(spans), np.ones(len(after))),
            (after, -np.ones(len(after))),
        ]
        self.slowness = np.zeros(len(after))
        self._tangents = []
        for place in self.places:
            velocity, acceleration = spans.derivatives(*place, 1, 2)
            moves = ~frames.halts(velocity, acceleration, spans.noise)
            self.slowness += ratio(moves, norm(velocity))
            self._tangents.append(unit(velocity) if moves.all() else frames.tangent(spans, *place))

    def tangents_agree(self) -> Array:
        arriving, leaving = self._tangents
        return norm(arriving - leaving) <= TANGENT + self.spans.noise * self.slowness

    def curvatures_agree(self) -> Array:
        arriving, leaving = (frames.curvature_vector(self.spans, *place) for place in self.places)
        return _agree(arriving, leaving, self.spans.noise * self.slowness**2)

    def derivatives_agree(self, order: int) -> Array:
        scales = [self.spans.half_widths[span] ** -float(order) for span, _ in self.places]
        arriving, leaving = (
            self.spans.derivatives(*place, order, order)[0] * scale
            for place, scale in zip(self.places, scales, strict=True)
        )
        noise = self.spans.noise * (self.spans.degree / 2) ** (order - 1) * sum(scales)
        return _agree(arriving, leaving, noise)


def _agree(first: Array, second: Array, noise: Array | float) -> Array:
    return norm(first - second) <= _AGREEMENT * norm(first + second) + noise


def corner_parameters(spans: Spans, closed: bool) -> Array:
    sides = _Sides(spans, closed)
    corners, cusps = sides.parameters[~sides.tangents_agree()], _cusps(spans)
    if len(cusps) == 0:
        return corners
    # Each coordinate finds the same cusp, and it may be the corner at a joint, or an end.
    known = np.append(corners, spans.breaks[[0, -1]] if not closed else [])
    if closed and spans.breaks[0] in corners:
        known = np.append(known, spans.breaks[-1])
    t = np.union1d(known, cusps)
    points, between = spans.evaluate(t), spans.evaluate((t[1:] + t[:-1]) / 2)
    moved = norm(between - points[:, :-1]) + norm(between - points[:, 1:])
    place = np.cumsum(np.append(True, moved > 4 * spans.noise))
    new = (np.diff(place, prepend=0) > 0) & ~np.isin(place, place[np.isin(t, known)])
    return np.union1d(corners, t[new])


def _cusps(spans: Spans) -> Array:
    """Parameters inside spans at which the curve halts and turns back, some more than once."""
    found = [np.empty(0)]
    for block in blocks(len(spans) * (spans.degree > 1)):
        velocity = spans.hodograph(block)[0]
        vectors = velocity.swapaxes(0, 1)
        may_halt = np.flatnonzero(dot(vectors, vectors.sum(axis=1)[:, None]).min(axis=0) <= 0)
        if len(may_halt):
            column, x = polynomials.sign_changes(velocity[..., may_halt].reshape(len(velocity), -1))
            span, u = block.start + may_halt[column % len(may_halt)], 2 * x - 1
            arriving, leaving = (frames.tangent(spans, span, u, side) for side in (True, False))
            found.append(spans.parameter(span, u)[dot(arriving, leaving) < 0])
    return np.concatenate(found)


def all_joints(spans: Spans, closed: bool) -> list[Joint]:
    sides = _Sides(spans, closed)
    by_knots = np.append([0] * closed, spans.degree - np.diff(spans.first_knots))
    parametric = np.zeros(len(by_knots), int)
    for order in range(1, spans.degree + 1):
        parametric += (parametric == order - 1) & (
            (by_knots >= order) | sides.derivatives_agree(order)
        )
    geometric = sides.tangents_agree() * (1 + (sides.curvatures_agree() | (parametric >= 2)))
    return list(map(Joint, sides.parameters.tolist(), parametric.tolist(), geometric.tolist()))
