"""Cubic B-splines on given knots, each near its own curve and in step with the others.

Each fit is least squares on the distance along the normal, with parameter correction. Sliding
along the curves costs little if all slide together, which saves control points. Sliding apart
costs what it would pinch the surface between them. Lawson's reweighting lowers the greatest
error.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from ..base.arrays import Array, dot, norm, ratio, unit
from ..base.bases import local_basis
from ..base.knots import moving_mean, with_ends
from ..base.spans import Spans
from ..measuring.projection import corrected_parameters
from .sections import Section

DEGREE = 3
_NODES = (np.arange(12) + 0.5) / 12  # the samples of each span
_HOPELESS = 30  # tolerances: more steps will not bring such a fit within one
_CLOSE = 10  # tolerances, over the steps taken: a fit that fails by less gets further steps
# These four gave airfoils the fewest control points; near them the count hardly changes.
_SLIDE = 0.7  # spans that the samples may slide together for the price of one tolerance
_PACE = 0.4  # a span's parameter interval is this power of its length; 0.5 is centripetal
_STEPS = 8  # of parameter correction
_EVENING = 0.5  # the power of a span's mean weight that is divided out


class Target(NamedTuple):
    """A smooth curve, and how its length is to be spread over the common parameter."""

    section: Section
    common: Array  # rising from 0 to 1, the same for all targets
    own: Array  # the shares of its length that go with those


class Fit(NamedTuple):
    breaks: Array  # as common shares
    knots: Array
    control: Array  # (targets, control points, dimension)
    errors: Array  # the greatest of each span, in tolerances


class _Samples:
    """The same places on all the fits."""

    def __init__(self, breaks: Array) -> None:
        ends = np.append(0, np.cumsum(np.diff(breaks) ** _PACE))
        ends /= ends[-1]
        span = np.arange(len(ends) - 1).repeat(len(_NODES))
        self.knots = with_ends(ends, DEGREE)
        self.t = (ends[:-1, None] + np.diff(ends)[:, None] * _NODES).ravel()
        self.basis = local_basis(self.knots, DEGREE, span + DEGREE, self.t)
        self.columns = span + np.arange(DEGREE + 1)[:, None]
        self.width = np.diff(breaks)[span]
        # A rising spline on the same knots, so that a line is met with no sliding at all.
        greville = moving_mean(with_ends(breaks, DEGREE)[1:-1], DEGREE)
        self.common = dot(self.basis, greville[self.columns])

    def points(self, control: Array) -> Array:
        return np.einsum("jn,jnc->cn", self.basis, control[self.columns])


def refitted(targets: Sequence[Target], breaks: Array, tolerance: float) -> Fit:
    """The best fits that a few steps find, on knots that fall near the common shares `breaks`."""
    samples = _Samples(breaks)
    fitters = [_Fitter(target, samples, tolerance) for target in targets]
    least = np.inf
    best: list[_Result] = []
    for step in range(3 * _STEPS):
        together = np.mean([fitter.common() for fitter in fitters], axis=0)
        results = [each.step(together if len(targets) > 1 else None, step > 2) for each in fitters]
        worst = max(result.errors.max() for result in results)
        if worst < least or not best:
            least, best = worst, results
        close = 1 < least < 1 + _CLOSE / (1 + step)  # then a few more steps may save a knot
        if least < 0.5 or (step and least > _HOPELESS) or (step + 1 >= _STEPS and not close):
            break
    errors = [result.errors.reshape(-1, len(_NODES)).max(axis=1) for result in best]
    if least <= 1:
        errors += map(_Fitter.errors_back, fitters, best)
    control = np.array([result.control for result in best])
    return Fit(breaks, samples.knots, control, np.max(errors, axis=0))


class _Result(NamedTuple):
    control: Array
    t: Array  # of each sample's foot point on the target
    errors: Array  # of each sample, in tolerances


class _Fitter:
    def __init__(self, target: Target, samples: _Samples, tolerance: float) -> None:
        self._target, self._samples, self._tolerance = target, samples, tolerance
        self._section = section = target.section
        self._start = self._own(samples.common)
        self._move_to(section.parameter_at(self._start))
        self._directions = section.curve.tangent(section.curve.domain)
        # Weights are squares, as they go with squared distances. The floor keeps them solvable.
        self._sliding = np.clip(tolerance / (_SLIDE * samples.width * section.length), 1e-5, 1) ** 2
        self._weights = np.ones(len(samples.t))
        self._errors = 10 * self._weights  # a guess, until there is a fit to measure

    def _own(self, common: Array) -> Array:
        return np.interp(common, self._target.common, self._target.own)

    def common(self) -> Array:
        """Where the foot points are now, as common shares."""
        return np.interp(self._shares, self._target.own, self._target.common)

    def _move_to(self, t: Array) -> None:
        spans = self._section.spans
        self._foot_points, velocity = spans.derivatives(*spans.locate(t), 0, 1)
        self._tangents, self._shares = unit(velocity), self._section.share_at(t)

    def step(self, together: Array | None, minimax: bool) -> _Result:
        section, tolerance = self._section, self._tolerance
        if minimax:
            # Mostly within each span, or the errors would no longer show where knots are lacking.
            weights = self._weights * (self._errors + 0.3 * self._errors.mean() + 1e-9)
            weights = weights.reshape(-1, len(_NODES))
            weights /= weights.mean(axis=1, keepdims=True) ** _EVENING
            self._weights = weights.ravel() / weights.mean()
        bend = ratio(*(norm(np.gradient(a, axis=1)) for a in (self._tangents, self._foot_points)))
        # A step along a bend leaves the curve, which the tangent cannot tell: so it is damped.
        along = self._sliding + bend * tolerance * self._errors.max() / 2
        pull = self._sliding * (self._start - self._shares)
        if together is not None:
            # A chord s long sags by bend * s**2 / 8. A sag of four tolerances is priced as one.
            tie = bend * tolerance / 32
            along, pull = along + tie, pull + tie * (self._own(together) - self._shares)
        wanted = self._foot_points + self._tangents * (section.length * pull / along)
        control = self._solved(wanted, np.minimum(along, 1))

        points = self._samples.points(control)
        slid = dot(points - self._foot_points, self._tangents) / section.length
        t = corrected_parameters(section.spans, section.parameter_at(self._shares + slid), points)
        self._move_to(t)
        self._errors = errors = norm(points - self._foot_points) / tolerance
        # A curve that runs backwards, however near its target, would fold the surface.
        errors[1:] += 2 * (np.diff(t) <= 0)
        errors[[0, -1]] += 2 * (dot(np.diff(control, axis=0)[[0, -1]].T, self._directions.T) <= 0)
        return _Result(control, t, errors)

    def errors_back(self, result: _Result) -> Array:
        """Of each span: from the target to the fit, between the samples and at its own details."""
        section, samples = self._section, self._samples
        spans = Spans(DEGREE, samples.knots, result.control, None)
        on_target = np.r_[section.parameters[0], result.t, section.parameters[-1]]
        probes = np.append(moving_mean(on_target, 2), section.parameters)
        points = section.spans.evaluate(probes)
        guess = np.interp(probes, on_target, np.r_[0, samples.t, 1])
        span, u = spans.locate(corrected_parameters(spans, guess, points))
        errors = np.zeros(len(spans))
        np.maximum.at(errors, span, norm(points - spans.points(span, u)))
        return errors / self._tolerance

    def _solved(self, wanted: Array, along: Array) -> Array:
        """The control points nearest to `wanted`, where a miss along the tangent counts `along`."""
        samples, directions, tangents = self._samples, self._directions, self._tangents.T
        dimension, spans = len(wanted), len(along) // len(_NODES)
        # Control points are `fixed` plus `free` times the unknowns: the two at each end are held.
        fixed = np.tile(self._section.points[:, 0], (spans + DEGREE, 1))
        fixed[-2:] = self._section.points[:, -1]
        free = np.tile(np.eye(dimension), (spans + DEGREE, 1, 1))
        free[[0, -1]], free[[1, -2]] = 0, directions[:, None] * directions[..., None]

        eased = (1 - np.sqrt(along))[:, None, None] * tangents[:, None] * tangents[..., None]
        metric = np.sqrt(self._weights)[:, None, None] * (np.eye(dimension) - eased)
        residual = metric @ (wanted - samples.points(fixed)).T[..., None]
        size = (DEGREE + 1) * dimension
        by_unknown = np.einsum("jn,jnab->najb", samples.basis, free[samples.columns])
        jacobian = (metric @ by_unknown.reshape(-1, dimension, size)).reshape(spans, -1, size)
        blocks = jacobian.swapaxes(1, 2) @ jacobian
        loads = jacobian.swapaxes(1, 2) @ residual.reshape(spans, -1, 1)

        count, first = fixed.size, np.arange(spans)[:, None] * dimension
        row, column = np.nonzero(np.tri(size))
        places = first + (row - column) * count + column
        band = np.bincount(places.ravel(), blocks[:, row, column].ravel(), size * count)
        diagonals: Array = band.reshape(size, -1, dimension)
        for below in range(dimension):  # what is held gets the equation "unknown = 0"
            held = (np.eye(dimension) - free).diagonal(-below, 1, 2)
            diagonals[below, :, : dimension - below] += held
        right = np.bincount((first + np.arange(size)).ravel(), loads.ravel(), count)
        unknowns = solveh_banded(diagonals.reshape(size, -1), right, lower=True, check_finite=False)
        return fixed + (free @ unknowns.reshape(-1, dimension, 1))[..., 0]
