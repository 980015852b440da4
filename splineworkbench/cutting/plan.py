"""The entities of a drawing, worked out before any file is: a preview shows the same."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..engine import Curve, Polyline, to_cubic
from ..engine.base.arrays import Array, in_space
from ..engine.base.checks import as_choice, as_number, as_tolerance
from ..engine.base.planes import XY, Plane
from ..engine.building.conics import EllipticArc, as_elliptic_arc
from ..engine.converting.display import joints
from ..engine.converting.polygons import polygons_of
from ..engine.converting.primitives import Primitive, primitives_of_each
from ..engine.placing import all_control_points, seen_in
from ..errors import SplineError
from ..findings import collecting
from ..progress import report
from .cuts import Cut
from .layers import Layer, all_curves, as_layers, seen_from, view_of
from .layouts import LAYOUTS, Layout, lay_out
from .paths import across, length_of, path_of, traced, with_outermost_points

MODES = ("spline", "cubic", "arcs", "polyline")
FLAT_MODES = ("arcs", "polyline")
_AUTOCAD_DEGREE = 11
_PIXELS = 4000  # across a picture, at most


@dataclass(frozen=True)
class DxfReport:
    """Lengths are in millimetres."""

    curves: int  # the entities; in the modes for cutters, one for each contour
    segments: int  # arcs, lines, or the spans of splines
    deviation: float  # the greatest, measured both ways
    notes: tuple[str, ...] = ()  # what to know before the file is used
    length: float = 0.0  # of all that is cut
    size: tuple[float, float] = (0.0, 0.0)  # of the sheet, along x and y
    overlap: bool = False  # parts lie on each other


class Entity(NamedTuple):
    layer: int
    shape: Curve | Polyline | EllipticArc | Array  # an array holds the ends of a LINE
    curve: Curve  # that it follows
    extremes: Array  # points that span its box
    length: float
    segments: int = 1
    deviation: float = 0.0
    plane: Plane | None = None  # of a polyline of arcs in space
    bounds: bool = False  # it is known to be an outline or a hole


class Plan(NamedTuple):
    entities: list[Entity]
    layers: list[Layer]  # in the coordinates of the sheet
    mode: str
    report: DxfReport


def is_for_cutting(mode: object, kerf: object, layout: object) -> bool:
    """Whether curves are joined into contours and laid flat."""
    return bool(mode in FLAT_MODES or kerf or layout == "spread")


def plan_dxf(
    curves: Curve | Layer | Sequence[Curve | Layer],
    *,
    mode: str = "spline",
    tolerance: float = 0.01,
    plane: str | ArrayLike = "auto",
    kerf: float = 0.0,
    layout: str = "as placed",
    marks: Collection[str] = (),
) -> Plan:
    """The options are `write_dxf`'s."""
    as_choice(mode, "mode", MODES)
    as_choice(layout, "layout", LAYOUTS)
    if (kerf := as_number(kerf, "kerf")) < 0:
        raise SplineError(f"kerf is the width of the cut, and cannot be {kerf:g}.")
    layers = as_layers(curves, marks)
    tolerance = as_tolerance(tolerance, all_control_points(all_curves(layers)))
    with collecting() as warnings:
        if whole := is_for_cutting(mode, kerf, layout):
            found = lay_out(layers, plane, layout, kerf, tolerance)
        else:
            found = _as_they_are(layers, view_of(layers, plane))
        entities = list(_entities(found, mode, tolerance, whole))
    if not entities:
        raise SplineError("plane: seen in this plane, every curve is a single point.")
    width, height = np.ptp(np.concatenate([e.extremes[:, :2] for e in entities]), axis=0).tolist()
    summary = DxfReport(
        len(entities),
        sum(entity.segments for entity in entities),
        float(max(entity.deviation for entity in entities)),
        (*found.notes, *_degree_notes(entities, layers), *dict(warnings)),
        sum(entity.length for entity in entities),
        (width, height),
        found.overlap,
    )
    layers = [replace(layer, dots=None) if whole else layer for layer in found.layers]
    return Plan(entities, layers, mode, summary)


def outlines_of(plan: Plan) -> list[Array]:
    """Points along each entity, seen from above, close enough for a picture of the sheet."""
    curves = [entity.curve for entity in plan.entities]
    polygons = polygons_of(curves, max(*plan.report.size, 1e-6) / _PIXELS)
    return [
        (traced(e.shape) if isinstance(e.shape, Polyline) and e.plane is None else polygon)[:, :2]
        for e, polygon in zip(plan.entities, polygons, strict=True)
    ]


