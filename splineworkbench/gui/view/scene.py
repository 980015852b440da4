"""Things drawn in the 3D view that are no part of any shape. Markers and text keep their size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.base.arrays import Array
from ..widgets import screen_scale
from .coin import coin
from .markers import marker_index, text_node
from .palette import Color


class Sketchpad:
    """A group of drawings under a parent node, which the mouse passes through.

    The parent is what `scene_of` gives. If that is None, nothing is drawn.
    """

    def __init__(self, parent: Any, on_top: bool = False) -> None:
        self._parent, self.draws = parent, parent is not None
        if not self.draws:
            return
        self.root = coin.SoAnnotation() if on_top else coin.SoSeparator()
        picking, lighting = coin.SoPickStyle(), coin.SoLightModel()
        picking.style, lighting.model = coin.SoPickStyle.UNPICKABLE, coin.SoLightModel.BASE_COLOR
        self.root.addChild(picking)
        self.root.addChild(lighting)
        parent.addChild(self.root)

    def clear(self) -> None:
        while self.draws and self.root.getNumChildren() > 2:
            self.root.removeChild(2)

    def remove(self) -> None:
        if self.draws:
            self._parent.removeChild(self.root)

    def _add(self, color: Color, *nodes: Any) -> None:
        group, paint = coin.SoSeparator(), coin.SoBaseColor()
        paint.rgb = color
        for node in (paint, *nodes):
            group.addChild(node)
        self.root.addChild(group)

    def lines(self, paths: Array, color: Color, width: float = 1, dashed: bool = False) -> None:
        """`paths` has shape (paths, points in each, 3)."""
        if self.draws and paths.size:
            style, lines = coin.SoDrawStyle(), coin.SoLineSet()
            style.lineWidth, style.linePattern = (
                width * screen_scale(),
                0xF0F0 if dashed else 0xFFFF,
            )
            style.linePatternScaleFactor = round(screen_scale())
            lines.numVertices.setValues(0, len(paths), [paths.shape[1]] * len(paths))
            self._add(color, style, _coordinates(paths), lines)

    def markers(self, points: Array, color: Color, shape: str = "CIRCLE_FILLED_9_9") -> None:
        if self.draws and np.size(points):
            markers = coin.SoMarkerSet()
            markers.markerIndex = marker_index(shape, screen_scale())
            self._add(color, _coordinates(points), markers)

    def labels(self, points: Array, texts: Sequence[str], color: Color) -> None:
        if not self.draws:
            return
        nodes, scale = [], screen_scale()
        for point, text in zip(np.reshape(points, (-1, 3)).tolist(), texts, strict=True):
            group, place = coin.SoSeparator(), coin.SoTranslation()
            place.translation = point
            group.addChild(place)
            group.addChild(text_node(text, color, scale))
            nodes.append(group)
        self._add(color, *nodes)


def _coordinates(points: Array) -> Any:
    node, rows = coin.SoCoordinate3(), np.reshape(points, (-1, 3)).tolist()
    node.point.setValues(0, len(rows), rows)
    return node
