"""Between documents and files."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..cutting.layers import is_named, view_of
from ..cutting.plan import Plan, is_for_cutting, plan_dxf
from ..engine.base.arrays import Array, in_space
from ..engine.base.checks import as_choice
from ..engine.base.planes import VIEWS
from ..errors import SplineError
from ..formats import DxfReport, Layer, read_dxf_file, read_point_file
from ..formats.dxf.writing import write_plan
from ..formats.files import FileOrPath, name_of, warn_of
from ..formats.points.reading import resized
from .drawings import parts_of_drawing, splines_of_drawing
from .host.containers import global_placement, label_of, leaf_of
from .host.conversions import as_array, as_matrix, as_placement, transformed
from .host.plates import flat_parts, parts_and_rest
from .host.shapes import curves_of_shape, global_shape
from .host.sketch_points import is_sketch
from .kinds import KINDS
from .making import loop_properties, make
from .properties import is_feature
from .results import local_curves, require_valid
from .sketching import sketch_of_points
from .sources.point_list import PointList
from .sources.source_points import home_sketch, shown_frame

CURVE_KINDS = {
    "ferguson": "Ferguson",
    "interpolate": "Interpolation",
    "nurbs": "Nurbs",
    "fit": "Fit",
}


def export_dxf(objects: Any, path: FileOrPath, **options: Any) -> DxfReport:
    """Writes objects, or `(object, "FaceN")`, each on its own layer. Options are `write_dxf`'s.

    Our curves follow the mode. The lines, arcs and circles of other shapes stay what they are.
    By default a flat drawing is seen as its first sketch is. For a cutter, a solid plate gives
    its outline and its holes.
    """
    file = {
        name: options.pop(name) for name in ("units", "version", "annotations") if name in options
    }
    plan = plan_export(objects, **options)
    write_plan(path, plan, **file)
    warn_of(path, plan.report.notes)
    return plan.report


def plan_export(objects: Any, **options: Any) -> Plan:
    """What `export_dxf` would write. The options are `plan_dxf`'s."""
    listed = objects if isinstance(objects, list | tuple) else [objects]
    listed = (
        [objects]
        if isinstance(objects, tuple) and objects and isinstance(objects[-1], str)
        else listed
    )
    if not listed:
        raise SplineError("Select the curves, sketches or faces to export.")
    cutting = is_for_cutting(*map(options.get, ("mode", "kerf", "layout")))
    items = (item if isinstance(item, tuple) else (item, "") for item in listed)
    found = [layer_of(obj, sub, cutting, alone=len(listed) == 1) for obj, sub in items]
    plane = options.get("plane", "auto")
    free = is_named(plane, "auto", "3D") or options.get("layout") == "spread"
    marks = [curve.control_points[0] for layer, _ in found for curve in layer.curves[:1]]
    view, layers, notes = None if free else view_of([], plane), list[Layer](), list[str]()
    for layer, shapes in found:
        own, own_notes = flat_parts(layer, shapes, view, marks)
        layers, notes = layers + own, notes + own_notes
    plan = plan_dxf(layers, **options)
    return plan._replace(report=replace(plan.report, notes=(*notes, *plan.report.notes)))


def layer_of(
    obj: Any, sub: str, cutting: bool = False, alone: bool = True
) -> tuple[Layer, list[Any]]:
    """What an object or its element draws, in global coordinates.

    For cutting, its solids and faces come apart from the layer. One that is not `alone` in its
    drawing may have only points.
    """
    leaf, placed = leaf_of(obj, sub) or (obj, None)
    require_valid(leaf)
    matrix = np.eye(4) if placed is None else as_matrix(placed)
    color = getattr(leaf.ViewObject, "LineColor", getattr(leaf, "DrawingColor", None))
    own = local_curves(leaf) if is_feature(leaf) and not leaf.Shape.Faces else []
    curves, parts, dots = [curve.transformed(matrix) for curve in own], list[Any](), None
    if not own and not (shape := global_shape(obj, sub)).isNull():
        parts, rest = parts_and_rest(shape) if cutting else ([], [shape])
        curves = [curve for piece in rest for curve in curves_of_shape(piece)]
        dots = _lone_vertices(shape)
    if not (curves or parts) and (alone or dots is None):
        raise SplineError(f"{obj.Label} has no edges. Select curves, sketches or faces.")
    points, from_sketch = None, is_sketch(leaf) or bool(own)
    if own and hasattr(leaf, "Anchors"):
        listed = PointList.of(leaf)
        frame = global_placement(leaf).inverse().multiply(shown_frame(leaf, listed.sources))
        points = transformed(listed.points, matrix @ as_matrix(frame))
        from_sketch = home_sketch(listed.sources) is not None
    label = label_of(obj, sub)
    rigid = np.allclose(matrix[:3, :3].T @ matrix[:3, :3], np.eye(3))
    placement = matrix if from_sketch and rigid else None
    return Layer(curves, label, color and color[:3], points, not own, placement, dots=dots), parts


def _lone_vertices(shape: Any) -> Array | None:
    """Such as a sketch's points for a drill."""
    lone, pending = [], [shape]
    while pending:
        each = pending.pop()
        lone += [each.Point] if each.ShapeType == "Vertex" else []
        pending += each.childShapes()[::-1] if each.ShapeType == "Compound" else []
    return as_array(lone) if lone else None


def import_dxf(
    path: FileOrPath, document: Any, *, units: str | None = None, entities: str = "splines"
) -> list[Any]:
    """An editable NURBS feature for each SPLINE. What was skipped is told in warnings.

    With `entities="all"`: an object for each outline with its holes, and for each open
    contour, in a group for each layer. A large drawing gets a few objects for each layer.
    """
    file = read_dxf_file(path, units=units, entities=entities)
    warn_of(path, file.notes)
    return (parts_of_drawing if entities == "all" else splines_of_drawing)(file, document)


def import_points(
    path: FileOrPath,
    document: Any,
    *,
    curve: str | None = None,
    plane: str = "XY",
    scale: float = 1.0,
    chord: float | None = None,
    **options: Any,
) -> Any:
    """A sketch of a file's points; or with `curve`, straight away a feature on them.

    curve: "ferguson", "interpolate", "nurbs" or "fit".
    plane: "XY", "XZ" or "YZ": where the file's x and y go.
    scale, chord: a factor, or the width along x that the points are scaled to.
    options: those of `read_point_file`, and the feature's properties.
    """
    properties = {name: options.pop(name) for name in list(options) if name[0].isupper()}
    file = read_point_file(path, **options)
    warn_of(path, file.notes)
    properties.setdefault("Label", Path(name_of(path)).stem)
    return object_of_points(resized(file.points, scale, chord), document, curve, plane, properties)


def object_of_points(
    points: Array, document: Any, curve: str | None, plane: str, properties: dict[str, Any]
) -> Any:
    placement = as_placement(VIEWS[as_choice(plane, "plane", list(VIEWS))])
    if curve is None:
        return sketch_of_points(points, document, properties["Label"], placement)
    kind = CURVE_KINDS[as_choice(curve, "curve", list(CURVE_KINDS))]
    return make(
        KINDS[kind],
        in_space(points),
        document,
        {"Placement": placement} | loop_properties(points, kind) | properties,
    )
