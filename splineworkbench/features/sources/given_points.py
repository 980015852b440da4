"""From the ways in which a script or a selection names points, to references."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import FreeCAD
import numpy as np

from ...engine.base.arrays import Array, in_space
from ...engine.base.checks import as_points
from ...errors import SplineError
from ..host.containers import datum_reference, path_and_element
from ..host.conversions import as_array, transformed
from ..host.sketch_points import is_sketch, separate_twins
from .crossings import Crossing, reference_to
from .operands import is_object, references_from
from .references import PointReference, Reference
from .source_points import CENTRE, SourcePoints


class SketchPoint(NamedTuple):
    """A point of a sketch by its geometry, which also reaches construction and external points."""

    sketch: Any
    geometry: int  # its index; -1 is the origin, and -3 the first external geometry
    position: int = 1  # 1 for a point or a start, 2 for an end, 3 for a centre


class GivenPoints(NamedTuple):
    references: list[PointReference]
    points: Array  # global
    whole: Reference | None


def _names_points(item: Any) -> bool:
    is_reference = isinstance(item, tuple | list) and len(item) and is_object(item[0])
    return bool(is_reference or is_object(item) or isinstance(item, Crossing))


def given_points(source: Any, cells: str = "") -> GivenPoints:
    """From a source as `make_ferguson` takes it."""
    if isinstance(source, GivenPoints):
        return source
    if is_object(source):
        source = Reference(source)
    if isinstance(source, Reference):
        source_points = _current_points(source, cells)
        keys = source_points.keys()
        points = transformed(source_points.points(keys), source_points.matrix)
        return GivenPoints([PointReference(source, key) for key in keys], points, source)
    if isinstance(source, np.ndarray) or not np.iterable(source) or isinstance(source, str):
        return _free(source)
    items = [source] if isinstance(source, Crossing) else list(source)
    if len(items) == 2 and is_object(items[0]) and isinstance(items[1], str):
        items = [tuple(items)]
    if not any(map(_names_points, items)):
        return _free([tuple(item) if isinstance(item, FreeCAD.Vector) else item for item in items])
    reader = _Reader(cells)
    found = [pair for item in items for pair in reader.read(item)]
    return GivenPoints(
        [reference for reference, _ in found], np.reshape([p for _, p in found], (-1, 3)), None
    )


def _current_points(source: Reference, cells: str) -> SourcePoints:
    obj = source.object
    if is_sketch(obj):
        separate_twins(obj)
    compute_if_new(obj)
    return SourcePoints(source, cells)


def compute_if_new(obj: Any) -> None:
    """A script's new object has no vertices, or values, yet."""
    if "Touched" in obj.State and (not hasattr(obj, "Shape") or obj.Shape.isNull()):
        obj.recompute(True)


def _free(coordinates: Any) -> GivenPoints:
    points = as_points(coordinates, least=0)
    points = in_space(points) if points.size else np.zeros((0, 3))
    return GivenPoints([PointReference()] * len(points), points, None)


class _Reader:
    """Reads the items of one list, looking at each source only once."""

    def __init__(self, cells: str) -> None:
        self._cells = cells
        self._points_by_source: dict[Reference, SourcePoints] = {}
        self._vertex_keys: dict[Reference, list[Any]] = {}

    def _points_of(self, source: Reference) -> SourcePoints:
        if source not in self._points_by_source:
            self._points_by_source[source] = _current_points(source, self._cells)
        return self._points_by_source[source]

    def read(self, item: Any) -> list[tuple[PointReference, Array]]:
        if not _names_points(item):
            return [
                (PointReference(), _free([tuple(item) if np.iterable(item) else item]).points[0])
            ]
        if isinstance(item, Crossing):
            for source in references_from(list(item[:2])):
                compute_if_new(source.object)
            return [reference_to(item)]
        if isinstance(item, SketchPoint):
            source_points = self._points_of(Reference(item.sketch))
            if source_points.sketch is None or (
                item[1:] not in source_points.sketch.vertices and item[1:] != (-1, 1)
            ):
                raise SplineError(f"{item.sketch.Label} has no point {item[1:]}.")
            return self._found(
                source_points,
                [source_points.sketch.key(item.geometry, item.position)],
                "such point",
            )
        obj, subs = (item, "") if is_object(item) else item
        return [
            p
            for sub in ([subs] if isinstance(subs, str) else subs)
            for p in self._element(obj, sub)
        ]

    def _element(self, obj: Any, sub: str) -> list[tuple[PointReference, Array]]:
        obj, sub = datum_reference(obj, sub) or (obj, sub)
        path, element = path_and_element(sub)
        owner = self._points_of(Reference(obj, path))
        if not element:
            return self._found(owner, owner.keys(), "points")
        if owner.sketch and (number := re.fullmatch(r"Vertex(\d+)", element)):
            keys = self._shape_vertex_keys(owner)[int(number[1]) - 1 :][:1]
            return self._found(owner, keys, element)
        source_points = self._points_of(Reference(obj, path + element))
        keys = source_points.keys()
        is_round = element.startswith("Edge") and len(keys) == 1
        keys = [CENTRE] if is_round and not np.isnan(source_points.points([CENTRE])).any() else keys
        if owner.sketch:
            return self._found(owner, self._sketch_keys(owner, source_points.points(keys)), element)
        return self._found(source_points, keys, element)

    def _shape_vertex_keys(self, owner: SourcePoints) -> list[Any]:
        if owner.source not in self._vertex_keys:
            vertices = [] if owner.shape.isNull() else owner.shape.Vertexes
            places = as_array([vertex.Point for vertex in vertices])
            self._vertex_keys[owner.source] = self._sketch_keys(owner, places)
        return self._vertex_keys[owner.source]

    def _sketch_keys(self, owner: SourcePoints, places: Array) -> list[Any]:
        assert owner.sketch
        local = transformed(places, np.linalg.inv(owner.matrix))
        return owner.sketch.keys_at([FreeCAD.Vector(*place) for place in local.tolist()])

    def _found(
        self, source_points: SourcePoints, keys: Sequence[Any], wanted: str
    ) -> list[tuple[PointReference, Array]]:
        label = source_points.source.object.Label
        if not keys:
            raise SplineError(f"{label} has no {wanted}. Select vertices, or a sketch with points.")
        if None in keys:
            raise SplineError(
                f"{label} has changed since it was last computed. Recompute it first."
            )
        points = transformed(source_points.points(keys), source_points.matrix)
        return [
            (PointReference(source_points.source, key), point)
            for key, point in zip(keys, points, strict=True)
        ]
