"""Clicks in the 3D view that add a point to a curve, or choose the edge that it is tied to."""

from __future__ import annotations

from typing import Any

import FreeCADGui
import numpy as np

from ...engine.base.arrays import Array
from ...errors import SplineError
from ...features.editing import Snapshot
from ...features.host.containers import (
    containers_of,
    datum_reference,
    global_placement,
    path_and_element,
)
from ...features.host.conversions import as_array, as_matrix, transformed
from ...features.host.sketch_points import SketchPoints, is_sketch
from ...features.sources.given_points import SketchPoint
from ...features.sources.source_points import home_sketch
from ..editor import PointEditor
from ..qt import QtCore
from ..resources import tr
from .viewport import Viewport

GRAB_DISTANCE = 9  # pixels


class Picker:
    def __init__(self, editor: PointEditor, viewport: Viewport) -> None:
        self._editor, self._viewport = editor, viewport

    def candidates(self) -> tuple[list[SketchPoint], Array]:
        """The points of the visible sketches, and of the curve's own. FreeCAD hides some."""
        own = {source.object for source in self._editor.snapshot.state.sources}
        found, places = [], [np.zeros((0, 3))]
        for sketch in filter(is_sketch, self._editor.obj.Document.Objects):
            if sketch in own or all(obj.Visibility for obj in (sketch, *containers_of(sketch))):
                vertices = SketchPoints(sketch).vertices
                found += [SketchPoint(sketch, *vertex) for vertex in vertices]
                local = as_array(sketch.getPoint(*vertex) for vertex in vertices)
                places.append(transformed(local, as_matrix(global_placement(sketch))))
        return found, np.vstack(places)

    def click(self, place: Array, own_row: int | None) -> None:
        """`own_row` is the curve's own point under the mouse, if there is one."""
        editor = self._editor
        if not editor.picking:
            return
        if editor.picking != "points":
            editor.change(lambda now: self._tie(now, place))
        elif own_row is None:
            editor.change(lambda now: self._add(now, place))
        elif own_row == editor.snapshot.sequence[0] and len(editor.snapshot.points) > 2:
            editor.picking = ""
            editor.set_option("Closed", True)
        QtCore.QTimer.singleShot(0, FreeCADGui.Selection.clearSelection)

    def _element(self, place: Array, kind: str) -> tuple[Any, str] | None:
        hits = self._viewport.elements_at(place)
        made_from_it = {self._editor.obj, *self._editor.obj.InListRecursive}
        others = (hit for hit in hits if hit[0] not in made_from_it)
        return next((hit for hit in others if _kind_of(*hit) == kind), None)

    def _tie(self, now: Snapshot, place: Array) -> None:
        edge = self._element(place, "Edge")
        if edge is None or now.obj in edge[0].OutListRecursive:
            raise SplineError(tr("Click an edge that does not depend on this curve."))
        setattr(now.obj, self._editor.picking, edge)
        self._editor.picking = ""

    def _add(self, now: Snapshot, place: Array) -> None:
        camera, (points, positions) = self._viewport.camera(), self.candidates()
        distances = np.linalg.norm(camera.to_screen(positions) - place, axis=1)
        item: Any = self._element(place, "Vertex")
        if distances.min(initial=np.inf) <= GRAB_DISTANCE:
            item = points[distances.argmin()]
        elif item is None:
            if home_sketch(now.state.sources):
                origin, normal = now.frame[:3, 3], now.frame[:3, 2]
            else:  # the base plane that faces the viewer most, through the last point
                origin = now.points[-1] if len(now.points) else np.zeros(3)
                normal = np.eye(3)[(np.abs(camera.axes[2]) * (1, 1, 1.01)).argmax()]
            item = camera.on_plane(place, origin, normal)
        selected = self._editor.selected
        row = now.insert_point(item, selected[-1] if selected else None)
        self._editor.selected = [row] if selected else []


def _kind_of(obj: Any, sub: str) -> str:
    """Vertex, Edge or Face. FreeCAD calls the one element of a datum point "Point", or nothing."""
    return "Vertex" if datum_reference(obj, sub) else path_and_element(sub)[1].rstrip("0123456789")
