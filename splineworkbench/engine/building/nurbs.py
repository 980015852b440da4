"""Curves shaped by their control points: NURBS, and Bézier curves among them.

All that is computed here is the knot vector. By default the legs of the control polygon give
parameters, and each knot is the mean of `degree` of them, as in Piegl and Tiller's algorithm A9.1.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ...limits import MAX_DEGREE
from ...tolerances import SAME_PARAMETER
from ..base.arrays import Array, norm
from ..base.checks import as_choice, as_degree, as_knots, as_points, as_weights
from ..base.knots import (
    averaged_breaks,
    continued,
    greatest_multiplicity,
    periodic_knots,
    with_ends,
)
from ..base.parameters import (
    Parameterization,
    as_given,
    exponent_of,
    from_distances,
    require_rising,
)
from ..curve import Curve
from .builders import builder
from .repeats import repeated_steps

KNOT_SCHEMES = ("averaged", "uniform", "parameters")
CLAMPS = {
    "both": (True, True),
    "start": (True, False),
    "end": (False, True),
    "none": (False, False),
}

_AS_PRINTED = 1e-9  # of the period: how well knots from a file of ten digits can repeat


@builder("control", has_degree=True)
def nurbs(
    control_points: ArrayLike,
    *,
    degree: int = 3,
    weights: ArrayLike | Mapping[int, float] | None = None,
    knots: str | ArrayLike = "averaged",
    clamp: str = "both",
    closed: bool = False,
    parameterization: Parameterization = "chord",
) -> Curve:
    """The NURBS on control points of shape (n, 2) or (n, 3), which may repeat.

    degree: 1 to 25; lowered to the highest that the points allow.
    weights: one for each point, or `{index: weight}`. 0 takes a point's influence away.
    knots: "averaged", "uniform", "parameters", or the full vector of n + degree + 1 knots.
        A closed curve takes the n + 1 knots of one period, or all n + 2 degree + 1.
    clamp: the ends that touch their control point: "both", "start", "end" or "none".
    """
    points, degree = as_points(control_points, "control_points"), as_degree(degree)
    masses = as_weights(weights, len(points))
    as_choice(clamp, "clamp", list(CLAMPS))
    if not np.ptp(points, axis=0).any():
        raise SplineError("control_points: all points are equal; at least 2 must differ.")
    if closed and clamp in ("start", "end"):
        raise SplineError(f"clamp: a closed curve has no {clamp} to clamp.")
    if closed and isinstance(knots, str) and _ends_on_first(points):
        points, masses = points[:-1], masses[:-1]
    count = len(points)
    if closed and count < 3:
        raise SplineError(f"control_points: a closed curve needs at least 3, but has {count}.")
    degree = min(degree, max(count - 1, 3) if closed else count - 1)

    if isinstance(knots, str):
        scheme = as_choice(knots, "knots", KNOT_SCHEMES)
        vector = _by_scheme(points, degree, scheme, clamp, bool(closed), parameterization)
    elif closed:
        vector = _own_periodic(as_knots(knots), degree, count)
    else:
        vector = _own_open(as_knots(knots), degree, clamp)
    listed = np.arange(count + degree * bool(closed)) % count
    curve = Curve(points[listed], degree=degree, knots=vector, weights=masses[listed])
    if not masses.all() and not np.ptp(points[masses > 0], axis=0).any():
        raise SplineError("weights: at least 2 different points need a weight above 0.")
    return curve


def bezier(control_points: ArrayLike, *, weights: ArrayLike | None = None) -> Curve:
    """The Bézier curve on [0, 1], rational if it has weights."""
    points = as_points(control_points, "control_points")
    if len(points) > MAX_DEGREE + 1:
        raise SplineError(f"control_points: a Bézier curve can have at most {MAX_DEGREE + 1}.")
    knots = np.repeat([0.0, 1.0], len(points))
    return nurbs(points, degree=len(points) - 1, weights=weights, knots=knots)


def _legs(points: Array, closed: bool) -> tuple[Array, Array]:
    """The length of each leg of the control polygon, and whether it stays on one point."""
    columns = np.vstack([points, points[: int(closed)]]).T
    distances = norm(np.diff(columns))
    repeats = repeated_steps(columns, distances, closed)
    return distances, np.zeros(len(distances), bool) if repeats is None else repeats


def _ends_on_first(points: Array) -> bool:
    """Whether the last point merely closes the list. Further repeats are meant as a corner."""
    _, repeats = _legs(points, closed=True)
    return bool(repeats[-1] and not repeats[0] and not repeats[-2])


def _by_scheme(
    points: Array, degree: int, scheme: str, clamp: str, closed: bool, spacing: Parameterization
) -> Array:
    count, exponent = len(points), exponent_of(spacing)
    if scheme == "uniform":
        if closed:
            return np.arange(-degree, count + degree + 1.0)
        return with_ends(np.arange(count - degree + 1.0), degree, *CLAMPS[clamp])
    make = _closed_knots if closed else _open_knots
    if exponent is None:
        parameters = as_given(spacing, count, closed)
        require_rising(np.diff(parameters), np.arange(1, len(parameters)) % count)
        return make(parameters, degree, scheme, clamp)
    distances, repeats = _legs(points, closed)
    distances[repeats] = 0
    knots = make(from_distances(distances, exponent), degree, scheme, clamp)
    if repeats.any() and greatest_multiplicity(knots[degree:-degree]) > 1:
        # So many repeats would pile knots up; give each the shortest real step instead.
        distances[repeats] = distances[~repeats].min()
        knots = make(from_distances(distances, exponent), degree, scheme, clamp)
    return knots


def _open_knots(parameters: Array, degree: int, scheme: str, clamp: str) -> Array:
    if scheme == "averaged" or clamp == "both":
        return with_ends(averaged_breaks(parameters, degree), degree, *CLAMPS[clamp])
    scaled = (parameters - parameters[0]) / (parameters[-1] - parameters[0])
    if clamp == "end":
        return np.append(scaled, [2.0] * (degree + 1))
    return np.append([-1.0] * (degree + 1) if clamp == "start" else range(-degree - 1, 0), scaled)


def _closed_knots(parameters: Array, degree: int, scheme: str, _clamp: str) -> Array:
    window = degree if scheme == "averaged" else 2 - degree % 2
    knots = periodic_knots(parameters[:-1], parameters[-1] - parameters[0], degree, window)
    return knots - knots[degree]


def _own_open(knots: Array, degree: int, clamp: str) -> Array:
    if clamp != "both" and len(knots) > degree:
        clamped = (knots[0] == knots[degree], knots[-1] == knots[-degree - 1])
        if clamped != CLAMPS[clamp]:
            raise SplineError(f"clamp is {clamp!r}, but the given knots are clamped otherwise.")
    return knots


def _own_periodic(knots: Array, degree: int, count: int) -> Array:
    if len(knots) not in (count + 1, count + 2 * degree + 1):
        raise SplineError(
            f"knots: a closed curve on {count} control points needs the {count + 1} knots of one "
            f"period, or all {count + 2 * degree + 1}, but there are {len(knots)}."
        )
    cycle = knots if len(knots) == count + 1 else knots[degree:-degree]
    period = cycle[-1] - cycle[0]
    full = continued(cycle[:-1], period, -degree, count + degree + 1)
    if len(knots) == len(full) and np.abs(knots - full)[1:-1].max() > _AS_PRINTED * period:
        raise SplineError("knots: on a closed curve their spacing must repeat with each period.")
    # Rounding must not part the repeats of a knot at the seam.
    for end in cycle[[0, -1]]:
        full[np.abs(full - end) <= SAME_PARAMETER * period] = end
    if greatest_multiplicity(full) > degree:
        raise SplineError(f"knots: on a closed curve none can stand more than {degree} times.")
    return full
