"""Basis functions: B-spline, in two definitions, and Bernstein.

The Cox-de Boor recurrence, for many parameters at once (Piegl and Tiller, A2.1 and A2.2).
Derivatives are differences of the functions of lower degree.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ...limits import MAX_DEGREE
from .arrays import Array
from .checks import as_finite, as_knots, as_whole


def span_of(knots: Array, degree: int, t: Array) -> Array:
    """The index of the knot that starts the span of each t; the last span includes its end."""
    last = np.searchsorted(knots, knots[-degree - 1]) - 1
    return np.clip(np.searchsorted(knots, t, side="right") - 1, degree, last)


def cox_de_boor(knots: Array, degree: int, span: Array, t: Array) -> Iterator[Array]:
    """For each degree d from 0 up, the d + 1 functions that are not zero at t: (d + 1, len(t))."""
    near = knots[span + np.arange(1 - degree, degree + 1)[:, None]]
    left, right = t - near[:degree], near[degree:] - t
    values = np.ones((1, len(t)))
    yield values
    for level in range(1, degree + 1):
        share = values / (near[degree : degree + level] - near[degree - level : degree])
        values = np.empty((level + 1, len(t)))
        np.multiply(share, right[:level], out=values[:-1])
        values[-1] = 0
        share *= left[degree - level :]
        values[1:] += share
        yield values


def local_basis(knots: Array, degree: int, span: Array, t: Array, derivative: int = 0) -> Array:
    """Functions span - degree to span, or a derivative of them: shape (degree + 1, len(t))."""
    if derivative > degree:
        return np.zeros((degree + 1, len(t)))
    for values in cox_de_boor(knots, degree - derivative, span, t):  # noqa: B007 (keeps the last)
        pass
    for level in range(degree - derivative + 1, degree + 1):
        upper = span + np.arange(1, level + 1)[:, None]
        share = level * values / (knots[upper] - knots[upper - level])
        values = np.zeros((level + 1, len(t)))
        values[:-1] -= share
        values[1:] += share
    return values


def basis(knots: ArrayLike, degree: int, t: ArrayLike, derivative: int = 0) -> Array:
    """All B-spline basis functions on `knots` at t, by Cox-de Boor: (len(t), functions).

    Each function is given over its whole support, and is zero outside it.
    """
    vector, degree = as_knots(knots), as_whole(degree, "degree", 0, MAX_DEGREE)
    derivative = as_whole(derivative, "derivative", 0)
    count = len(vector) - degree - 1
    if count < 1 or vector[0] == vector[-1]:
        raise SplineError(
            f"knots: degree {degree} needs at least {degree + 2} knots, not all equal, "
            f"but there are {len(vector)}."
        )
    at = as_finite(t, "t").ravel()
    rows = np.flatnonzero((vector[0] <= at) & (at <= vector[-1]))
    padded = np.pad(vector, degree, mode="edge")
    span = span_of(padded, degree, at[rows])
    table = np.zeros((len(at), count + 2 * degree))
    columns = span + np.arange(-degree, 1)[:, None]
    table[rows, columns] = local_basis(padded, degree, span, at[rows], derivative)
    return table[:, degree : degree + count]


def divided_difference_basis(knots: ArrayLike, t: ArrayLike) -> Array:
    """The classical B-spline on distinct knots, of degree len(knots) - 2, in the shape of t.

    Times the width of its support it is the function that `basis` gives. It is here for
    study: its sum cancels badly at high degrees.
    """
    vector = as_knots(knots)
    if len(vector) < 2 or not np.diff(vector).all():
        raise SplineError("knots: the divided difference needs at least 2 knots, all different.")
    at = as_finite(t, "t")[..., None]
    node_products = (vector[:, None] - vector + np.eye(len(vector))).prod(axis=1)
    truncated = np.where((vector > at) & (at >= vector[0]), (vector - at) ** (len(vector) - 2), 0)
    return (truncated / node_products).sum(axis=-1)


def bernstein(degree: int, t: ArrayLike, derivative: int = 0) -> Array:
    """The Bernstein polynomials of a degree at t in [0, 1]: shape (len(t), degree + 1)."""
    degree = as_whole(degree, "degree", 0, MAX_DEGREE)
    return basis(np.repeat([0.0, 1.0], degree + 1), degree, t, derivative)


def spline_rows(knots: Array, control: Array, t: Array, derivative: int = 0) -> Array:
    """A spline whose control "points" are the rows of `control`, of any shape."""
    degree = len(knots) - len(control) - 1
    span = span_of(knots, degree, t)
    basis = local_basis(knots, degree, span, t, derivative)
    return np.einsum("jn,jn...->n...", basis, control[span + np.arange(-degree, 1)[:, None]])
