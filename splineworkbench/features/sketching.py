"""Native Sketcher geometry from curves and points."""

from __future__ import annotations

from typing import Any

import FreeCAD
import numpy as np
import Part
import Sketcher

from ..engine.base.arrays import Array
from ..engine.base.planes import XY, Plane
from ..engine.placing import all_control_points, seen_in
from ..errors import SplineError
from ..limits import MAX_SKETCH_POINTS
from .host.conversions import as_placement, as_tuples
from .host.shapes import pieces_of
from .results import computed_curves, has_primitive_edges, require_valid


def to_sketch(obj: Any) -> Any:
    """A new sketch that holds a planar feature's curves exactly, and no longer follows it."""
    curves = computed_curves(obj)
    require_valid(obj)
    if (plane := Plane.of(all_control_points(curves))) is None:
        raise SplineError(f"{obj.Label} does not lie in one plane, so a sketch cannot hold it.")
    contours = [pieces_of(seen_in(plane, curve), has_primitive_edges(obj)) for curve in curves]

    placement = obj.Placement.multiply(as_placement(plane))
    sketch = _new_sketch(obj.Document, f"{obj.Label} sketch", placement)
    if container := obj.getParentGeoFeatureGroup():
        container.addObject(sketch)
    for curve, pieces in zip(curves, contours, strict=True):
        _add_contour(sketch, pieces, curve.closed)
    sketch.recompute()
    return sketch


def _add_contour(sketch: Any, pieces: list[Any], closed: bool) -> None:
    # A sketch's arcs run anticlockwise, so a clockwise one starts at its second end.
    clockwise = [isinstance(piece, Part.ArcOfCircle) and piece.Axis.z < 0 for piece in pieces]
    for piece in pieces:
        if isinstance(piece, Part.ArcOfCircle | Part.Circle) and piece.Axis.z < 0:
            piece.reverse()
    first = sketch.GeometryCount
    sketch.addGeometry(pieces, False)
    endless = len(pieces) == 1 and pieces[0].isPeriodic()
    joints = [
        (at, (at + 1) % len(pieces)) for at in range(len(pieces) - 1 + (closed and not endless))
    ]
    sketch.addConstraint(
        [
            Sketcher.Constraint(
                "Coincident", first + a, 2 - clockwise[a], first + b, 1 + clockwise[b]
            )
            for a, b in joints
        ]
    )


def sketch_of_points(points: Array, document: Any, label: str, placement: Any) -> Any:
    if not XY.is_parallel_to(points):
        raise SplineError(
            "These points are not flat, so a sketch cannot hold them. Make a curve instead."
        )
    if len(points) > MAX_SKETCH_POINTS:
        raise SplineError(
            f"{len(points):,} points are too many for a sketch, which takes {MAX_SKETCH_POINTS:,}. "
            "Fit a curve to them instead."
        )
    height = FreeCAD.Vector(0, 0, np.append(points[0], 0)[2])
    sketch = _new_sketch(
        document, label, placement.multiply(FreeCAD.Placement(height, FreeCAD.Rotation()))
    )
    sketch.addGeometry(
        [Part.Point(FreeCAD.Vector(point)) for point in as_tuples(points[:, :2])], False
    )
    sketch.recompute()
    return sketch


def _new_sketch(document: Any, label: str, placement: Any) -> Any:
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.Label, sketch.Placement = label, placement
    return sketch
