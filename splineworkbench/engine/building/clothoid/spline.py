"""The clothoid spline: its arguments, and the plane in which it is solved."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....tolerances import CONFUSION
from ...base.arrays import Array, extent, in_space, norm, unit
from ...base.checks import PerPoint, as_tolerance
from ...base.planes import Plane
from ...curve import Curve, trusted_curve
from ..builders import builder
from ..nodes import Nodes, make_nodes
from ..straights import SAME_DIRECTION, straights_of
from .continuity import smooth_spirals
from .quintics import DEGREE, as_quintic
from .spirals import Spirals

_ROUNDED = 1e-5  # of the size: how far off their plane points can be that were typed or printed


def clothoid_parameters(
    points: ArrayLike,
    *,
    tangents: PerPoint = None,
    closed: bool = False,
    corners: Iterable[int] = (),
    tolerance: float = 0.001,
    straight: Iterable[int] = (),
) -> Array:
    """For `clothoid`, what `parameterize` is for `ferguson`."""
    chain = _solve(points, tangents, closed, corners, tolerance, straight)
    lengths = np.abs(np.diff(chain.points)) / chain.spirals.span
    return chain.nodes.per_point(np.append(0, lengths.cumsum()))


@builder("through", parameters=clothoid_parameters)
def clothoid(
    points: ArrayLike,
    *,
    tangents: PerPoint = None,
    closed: bool = False,
    corners: Iterable[int] = (),
    tolerance: float = 0.001,
    straight: Iterable[int] = (),
) -> Curve:
    """The spline of Euler spirals through points of shape (n, 2), or (n, 3) in one plane.

    Its curvature is continuous, and linear in length from one point to the next. The stretch at a
    free end or beside a corner is a circular arc, so points on a circle give that circle. The
    result is a B-spline of degree 5, and its parameter is the length along the spirals.

    tangents: `{index: vector}`, or one vector (or None) for each point. Only their directions
        count. The curvature may jump there.
    corners: indices at which the curve may kink.
    tolerance: how far the B-spline may be from the true spirals.
    straight: indices of the points from which the stretch to the next is a true line.
        Its neighbours meet it tangentially, unless at a corner.
    """
    chain = _solve(points, tangents, closed, corners, tolerance, straight)
    knots, control = as_quintic(chain.points, chain.spirals, chain.smoothness, chain.tolerance)
    placed = chain.origin + np.column_stack([control.real, control.imag]) @ chain.axes
    if not chain.smoothness[0]:  # other edges may have to meet the ends exactly
        placed[[0, -1]] = chain.nodes.points.T[[0, -1]]
    return trusted_curve(DEGREE, knots, placed)


class _Chain(NamedTuple):
    nodes: Nodes
    origin: Array
    axes: Array  # (2, dimension): of the plane
    points: Array  # in the plane, as complex numbers
    spirals: Spirals
    smoothness: Array  # how many derivatives agree at the start of each spiral
    tolerance: float  # what flattening the points has left of it


def _solve(
    points: ArrayLike,
    tangents: PerPoint,
    closed: bool,
    corners: Iterable[int],
    tolerance: float,
    straight: Iterable[int],
) -> _Chain:
    nodes = make_nodes(points, "chord", closed)
    tolerance, given = as_tolerance(tolerance, nodes.points), nodes.tangents(tangents)
    kinks = nodes.corners(corners, given)
    for node in sorted(given):
        if not given[node].any():
            raise nodes.error(node, "tangents: that of {point} is zero, and has no direction.")
    lines = straights_of(nodes, straight, kinks, given)
    given |= lines.tangents
    axes, warp = _plane(nodes, given, tolerance)
    origin, to_plane = nodes.points[:, 0], axes[0] + 1j * axes[1]
    flat = (nodes.points.T - origin) @ to_plane
    chords = np.diff(flat)

    directions, smoothness = np.zeros(len(nodes), complex), np.full(len(nodes), 2)
    for node, vector in given.items():
        directions[node], smoothness[node] = vector @ to_plane, 1
    smoothness[kinks + lines.joints] = 0
    if nodes.closed:
        directions[-1] = directions[0]
    else:
        smoothness[0] = 0
    leaving, arriving, line = directions[:-1].copy(), directions[1:].copy(), lines.stretches
    leaving[line] = arriving[line] = chords[line]
    spirals = smooth_spirals(nodes, chords, arriving, leaving, smoothness[:-1] == 2)
    return _Chain(nodes, origin, axes, flat, spirals, smoothness[:-1], tolerance - warp)


def _plane(nodes: Nodes, tangents: dict[int, Array], tolerance: float) -> tuple[Array, float]:
    """Two axes of the plane of the points and the tangents, and how far a point lies off it."""
    if len(nodes.points) == 2:
        return np.eye(2), 0.0
    points = in_space((nodes.points - nodes.points[:, :1]).T)
    size, frame = extent(points), Plane.nearest(points).axes
    allowed = min(tolerance / 2, max(_ROUNDED * size, CONFUSION))
    heights = points @ frame[2]
    if np.abs(heights).max() > allowed:
        heights = np.abs(heights - np.median(heights))
        raise nodes.error(
            int(heights.argmax()),
            f"points: a clothoid is flat, but {{point}} lies {heights.max():.2g} mm off the plane "
            "of the points. Move it into the plane, or use a Ferguson curve.",
        )
    directions = unit(np.reshape(list(tangents.values()), (-1, 3)).T).T
    slopes = np.abs(directions @ frame[2])
    if slopes.max(initial=0) > SAME_DIRECTION:  # points in a row leave the plane to the tangents
        frame = Plane.nearest(np.vstack([points, size * directions])).axes
        heights = points @ frame[2]
        if np.abs(heights).max() > allowed or norm(directions @ frame[2]) > SAME_DIRECTION:
            raise nodes.error(
                list(tangents)[slopes.argmax()],
                "tangents: a clothoid is flat, but the tangent at {point} leaves the plane of "
                "the points. Turn it into the plane, or use a Ferguson curve.",
            )
    return frame[:2], float(np.abs(heights).max())
