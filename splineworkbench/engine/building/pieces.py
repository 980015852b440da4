"""Curves that meet end to start as one curve, and the changes of degree that go with it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from scipy.sparse.linalg import splu

from ...tolerances import SAME_WEIGHT
from ..base.arrays import Array, norm, ratio
from ..base.elevation import elevated_knots, elevation_matrix, lowered_knots
from ..curve import Curve, trusted_curve

_Result = TypeVar("_Result")

_WEIGHT_DRIFT = 1e3  # each piece scales the weights of the next; thousands would overflow


def joined(pieces: Sequence[Curve]) -> Curve:
    """Clamped curves of any degrees that meet end to start, as one.

    The parameter runs on from the first piece's, and each joint is a knot of full multiplicity.
    """
    if len(pieces) == 1:
        return pieces[0]
    degree = max(piece.degree for piece in pieces)
    pieces = elevated(pieces, degree)
    first = pieces[0]
    knots, points, weights = [first.knots[:1]], [first.control_points[:1]], [first.weights[:1]]
    reached = first.knots[0]
    for piece in pieces:
        drift = weights[-1][-1] / first.weights[0] * piece.weights[-1] / piece.weights[0]
        if piece.rational and not 1 / _WEIGHT_DRIFT < drift < _WEIGHT_DRIFT:
            piece = _with_equal_end_weights(piece)
        shift = reached - piece.knots[0]
        knots += [np.full(degree, reached), piece.knots[degree + 1 : -degree - 1] + shift]
        points.append(piece.control_points[1:])
        weights.append(piece.weights[1:] / piece.weights[0] * weights[-1][-1])
        reached = piece.knots[-1] + shift
    knots.append(np.full(degree + 1, reached))
    return trusted_curve(degree, np.concatenate(knots), np.vstack(points), np.concatenate(weights))


def _with_equal_end_weights(curve: Curve) -> Curve:
    """The same shape and domain, by a Möbius change of parameter (Lee and Lucian 1991)."""
    degree, (start, stop) = curve.degree, curve.domain
    share = (curve.knots - start) / (stop - start)
    factor = (curve.weights[-1] / curve.weights[0]) ** (1 / degree)
    divisor = 1 - share + factor * share
    products = np.lib.stride_tricks.sliding_window_view(divisor[1:-1], degree).prod(axis=1)
    knots = start + (stop - start) * (factor * share / divisor)
    return trusted_curve(degree, knots, curve.control_points, curve.weights / products)


def on_domain(curve: Curve, start: float, stop: float) -> Curve:
    """The same clamped curve with its parameter running from `start` to `stop`."""
    share = (curve.knots - curve.knots[0]) / (curve.knots[-1] - curve.knots[0])
    knots = np.where(share == 1, stop, start + (stop - start) * share)
    return trusted_curve(curve.degree, knots, curve.control_points, curve.weights)


def polyline(points: Array) -> Curve:
    """Of points (n, dimension). Its parameter counts them."""
    return trusted_curve(1, np.arange(-1.0, len(points) + 1).clip(0, len(points) - 1), points)


def joined_by_length(pieces: Sequence[Curve], closed: bool) -> Curve:
    """As `joined`, at a speed near 1 throughout. If `closed`, it ends exactly where it starts."""
    lengths = np.array([norm(np.diff(piece.control_points.T)).sum() for piece in pieces])
    # A piece far shorter than the rest must not vanish in the rounding of the knots.
    lengths = np.maximum(lengths, 1e-9 * lengths.sum())
    curve = joined([on_domain(piece, 0, size) for piece, size in zip(pieces, lengths, strict=True)])
    if not closed:
        return curve
    points = np.vstack([curve.control_points[:-1], curve.control_points[:1]])
    return trusted_curve(curve.degree, curve.knots, points, curve.weights)


def in_batches(
    curves: Sequence[Curve], treat: Callable[[list[Curve]], Sequence[_Result]]
) -> list[_Result]:
    """A result for each curve, from one call of `treat` for all of one degree and dimension."""
    batches = defaultdict(list)
    for index, curve in enumerate(curves):
        batches[curve.degree, curve.dimension].append(index)
    results: dict[int, _Result] = {}
    for indices in batches.values():
        results.update(zip(indices, treat([curves[index] for index in indices]), strict=True))
    return [results[index] for index in range(len(curves))]


def elevated(curves: Sequence[Curve], degree: int) -> list[Curve]:
    """The same clamped curves, of at least that degree."""

    def treat(batch: list[Curve]) -> list[Curve]:
        if batch[0].degree >= degree:
            return batch
        knots, rows = [curve.knots for curve in batch], homogeneous_rows(batch)
        for reached in range(batch[0].degree, degree):
            rows = elevation_matrix(reached, knots) @ rows
            knots = [elevated_knots(vector) for vector in knots]
        return _from_rows(batch, degree, knots, rows)

    return in_batches(curves, treat)


def lowered(curves: Sequence[Curve], tolerance: float) -> list[Curve]:
    """Each clamped curve at the lowest degree from which it is elevated, within the tolerance."""

    def treat(batch: list[Curve]) -> list[Curve]:
        degree, results = batch[0].degree - 1, list(batch)
        fewer = {index: lowered_knots(curve.knots) for index, curve in enumerate(batch)}
        knots = {index: vector for index, vector in fewer.items() if vector is not None}
        if not knots or degree == 0:
            return batch
        chosen, vectors = [batch[index] for index in knots], list(knots.values())
        matrix, rows = elevation_matrix(degree, vectors), homogeneous_rows(chosen)
        lower = splu((matrix.T @ matrix).tocsc()).solve(matrix.T @ rows)
        exact = _residuals(chosen, rows, matrix @ lower) <= tolerance
        found = {
            index: curve
            for index, curve, same in zip(
                knots, _from_rows(chosen, degree, vectors, lower), exact, strict=True
            )
            if same and curve.weights.min() > 0
        }
        for index, curve in zip(found, lowered(list(found.values()), tolerance), strict=True):
            results[index] = curve
        return results

    return in_batches(curves, treat)


def _residuals(curves: list[Curve], rows: Array, others: Array) -> Array:
    """For each curve, about how far it would move if it had the other rows."""
    counts = np.array([len(curve.weights) for curve in curves])
    starts, change = np.cumsum(counts) - counts, (others - rows).T
    size = np.maximum.reduceat(norm(ratio(rows[:, :-1].T, rows[:, -1])), starts).repeat(counts)
    moved = (norm(change[:-1]) + size * np.abs(change[-1])) / np.maximum(rows[:, -1], 1e-30)
    return np.maximum.reduceat(moved, starts)


def homogeneous_rows(curves: Sequence[Curve]) -> Array:
    """Weighted points and weights, laid end to end. Each curve is measured from its own start."""
    points = np.concatenate([curve.control_points - curve.control_points[0] for curve in curves])
    weights = np.concatenate([curve.weights for curve in curves])[:, None]
    return np.hstack([points * weights, weights])


def _from_rows(curves: list[Curve], degree: int, knots: list[Array], rows: Array) -> list[Curve]:
    """Undoes `homogeneous_rows`. The ends stay exactly where those of `curves` are."""
    counts = np.array([len(vector) - degree - 1 for vector in knots])
    starts, weights = np.cumsum(counts) - counts, rows[:, -1].copy()
    variation = np.maximum.reduceat(weights, starts) - np.minimum.reduceat(weights, starts)
    rational = variation > SAME_WEIGHT * weights[starts]
    points = ratio(rows[:, :-1], weights[:, None])
    results = []
    for curve, vector, start, count, weighted in zip(
        curves, knots, starts, counts, rational, strict=True
    ):
        own = points[start : start + count] + curve.control_points[0]
        own[0], own[-1] = curve.control_points[0], curve.control_points[-1]
        results.append(
            trusted_curve(degree, vector, own, weights[start : start + count] if weighted else None)
        )
    return results
