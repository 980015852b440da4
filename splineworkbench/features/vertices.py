"""Points among a script's sections, as objects and vertices that a feature can link to."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

import FreeCAD
import numpy as np

from ..errors import SplineError
from ..tolerances import SAME_POINT
from .sources.crossings import Crossing
from .sources.given_points import SketchPoint, given_points
from .sources.operands import references_from
from .sources.references import Reference
from .sources.source_points import SourcePoints


@contextmanager
def as_vertices(given: Any, document: Any) -> Iterator[Any]:
    """Coordinates become a Part vertex, which goes again if the block fails."""
    if not isinstance(given, list | tuple):
        yield given
        return
    items = [_vertex_of(x) if isinstance(x, SketchPoint | Crossing) else x for x in given]
    free = {at: given_points([x]).points[0] for at, x in enumerate(items) if _are_coordinates(x)}
    if free and document is None:
        others = references_from([item for at, item in enumerate(items) if at not in free])
        if not others:
            raise SplineError("sections: a loft needs at least one curve, but these are points.")
        document = others[0].object.Document
    for at, point in free.items():
        items[at] = vertex = document.addObject("Part::Vertex", "Tip")
        vertex.X, vertex.Y, vertex.Z = point.tolist()
    try:
        yield items
    except BaseException:
        for at in free:
            document.removeObject(items[at].Name)
        raise


def _are_coordinates(item: Any) -> bool:
    listed = isinstance(item, list | tuple | np.ndarray | FreeCAD.Vector) and len(item) > 0
    return listed and all(isinstance(each, Real) for each in item)


def _vertex_of(point: SketchPoint | Crossing) -> Any:
    if isinstance(point, SketchPoint):
        place, own = given_points([point]).points[0], SourcePoints(Reference(point.sketch))
        if len(own.keys()) == 1:
            return point.sketch
        for number, vertex in enumerate([] if own.shape.isNull() else own.shape.Vertexes, 1):
            if np.abs(tuple(vertex.Point) - place).max() <= SAME_POINT:
                return point.sketch, f"Vertex{number}"
    raise SplineError(
        "A loft cannot follow a crossing, or one of several construction points. Use a vertex, "
        "a datum point, or a sketch with one point."
    )
