"""The points that one source has now, and the coordinates that a feature's points are in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import Part

from ...engine.base.arrays import Array, in_space
from ..host.containers import (
    global_placement,
    is_coordinate_system,
    leaf_of,
    outer_placement,
    path_and_element,
)
from ..host.conversions import as_array, as_matrix, relative_matrix, same_placement, transformed
from ..host.shapes import global_shape
from ..host.sketch_outline import outline
from ..host.sketch_points import SketchPoints, is_sketch
from ..host.spreadsheets import points_in
from ..properties import is_spreadsheet
from .references import PointReferences, Reference

CENTRE = -1  # the key of the centre of a round edge


class SourcePoints:
    """The points that one source has. `matrix` takes their coordinates to global ones."""

    def __init__(self, source: Reference, cells: str = "") -> None:
        self.source, self._cells = source, cells
        self.sketch: SketchPoints | None = None
        self.live: Callable[[int, int], Any] | None = None  # knows its points better than it does
        self.matrix = np.eye(4)
        leaf = source.object and not path_and_element(source.sub)[1] and leaf_of(*source)
        self._leaf = leaf
        if leaf and is_sketch(leaf[0]):
            self.sketch, self.matrix = SketchPoints(leaf[0]), as_matrix(leaf[1])

    @cached_property
    def shape(self) -> Any:
        return global_shape(*self.source) if self.source.object else Part.Shape()

    @cached_property
    def _listed(self) -> Array:
        obj = self.source.object
        if obj and is_spreadsheet(obj):
            return in_space(points_in(obj, self._cells))
        if self._leaf and is_coordinate_system(self._leaf[0]):
            return as_matrix(self._leaf[1])[None, :3, 3]
        return as_array([] if self.shape.isNull() else [v.Point for v in self.shape.Vertexes])

    def keys(self) -> list[Any]:
        return outline(self.sketch) if self.sketch else list(range(len(self._listed)))

    def points(self, keys: Sequence[Any]) -> Array:
        """NaN for a point that is gone."""
        if self.sketch:
            _, indices, x, y = self.sketch.read(list(keys))
            points = in_space(np.column_stack([x, y]))
            if self.live is not None:
                for row in np.flatnonzero(~np.isnan(x)).tolist():
                    points[row, :2] = tuple(self.live(indices[row], keys[row][1]))[:2]
            return points
        if list(keys) == [CENTRE] and not self.shape.isNull():
            curve = getattr(self.shape, "Curve", None)
            return as_array([curve.Location if isinstance(curve, Part.Conic) else None])
        count = len(self._listed)
        rows = [key if isinstance(key, int) and 0 <= key < count else count for key in keys]
        return np.vstack([self._listed, [np.nan] * 3])[rows]

    def edges(self, construction: bool) -> list[Array]:
        """Polylines, in the coordinates of the points."""
        if self.sketch:
            drawn = self.sketch.geometry(construction)
            edges = [item.toShape() for item in drawn if not isinstance(item, Part.Point)]
        elif self._leaf and is_coordinate_system(self._leaf[0]):
            edges = []
        else:
            whole = self.source.object and global_shape(
                self.source.object, path_and_element(self.source.sub)[0]
            )
            edges = [] if construction or not whole or whole.isNull() else whole.Edges
        return [
            as_array(edge.discretize(2 if isinstance(edge.Curve, Part.Line) else 64))
            for edge in edges
            if not edge.Degenerated
        ]


def home_sketch(sources: Sequence[Reference]) -> Any:
    """The one sketch that all referenced points are in, if there is one."""
    if (
        len(sources) == 1
        and sources[0].object
        and not sources[0].sub
        and is_sketch(sources[0].object)
    ):
        return sources[0].object
    return None


def frame_of(obj: Any, sources: Sequence[Reference]) -> Any:
    """The global placement of the coordinates that a feature's points and tangents are in.

    That is before the user has moved the feature away from its sources.
    """
    if sketch := home_sketch(sources):
        return global_placement(sketch)
    return outer_placement(obj) if sources else global_placement(obj)


def shown_frame(obj: Any, sources: Sequence[Reference]) -> Any:
    """As `frame_of`, but moved as far as the user has moved the feature from its sources."""
    frame = frame_of(obj, sources)
    if not sources or same_placement(obj.Placement, obj.PlacedAt):
        return frame
    natural = outer_placement(obj).multiply(obj.PlacedAt)
    return global_placement(obj).multiply(natural.inverse()).multiply(frame)


def into_frame(points: Array, matrix: Array, frame: Array) -> Array:
    """Bit for bit the same if they are in that frame already."""
    return transformed(points, relative_matrix(matrix, frame))


def locate(
    references: PointReferences, by_source: dict[Reference, SourcePoints], free: Array, frame: Array
) -> Array:
    """The points in `frame`. A free point keeps its row of `free`; one that is gone is NaN."""
    points = free.copy()
    for source, (rows, keys) in references.by_source.items():
        source_points = by_source[source]
        found = into_frame(source_points.points(keys), source_points.matrix, frame)
        points[slice(None) if len(rows) == len(points) else rows] = found
    return points
