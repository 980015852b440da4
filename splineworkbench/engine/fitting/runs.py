"""Cuts points into runs at corners and straight stretches, and joins the curves of the runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array, unit
from ..base.checks import as_tolerance
from ..building.corners import between_corners
from ..building.nodes import make_nodes
from ..building.pieces import elevated, on_domain
from ..building.straights import straights_of
from ..curve import Curve, trusted_curve
from .clearance import without_new_crossings
from .guide import polygon_guide, suggested_guide
from .samples import Run


def run_by_run(
    build: Callable[[Run], Curve],
    degree: int,
    points: ArrayLike,
    tolerance: float,
    closed: bool,
    corners: Iterable[int],
    straight: Iterable[int],
    directions: tuple[ArrayLike | None, ArrayLike | None] = (None, None),
) -> Curve:
    """The curve that `build` makes of each run. Its domain is the length of the points' polygon."""
    nodes = make_nodes(points, "chord", closed)
    tolerance, kinks = as_tolerance(tolerance, nodes.points), nodes.corners(corners)
    ends = {end: given for end, given in zip((0, -1), directions, strict=True) if given is not None}
    tangents = {node: unit(vector) for node, vector in nodes.tangents(ends).items()}
    lines = straights_of(nodes, straight, kinks, tangents)
    tangents |= {node: unit(vector) for node, vector in lines.tangents.items()}
    cuts, stretches, last = sorted({*kinks, *lines.joints}), set(lines.stretches), len(nodes) - 1
    loop = nodes.closed and not cuts

    def run_of(indices: Array) -> Run:
        origin = nodes.points[:, indices[0]]
        own = nodes.points[:, indices] - origin[:, None]
        if degree == 1 or indices[0] in stretches:
            return Run(origin, polygon_guide(own, tolerance), tolerance, loop, (None, None))
        given = tangents.get(indices[0]), tangents.get(indices[-1])
        return Run(origin, suggested_guide(own, tolerance, loop, given), tolerance, loop, given)

    if nodes.closed and cuts:
        ranges = [np.arange(a, b + 1) % last for a, b in pairwise([*cuts, cuts[0] + last])]
    else:
        ranges = [np.arange(a, b + 1) for a, b in pairwise([0, *cuts, last])]
    curves = without_new_crossings([run_of(indices) for indices in ranges], build)
    if stretches:
        curves = elevated(curves, degree)
    by_start = {indices[0]: curve for indices, curve in zip(ranges, curves, strict=True)}

    def piece(indices: Array, parameters: Array) -> Curve:
        curve = by_start[indices[0]]
        if loop:
            knots = curve.knots * (parameters[-1] / curve.domain[1])
            return trusted_curve(curve.degree, knots, curve.control_points)
        control = np.vstack([curve.control_points[:-1], nodes.points[:, indices[-1]]])
        return on_domain(trusted_curve(curve.degree, curve.knots, control), *parameters[[0, -1]])

    if cuts:
        return between_corners(nodes, cuts, piece)
    return piece(ranges[0], nodes.parameters)
