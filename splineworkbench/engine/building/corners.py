"""Curves that are built from corner to corner."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..base.arrays import Array
from ..base.knots import continued
from ..curve import Curve, trusted_curve
from .nodes import Nodes
from .pieces import joined


def between_corners(
    nodes: Nodes, corners: list[int], build: Callable[[Array, Array], Curve]
) -> Curve:
    """Joins the open curves that `build(node_indices, parameters)` makes between corners.

    A closed curve must have a corner. Its seam may lie inside a piece.
    """
    if not nodes.closed:
        runs = (np.arange(a, b + 1) for a, b in pairwise([0, *corners, len(nodes) - 1]))
        return joined([build(run, nodes.parameters[run]) for run in runs])
    count, (start, stop) = len(nodes) - 1, nodes.parameters[[0, -1]]
    pieces = [
        build(np.arange(a, b + 1) % count, continued(nodes.parameters[:-1], stop - start, a, b + 1))
        for a, b in pairwise([*corners, corners[0] + count])
    ]
    if corners[0] == 0:
        return joined(pieces)
    seam = stop if pieces[-1].domain[0] < stop < pieces[-1].domain[1] else pieces[-1].domain[1]
    loop = joined(joined(pieces).split(seam)[::-1])
    knots = loop.knots - loop.knots[0] + start
    knots[-loop.degree - 1 :] = stop
    return trusted_curve(loop.degree, knots, loop.control_points)
