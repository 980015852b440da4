"""Solids and faces as the flat parts that a cutter makes: the boundaries of their large sides."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import Part

from ...engine import Curve
from ...engine.base.arrays import Array
from ...engine.base.planes import Plane
from ...engine.placing import all_control_points
from ...formats import Layer
from ...progress import report
from .conversions import as_array
from .shapes import curve_of_edge, curves_of_shape

_LEVEL = 1e-6  # millimetres between faces at one height, and the sine between parallel ones
_TRIED = 8  # of the largest flat faces, for the direction of the plate


def parts_and_rest(shape: Any) -> tuple[list[Any], list[Any]]:
    """Its solids, shells and faces; and its wires and edges."""
    if not shape.Faces:
        return [], [shape]
    if shape.ShapeType not in ("Compound", "CompSolid"):
        return [shape], []
    children = [parts_and_rest(child) for child in shape.childShapes()]
    return [s for parts, _ in children for s in parts], [s for _, rest in children for s in rest]


def flat_parts(
    layer: Layer, shapes: list[Any], view: Plane | None, marks: list[Array]
) -> tuple[list[Layer], list[str]]:
    """The layer, and one that continues it for each plate among the shapes; and notes.

    A plate gives one side, unless the view does not face it. Other shapes give all their edges.
    `marks` are points on the other curves of the drawing.
    """
    loose, parts, uniform = list(layer.curves), [], True
    for done, shape in enumerate(shapes):
        report("Writing DXF", done / len(shapes))
        plate = plate_of(shape)
        if plate is None or (view and not _is_parallel(view.normal, plate.normal)):
            loose += curves_of_shape(shape)
            continue
        side = plate.curves([float(point @ plate.normal) for point in marks])
        placement = _squared_up(side) if layer.placement is None else layer.placement
        parts.append(replace(layer, curves=side, placement=placement, part=True, dots=None))
        uniform &= plate.uniform
    own = [replace(layer, curves=loose)] * bool(loose or layer.dots is not None) + parts
    note = (
        f"{layer.label} is not a plate of one thickness with upright walls. "
        "Its largest flat side is written; select a face to choose another."
    )
    return [replace(x, continues=at > 0) for at, x in enumerate(own)], [note] * (not uniform)


def _is_parallel(normals: Array, normal: Array) -> Any:
    return np.linalg.norm(np.cross(normals, normal), axis=-1) <= _LEVEL


class Plate(NamedTuple):
    normal: Array
    sides: dict[float, list[Any]]  # the faces of each side that gives its shape, by their height
    uniform: bool  # it has one thickness and upright walls

    def curves(self, heights: Sequence[float]) -> list[Curve]:
        """Of the side at one of these heights, if there is one: a marking belongs to its part."""
        near = (h for h in self.sides if any(abs(h - other) <= _LEVEL for other in heights))
        edges = [edge for face in self.sides[next(near, min(self.sides))] for edge in face.Edges]
        middles = [tuple(edge.valueAt(sum(edge.ParameterRange) / 2)) for edge in edges]
        counts = Counter(middles)  # an edge between two faces of the side is no boundary
        lone = (edge for edge, middle in zip(edges, middles, strict=True) if counts[middle] == 1)
        return [curve_of_edge(edge) for edge in lone if not edge.Degenerated]


def plate_of(shape: Any) -> Plate | None:
    """Of a solid or of faces. None if it is neither a prism nor thinner than it is wide."""
    faces = shape.Faces
    areas = np.array([face.Area if _is_flat(face) else 0 for face in faces])
    points, normals = (as_array(column) for column in zip(*map(_sample, faces), strict=True))
    thin = []
    for rank, index in enumerate(np.argsort(-areas)[: min(_TRIED, np.count_nonzero(areas))]):
        normal = normals[index] * np.sign(normals[index][np.abs(normals[index]).argmax()])
        caps = (areas > 0) & _is_parallel(normals, normal)
        sides = _by_height([faces[cap] for cap in np.flatnonzero(caps)], points[caps] @ normal)
        uniform = len(sides) <= 2 and (np.abs(normals[~caps] @ normal) <= _LEVEL).all()
        rim = as_array(
            [point for edge in faces[index].OuterWire.Edges for point in edge.discretize(9)]
        )
        width = np.ptp(rim @ Plane.nearest(rim).axes[:2].T, axis=0).min()
        is_thin = np.ptp(points @ normal) <= width
        if uniform and (is_thin or rank == 0):
            return Plate(normal, sides, True)
        if is_thin:
            largest = max(sides, key=lambda height: sum(face.Area for face in sides[height]))
            thin.append(Plate(normal, {largest: sides[largest]}, False))
    return thin[0] if thin else None


def _is_flat(face: Any) -> bool:
    surface = face.Surface
    return isinstance(surface, Part.Plane) or (
        isinstance(surface, Part.BSplineSurface) and surface.isPlanar()
    )


def _sample(face: Any) -> tuple[Any, Any]:
    """A point and its normal, off the middle, where a rounded rim is upright too."""
    left, right, low, high = face.ParameterRange
    place = left + 0.37 * (right - left), low + 0.29 * (high - low)
    return face.valueAt(*place), face.normalAt(*place)


def _by_height(faces: list[Any], heights: Array) -> dict[float, list[Any]]:
    levels: dict[float, list[Any]] = {}
    level = -np.inf
    for index in np.argsort(heights, kind="stable"):
        level = level if heights[index] - level <= _LEVEL else float(heights[index])
        levels.setdefault(level, []).append(faces[index])
    return levels


def _squared_up(curves: Sequence[Curve]) -> Array | None:
    """A placement from which a tilted part has its longest straight edge along x."""
    frame = Plane.nearest(all_control_points(curves)).axes
    chords = [np.diff(c.control_points, axis=0)[0] for c in curves if len(c.control_points) == 2]
    if not chords or np.abs(frame[2]).max() == 1:
        return None
    along = max(chords, key=lambda chord: float(chord @ chord))
    along = along / np.linalg.norm(along) * (1 if along @ frame[0] >= 0 else -1)
    return Plane(np.array([along, np.cross(frame[2], along), frame[2]])).matrix
