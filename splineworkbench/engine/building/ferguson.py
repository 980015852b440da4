"""Ferguson composites: cubic Hermite segments through points.

Ferguson, "Multivariable curve interpolation" (1964). The derivatives at the points are given,
estimated from the neighbours, or solved for so that the second derivative is continuous. This file
turns the options into the rows of that system; `slopes` solves it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ..base.arrays import Array
from ..base.checks import PerPoint, as_choice, as_number
from ..base.parameters import Parameterization
from ..curve import Curve
from .builders import builder
from .hermite import hermite_curve
from .nodes import Nodes, make_nodes
from .slopes import SlopeSystem
from .straights import straights_of
from .tangents import both_sides, estimates, given_tangents

SINGLE_ENDS = ("natural", "clamped", "quadratic", "not-a-knot")
TIED_ENDS = {"cyclic": 1, "anticyclic": -1}

_LEAST_TENSION = -4.0  # down to here the system is solvable whatever the points


@builder("through")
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
    straight: Iterable[int] = (),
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
    straight: indices of the points from which the stretch to the next is a true line.
        Its neighbours meet it tangentially, unless at a corner.
    """
    local = as_choice(continuity, "continuity", ("C2", "C1", "G2", "G1")).endswith("1")
    nodes = make_nodes(points, parameterization, closed)
    conditions, tie = _end_conditions(ends, nodes.closed, local)
    estimated = estimates(nodes, tie) if local else None
    given = given_tangents(nodes, tangents, angles)
    kinks = nodes.corners(corners, given)
    lines = straights_of(nodes, straight, kinks, given)
    known = both_sides(nodes, given | lines.tangents, magnitudes, estimated)
    nodes.refuse_tangents_at(kinks, known)
    last = len(nodes) - 1
    if 0 in kinks or (0 in lines.stretches and last - 1 in lines.stretches):
        tie = 0
    elif tie == -1 and nodes.closed and last - 1 in lines.stretches:
        known[0] = -known[0]  # the line arrives at the seam, and the curve leaves against it
    if tie and (0 in known or last in known):
        _share_end_tangent(nodes, known, tie)

    multiplicity = np.full(len(nodes), 2 if local else 1, np.int8)
    slack = isinstance(tension, float) and tension == 0
    jumps = None if slack else _tension_jumps(nodes, tension, conditions, tie, local)
    if jumps is not None:
        multiplicity[jumps != 0] = 2
    for node, sides in known.items():
        multiplicity[node] = 2 if np.array_equal(*sides.T) else 3
    multiplicity[kinks + lines.joints] = 3
    multiplicity[0] = multiplicity[-1] = multiplicity[0] if nodes.closed and tie == 1 else 3

    system = SlopeSystem(nodes.steps, nodes.chords, sorted({*kinks, *known} - {0, last}))
    if jumps is not None:
        system.add_tension(jumps)
    _close_ends(system, nodes, conditions, known, {*kinks, *lines.joints})
    if estimated is not None:
        smooth = np.setdiff1d(np.arange(0 if tie else 1, last + abs(tie)), [*kinks, *known])
        system.fix(system.row(smooth), estimated[:, smooth])
    if known:
        _fix_known(system, known, last)
    leaving, arriving = system.solve(0 if local or 0 in known else tie)
    if lines.stretches:
        leaving, arriving, line = leaving.copy(), arriving.copy(), lines.stretches
        leaving[:, line] = arriving[:, line] = nodes.chords[:, line] / nodes.steps[line]
    return hermite_curve(nodes, leaving, arriving, multiplicity)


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


def _share_end_tangent(nodes: Nodes, known: dict[int, Array], tie: int) -> None:
    last = len(nodes) - 1
    source, other = (0, last) if 0 in known else (last, 0)
    if not np.allclose(known.setdefault(other, tie * known[source]), tie * known[source]):
        kind = "equal" if tie == 1 else "opposite"
        raise SplineError(f"tangents: with these ends, the first and the last must be {kind}.")


def _tension_jumps(
    nodes: Nodes, tension: float | PerPoint, conditions: list[str], tie: int, local: bool
) -> Array:
    """Tension over the mean width of the neighbouring spans, so that units do not matter."""
    if isinstance(tension, Mapping) or np.iterable(tension) or tension is None:
        values = np.zeros(len(nodes))
        for node, value in nodes.per_node(tension, "tension", [()]).items():
            values[node] = value
    else:
        values = np.full(len(nodes), as_number(tension, "tension"))
    if local and values.any():
        raise SplineError("tension needs continuity C2; with C1, use magnitudes.")
    if values.min() <= _LEAST_TENSION:
        raise nodes.error(
            int(values.argmin()), f"tension must be above {_LEAST_TENSION:g} at {{point}}."
        )
    values[0] *= abs(tie)
    values[-1] = 0
    for inner, condition in zip((1, -2), conditions, strict=True):
        values[inner] *= condition != "not-a-knot"
    values[:-1] /= (nodes.steps + np.roll(nodes.steps, 1)) / 2
    return values


def _close_ends(
    system: SlopeSystem,
    nodes: Nodes,
    conditions: list[str],
    known: dict[int, Array],
    breaks: set[int],
) -> None:
    last = len(nodes) - 1
    ends = (0, last)
    free = [name if node not in known else "" for name, node in zip(conditions, ends, strict=True)]
    if last == 1 and set(free) <= {"quadratic", "not-a-knot"}:
        return  # nothing bends the one span, and natural ends give that line
    for end, name, node, inner in zip((0, -1), free, ends, (1, last - 1), strict=True):
        if name == "clamped":
            raise nodes.error(node, "ends: a clamped end needs a tangent at {point}.")
        if name == "not-a-knot" and last > 1 and inner in known and inner not in breaks:
            raise nodes.error(inner, "ends: not-a-knot leaves no room for a tangent at {point}.")
        too_short = last == 1 or inner in breaks or (last == 2 and free == ["not-a-knot"] * 2)
        if name == "not-a-knot" and not too_short:
            system.end_without_knot(end)
        elif name in ("quadratic", "not-a-knot"):
            system.end_with_parabola(end)


def _fix_known(system: SlopeSystem, known: dict[int, Array], last: int) -> None:
    nodes, sides = np.array(list(known)), np.stack(list(known.values()), axis=-1)
    arrives, leaves = nodes > 0, nodes < last
    rows = np.append(system.row(nodes[arrives]), system.row(nodes[leaves], leaving=True))
    system.fix(rows, np.hstack([sides[:, 0, arrives], sides[:, 1, leaves]]))
