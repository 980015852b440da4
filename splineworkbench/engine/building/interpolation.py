"""B-splines of any degree through points.

Global interpolation on averaged knots, by one banded system: Piegl and Tiller, algorithm A9.1.
Where the spacing is graded, as on an airfoil, the mean of many parameters lies beside the middle
one. Each such knot magnifies the ripple from the one before, and a curve of high degree swings
out. The knots of a curve that does so move onto the parameters, as in the not-a-knot spline.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ...tolerances import SAME_PARAMETER
from ..base import refinement
from ..base.arrays import EPSILON, Array, blocks, chord_distance, dot, extent, norm, unit
from ..base.banded import solve_rows
from ..base.bases import local_basis, span_of
from ..base.checks import PerPoint, as_degree
from ..base.knots import averaged_breaks, continued, moving_mean, periodic_knots, with_ends
from ..base.parameters import Parameterization
from ..curve import Curve, trusted_curve
from .builders import builder
from .corners import between_corners
from .nodes import make_nodes
from .straights import straights_of

_WORST_RESIDUAL = 1e-7  # of the size of the points: what rounding may leave, at the most
_VISIBLE = 0.0025  # of the size: a swing of half a millimetre on a wing of 200
_WILD = 2  # times the widest swing on the other knots; sound curves differ by less


@builder("through", has_degree=True)
def interpolate(
    points: ArrayLike,
    *,
    degree: int = 3,
    tangents: PerPoint = None,
    closed: bool = False,
    corners: Iterable[int] = (),
    parameterization: Parameterization = "chord",
    straight: Iterable[int] = (),
) -> Curve:
    """The B-spline through points of shape (n, 2) or (n, 3).

    degree: 1 to 25; lowered to the highest that the points and tangents allow.
    tangents: `{index: vector}`, or one vector (or None) for each point; derivatives
        with respect to the curve's parameter.
    closed: periodic, as smooth at the seam as elsewhere.
    corners: indices at which the curve may kink.
    straight: indices of the points from which the stretch to the next is a true line.
        Its neighbours meet it tangentially, unless at a corner.
    """
    degree = as_degree(degree)
    nodes = make_nodes(points, parameterization, closed)
    given = nodes.tangents(tangents)
    kinks = nodes.corners(corners, given)
    lines = straights_of(nodes, straight, kinks, given)
    if degree == 1:  # every stretch is a line already
        for node in sorted(given.keys() - lines.tangents.keys()):
            raise nodes.error(node, "tangents: degree 1 leaves no room for one at {point}.")
        given = {}
    else:
        given |= lines.tangents
    breaks, stretches = sorted({*kinks, *lines.joints}), set(lines.stretches)
    if nodes.closed and not breaks:
        return through_loop(nodes.parameters, nodes.points[:, :-1], degree, given)
    if not breaks and not stretches:
        return through_run(nodes.parameters, nodes.points, degree, given)

    def piece(run: Array, parameters: Array) -> Curve:
        if run[0] in stretches:
            return trusted_curve(1, parameters.repeat(2), nodes.points[:, run].T)
        own = {place: given[node] for place, node in enumerate(run.tolist()) if node in given}
        return through_run(parameters, nodes.points[:, run], degree, own)

    return between_corners(nodes, breaks, piece)


def through_run(parameters: Array, points: Array, degree: int, tangents: dict[int, Array]) -> Curve:
    """An open curve through points of shape (dimension, n)."""
    t, right, slope_rows = _conditions(parameters, points, tangents)
    degree = min(degree, len(t) - 1)

    def curve(shift: float) -> Curve:
        breaks = averaged_breaks(t, degree)
        if shift:
            window = _least_window(degree, any(0 < at < len(parameters) - 1 for at in tangents))
            lead = 1 + (degree - window) // 2
            breaks[1:-1] = (1 - shift) * breaks[1:-1] + shift * moving_mean(t[lead:-lead], window)
        knots = with_ends(breaks, degree)
        control = _solve(knots, degree, t, right, slope_rows, cyclic=False) + points[:, :1]
        control[:, -1] = points[:, -1]
        return trusted_curve(degree, knots, control.T)

    return _steadied(curve, parameters, points) if 3 < degree < len(t) - 1 else curve(0)


def through_loop(
    parameters: Array, points: Array, degree: int, tangents: dict[int, Array]
) -> Curve:
    """A periodic curve; there is one more parameter than there are points."""
    start, stop = parameters[[0, -1]]
    t, right, slope_rows = _conditions(parameters[:-1], points, tangents)
    degree = min(degree, max(len(t) - 1, 3))

    def means(window: int) -> Array:
        return periodic_knots(t, stop - start, degree, window)[: len(t)]

    def curve(shift: float) -> Curve:
        cycle = means(degree if tangents else _least_window(degree, False))
        if shift:
            cycle = (1 - shift) * cycle + shift * means(_least_window(degree, True))
        margin = 2 * degree + 2
        knots = continued(cycle, stop - start, -margin, len(t) + 2 * margin)
        control = _solve(knots, degree, t, right, slope_rows, cyclic=True) + points[:, :1]
        rows = control.T[np.arange(len(knots) - degree - 1) % len(t)]
        return periodic_from(degree, knots, rows, start, stop)

    if tangents and degree > 3:
        return _steadied(curve, parameters, np.hstack([points, points[:, :1]]))
    return curve(0)


def _least_window(degree: int, tangents: bool) -> int:
    """How few parameters a knot can be the mean of.

    Knots lie on the points for an odd degree, and between them for an even one. On a point with a
    tangent they would be double, and cost smoothness.
    """
    return 2 if degree % 2 == 0 else 3 if tangents else 1


def _steadied(curve: Callable[[float], Curve], parameters: Array, points: Array) -> Curve:
    """`curve(0)`, on averaged knots, unless it is wild and `curve(1)`, on the points, is not.

    Between sound and wild the knots shift by degrees, so that a small move makes no jump.
    """
    chords = np.diff(points)
    t = parameters[:-1] + np.diff(parameters) * np.array([[0.25], [0.5], [0.75]])

    def swings(candidate: Curve) -> Array:
        samples = np.moveaxis(candidate(t), -1, 0)
        return chord_distance(samples, points[:, None, :-1], chords[:, None])[0].max(axis=0)

    try:
        averaged = curve(0)
    except SplineError:
        return curve(1)
    widest = float((swings(averaged) - _bulges(chords, averaged.closed)).max())
    # On a long track of many points, it is their spacing that a swing shows against.
    visible = min(_VISIBLE * extent(points.T), float(norm(chords).mean()) / 2)
    if widest <= visible:
        return averaged
    try:
        steady = curve(1)
    except SplineError:
        return averaged
    # All the way once the swing is half as wide again.
    shift = 2 * (widest / max(visible, _WILD * swings(steady).max()) - 1)
    return averaged if shift <= 0 else steady if shift >= 1 else curve(shift)


def _bulges(chords: Array, closed: bool) -> Array:
    """How far a sound curve may leave each chord: a quarter of it for each radian of turning."""
    directions = unit(chords)
    turns = np.arccos(np.clip(dot(directions, np.roll(directions, 1, axis=1)), -1, 1))
    turns[0] *= closed
    return np.maximum(turns, np.roll(turns, -1)) * norm(chords) / 4


def periodic_from(degree: int, knots: Array, rows: Array, start: float, stop: float) -> Curve:
    """The period from `start` to `stop` of a periodic spline that is written out beyond it."""
    for end in (start, stop):
        nearest = np.abs(knots - end).argmin()
        if abs(knots[nearest] - end) <= SAME_PARAMETER * (stop - start):
            knots[nearest] = end
        else:
            knots, rows = refinement.insert_knot(degree, knots, rows, end)
    first, last = knots.searchsorted([start, stop], "right") - 1
    rows = rows[first - degree : last]
    rows[-degree:] = rows[:degree]
    return trusted_curve(degree, knots[first - degree : last + degree + 1], rows)


def _conditions(
    parameters: Array, points: Array, tangents: dict[int, Array]
) -> tuple[Array, Array, Array]:
    """One parameter and right-hand side for each point and tangent, and the tangents' rows."""
    right = points - points[:, :1]
    places = np.array(sorted(tangents), int)
    if tangents:
        vectors = np.column_stack([tangents[place] for place in places])
        parameters = np.insert(parameters, places + 1, parameters[places])
        right = np.insert(right, places + 1, vectors, axis=1)
    return parameters, right, places + np.arange(1, len(places) + 1)


def _solve(
    knots: Array, degree: int, t: Array, right: Array, slope_rows: Array, cyclic: bool
) -> Array:
    span = span_of(knots, degree, t)
    values = np.empty((degree + 1, len(t)))
    for block in blocks(len(t), 4096):
        values[:, block] = local_basis(knots, degree, span[block], t[block])
    if len(slope_rows):
        slopes = local_basis(knots, degree, span[slope_rows], t[slope_rows], 1)
        scale = np.abs(slopes).max(axis=0)  # rows of like size keep the pivoting sound
        values[:, slope_rows] = slopes / scale
        right = right.copy()
        right[:, slope_rows] /= scale
    # A cyclic system is centred on its diagonal before it is folded.
    shift = int(span[0]) - degree + degree // 2 if cyclic else 0
    control = solve_rows(span - degree - shift, values, right, cyclic)
    if not EPSILON * np.abs(control).max() <= _WORST_RESIDUAL * np.abs(right).max():
        raise SplineError(
            f"degree: at {degree} the curve swings too far out to meet these points accurately; "
            "use a lower degree."
        )
    return np.roll(control, shift, axis=1) if cyclic else control
