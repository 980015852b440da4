"""Notices that a sketch is opened, so that its curves can stay in view. It loads nothing heavy."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import FreeCAD
import FreeCADGui

from ...errors import SplineError
from ...features.declarations import PointKind
from ...features.host.sketch_points import is_sketch
from ...features.properties import features_in
from ...packages import require_engine

if TYPE_CHECKING:
    from .sketch_preview import SketchPreview


class SketchFollower:
    """An observer of FreeCAD's window. From 26.3 on, each document can have a sketch open."""

    def __init__(self) -> None:
        self._previews: dict[Any, SketchPreview] = {}  # by document

    @property
    def preview(self) -> SketchPreview | None:
        """That of the active document."""
        return self._previews.get(FreeCAD.ActiveDocument)

    def slotInEdit(self, view: Any) -> None:
        if not is_sketch(view.Object) or not (curves := _curves_on(view.Object)):
            return
        try:
            require_engine()
        except SplineError:
            return  # the sketch can still be edited
        from .sketch_preview import SketchPreview

        self._close(view.Object.Document)
        self._previews[view.Object.Document] = SketchPreview(view.Object, curves)

    def slotResetEdit(self, view: Any) -> None:
        if is_sketch(view.Object):
            self._close(view.Object.Document)

    def slotDeletedDocument(self, document: Any) -> None:
        self._close(document.Document)

    def _close(self, document: Any) -> None:
        if preview := self._previews.pop(document, None):
            preview.close()


def _curves_on(sketch: Any) -> list[Any]:
    return [
        obj
        for obj in features_in(sketch.Document)
        if isinstance(getattr(obj.Proxy, "kind", None), PointKind)
        and any(source.getLinkedObject(True) is sketch for source in obj.OutList)
    ]


follower = SketchFollower()


def start() -> None:
    FreeCADGui.addDocumentObserver(follower)
