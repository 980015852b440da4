"""The panel's list of the objects and edges that a feature is made from."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from ...features.declarations import CurveKind
from ...features.host.containers import leaf_of, path_and_element, shortened
from ...features.properties import CURVE_TYPE, is_feature, sources_of
from ...features.sources.anchors import Source
from ...features.sources.operands import has_own_plane, is_datum_plane
from ...features.sources.replacing import replace_edges, require_usable
from ..documents import EACH_HAS_ITS_OWN
from ..editor import Editor
from ..qt import QtCore, QtWidgets
from ..resources import tr
from ..widgets import button, row_of


def whole_if_ours(obj: Any, sub: str) -> Source:
    """A click on one edge of our curve means all of that curve. A datum plane has no parts."""
    leaf = (leaf_of(obj, sub) or [obj])[0]
    one_curve = is_feature(leaf) and leaf.TypeId == CURVE_TYPE and len(leaf.Shape.Wires) == 1
    return Source(obj, path_and_element(sub)[0] if one_curve or is_datum_plane(leaf) else sub)


def as_source(kind: CurveKind, obj: Any, sub: str) -> Source:
    """What a click on an element gives to a feature of this kind."""
    leaf = (leaf_of(obj, sub) or [obj])[0]
    several = is_feature(leaf) or (kind.takes_whole_sketches and has_own_plane(leaf))
    return Source(obj, path_and_element(sub)[0]) if several else whole_if_ours(obj, sub)


class SourceList(QtWidgets.QWidget):
    """While the editor is picking, what the user selects, in the view or the tree, goes there."""

    def __init__(self, editor: Editor, kind: CurveKind) -> None:
        super().__init__()
        self._editor, self._kind = editor, kind
        self._sources: list[Source] = []
        self.view = view = QtWidgets.QListWidget()
        view.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.ExtendedSelection)
        view.setFixedHeight(5 * (view.fontMetrics().height() + 4))
        view.itemSelectionChanged.connect(self._enable_buttons)
        self._add = button(
            tr("Add"),
            tr("Click curves and edges, in the 3D view or the tree"),
            lambda: editor.pick("" if editor.picking == "sources" else "sources"),
        )
        self._add.setCheckable(True)
        self._for_selection = [
            button(tr("Remove"), tr("Take the selected ones out"), self._remove),
            button(tr("Up"), tr("Use the selected one earlier"), lambda: self._shift(-1)),
            button(tr("Down"), tr("Use the selected one later"), lambda: self._shift(1)),
        ]
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(view)
        layout.addWidget(row_of(self._add, *self._for_selection, stretch=True))
        self._observer = _SelectionObserver(self._take)
        FreeCADGui.Selection.addObserver(self._observer, 0)
        editor.listeners.append(self._refresh)
        editor.on_close.append(lambda: FreeCADGui.Selection.removeObserver(self._observer))

    def _refresh(self) -> None:
        editor = self._editor
        sources = [Source(*link) for link in sources_of(editor.obj)]
        if sources != self._sources:
            self._sources = sources
            self.view.clear()
            self.view.addItems([f"{s.object.Label} {s.sub.strip('.')}".strip() for s in sources])
        self._add.setChecked(editor.picking == "sources")
        self._enable_buttons()

    def _rows(self) -> list[int]:
        return sorted(index.row() for index in self.view.selectedIndexes())

    def _enable_buttons(self) -> None:
        for widget in self._for_selection:
            widget.setEnabled(bool(self._rows()))

    def _replace(self, sources: list[Source]) -> None:
        self._editor.apply(lambda: replace_edges(self._editor.obj, sources))

    def _remove(self) -> None:
        gone = set(self._rows())
        self._replace([source for row, source in enumerate(self._sources) if row not in gone])

    def _shift(self, step: int) -> None:
        sources, row = list(self._sources), self._rows()[0]
        to = min(max(row + step, 0), len(sources) - 1)
        sources.insert(to, sources.pop(row))
        self._replace(sources)
        self.view.setCurrentRow(to)

    def _take(self, obj: Any, sub: str) -> None:
        editor = self._editor
        if not editor.open or not editor.picking:
            return
        if EACH_HAS_ITS_OWN and editor.obj.Document is not FreeCAD.ActiveDocument:
            return  # the panel is out of view, and the click is not meant for it
        FreeCADGui.Selection.clearSelection()
        if editor.picking == "sources":
            self._replace(list(dict.fromkeys([*self._sources, as_source(self._kind, obj, sub)])))
            return

        def link() -> None:
            source = whole_if_ours(obj, sub)
            require_usable(editor.obj, [source])
            setattr(editor.obj, editor.picking, tuple(source))
            editor.picking = ""

        editor.apply(link)


class _SelectionObserver:
    def __init__(self, take: Any) -> None:
        self._take = take

    def addSelection(self, document: str, name: str, sub: str, _place: Any) -> None:
        obj = FreeCAD.getDocument(document).getObject(name)
        # Not at once: FreeCAD is still in the middle of selecting.
        QtCore.QTimer.singleShot(0, lambda: self._take(*shortened(obj, sub)))
