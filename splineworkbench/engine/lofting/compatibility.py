"""Sections with one degree, one knot vector, one sense, and matching starts and corners.

The sections are matched, and cut wherever one of them has a joint. Each set of corresponding
smooth pieces is then refitted on knots of its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...errors import SplineError
from ...findings import Finding
from ..airfoils.sides import Sides, paired
from ..base.arrays import Array, norm, written
from ..base.checks import as_tolerance
from ..base.retries import FINER, first_within
from ..building.pieces import joined, on_domain
from ..curve import Curve, trusted_curve
from ..operations.crossings import crosses_itself, intersections
from ..placing import of_one_dimension
from .common_knots import on_common_knots
from .correspondence import matched
from .refitting import DEGREE, Target
from .sections import SAME_PLACE, Section, SectionError, require_closed_as


class Stretch(NamedTuple):
    """Corresponding smooth pieces of all sections, on the same knots. Some may be points."""

    pieces: list[Curve]
    noses: list[float]  # the parameters at which they double back


def compatible(curves: Iterable[Curve], *, tolerance: float = 0.01) -> list[Curve]:
    """The curves with the same degree, knots, sense and start, each within the tolerance.

    They must be all open or all closed, and in the order of the loft. All take the sense of
    the first. Corresponding corners get the same parameter. Where one curve has a short edge
    and another only a corner, as a blunt and a sharp airfoil have, the other stands still.
    An error that one curve causes has its index as `section`.
    """
    stretches = compatible_stretches(curves, tolerance)
    return [joined(pieces) for pieces in zip(*(each.pieces for each in stretches), strict=True)]


def compatible_stretches(
    curves: Iterable[Curve], tolerance: float, by_chord: bool = False
) -> list[Stretch]:
    """`by_chord` pairs the two sides of airfoils, which takes about twice the control points."""
    sections, tolerance = _checked(curves, tolerance)
    sections, shares, joints = matched(sections)
    cuts = np.flatnonzero(joints).tolist()

    def fitted(share: float) -> list[Stretch]:
        columns = (shares[:, start : stop + 1] for start, stop in pairwise(cuts))
        return [
            _stretch(sections, own, shares[:, 0], share * tolerance, by_chord) for own in columns
        ]

    def crossings(stretches: list[Stretch]) -> list[Array]:
        return [place for each in enumerate(sections) for place in _new_crossing(stretches, *each)]

    def shortfall(stretches: list[Stretch], _count: float) -> Finding:
        place = crossings(stretches)[0]
        message = f"The sides of a section are too close near {written(place)}, and cross there."
        return Finding(f"{message} Give it some thickness.", place)

    stretches = first_within(map(fitted, FINER), lambda each: len(crossings(each)), 0, shortfall)
    return _meeting(stretches, sections[0].curve.closed)


def _checked(curves: Iterable[Curve], tolerance: float) -> tuple[list[Section], float]:
    given = list(curves) if np.iterable(curves) else []
    if not given:
        raise SplineError("curves must be a list of one curve or more.")
    for index, curve in enumerate(given):
        if not isinstance(curve, Curve):
            raise SectionError(f"curves: {{section}} is a {type(curve).__name__}, no Curve.", index)
    given = of_one_dimension(given)
    tolerance = as_tolerance(tolerance, np.vstack([curve.control_points for curve in given]))
    sections = [Section(curve) for curve in given]
    closed = [curve.closed for curve in given]
    usual = closed[0] if 2 * sum(closed) == len(closed) else 2 * sum(closed) > len(closed)
    for index, section in enumerate(sections):
        if section.length <= 100 * section.spans.noise:
            raise SectionError("sections: {section} has no length. Leave it out.", index)
        require_closed_as(usual, section.curve, index)
    return sections, tolerance


def _stretch(
    sections: Sequence[Section], shares: Array, origins: Array, tolerance: float, by_chord: bool
) -> Stretch:
    """Over these columns of the matching, whose very first column is `origins`."""
    own = shares - shares[:, :1]
    real = np.flatnonzero(own[:, -1] > SAME_PLACE).tolist()
    own = own[real] / own[real, -1:]
    common = own.mean(axis=0)
    parts = [Section(sections[i].between(*shares[i, [0, -1]])) for i in real]
    if by_chord and len(common) == 3:
        airfoils = [
            Sides(part.points_along, nose, is_round=not len(sections[index].noses))
            for index, part, nose in zip(real, parts, own[:, 1], strict=True)
        ]
        fits, noses = [on_domain(fit, 0, 1) for fit in paired(airfoils, tolerance)], [0.5]
    else:
        targets = [Target(part, common, row) for part, row in zip(parts, own, strict=True)]
        fits = _shorter(on_common_knots(targets, tolerance), [part.curve for part in parts])
        noses = [
            float(np.mean([_parameter(*each, column) for each in zip(fits, targets, strict=True)]))
            for column in range(1, len(common) - 1)
        ]
    pieces = dict(zip(real, fits, strict=True))
    for index in set(range(len(sections))) - pieces.keys():
        corner = sections[index].points_at(shares[index, :1]).T
        pieces[index] = trusted_curve(DEGREE, fits[0].knots, corner.repeat(len(fits[0].weights), 0))
    low, high = (shares[:, [0, -1]] - origins[:, None]).mean(axis=0)
    placed = [on_domain(pieces[index], low, high) for index in range(len(sections))]
    return Stretch(placed, [low + (high - low) * nose for nose in noses])


def _parameter(fit: Curve, target: Target, column: int) -> float:
    return float(fit.project(target.section.points_at(target.own[[column]])[:, 0]))


def _shorter(fits: list[Curve], parts: list[Curve]) -> list[Curve]:
    """The parts themselves, if they are compatible cubics already and the fits save nothing."""
    parts = [on_domain(part, 0, 1) for part in parts]
    knots = parts[0].knots
    if len(knots) <= len(fits[0].knots) and all(
        part.degree == DEGREE
        and not part.rational
        and part.knots.shape == knots.shape
        and np.allclose(part.knots, knots, 0, 1e-13)
        and np.diff(knots[DEGREE:-DEGREE]).all()
        and len(knots) > 2 * DEGREE + 2
        for part in parts
    ):
        return [trusted_curve(DEGREE, knots, part.control_points) for part in parts]
    return fits


def _new_crossing(stretches: Sequence[Stretch], index: int, section: Section) -> list[Array]:
    """A place where the fit of a section crosses itself, if the section does not."""
    pieces = [each.pieces[index] for each in stretches]
    whole = joined([piece for piece in pieces if norm(np.ptp(piece.control_points, axis=0)) > 0])
    found = intersections(whole)
    return [whole(found[0, 0])] if len(found) and not crosses_itself(section.curve) else []


def _meeting(stretches: list[Stretch], closed: bool) -> list[Stretch]:
    """With each piece starting exactly, and not only to rounding, where the one before ends."""
    for index in range(len(stretches[0].pieces)):
        controls = [each.pieces[index].control_points.copy() for each in stretches]
        for before, after in pairwise(controls + controls[:1] * closed):
            after[(after == after[0]).all(axis=1).cumprod() > 0] = before[-1]
        for each, control in zip(stretches, controls, strict=True):
            each.pieces[index] = trusted_curve(DEGREE, each.pieces[index].knots, control)
    return stretches
