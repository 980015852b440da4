"""The exact curve of each kind of DXF entity, in the coordinates of its block."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from ...cutting.paths import divided_arcs
from ...engine import Curve, circle, ellipse
from ...engine.base.arrays import Array, in_space, norm
from ...engine.base.checks import as_finite, as_number, as_points
from ...engine.curve import trusted_curve
from .object_axes import object_axes
from .splines import curves_of_spline

_SPLINE_FRAME = 16  # a vertex with this flag is a control point, which is not drawn
_WHOLE_TURN = 2e-5  # of a turn: what single precision, or four decimals, leave of one
_NO_TURN = 1e-8  # of a turn
_UPRIGHT = 1e-5  # a normal that leans less is along z, and would only spoil a flat drawing
_SAME_VERTEX = 1e-7  # of a polyline's size
_LEAST_BULGE = 1e-12  # below this the arc and its chord differ by rounding


def is_curve(entity: Any) -> bool:
    """A POLYLINE may also be a mesh."""
    if entity.dxftype() == "POLYLINE":
        return bool(entity.is_2d_polyline or entity.is_3d_polyline)
    return entity.dxftype() in _READERS


def curves_of_entity(entity: Any) -> list[Curve]:
    """None if it has no length."""
    return _READERS[entity.dxftype()](entity)


def _axes(entity: Any) -> Array:
    """Of the object coordinate system that a flat entity's extrusion defines, as rows."""
    normal = as_finite(entity.dxf.extrusion.xyz, "extrusion")
    if np.abs(normal[:2]).max() > _UPRIGHT * abs(normal[2]):
        return object_axes(normal)
    return np.diag([-1.0, 1, -1]) if normal[2] < 0 else np.eye(3)


def _line(entity: Any) -> list[Curve]:
    return _straight(as_points([entity.dxf.start.xyz, entity.dxf.end.xyz], "ends"))


def _straight(points: Array) -> list[Curve]:
    along = np.append(0, np.cumsum(norm(np.diff(points.T))))
    new = np.append(True, np.diff(along) > 0)
    knots = np.concatenate([along[:1], along[new], along[-1:]])
    return [trusted_curve(1, knots, points[new])] if along[-1] else []


def _sweep(start: float, end: float, turn: float) -> float:
    """In degrees. Programs round angles: a hair more or less than a whole turn is a whole turn."""
    digits = next((n for n in range(2, 5) if (start, end) == (round(start, n), round(end, n))), 9)
    span, slack = end - start, max(10.0**-digits, _WHOLE_TURN * turn)
    turns = round(span / turn)
    if (turns or span < 0) and abs(span - turns * turn) <= slack:
        return 360.0
    return 0.0 if span % turn <= _NO_TURN * turn else float(span % turn * 360 / turn)


def _arc(entity: Any) -> list[Curve]:
    start, sweep = 0.0, 360.0
    if entity.dxftype() == "ARC":
        start, end = as_finite([entity.dxf.start_angle, entity.dxf.end_angle], "angles")
        sweep = _sweep(start, end, 360)
    radius, center = abs(as_number(entity.dxf.radius, "radius")), entity.dxf.center.xyz
    if not (radius and sweep):
        return []
    arc, axes = _unit_arc(sweep), _axes(entity)
    x, y = radius * math.cos(math.radians(start)), radius * math.sin(math.radians(start))
    points = arc.control_points @ [(x, y, 0), (-y, x, 0)] + as_finite(center, "centre")
    return [trusted_curve(2, arc.knots, points @ axes, arc.weights)]


@lru_cache(maxsize=256)
def _unit_arc(sweep: float) -> Curve:
    """The thousands of arcs in a drawing have few different sweeps."""
    return circle((0, 0), 1, sweep=sweep)


def _ellipse(entity: Any) -> list[Curve]:
    start, end = as_finite([entity.dxf.start_param, entity.dxf.end_param], "parameters")
    sweep = _sweep(start, end, 2 * np.pi)
    axes = entity.dxf.center.xyz, entity.dxf.major_axis.xyz, entity.minor_axis.xyz
    return [ellipse(*axes, start=np.degrees(start), sweep=sweep)] if sweep else []


def _light_polyline(entity: Any) -> list[Curve]:
    return _bulged(entity, entity.get_points("xyb"), entity.closed, entity.dxf.elevation)


def _polyline(entity: Any) -> list[Curve]:
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
    if len(vertices) < 2:
        return []
    if entity.is_3d_polyline:
        vertices += vertices[: int(entity.is_closed)]
        return _straight(as_points([vertex.location.xyz for vertex in vertices], "vertices"))
    rows = [(*vertex.location.xyz[:2], vertex.bulge) for vertex in vertices]
    height = entity.dxf.elevation.z or vertices[0].location.z
    return _bulged(entity, rows, entity.is_closed, height)


def _bulged(entity: Any, rows: list[Any], closed: bool, height: float) -> list[Curve]:
    """Rows of x, y and the bulge, tan(sweep / 4), of the segment that starts there."""
    if len(rows) < 2:
        return []
    table, axes = as_points([*rows, *rows[: int(closed)]], "vertices"), _axes(entity)
    vertices, bulges = table[:, 0] + 1j * table[:, 1], table[:-1, 2]
    real = np.abs(np.diff(vertices)) > _SAME_VERTEX * np.abs(vertices - vertices[0]).max()
    kept = np.append(vertices[:-1][real], vertices[-1])
    bulges = np.where(np.abs(bulges) > _LEAST_BULGE, bulges, 0)[real]

    def placed(points: Array) -> Array:
        flat = in_space(np.column_stack([points.real, points.imag]))
        return flat @ axes + as_finite(height, "elevation") * axes[2]

    if not bulges.any():
        return _straight(placed(kept))
    points, weights = _quadratic_pieces(kept, 2 * np.arctan(bulges))
    along = np.append(0, np.cumsum(np.abs(np.diff(points[::2]))))
    knots = np.concatenate([along[:1], along.repeat(2), along[-1:]])
    return [trusted_curve(2, knots, placed(points), weights)]


def _quadratic_pieces(vertices: Array, halves: Array) -> tuple[Array, Array]:
    """Control points and weights for arcs of these half sweeps, a quarter turn at most each."""
    counts = np.maximum(np.ceil(np.abs(halves) / (np.pi / 4) - 1e-9), 1).astype(int)
    joints, half = divided_arcs(vertices, halves, counts), (halves / counts).repeat(counts)
    points, weights = joints.repeat(2)[:-1], np.ones(2 * len(joints) - 1)
    points[1::2] += np.diff(joints) * (1 - 1j * np.tan(half)) / 2
    weights[1::2] = np.cos(half)
    return points, weights


_READERS: dict[str, Callable[[Any], list[Curve]]] = {
    "LINE": _line,
    "ARC": _arc,
    "CIRCLE": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": curves_of_spline,
}
