"""Where curves meet each other, themselves, or a plane.

For curves, the method is in `measuring.contacts` and `measuring.intersection`. For a plane, the
height above it has the sign of a polynomial on each span. Its roots are the crossings, and a
touch is at a root of its derivative or at an end of the span.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ...findings import Finding, collecting
from ..base import polynomials
from ..base.arrays import Array, in_space, written
from ..base.boxes import overlapping
from ..base.checks import as_finite
from ..curve import Curve, spans_of
from ..measuring import intersection
from ..placing import of_one_dimension

_MOST_FINDINGS = 3  # more would only hide the other kinds of warning
# Each span of a coil with hundreds of close turns is near as many others. So that a warning never
# holds up a recompute, the search ends there; an outline needs less than one pair for each span.
_PAIRS_PER_SPAN, _PAIRS_ANYWAY = 16, 200_000


def intersections(first: Curve, second: Curve | None = None) -> Array:
    """The parameters at which two curves meet: shape (n, 2), a column for each, sorted.

    Curves meet where they come within about a billionth of the smaller one's size. A crossing
    and a touch are one row each, and an overlap is two: its ends. A curve with two coordinates
    lies in the XY plane.

    Without `second`: where the curve crosses or touches itself, the lesser parameter first.
    Its seam, its joints and its cusps do not count. Where it turns back along itself, one end
    of that overlap is the turning point, with the same parameter twice.

    >>> len(intersections(circle((0, 0), 5), circle((8, 0), 5)))
    2
    """
    for name, curve in (("first", first), ("second", first if second is None else second)):
        if not isinstance(curve, Curve):
            raise SplineError(f"{name} must be a Curve, but is a {type(curve).__name__}.")
    if second is None:
        return intersection.of_one(spans_of(first), first.closed)
    first, second = of_one_dimension([first, second])
    return intersection.of_two(spans_of(first), spans_of(second), (first.closed, second.closed))


def crosses_itself(curve: Curve) -> bool:
    return len(intersections(curve)) > 0


def self_crossings(curve: Curve) -> list[Finding]:
    """The first few places where the curve crosses or touches itself."""
    most_pairs = _PAIRS_ANYWAY + _PAIRS_PER_SPAN * len(spans_of(curve))
    with collecting() as given_up:
        found = intersection.of_one(spans_of(curve), curve.closed, _MOST_FINDINGS, most_pairs)
    if len(found) == 0:
        return given_up
    findings: dict[str, Finding] = {}
    found = found[: 4 * _MOST_FINDINGS]  # three branches in one place are three pairs
    crossings = intersection.is_crossing(spans_of(curve), found)
    for place, crosses in zip(curve(found[:, 0]), crossings, strict=True):
        message = (
            f"The curve {'crosses' if crosses else 'touches'} itself at {written(place)}. "
            "Check the order of the points, or move, add or sharpen a point near there."
        )
        findings.setdefault(written(place), Finding(message, place))
    return list(findings.values())[:_MOST_FINDINGS]


def mutual_crossings(curves: Sequence[Curve]) -> list[Finding]:
    """The first few places at which one of several contours meets another."""
    hulls = [in_space(curve.control_points) for curve in curves]
    low, high = (np.reshape([end(h, 0) for h in hulls], (-1, 3)).T for end in (np.min, np.max))
    findings: list[Finding] = []
    for rows, columns in overlapping((low, high)) if len(curves) > 1 else ():
        for one, other in zip(rows[rows != columns], columns[rows != columns], strict=True):
            for t, _ in intersections(curves[one], curves[other])[:1]:
                place = curves[one](t)
                message = f"Two contours meet at {written(place)}, so they make no sound profile."
                findings.append(
                    Finding(f"{message} Move them apart, or trim and join them.", place)
                )
            if len(findings) == _MOST_FINDINGS:
                return findings
    return findings


def plane_crossings(curve: Curve, origin: ArrayLike, normal: ArrayLike) -> Array:
    """The sorted parameters at which a curve crosses or touches a plane, or ends in it.

    A stretch that lies in the plane is given by its two ends, and a seam as the curve's start.
    """
    spans, point, direction = spans_of(curve), _vector(origin, "origin"), _vector(normal, "normal")
    if not direction.any():
        raise SplineError("normal must not be zero: it gives the direction of the plane.")
    direction = direction / np.abs(direction).max()
    direction /= np.linalg.norm(direction)
    level, across = point @ direction, direction[: curve.dimension]
    tolerance = intersection.coincidence(spans) + 4 * np.spacing(np.abs(point * direction).sum())

    control = spans.bezier()
    weights = control[:, -1] if spans.rational else 1
    heights = across @ control[:, : curve.dimension] + (spans.origin @ across - level) * weights
    in_plane = (np.abs(heights) <= tolerance * weights + spans.noise).all(axis=0)
    if in_plane.all():
        raise SplineError(
            "The curve lies in the plane, so they meet in no single point. "
            "Choose a plane that cuts across it."
        )
    above, below = ((side * heights > tolerance * weights).all(axis=0) for side in (1, -1))
    near = np.flatnonzero(~(above | below | in_plane))
    places = [spans.breaks]
    for polynomial in (polynomials.derivative(heights[:, near]), heights[:, near]):
        column, x = polynomials.sign_changes(polynomial)
        places.append(spans.parameter(near[column], 2 * x - 1))
    # From each of these places to the next the height is monotonic, or stays off the plane.
    t = np.clip(np.concatenate(places), *curve.domain)
    kind = np.repeat(np.arange(3), [len(part) for part in places])
    order = np.argsort(t, kind="stable")
    if curve.closed:
        t[len(spans)] = t[0]
    gap = np.abs(across @ spans.evaluate(t) - level)
    meets = (gap <= tolerance) | (kind == 2)
    # A root of several folds is placed better by the derivative, or by a knot, than by itself.
    rank = np.where(gap <= spans.noise, kind - 3, gap)
    beside = np.zeros(len(t), bool)
    beside[: len(spans)] = in_plane
    beside[1 : len(spans) + 1] |= in_plane

    found = []
    for run in _runs(order, meets, curve.closed):
        stretch = run[beside[run]]
        found += list(stretch[[0, -1]]) if len(stretch) else [run[rank[run].argmin()]]
    return np.unique(t[found])


def _runs(order: Array, meets: Array, closed: bool) -> list[Array]:
    """The runs of consecutive places that meet the plane; on a closed curve, over its seam."""
    edges = np.flatnonzero(np.diff(meets[order], prepend=False, append=False))
    runs = np.split(order, edges)[1::2]
    if closed and len(runs) > 1 and meets[order[0]]:
        runs[0] = np.append(runs.pop(), runs[0])
    return runs


def _vector(value: ArrayLike, name: str) -> Array:
    vector = as_finite(value, name)
    if vector.shape not in ((2,), (3,)):
        raise SplineError(f"{name} must have 2 or 3 coordinates, but has shape {vector.shape}.")
    return in_space(vector)
