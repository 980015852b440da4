"""The points of an open sketch, as the Sketcher draws them.

During a drag only its solver knows where they are, and Python cannot ask that. The drawing
follows the solver, so the places are read from there.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count, takewhile
from typing import Any

import numpy as np

from ...engine.base.arrays import Array
from ...features.host.conversions import as_array
from ...features.host.sketch_points import SketchPoints, Vertex
from .coin import coin

_PRECISION = 2e-7  # relative; the drawing holds single floats, with 24 bits


def find_node(root: Any, name: str) -> Any:
    search = coin.SoSearchAction()
    search.setName(name)
    search.setSearchingAll(True)
    search.apply(root)
    return search.getPath().getTail() if search.getPath() else None


class DrawnPoints:
    """`root` is the Sketcher's drawing. `moved` is called after it changes, before it is shown."""

    def __init__(self, sketch: Any, root: Any, moved: Callable[[], object]) -> None:
        self._sketch = sketch
        named = (find_node(root, f"PointsCoordinate{layer}") for layer in count())
        self._layers = list(takewhile(lambda node: node is not None, named))
        self._sensors = [coin.SoNodeSensor(lambda *_: moved(), None) for _ in self._layers]
        for sensor, layer in zip(self._sensors, self._layers, strict=True):
            layer.ref()  # the Sketcher lets go of it well before it says that the sketch is closed
            sensor.attach(layer)
        self._vertices: list[Vertex] = []
        self._rows: list[int] = []  # of each vertex in the drawing
        self._sizes: list[int] = []

    def close(self) -> None:
        for sensor, layer in zip(self._sensors, self._layers, strict=True):
            sensor.detach()
            sensor.unschedule()
            layer.unref()

    def read(self) -> dict[Vertex, tuple[float, float]]:
        """The points that are drawn elsewhere than the sketch itself has them."""
        vertices = SketchPoints(self._sketch).vertices
        stored = as_array(self._sketch.getPoint(*vertex) for vertex in vertices)[:, :2]
        layers = [_places_in(layer) for layer in self._layers]
        surplus = sum(map(len, layers)) - len(vertices)
        if not vertices or not layers or surplus not in (0, 1):
            return {}  # the drawing is not up to date yet
        layers[0] = layers[0][surplus:]  # before 1.1, the origin comes first
        if (vertices, sizes := list(map(len, layers))) != (self._vertices, self._sizes):
            self._vertices, self._sizes, self._rows = vertices, sizes, _rows_of(stored, layers)
        drawn = np.vstack(layers)[self._rows]
        moved = (np.abs(drawn - stored) > _PRECISION * np.abs(stored)).any(axis=1)
        return {vertices[row]: tuple(drawn[row].tolist()) for row in np.flatnonzero(moved)}


def _places_in(layer: Any) -> Array:
    points = layer.point.getValues() if layer.point.getNum() else []
    return np.reshape([point.getValue() for point in points], (-1, 3))[:, :2]


def _rows_of(points: Array, layers: list[Array]) -> list[int]:
    """Each layer has some of the points, in their order: the next is the nearest of their next."""
    ends = np.cumsum([len(layer) for layer in layers]).tolist()
    drawn, heads, rows = np.vstack(layers), [0, *ends[:-1]], []
    for point in points:
        left = (layer for layer, end in enumerate(ends) if heads[layer] < end)
        nearest = min(left, key=lambda layer: np.abs(drawn[heads[layer]] - point).max())
        rows.append(heads[nearest])
        heads[nearest] += 1
    return rows
