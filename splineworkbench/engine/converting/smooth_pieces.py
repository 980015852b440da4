"""A curve cut at its corners, into pieces whose knots promise C1.

OpenCASCADE judges continuity by the multiplicity of knots alone. So a smooth joint on a knot of
full multiplicity loses one copy by knot removal (Piegl and Tiller, section 5.4), once the
parameter after it has been stretched so that the speeds agree. Where that fails, it is cut.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...tolerances import SAME_WEIGHT
from ..base.arrays import EPSILON, Array, norm
from ..base.knots import greatest_multiplicity
from ..building.pieces import joined
from ..curve import Curve, trusted_curve

_MOST_STRETCH = 1e3  # stretches multiply along a curve, and would crowd its knots into rounding


class SmoothPiece(NamedTuple):
    curve: Curve
    source_knots: Array  # for each of its knots, the parameter on the curve that it was cut from


def smooth_pieces(curve: Curve) -> list[Curve]:
    """The same shape as few curves as can be. A smooth seam is no reason to cut."""
    corners, start = _corners(curve), curve.domain[0]
    if curve.periodic and not len(corners) and greatest_multiplicity(curve.knots) < curve.degree:
        return [curve]
    parts = _between(curve, corners)
    if len(parts) > 1 and curve.closed and corners[0] > start:
        parts = [*parts[1:-1], joined([parts[-1], parts[0]])]
    return [piece.curve for piece in _promising_c1(curve, parts)]


def smooth_pieces_from_start(curve: Curve) -> list[SmoothPiece]:
    """As `smooth_pieces`, but always cut at the seam."""
    return _promising_c1(curve, _between(curve, _corners(curve)))


def _corners(curve: Curve) -> Array:
    return np.empty(0) if _is_surely_smooth(curve) else curve.corners()


def _is_surely_smooth(curve: Curve) -> bool:
    """A quick test: the knots promise C1, and no span's control polygon lets the curve halt."""
    degree, knots, points = curve.degree, curve.knots, curve.control_points
    if not curve.weights.all() or (knots[2 : -degree - 1] == knots[degree + 1 : -2]).any():
        return False
    legs, chords = np.diff(points, axis=0), points[degree:] - points[:-degree]
    least = min((legs[at : at + len(chords)] * chords).sum(axis=1).min() for at in range(degree))
    # A leg far shorter than the rest may be rounding between repeated points.
    return bool(least > 1e-6 * np.abs(chords).max() ** 2)


def _between(curve: Curve, corners: Array) -> list[Curve]:
    start, stop = curve.domain
    inner = corners[corners > start]
    if len(inner) == 0:
        return [curve.clamped()]
    return [curve.trimmed(a, b) for a, b in pairwise([start, *inner, stop])]


def _promising_c1(curve: Curve, parts: list[Curve]) -> list[SmoothPiece]:
    noise = 8 * curve.degree * EPSILON * np.abs(curve.control_points).max()  # as Spans.noise
    pieces = (piece for part in parts for piece in _with_knots_removed(part, noise))
    return [piece for piece in pieces if np.ptp(piece.curve.control_points, axis=0).max() > noise]


def _with_knots_removed(curve: Curve, noise: float) -> list[SmoothPiece]:
    """Removes one knot from each joint of full multiplicity, or else cuts there."""
    degree, knots, points, weights = curve.degree, curve.knots, curve.control_points, curve.weights
    candidates = np.arange(1, len(points) - 1)
    on_curve = candidates[knots[candidates + 1] == knots[candidates + degree]]
    if len(on_curve) == 0:
        return [SmoothPiece(curve, knots)]
    # The joint's homogeneous control point must lie on the line between its neighbours.
    back, ahead = (
        (points[on_curve + side] - points[on_curve]).T * weights[on_curve + side]
        for side in (-1, 1)
    )
    with np.errstate(all="ignore"):
        share = norm(back) / (norm(back) + norm(ahead))
        blend = (1 - share) * weights[on_curve - 1] + share * weights[on_curve + 1]
        removable = norm((1 - share) * back + share * ahead) <= noise * blend
        removable &= np.abs(blend / weights[on_curve] - 1) <= SAME_WEIGHT
        steps = np.diff(knots)
        stretches = steps[on_curve] / steps[on_curve + degree] * (1 - share) / share
    kept, factors, cuts, total = np.ones(len(points), bool), np.ones(len(steps)), [], 1.0
    for joint, can, stretch in zip(on_curve, removable, stretches, strict=True):
        if can and 1 / _MOST_STRETCH < total * stretch < _MOST_STRETCH:
            kept[joint], factors[joint + 1] = False, stretch
        else:
            cuts.append(joint + 1)
            factors[joint + 1] = 1 / total
        total *= factors[joint + 1]
    stretched = knots[0] + np.append(0, np.cumsum(steps * np.cumprod(factors)))
    fewer = np.delete(stretched, np.flatnonzero(~kept) + 1)
    whole = trusted_curve(degree, fewer, points[kept], weights[kept])
    pieces = [whole.trimmed(a, b) for a, b in pairwise(stretched[[0, *cuts, -1]])]
    return [SmoothPiece(piece, knots[stretched.searchsorted(piece.knots)]) for piece in pieces]
