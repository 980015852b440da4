"""The dialog that writes DXF."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from ...cutting.plan import FLAT_MODES, Plan
from ...features.exchange import plan_export
from ...features.host.containers import label_of
from ...formats.dxf.writing import write_plan
from ..qt import QtCore, QtWidgets
from ..resources import later_tr, recall, remember, tr
from ..widgets import (
    button,
    length_text,
    parse_length,
    plain_tooltip,
    row_of,
    show_status,
    text_label,
)
from .file_dialog import UNITS, VIEWS, FileDialog
from .previews import SheetPreview

_MODES = {
    "spline": later_tr("Splines: exact, for CAD programs such as AutoCAD and Rhino"),
    "cubic": later_tr("Cubic splines: no weights or high degrees, for LibreCAD and the like"),
    "arcs": later_tr("Arcs: one smooth polyline of few arcs, for lasers and CNC"),
    "polyline": later_tr("Lines: straight segments, which every program reads"),
}
_PLANES = {"auto": later_tr("The curves' own plane"), **VIEWS, "3D": later_tr("None: keep 3D")}
_LAYOUTS = {
    "as placed": later_tr("As placed"),
    "spread": later_tr("Spread: each part flat, side by side"),
}
_MOST_NOTES = 3
_ANNOTATIONS = {
    "points": later_tr("Numbered points"),
    "table": later_tr("Their table"),
    "polygon": later_tr("Control polygon"),
    "comb": later_tr("Comb"),
}


class ExportDialog(FileDialog):
    def __init__(self, items: list[tuple[Any, str]]) -> None:
        super().__init__("Export", tr("Export DXF"), tr("Export"))
        self._items, first = items, items[0][0]
        self._confirmed: Path | None = None
        folder = recall("Folder", str(Path(first.Document.FileName or Path.home() / "_").parent))
        self.path.setText(
            str(Path(folder, re.sub(r'[\\/:*?"<>|\s]+', " ", first.Label).strip() + ".dxf"))
        )

        self._planned: tuple[dict[str, Any], Plan] | None = None
        self.preview, self.summary, self.notes = SheetPreview(120), text_label(), text_label()
        self.notes.setStyleSheet("color: #5c3c00; background: #fff1cc; padding: 3px")
        self.spread = button(tr("Spread the parts"), "", self._choose_spread)
        # Beside the form, so that a note that comes or goes moves no field.
        beside = QtWidgets.QVBoxLayout()
        beside.addWidget(self.preview, 1)
        for widget in (self.summary, self.notes, self.spread):
            beside.addWidget(widget)
        self.preview.setMinimumWidth(420)
        self.body.addSpacing(8)
        self.body.addLayout(beside, 1)
        self._show(None)

        self.modes = {mode: QtWidgets.QRadioButton(tr(words)) for mode, words in _MODES.items()}
        self.modes.get(recall("Export_mode", ""), self.modes["spline"]).setChecked(True)
        for place, radio in enumerate(self.modes.values()):
            self.form.addRow("" if place else tr("Write as"), radio)
            radio.toggled.connect(self._enable_what_applies)
        self.tolerance = QtWidgets.QLineEdit(length_text(recall("Export_tolerance", 0.01)))
        self.tolerance.setToolTip(tr("The file and the curve are nowhere farther apart than this"))
        self.kerf = QtWidgets.QLineEdit(length_text(recall("Export_kerf", 0.0)))
        self.kerf.setToolTip(tr("The width of the cut: outlines move out by half of it, holes in"))
        for label, field in ((tr("Tolerance"), self.tolerance), (tr("Kerf"), self.kerf)):
            self.form.addRow(label, field)
            field.textChanged.connect(self.refresh_soon)
        for box in (
            self.add_choice("layout", tr("Layout"), _LAYOUTS),
            self.add_choice("plane", tr("Plane"), _PLANES),
        ):
            box.currentIndexChanged.connect(self.refresh_soon)
        self.marks = QtWidgets.QListWidget()
        self.marks.setToolTip(tr("What is engraved or bent gets no kerf, and is never a hole"))
        for label in dict.fromkeys(label_of(*item) for item in items):
            entry = QtWidgets.QListWidgetItem(label, self.marks)
            entry.setCheckState(QtCore.Qt.CheckState.Unchecked)
        self.marks.setFixedHeight(min(self.marks.count(), 4) * self.marks.sizeHintForRow(0) + 6)
        self.marks.itemChanged.connect(self.refresh_soon)
        if self.marks.count() > 1:
            self.form.addRow(tr("Mark, not cut"), self.marks)
        self.add_choice("units", tr("Units"), UNITS)
        words = {"R12": later_tr("R12, for older machines"), **_ANNOTATIONS}
        self.checks = {name: QtWidgets.QCheckBox(tr(text)) for name, text in words.items()}
        for name, check in self.checks.items():
            check.setChecked(recall(f"Export_{name}", False))
        self.form.addRow(tr("Version"), self.checks["R12"])
        self.form.addRow(
            tr("Extra layers"), row_of(*map(self.checks.get, _ANNOTATIONS), stretch=True)
        )
        self._enable_what_applies()

    def _mode(self) -> str:
        return next((mode for mode, radio in self.modes.items() if radio.isChecked()), "spline")

    def _enable_what_applies(self, *_: object) -> None:
        self.tolerance.setEnabled(self._mode() != "spline")
        for widget in (self.kerf, self.marks, self.checks["R12"]):
            widget.setEnabled(self._mode() in FLAT_MODES)
        self.refresh_soon()

    def _choose_spread(self) -> None:
        self.choices["layout"].setCurrentIndex(self.choices["layout"].findData("spread"))

    def _plan(self) -> Plan:
        """For the present settings, which the preview then shows."""
        options: dict[str, Any] = {name: self.chosen(name) for name in ("plane", "layout")}
        options["mode"] = self._mode()
        self._show(None)
        if self.tolerance.isEnabled():
            options["tolerance"] = parse_length(self.tolerance.text())
        if self.kerf.isEnabled():
            options["kerf"] = parse_length(self.kerf.text() or "0")
            entries = map(self.marks.item, range(self.marks.count()))
            checked = QtCore.Qt.CheckState.Checked
            options["marks"] = [entry.text() for entry in entries if entry.checkState() == checked]
        if self._planned is None or self._planned[0] != options:
            self._planned = options, plan_export(self._items, **options)
        self._show(self._planned[1])
        return self._planned[1]

    def _show(self, plan: Plan | None) -> None:
        self.preview.show_plan(plan)
        notes = plan.report.notes if plan else ()
        more = [tr("There are more notes: point here to see them.")] * (len(notes) > _MOST_NOTES)
        self.notes.setText("\n".join([*notes[:_MOST_NOTES], *more]))
        self.notes.setToolTip(plain_tooltip(notes))
        self.notes.setVisible(bool(notes))
        self.spread.setVisible(plan is not None and plan.report.overlap)
        self.summary.setText(" " if plan is None else _summary(plan))

    def refresh(self) -> None:
        self._plan()
        show_status(self.status, "")

    def browse(self) -> None:
        pattern = tr("DXF drawings") + " (*.dxf)"
        path, _ = QtWidgets.QFileDialog.getSaveFileName(
            self, tr("Export DXF"), self.path.text(), pattern
        )
        if path:
            self.path.setText(path)
            self._confirmed = Path(path)  # the file dialog has asked about replacing it

    def run(self) -> None:
        plan = self._plan()
        path = self.file()
        path = path if path.suffix.lower() == ".dxf" else Path(f"{path}.dxf")
        if path != self._confirmed and path.exists():
            self._confirmed = path
            show_status(
                self.status,
                tr("{} exists. Press Export again to replace it.").format(path.name),
                True,
            )
            return
        mode, report = plan.mode, plan.report
        checked = [name for name, check in self.checks.items() if check.isChecked()]
        write_plan(
            path,
            plan,
            units=self.chosen("units"),
            version="R12" if "R12" in checked and mode in FLAT_MODES else "R2010",
            annotations=[name for name in checked if name in _ANNOTATIONS],
        )
        self._confirmed = path
        deviation = (
            length_text(report.deviation, 3) if report.deviation else tr("none, it is exact")
        )
        text = tr("Wrote {}. Curves: {}. Segments: {}. Deviation: {}.")
        show_status(self.status, text.format(path.name, report.curves, report.segments, deviation))
        remember("Export_mode", mode)
        for name, field in (("tolerance", self.tolerance), ("kerf", self.kerf)):
            if field.isEnabled():
                remember(f"Export_{name}", parse_length(field.text() or "0"))
        for name in self.checks:
            remember(f"Export_{name}", name in checked)


def _summary(plan: Plan) -> str:
    report = plan.report
    size = " × ".join(length_text(side, 5) for side in report.size)
    text = tr("Size: {}. Curves: {}. Length: {}.")
    if plan.mode in FLAT_MODES:
        text = tr("Sheet: {}. Contours: {}. Length of cut: {}.")
    return text.format(size, report.curves, length_text(report.length))
