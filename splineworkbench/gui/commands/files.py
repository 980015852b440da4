"""The commands that read and write files."""

from __future__ import annotations

from pathlib import Path

import FreeCAD
import FreeCADGui

from ...errors import SplineError
from ...features.drawings import parts_of_drawing
from ...features.host.containers import leaf_of, path_and_element
from ...formats import read_dxf_file
from ..documents import undo_step
from ..feedback import show_dialog, showing_progress, tell
from ..panels.export_dialog import ExportDialog
from ..panels.import_dialog import ImportDialog
from ..qt import QtWidgets
from ..resources import recall, remember, tr
from ..view.viewport import active_view
from .selection import selected_items


def import_points() -> None:
    show_dialog(ImportDialog())


def import_dxf() -> None:
    window, pattern = FreeCADGui.getMainWindow(), tr("DXF drawings") + " (*.dxf *.DXF)"
    path, _ = QtWidgets.QFileDialog.getOpenFileName(
        window, tr("Import DXF"), recall("Folder", ""), pattern
    )
    if not path:
        return
    remember("Folder", str(Path(path).parent))
    with showing_progress():
        file = read_dxf_file(path, entities="all")
        if not file.layers:
            raise SplineError(
                "\n".join([tr("{} holds no curves.").format(Path(path).name), *file.notes])
            )
        document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
        with undo_step(document, tr("Import DXF")):
            parts_of_drawing(file, document)
    active_view().fitAll()
    if file.notes:
        tell(
            "\n".join([tr("Contours imported: {}.").format(len(file.curves)), *file.notes[:12]]),
            warning=False,
        )


def export_dxf() -> None:
    items = []
    for obj, sub in selected_items():
        # A click on a curve or a sketch means all of it; on a solid, the face or edge.
        leaf = leaf_of(obj, sub)
        whole = leaf is not None and leaf[0].isDerivedFrom("Part::Part2DObject")
        items.append((obj, path_and_element(sub)[0] if whole else sub))
    if not items:
        raise SplineError(tr("Select the curves, sketches or faces to export."))
    show_dialog(ExportDialog(list(dict.fromkeys(items))))
