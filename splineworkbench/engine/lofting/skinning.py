"""The surface through compatible sections: skinning (Piegl and Tiller, section 10.3).

Corresponding control points are interpolated across the sections, by lines or by one cubic
spline. The parameter v grows with the distance between the sections' planes, so that between
parallel planes each curve of constant v is flat, and lies where its v says.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from ...errors import SplineError
from ..base.arrays import Array, dot, extent, in_space, norm, ratio, unit
from ..base.bases import spline_rows
from ..base.knots import subdivided
from ..base.planes import Plane
from ..building.interpolation import through_run
from ..curve import Curve
from ..surface import trusted_surface
from .checking import require_no_fold
from .compatibility import compatible_stretches
from .sections import SectionError
from .skin import Skin

_LEAST_ADVANCE = 0.25  # of how far the points move: so v also grows between sections in one plane


def skin(curves: Iterable[Curve], *, tolerance: float = 0.01, ruled: bool = False) -> Skin:
    """The surface that passes within the tolerance of each curve, in their order."""
    given = list(curves)
    if len(given) < 2:
        raise SplineError(f"sections: a loft needs at least 2, but there are {len(given)}.")
    stretches = compatible_stretches(given, tolerance)
    nets = [in_space(np.array([p.control_points for p in each.pieces])) for each in stretches]
    u_knots, closed = [each.pieces[0].knots for each in stretches], given[0].closed
    points = np.hstack(
        [
            spline_rows(knots, net.swapaxes(0, 1), subdivided(knots, 3)).swapaxes(0, 1)
            for knots, net in zip(u_knots, nets, strict=True)
        ]
    )
    stations = _stations(points, tolerance)
    v_knots, controls = _across(stations, nets, 1 if ruled else 3, closed)
    pinched = np.any([np.ptp(net, axis=1).max(axis=1) == 0 for net in nets], axis=0)
    pinched[[0, -1]] = True
    result = Skin(
        [
            trusted_surface(knots, v_knots, control)
            for knots, control in zip(u_knots, controls, strict=True)
        ],
        [nose for each in stretches for nose in each.noses],
        stations,
        stations if ruled else stations[pinched],
        closed,
    )
    if closed:
        require_no_fold(result, ruled)
    return result


def section_plane(points: Array, travel: Array) -> Plane:
    """The nearest to points (n, 3), on the side of `travel`. A line's is the one most across it."""
    centre, along = points.mean(axis=0), unit(points[-1] - points[0])
    if along.any() and np.abs(np.cross(points - centre, along)).max() <= 1e-9 * extent(points):
        return Plane.across(travel - along * (travel @ along), centre)
    return Plane(Plane.nearest(points).facing(travel).axes, centre)


def _stations(points: Array, tolerance: float) -> Array:
    """From corresponding points (sections, n, 3)."""
    steps = []
    for index, (before, after) in enumerate(pairwise(points), 1):
        moves = (after - before).T
        if norm(moves).max() <= 2 * tolerance:
            raise SectionError(
                "sections: {section} lies on the one before it. Move it, or leave it out.", index
            )
        travel = moves.mean(axis=1)
        advance = np.mean([section_plane(each, travel).normal @ travel for each in (before, after)])
        steps.append(max(advance, _LEAST_ADVANCE * norm(moves).mean()))
    return np.append(0, np.cumsum(steps))


def _across(v: Array, nets: list[Array], degree: int, closed: bool) -> tuple[Array, list[Array]]:
    """The knots along v, and each net's control points."""
    cardinal = through_run(v, np.eye(len(v)), degree, {})
    # Each is a blend of the sections, taken about the first so that nothing is lost far out.
    controls = [net[0] + np.tensordot(cardinal.control_points, net - net[0], 1) for net in nets]
    for control, net in zip(controls, nets, strict=True):
        control[-1] = net[-1]
    flipping = [i for i, net in enumerate(nets) if _flips(v, net, cardinal.knots, controls[i])]
    if cardinal.degree == 1 or not flipping:
        return cardinal.knots, controls

    # An edge that shrinks to nothing, or nearly, must not overshoot and turn inside out. Its
    # width gets the slopes of a monotone Hermite cubic (Fritsch and Carlson, 1980).
    slopes = [spline_rows(cardinal.knots, control, v, 1) for control in controls]
    steps = np.diff(v)
    longer = np.maximum(np.append(steps, 0), np.append(0, steps))
    for index in flipping:
        own = slopes[index]
        width, growth = (norm((each[:, -1] - each[:, 0]).T) for each in (nets[index], own))
        share = np.minimum(ratio(3 * width, longer * growth), 1)
        middle = own[:, [0, -1]].mean(axis=1, keepdims=True)
        own[:] = middle + share[:, None, None] * (own - middle)
        if closed or index > 0:
            slopes[index - 1][:, -1] = own[:, 0]
        if closed or index + 1 < len(nets):
            slopes[(index + 1) % len(nets)][:, 0] = own[:, -1]
    thirds = steps[:, None, None] / 3
    controls = []
    for net, slope in zip(nets, slopes, strict=True):
        inner = np.stack([net[:-1] + thirds * slope[:-1], net[1:] - thirds * slope[1:]], axis=1)
        controls.append(np.concatenate([net[:1], *inner, net[-1:]]))
    return np.r_[v[0], v[0], v.repeat(2), v[-1], v[-1]], controls


def _flips(v: Array, net: Array, knots: Array, control: Array) -> bool:
    """Whether a nearly straight edge vanishes at a section, or points backwards between two."""
    chords = (net[:, -1] - net[:, 0]).T
    if (norm(np.ptp(net, axis=1).T) > 2 * norm(chords)).any():
        return False
    between = spline_rows(knots, control[:, -1] - control[:, 0], subdivided(v, 16)[:-1]).T
    forwards = (chords[:, :-1] + chords[:, 1:]).repeat(16, axis=1)
    return bool(not norm(chords).all() or (dot(between, forwards) < 0).any())
