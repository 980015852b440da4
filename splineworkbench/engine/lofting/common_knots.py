"""Cubic B-splines on one short knot vector, each within a tolerance of its own curve.

Merging the curves' knots would give every curve the knots of all. They are refitted together
instead. The knots are moved until all spans have the same greatest error, and their count is
the least that was found to be enough.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...errors import SplineError
from ...limits import MAX_SECTION_SPANS
from ...progress import report
from ..base.arrays import Array, norm, unit
from ..base.knots import moving_mean
from ..curve import Curve, trusted_curve
from .refitting import DEGREE, Fit, Target, refitted

_MARGIN = 0.96  # the error has at most two waves a span, whose crests the samples miss by less
_ORDER = 5  # errors fall as this power of a span's length: between the 4 of a function and 6


def on_common_knots(targets: Sequence[Target], tolerance: float) -> list[Curve]:
    """One curve for each target, from 0 to 1, with the target's ends and end directions."""
    tolerance *= _MARGIN
    fit = _fitted(targets, np.array([0.0, 1.0]), tolerance)
    if fit.errors.max() > 1:
        fit = _fitted(targets, _first_breaks(targets, tolerance), tolerance)
    while fit.errors.max() > 1:
        report("Fitting the sections", 0.5 / fit.errors.max() ** (1 / _ORDER))
        spans = len(fit.errors)
        wanted = int(np.ceil(_needs(fit).sum()))
        fit = _fitted(
            targets, _equidistributed(fit, max(wanted, spans + 1 + spans // 16)), tolerance
        )
    fit = _without_spare_knots(targets, fit, tolerance)
    best, failures = fit, 0
    while len(best.errors) > 1 and failures < 3:
        report("Fitting the sections", 0.7 + 0.1 * failures)
        spans = len(best.errors)
        fit = _fitted(targets, _equidistributed(fit, spans - 1 - spans // 16), tolerance)
        best, failures = (fit, 0) if fit.errors.max() <= 1 else (best, failures + 1)
    return [trusted_curve(DEGREE, best.knots, control) for control in best.control]


def _without_spare_knots(targets: Sequence[Target], fit: Fit, tolerance: float) -> Fit:
    """Knot removal. While one hard place gathers its knots, the rest get more than they need."""
    while True:
        needs, spare = fit.errors ** (1 / _ORDER), [-1]
        for knot in range(1, len(needs)):
            near_hard_place = fit.errors[max(knot - 3, 0) : knot + 3].max() > 0.5
            if needs[knot - 1] + needs[knot] < 1.4 and knot > spare[-1] + 2 and not near_hard_place:
                spare.append(knot)
        if len(spare) == 1:
            return fit
        fewer = _fitted(targets, np.delete(fit.breaks, spare[1:]), tolerance)
        if fewer.errors.max() > 1:
            return fit
        fit = fewer


def _first_breaks(targets: Sequence[Target], tolerance: float) -> Array:
    """A cubic span that turns by the angle a on a radius r errs by about r a**4 / 40."""
    tables = []
    for section, common, own in targets:
        chords = np.diff(section.points)
        turns = norm(np.diff(unit(chords)))
        spans = turns**0.75 * (moving_mean(norm(chords), 2) / (40 * tolerance)) ** 0.25
        tables.append(
            (np.interp(moving_mean(section.shares, 2), own, common), np.append(0, spans.cumsum()))
        )
    places = np.unique(np.concatenate([[0, 1], *(table[0] for table in tables)]))
    total = 2 * places + np.mean([np.interp(places, *table) for table in tables], axis=0)
    return np.interp(np.linspace(0, total[-1], int(total[-1]) + 1), total, places)


def _needs(fit: Fit) -> Array:
    """How many spans each span should become. The estimate is rough, so it is kept near 1."""
    return np.clip(fit.errors ** (1 / _ORDER), 0.6, 2.5)


def _equidistributed(fit: Fit, spans: int) -> Array:
    """Breaks at which the errors of `fit` would be equal."""
    total = np.append(0, np.cumsum(_needs(fit)))
    return np.interp(np.linspace(0, total[-1], spans + 1), total, fit.breaks)


def _fitted(targets: Sequence[Target], breaks: Array, tolerance: float) -> Fit:
    if len(breaks) > MAX_SECTION_SPANS or np.diff(breaks).min() < 1e-14:
        raise SplineError("tolerance: too fine for sections with so much detail; raise it.")
    return refitted(targets, breaks, tolerance)