def _as_they_are(layers: list[Layer], view: Plane | None) -> Layout:
    layers = [seen_from(view or XY, layer, 2 if view else 3) for layer in layers]
    curves = ((curve, number) for number, layer in enumerate(layers) for curve in layer.curves)
    visible = (pair for pair in curves if np.ptp(pair[0].control_points, axis=0).any())
    return Layout([Cut(*pair, 0.0, index) for index, pair in enumerate(visible)], layers, [])


def _entities(layout: Layout, mode: str, tolerance: float, whole: bool) -> Iterator[Entity]:
    """With `whole`, a contour of several pieces stays one entity."""
    native = [layout.layers[cut.layer].native and not cut.directed for cut in layout.cuts]
    wanted = [index for index, own in enumerate(native) if own or mode in FLAT_MODES]
    apart = dict(
        zip(wanted, primitives_of_each([layout.cuts[i].curve for i in wanted]), strict=True)
    )
    for index, cut in enumerate(layout.cuts):
        report("Writing DXF", index / len(native))
        parts, left = apart.get(index, []), tolerance - cut.deviation
        if index in apart and not parts:
            continue
        if native[index] and (len(parts) == 1 or not whole):
            pieces = [_native(cut.layer, part, mode, left) for part in parts]
        elif mode in FLAT_MODES:
            pieces = [_polyline(cut.layer, cut.curve, parts, mode, left)]
        else:
            pieces = [_spline(cut.layer, cut.curve, mode, left)]
        for piece in pieces:
            yield piece._replace(deviation=piece.deviation + cut.deviation, bounds=cut.bounds)


def _native(layer: int, part: Primitive, mode: str, tolerance: float) -> Entity:
    curve = part.curve
    if part.kind == "line":
        ends = curve.control_points
        return Entity(layer, ends, curve, ends, float(np.linalg.norm(ends[1] - ends[0])))
    if part.kind == "arc":
        arc = EllipticArc(part.center, part.start - part.center, across(part), part.sweep)
        whole = part.sweep == 2 * np.pi and curve.dimension == 2
        box = part.center + np.array([[-1], [1]]) * part.radius if whole else curve.bounding_box()
        return Entity(layer, arc, curve, box, part.radius * part.sweep)
    if mode in FLAT_MODES:
        return _polyline(layer, curve, [part], mode, tolerance)
    if oval := as_elliptic_arc(curve):
        return Entity(layer, oval, curve, curve.bounding_box(), curve.length())
    return _spline(layer, curve, mode, tolerance)


def _spline(layer: int, curve: Curve, mode: str, tolerance: float) -> Entity:
    curve, deviation = to_cubic(curve, tolerance) if mode == "cubic" else (curve, 0.0)
    spans = len(joints(curve)) - 1
    return Entity(layer, curve, curve, curve.bounding_box(), curve.length(), spans, deviation)


def _polyline(
    layer: int, curve: Curve, parts: list[Primitive], mode: str, tolerance: float
) -> Entity:
    plane, flat = None, curve
    if mode == "arcs" and curve.dimension == 3:
        if (plane := Plane.of(curve.control_points)) is None:
            raise SplineError(
                "Arcs are flat, and this is a space curve. Choose a plane: XY, XZ or YZ."
            )
        flat = seen_in(plane, curve)
        (parts,) = primitives_of_each([flat])
    path = path_of(flat, parts, mode == "arcs", tolerance)
    extremes = with_outermost_points(path) if plane is None else in_space(curve.bounding_box())
    return Entity(
        layer, path, curve, extremes, length_of(path), len(path.bulges), path.deviation, plane
    )


def _degree_notes(entities: list[Entity], layers: list[Layer]) -> list[str]:
    splines = (entity for entity in entities if isinstance(entity.shape, Curve))
    degrees = {e.layer: e.curve.degree for e in splines if e.curve.degree > _AUTOCAD_DEGREE}
    return [
        f"{layers[number].label} has degree {degree}, and AutoCAD will not read a spline above "
        f'degree {_AUTOCAD_DEGREE}. It reads the mode "cubic".'
        for number, degree in degrees.items()
    ]
