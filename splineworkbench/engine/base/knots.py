"""Knot vectors, open and periodic.

Knots are averages of parameters, so that each span has data and interpolation is well posed
(Piegl and Tiller, equation 9.8).
"""

from __future__ import annotations

import numpy as np

from ...errors import SplineError
from .arrays import Array


def moving_mean(values: Array, window: int) -> Array:
    """Summed in a fixed order, so that rounding cannot make the result decrease."""
    count = max(len(values) - window + 1, 0)
    total = values[:count].copy()
    for offset in range(1, window):
        total += values[offset : offset + count]
    return total / window


def averaged_breaks(parameters: Array, degree: int) -> Array:
    """The knots across the domain: both ends, and means of `degree` parameters between them."""
    return np.concatenate([parameters[:1], moving_mean(parameters[1:-1], degree), parameters[-1:]])


def with_ends(breaks: Array, degree: int, start: bool = True, end: bool = True) -> Array:
    """Adds the outer knots: repeats at a clamped end, the same spacing at a free one."""
    outwards = np.arange(1, degree + 1)
    before = breaks[0] - outwards[::-1] * (0 if start else breaks[1] - breaks[0])
    after = breaks[-1] + outwards * (0 if end else breaks[-1] - breaks[-2])
    return np.concatenate([before, breaks, after])


def continued(cycle: Array, period: float, first: int, stop: int) -> Array:
    """Items `first` to `stop` of the endless sequence that grows by `period` with each cycle."""
    turns, place = np.divmod(np.arange(first, stop), len(cycle))
    return cycle[place] + turns * period


def periodic_knots(cycle: Array, period: float, degree: int, window: int) -> Array:
    """Knots that centre one basis function on each parameter: means of `window` of them.

    `window` and `degree` must be both odd or both even.
    """
    lead = (degree + window) // 2
    means = moving_mean(continued(cycle, period, -lead, len(cycle) - lead + window - 1), window)
    return continued(means, period, 0, len(cycle) + 2 * degree + 1)


def greatest_multiplicity(knots: Array) -> int:
    return int(np.unique(knots, return_counts=True)[1].max(initial=0))


def require_knots_to_fit(knots: Array, degree: int, count: int) -> None:
    """Refuses knots on which `count` control points make no curve, or a broken one."""
    if len(knots) != count + degree + 1:
        raise SplineError(
            f"knots: {count} control points of degree {degree} need {count + degree + 1} knots, "
            f"but there are {len(knots)}."
        )
    start, stop = knots[degree], knots[count]
    if start == stop:
        raise SplineError(f"knots: the curve is empty, as knots {degree} to {count} are equal.")
    repeated = knots[degree:][knots[degree:] == knots[:-degree]]
    for knot in repeated[(start < repeated) & (repeated < stop)]:
        raise SplineError(
            f"knots: {knot:g} is repeated more than {degree} times, which would break the curve."
        )


def subdivided(knots: Array, parts: int) -> Array:
    """The distinct knots, and what cuts each span into equal parts."""
    breaks = np.unique(knots)
    places = np.arange((len(breaks) - 1) * parts + 1) / parts
    return np.interp(places, np.arange(len(breaks)), breaks)
