"""Ferguson composites: cubic Hermite segments through points."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SplineError
from .arrays import Array
from .checks import PerPoint, as_choice, as_number
from .curve import Curve
from .hermite import hermite_curve
from .parameters import Parameterization
from .sites import Sites, make_sites
from .slopes import SlopeSystem
from .tangents import both_sides, estimates, given_tangents

SINGLE_ENDS = ("natural", "clamped", "quadratic", "not-a-knot")
TIED_ENDS = {"cyclic": 1, "anticyclic": -1}

_LEAST_TENSION = -4.0  # down to here the system is solvable whatever the points


def ferguson(
    points: ArrayLike,
    *,
    continuity: str = "C2",
    tangents: PerPoint = None,
    ends: str | Sequence[str] = "natural",
    closed: bool = False,
    corners: Iterable[int] = (),
    parameterization: Parameterization = "chord",
    magnitudes: PerPoint = None,
    tension: float | PerPoint = 0.0,
    angles: PerPoint = None,
) -> Curve:
    """A cubic Hermite composite through points of shape (n, 2) or (n, 3).

    Per-point arguments are `{index: value}`, or one value (or None) for each point.

    continuity: "C2" solves for all tangents at once. "C1" estimates each from its
        neighbours, for local control. "G2" and "G1" are other names for the two.
    tangents: derivatives with respect to the curve's parameter.
    angles: directions in the XY plane, in degrees from the x axis.
    magnitudes: the length of the derivative, or a pair (arriving, leaving) for a G1 joint.
    tension: one number or per point. Above 0 it tightens a C2 curve, which is then G2.
    ends: "natural", "clamped", "quadratic", "not-a-knot", a pair of those, "cyclic" or
        "anticyclic". An end with a tangent is clamped to it.
    corners: indices at which the curve may kink; both sides are natural ends.
    """
    local = as_choice(continuity, "continuity", ("C2", "C1", "G2", "G1")).endswith("1")
    sites = make_sites(points, parameterization, closed)
    conditions, tie = _end_conditions(ends, sites.closed, local)
    estimated = estimates(sites, tie) if local else None
    known = both_sides(sites, given_tangents(sites, tangents, angles), magnitudes, estimated)
    kinks = sites.corners(corners, known)
    last = len(sites) - 1
    tie = 0 if 0 in kinks else tie
    if tie and (0 in known or last in known):
        _share_end_tangent(sites, known, tie)

    multiplicity = np.full(len(sites), 2 if local else 1, np.int8)
    slack = isinstance(tension, float) and tension == 0
    jumps = None if slack else _tension_jumps(sites, tension, conditions, tie, local)
    if jumps is not None:
        multiplicity[jumps != 0] = 2
    for site, sides in known.items():
        multiplicity[site] = 2 if np.array_equal(*sides.T) else 3
    multiplicity[kinks] = 3
    multiplicity[0] = multiplicity[-1] = multiplicity[0] if sites.closed and tie == 1 else 3

    system = SlopeSystem(sites.steps, sites.chords, sorted({*kinks, *known} - {0, last}))
    if jumps is not None:
        system.add_tension(jumps)
    _close_ends(system, sites, conditions, known, kinks)
    if estimated is not None:
        smooth = np.setdiff1d(np.arange(0 if tie else 1, last + abs(tie)), [*kinks, *known])
        system.fix(system.row(smooth), estimated[:, smooth])
    if known:
        _fix_known(system, known, last)
    leaving, arriving = system.solve(0 if local or 0 in known else tie)
    return hermite_curve(sites, leaving, arriving, multiplicity)


def _end_conditions(ends: str | Sequence[str], closed: bool, local: bool) -> tuple[list[str], int]:
    """The condition at each end, and the sign with which the ends are tied, or 0."""
    if isinstance(ends, str) or not np.iterable(ends):
        name = as_choice(ends, "ends", (*SINGLE_ENDS, *TIED_ENDS))
        if name in TIED_ENDS:
            return ["natural"] * 2, TIED_ENDS[name]
        ends = [name] * 2
    conditions = [as_choice(name, "ends: each of a pair", SINGLE_ENDS) for name in ends]
    if len(conditions) != 2:
        raise SplineError(f"ends must be one name or a pair, but has {len(conditions)} names.")
    if closed and conditions != ["natural"] * 2:
        raise SplineError("ends: a closed curve can only be cyclic or anticyclic.")
    if local and "not-a-knot" in conditions:
        raise SplineError("ends: not-a-knot needs continuity C2.")
    return conditions, int(closed)


def _share_end_tangent(sites: Sites, known: dict[int, Array], tie: int) -> None:
    last = len(sites) - 1
    source, other = (0, last) if 0 in known else (last, 0)
    if not np.allclose(known.setdefault(other, tie * known[source]), tie * known[source]):
        kind = "equal" if tie == 1 else "opposite"
        raise SplineError(f"tangents: with these ends, the first and the last must be {kind}.")


def _tension_jumps(
    sites: Sites, tension: float | PerPoint, conditions: list[str], tie: int, local: bool
) -> Array:
    """Tension over the mean width of the neighbouring spans, so that units do not matter."""
    if isinstance(tension, Mapping) or np.iterable(tension) or tension is None:
        values = np.zeros(len(sites))
        for site, value in sites.per_site(tension, "tension", [()]).items():
            values[site] = value
    else:
        values = np.full(len(sites), as_number(tension, "tension"))
    if local and values.any():
        raise SplineError("tension needs continuity C2; with C1, use magnitudes.")
    if values.min() <= _LEAST_TENSION:
        raise sites.error(
            int(values.argmin()), f"tension must be above {_LEAST_TENSION:g} at {{point}}."
        )
    values[0] *= abs(tie)
    values[-1] = 0
    for inner, condition in zip((1, -2), conditions, strict=True):
        values[inner] *= condition != "not-a-knot"
    values[:-1] /= (sites.steps + np.roll(sites.steps, 1)) / 2
    return values


def _close_ends(
    system: SlopeSystem,
    sites: Sites,
    conditions: list[str],
    known: dict[int, Array],
    kinks: list[int],
) -> None:
    last = len(sites) - 1
    ends = (0, last)
    free = [name if site not in known else "" for name, site in zip(conditions, ends, strict=True)]
    if last == 1 and set(free) <= {"quadratic", "not-a-knot"}:
        return  # nothing bends the one span, and natural ends give that line
    for end, name, site, inner in zip((0, -1), free, ends, (1, last - 1), strict=True):
        if name == "clamped":
            raise sites.error(site, "ends: a clamped end needs a tangent at {point}.")
        if name == "not-a-knot" and last > 1 and inner in known:
            raise sites.error(inner, "ends: not-a-knot leaves no room for a tangent at {point}.")
        too_short = last == 1 or inner in kinks or (last == 2 and free == ["not-a-knot"] * 2)
        if name == "not-a-knot" and not too_short:
            system.end_without_knot(end)
        elif name in ("quadratic", "not-a-knot"):
            system.end_with_parabola(end)


def _fix_known(system: SlopeSystem, known: dict[int, Array], last: int) -> None:
    sites, sides = np.array(list(known)), np.stack(list(known.values()), axis=-1)
    arrives, leaves = sites > 0, sites < last
    rows = np.append(system.row(sites[arrives]), system.row(sites[leaves], leaving=True))
    system.fix(rows, np.hstack([sides[:, 0, arrives], sides[:, 1, leaves]]))
