"""Markers and text that suit a scaled screen. Coin's own are bitmaps in device pixels."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ...engine.base.arrays import Array
from ..qt import QtGui, QtWidgets
from .coin import coin
from .palette import Color

_TEXT_HEIGHT, _TEXT_OFFSET = 13, (7, 3)  # pixels; the offset clears a marker

# Each outline is where its function equals the marker's radius.
_OUTLINES: dict[str, Callable[[Array, Array], Array]] = {
    "CIRCLE": np.hypot,
    "SQUARE": lambda x, y: np.maximum(abs(x), abs(y)),
    "DIAMOND": lambda x, y: abs(x) + abs(y),
    "TRIANGLE": lambda x, y: np.maximum(2 * abs(x) + y, -y),
}
# Each gives the distance from the nearer of two strokes.
_STROKES: dict[str, Callable[[Array, Array], Array]] = {
    "PLUS": lambda x, y: np.minimum(abs(x), abs(y)),
    "CROSS": lambda x, y: abs(abs(x) - abs(y)) / np.sqrt(2),
}


@cache
def marker_index(name: str, scale: float) -> int:
    """`name` is Coin's, such as CIRCLE_FILLED_9_9. It is drawn anew, `scale` times as large."""
    shape, *_, size = name.split("_")
    if scale == 1 or shape not in _OUTLINES | _STROKES:
        return int(getattr(coin.SoMarkerSet, name))
    radius = int(int(size) * scale / 2)
    y, x = np.mgrid[-radius : radius + 1, -radius : radius + 1]
    if shape in _STROKES:
        inked = _STROKES[shape](x, y) <= scale / 2
    else:
        depth = radius + 0.5 - _OUTLINES[shape](x, y)
        inked = (depth >= 0) & ((depth <= scale) | ("FILLED" in name))
    letters = "".join(np.where(inked, "x", " ").flat)  # pivy takes a letter for each pixel
    index = coin.SoMarkerSet.getNumDefinedMarkers()
    coin.SoMarkerSet.addMarker(index, coin.SbVec2s(*inked.shape), letters, False, False)
    return int(index)


@lru_cache(maxsize=256)
def text_node(text: str, color: Color, scale: float) -> Any:
    """It shows below and beside its place. Qt draws it, as Coin often has only a hairline font."""
    font = QtWidgets.QApplication.font()
    font.setPixelSize(round(_TEXT_HEIGHT * scale))
    font.setBold(True)
    metrics, (left, top) = QtGui.QFontMetrics(font), (round(scale * x) for x in _TEXT_OFFSET)
    size = left + metrics.horizontalAdvance(text) + 1, top + metrics.height()
    picture = QtGui.QImage(*size, QtGui.QImage.Format.Format_RGBA8888)
    picture.fill(0)
    painter = QtGui.QPainter(picture)
    painter.setFont(font)
    painter.setPen(QtGui.QColor.fromRgbF(*color))
    painter.drawText(left, top + metrics.ascent(), text)
    painter.end()
    rows = np.frombuffer(picture.constBits(), np.uint8).reshape(size[1], -1)
    node = coin.SoImage()
    node.image.setValue(coin.SbVec2s(*size), 4, rows[::-1].tobytes())
    node.vertAlignment = coin.SoImage.TOP
    return node
