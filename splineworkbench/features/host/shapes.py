"""The shapes of a document's objects, and the two ways between shapes and the engine's curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD
import numpy as np
import Part

from ...engine import Curve
from ...engine.base.arrays import Array
from ...engine.converting.foreign import positive_weights
from ...engine.converting.primitives import Primitive
from ...engine.converting.smooth_pieces import smooth_pieces
from ...errors import SplineError
from ...progress import report
from .containers import outer_placement
from .conversions import as_tuples
from .edge_curves import curve_of_edge
from .edges import edges_of_each

_ENDLESS = 1e50  # OpenCASCADE gives an infinite line the parameters from -2e100 to 2e100


def geometry_of(curve: Curve) -> list[Any]:
    """Lines and B-splines, parted at the corners, each with the least knots that it needs."""
    return [_geometry(piece) for piece in smooth_pieces(curve)]


def _geometry(curve: Curve) -> Any:
    degree, points, knots = curve.degree, curve.control_points, curve.knots
    if degree == 1 and len(points) == 2:
        return Part.LineSegment(*map(FreeCAD.Vector, as_tuples(points)))
    weights, periodic = positive_weights(curve), curve.periodic
    values, multiplicities = np.unique(knots, return_counts=True)
    if periodic:
        points, weights = points[:-degree], weights[:-degree]
        inside = (values >= curve.domain[0]) & (values <= curve.domain[1])
        values, multiplicities = values[inside], multiplicities[inside]
        # OpenCASCADE's first pole goes with the last copy of the first knot.
        lead = int(knots.searchsorted(values[0], "right")) - 1 - degree
        points, weights = np.roll(points, -lead, axis=0), np.roll(weights, -lead)
    spline = Part.BSplineCurve()
    arguments = [as_tuples(points), multiplicities.tolist(), values.tolist(), periodic, degree]
    spline.buildFromPolesMultsKnots(*arguments, *([weights.tolist()] if curve.rational else []))
    return spline


def _edge_geometry(edge: Primitive) -> Any:
    if edge.kind != "arc":
        return _geometry(edge.curve)
    center, start = map(FreeCAD.Vector, as_tuples(np.array([edge.center, edge.start])))
    circle = Part.Circle(center, FreeCAD.Vector(*edge.normal), edge.radius)
    circle.XAxis = start - center
    return circle if edge.sweep == 2 * np.pi else Part.ArcOfCircle(circle, 0, edge.sweep)


def pieces_of(curve: Curve, primitives: bool) -> list[Any]:
    """With `primitives`, the lines and arcs within the curve become geometry of those types."""
    return [_edge_geometry(edge) for edge in edges_of_each([curve], primitives)[0]]


def shape_of(
    curves: Sequence[Curve], primitives: bool, split: bool, joints: Array | None = None
) -> Any:
    """A wire, or a compound of one wire for each curve. The arguments are `edges_of_each`'s."""
    wires = [_wire(edges) for edges in edges_of_each(curves, primitives, split, joints)]
    return wires[0] if len(wires) == 1 else Part.makeCompound(wires)


def _wire(edges: list[Primitive]) -> Any:
    try:
        return Part.Wire([_edge_geometry(edge).toShape() for edge in edges])
    except Part.OCCError as error:
        raise SplineError(
            f"FreeCAD cannot make a shape of this curve ({error}). "
            "Its points may be closer than 1e-7 mm."
        ) from error


def global_shape(obj: Any, sub: str = "") -> Any:
    """The shape of an object or of one of its elements; a null shape if there is none."""
    try:
        shape = Part.getShape(obj, sub, needSubElement=bool(sub))
    except (Part.OCCError, FreeCAD.Base.FreeCADError, ValueError, IndexError):
        return Part.Shape()
    if not shape.isNull():
        shape.Placement = outer_placement(obj).multiply(shape.Placement)
    return shape


def local_shape(obj: Any, element: str = "") -> Any:
    """As `global_shape`, but within the object's own Placement."""
    try:
        return Part.getShape(obj, element, needSubElement=bool(element), transform=False)
    except (Part.OCCError, FreeCAD.Base.FreeCADError, ValueError, IndexError):
        return Part.Shape()


def curves_of_shape(shape: Any) -> list[Curve]:
    """One for each edge that has a length and ends, in the order of the edges."""
    edges, curves = [] if shape.isNull() else shape.Edges, []
    for done, edge in enumerate(edges):
        report("Reading edges", done / len(edges))
        if not edge.Degenerated and max(map(abs, edge.ParameterRange)) < _ENDLESS:
            curves.append(curve_of_edge(edge))
    return curves
