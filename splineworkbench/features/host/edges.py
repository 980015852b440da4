"""Curves as the edges of a boundary representation: lines, arcs and splines without corners."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.base.arrays import Array
from ...engine.converting.primitives import Primitive, primitives_of_each
from ...engine.converting.smooth_pieces import smooth_pieces
from ...engine.curve import Curve
from ...progress import report
from .loop_edges import from_first_joint, split_loop


def edges_of_each(
    curves: Sequence[Curve], primitives: bool, split: bool = False, joints: Array | None = None
) -> list[list[Primitive]]:
    """For each curve, its edges in order.

    With `primitives`, the lines and arcs within it are edges of those kinds. With `split`, a
    closed curve is three edges or more, but for a full circle. `joints` are the parameters at the
    user's points, if there is only one curve: the cuts fall there.
    """
    if split and joints is not None and curves[0].closed:
        curve, joints = from_first_joint(curves[0], joints)
        curves = [curve]
    parts = primitives_of_each(curves) if primitives else [[Primitive("spline", c)] for c in curves]
    edges = []
    for done, (curve, pieces) in enumerate(zip(curves, parts, strict=True)):
        report("Making edges", done / len(curves))
        edges.append(split_loop(pieces, joints) if split and curve.closed else _smooth(pieces))
    return edges


def _smooth(pieces: list[Primitive]) -> list[Primitive]:
    edges = []
    for piece in pieces:
        if piece.kind == "spline":
            edges += [Primitive("spline", part) for part in smooth_pieces(piece.curve)]
        else:
            edges.append(piece)
    return edges
