"""Draws the curves of an open sketch where its points are now. The document stays as it is."""

from __future__ import annotations

import time
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np
from Show.SceneDetails.VProperty import VProperty

from ...engine import Curve
from ...engine.base.arrays import Array, in_space
from ...errors import SplineError
from ...features.computing.previewing import Locator, Previewer
from ...features.host.containers import containers_of, global_placement
from ...features.host.conversions import as_matrix
from ...features.host.sketch_points import Vertex
from ..qt import QtCore
from ..widgets import screen_scale
from .coin import coin, scene_of
from .overlay import draw_aids
from .palette import palette
from .scene import Sketchpad
from .sketch_scene import DrawnPoints, find_node

_SLOW = 0.1  # seconds; a curve that takes longer would make the drag itself stutter
_REST = 200  # milliseconds without a move, after which such a curve catches up
_SEGMENTS, _SEGMENTS_IN_A_SPAN = 600, 8  # at least; then no corner shows at a window's size


class SketchPreview:
    """It observes both the document and its views, until it is closed."""

    def __init__(self, sketch: Any, features: list[Any]) -> None:
        self.sketch = sketch
        self.curves: list[CurvePreview] = []
        self._points: DrawnPoints | None = None
        self._shown_for: dict[Vertex, tuple[float, float]] | None = None
        self._slow = False
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.redraw)
        scene = scene_of(FreeCADGui.ActiveDocument.ActiveView)
        if scene is None or (root := find_node(scene, "Sketch_EditRoot")) is None:
            return
        self._points = DrawnPoints(sketch, root, self._points_moved)
        for obj in features:
            _show_with(sketch, obj)
            self.curves.append(CurvePreview(obj, sketch, root))
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.addDocumentObserver(self)
        self._timer.start(0)

    def close(self) -> None:
        if self._points is None:
            return
        self._timer.stop()
        self._points.close()
        for curve in self.curves:
            curve.remove()
        self._points, self.curves = None, []
        # FreeCAD is calling its observers just now, so this one leaves afterwards.
        QtCore.QTimer.singleShot(0, lambda: FreeCAD.removeDocumentObserver(self))
        QtCore.QTimer.singleShot(0, lambda: FreeCADGui.removeDocumentObserver(self))

    def slotChangedObject(self, changed: Any, _name: str) -> None:
        concerned = [c for c in self.curves if changed is self.sketch or c.shows(changed)]
        for curve in concerned:
            if changed is curve.obj:
                curve.previewer.feature_changed()
        if concerned:
            self._shown_for = None
            self._timer.start(_REST if self._slow else 0)

    def slotDeletedObject(self, gone: Any) -> None:
        for curve in [curve for curve in self.curves if curve.shows(gone)]:
            curve.remove()
            self.curves.remove(curve)

    def _points_moved(self) -> None:
        if self._slow:
            self._timer.start(_REST)
        else:
            self.redraw()

    def redraw(self) -> None:
        # The Sketcher also redraws its points whenever the mouse passes over one.
        if self._points is None or (moved := self._points.read()) == self._shown_for:
            return
        self._shown_for, start = moved, time.thread_time()

        def locate(index: int, position: int) -> Any:
            place = moved.get((index, position))
            return FreeCAD.Vector(*place, 0) if place else self.sketch.getPoint(index, position)

        for curve in self.curves:
            curve.redraw(locate, dragging=bool(moved))
        if moved:
            self._slow = time.thread_time() - start > _SLOW


def _show_with(sketch: Any, obj: Any) -> None:
    """Undoes the Sketcher's hiding, and that of a pad. A curve hidden for its own sake stays so.

    The Sketcher's TempoVis puts all back when the sketch is closed, and while it is being saved.
    """
    if temporary := sketch.ViewObject.TempoVis:
        detail = VProperty(obj, "Visibility")
        was_visible = temporary.stored_val(detail) if temporary.has(detail) else obj.Visibility
        if was_visible or set(obj.InList) - set(containers_of(obj)):
            temporary.show(obj, links_too=False)


class CurvePreview:
    """Stands in for one feature, whose own shape is that of the last recompute."""

    def __init__(self, obj: Any, sketch: Any, root: Any) -> None:
        self.obj, self._view, self._sketch = obj, obj.ViewObject, sketch
        self.previewer, self.error = Previewer(obj, sketch), ""
        self._root, self._group = root, coin.SoSeparator()
        self._place, self._mask = coin.SoMatrixTransform(), _mask()
        self._group.addChild(self._place)
        self._pad = Sketchpad(self._group)
        root.ref()  # the Sketcher lets go of it before it says that the sketch is closed
        root.addChild(self._group)
        self._view.RootNode.insertChild(self._mask, 0)

    def shows(self, item: Any) -> bool:
        return item is self.obj or item is self._view

    def remove(self) -> None:
        self._view.RootNode.removeChild(self._mask)
        if self._root.findChild(self._group) >= 0:
            self._root.removeChild(self._group)
        self._root.unref()

    def redraw(self, locate: Locator, dragging: bool) -> None:
        view, pad = self._view, self._pad
        pad.clear()
        if not view.Visibility:
            return
        self._compute(locate, dragging)
        into_sketch = global_placement(self._sketch).inverse().multiply(global_placement(self.obj))
        self._place.matrix.setValue(coin.SbMatrix(as_matrix(into_sketch).T.tolist()))
        color = palette().red if self.error else view.LineColor[:3]
        width = view.LineWidth / screen_scale()  # as FreeCAD draws it
        exact = not self.error and not self.previewer.is_stand_in
        for curve in self.previewer.curves:
            pad.lines(_polyline(curve)[None], color, width, dashed=not exact)
            if exact:
                draw_aids(pad, view, curve)

    def _compute(self, locate: Locator, dragging: bool) -> None:
        status = FreeCADGui.getMainWindow().statusBar()
        try:
            self.previewer.follow(locate, dragging)
        except SplineError as error:
            self.error = f"{self.obj.Label}: {error}"
            status.showMessage(self.error)
            return
        if self.error and status.currentMessage() == self.error:
            status.clearMessage()
        self.error = ""


def _mask() -> Any:
    """What follows it is neither drawn nor picked, though FreeCAD counts it as visible."""
    mask, style, picking = coin.SoGroup(), coin.SoDrawStyle(), coin.SoPickStyle()
    style.style, picking.style = coin.SoDrawStyle.INVISIBLE, coin.SoPickStyle.UNPICKABLE
    for node in (style, picking):
        node.setOverride(True)
        mask.addChild(node)
    return mask


def _polyline(curve: Curve) -> Array:
    """Every knot is among its points, so corners stay sharp."""
    knots = np.unique(np.clip(curve.knots, *curve.domain))
    spans = len(knots) - 1
    steps = np.linspace(0, spans, spans * max(_SEGMENTS // spans, _SEGMENTS_IN_A_SPAN) + 1)
    return in_space(curve(np.interp(steps, np.arange(spans + 1), knots)))
