"""The smoothest curve within a tolerance of measured points.

It is the quintic with the least integral of its third derivative squared: a smoothing spline.
Each point pulls on it with a weight, and so do points of the guide in the gaps (guide.py). The
weights are adjusted until only those at their allowance pull, which makes them the Lagrange
multipliers of the bounds.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from ...findings import warn
from ...progress import report
from ..base.arrays import Array, written
from ..base.bases import local_basis
from ..building.builders import builder
from ..curve import Curve, distinct_count
from .gauss_newton import Approximation, measured
from .interpolant import WORTHWHILE, interpolant
from .least_squares import BandedSystem, SplineSpace, solve_with_ends
from .runs import run_by_run
from .samples import Run, empty_parts, greatest_in_each, least_squares_fit, merged

_DEGREE = 5  # the lowest whose third derivative is smooth enough to be minimized
_PARTS = 6  # samples to a span at least: one for each control point that acts on it
_FIRST_SPANS = 8  # enough for a loop, and for a simple shape to relax in
_AFFORDABLE = 400  # control points: up to here even few points are worth fairing
_ROUNDS = 150  # a weight can then fall from its ceiling to its floor, at 0.7 a round
# Weights, as multiples of the one that balances a span's stiffness: a wider range would leave
# the normal equations no digits.
_FLOOR, _CEILING = 1e-7, 1e12
_AIM = 0.97  # of the allowance, as the residuals hover about their aim
_SLIDE = 2  # allowances: enough to shed the noise along the curve; more lets it loop at a bend


def fair_between(
    points: ArrayLike,
    *,
    tolerance: float,
    corners: Iterable[int] = (),
    start_direction: ArrayLike | None = None,
    end_direction: ArrayLike | None = None,
    straight: Iterable[int] = (),
) -> Curve:
    """As `fair` for an open curve, whose end tangents equal the directions of travel given."""
    directions = start_direction, end_direction
    return run_by_run(_fair_run, _DEGREE, points, tolerance, False, corners, straight, directions)


@builder("near", of_half=fair_between)
def fair(
    points: ArrayLike,
    *,
    tolerance: float,
    closed: bool = False,
    corners: Iterable[int] = (),
    straight: Iterable[int] = (),
) -> Curve:
    """The smoothest curve that passes within `tolerance` of every point, in order.

    It meets open ends and corners exactly, and between the points it stays near the shape that
    they suggest.

    straight: indices of the points from which the stretch to the next is a true line.
        Its neighbours meet it tangentially, unless at a corner.
    """
    return run_by_run(_fair_run, _DEGREE, points, tolerance, closed, corners, straight)


def _fair_run(run: Run) -> Curve:
    if run.count == 2 and all(direction is None for direction in run.directions):
        return interpolant(run, _DEGREE)
    space = SplineSpace(_DEGREE, np.linspace(0, run.length, _FIRST_SPANS + 1), run.loop)
    through, near = None, _nearest(run, space)
    while near.worst > 1:
        report("Fairing", 0)
        far = greatest_in_each(near.at.span, near.residuals, space.spans) > 1
        # The neighbours are halved too, which keeps the spans graded.
        far = np.convolve(np.pad(far, 1, "wrap" if run.loop else "edge"), [1, 1, 1], "valid") > 0
        space = space.halved(far)
        if space.size > max(WORTHWHILE * run.count, _AFFORDABLE):
            through = through or interpolant(run, _DEGREE)
            if space.size > WORTHWHILE * min(distinct_count(through), 2 * run.count):
                return _unfaired(run, through, "leaves no room to fair the curve")
        near = _nearest(run, space)
    # Twice the knots that the tolerance needs, where there are points to shape them.
    crowded = np.bincount(space.span_of(run.guide.parameters), minlength=space.spans) > 1
    finer = space.halved(crowded)
    worthwhile = finer.size <= max(run.count / 2, _AFFORDABLE)
    for start in (_nearest(run, finer), near) if worthwhile else (near,):
        control = _Batten(run, start).relaxed()
        if control is not None:
            return start.space.curve(control)
    return _unfaired(run, space.curve(near.control), "was kept only by a plain fit, not a fair one")


def _unfaired(run: Run, curve: Curve, cause: str) -> Curve:
    start = f"From {written(run.origin)} on, the tolerance of {run.tolerance:g} mm"
    warn(f"{start} {cause}. Try a larger tolerance.", run.origin)
    return curve


def _nearest(run: Run, space: SplineSpace) -> Approximation:
    """Plain least squares."""
    given = run.given()
    samples = merged(given, run.between(empty_parts(space, given.s, _PARTS)))[0]
    control = least_squares_fit(run, space, samples, samples.s, space.greville())
    return measured(space, control, samples, samples.s)


class _Batten:
    """A spline that resists changes of its bend."""

    def __init__(self, run: Run, start: Approximation) -> None:
        self._run, self._start, space = run, start, start.space
        self._system = BandedSystem(space.columns(), space.size, space.loop)
        nodes, shares = legendre.leggauss(3)  # exact, as the third derivative is a quadratic
        span = np.arange(space.spans).repeat(3)
        t = space.grid(span + np.tile(nodes + 1, space.spans) / 2)
        jerk = local_basis(space.knots, _DEGREE, span + _DEGREE, t, 3)
        present = (start.control[:, space.columns()[span].T] * jerk).sum(axis=1)
        rows = np.vstack([jerk, -present]) * np.sqrt(np.outer(space.widths / 2, shares).ravel())
        self._stiffness = self._system.assemble(span, rows.T[:, None])
        # The weight at which the samples of a span just match its stiffness.
        span = start.at.span
        self._balance = space.widths[span] ** -5.0 / np.bincount(span)[span]

    def _pulled(self, weights: Array, t: Array) -> Approximation:
        start, space, samples = self._start, self._start.space, self._start.samples
        slide = _SLIDE * samples.allowances
        t = np.clip(t, samples.s - slide, samples.s + slide)
        at = space.evaluate(start.control, t)
        rows = np.vstack([at.bases()[-1], samples.points - at.points]) * np.sqrt(weights)
        band, right = self._system.assemble(at.span, rows.T[:, None])
        equations = band + self._stiffness[0], right + self._stiffness[1]
        control = solve_with_ends(
            space, self._system, equations, start.control, self._run.directions
        )
        return measured(space, control, samples, t)

    def relaxed(self) -> Array | None:
        """Control points within the allowances, or None if there are none."""
        floor, ceiling = _FLOOR * self._balance, _CEILING * self._balance
        # Equal weights first: the least that hold the curve, found by halving their logarithm.
        equal = (self._run.tolerance / self._start.samples.allowances) ** 2
        low, high = np.log([floor.min(), ceiling.max()])
        t, best = self._start.samples.s, None
        while high - low > 0.1:
            report("Fairing", 0)
            middle = (low + high) / 2
            now = self._pulled(np.clip(np.exp(middle) * equal, floor, ceiling), t)
            if now.worst <= 1:
                high, t, best = middle, now.t, now.control
            else:
                low = middle
        # Then each sample's own: it eases off inside its allowance and pulls harder outside.
        weights = np.clip(np.exp(high) * equal, floor, ceiling)
        for done in range(2 * _ROUNDS):
            report("Fairing", min(done / _ROUNDS, 1))
            now = self._pulled(weights, t)
            t, finishing = now.t, done >= _ROUNDS
            if now.worst <= 1:
                best = now.control
                if finishing:
                    break
            change = np.clip(now.residuals / _AIM, 1 if finishing else 0.7, 2) ** (1 + finishing)
            weights = np.clip(weights * change, floor, ceiling)
        return best
