"""The task panel that analyses a curve."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine import Curve
from ...engine.base.arrays import Array
from ...engine.converting import display
from ...engine.curve import distinct_count
from ..documents import DocumentWatch
from ..qt import QtCore, QtWidgets
from ..resources import icon, later_tr, tr
from ..view import scene
from ..view.coin import scene_of
from ..view.overlay import draw_comb
from ..view.palette import palette
from ..view.viewport import active_view
from ..widgets import choice_box, length_text, text_label, user_unit
from .plot_view import PlotView
from .task_panel import TaskPanel

_STEPS = 1000
_CLOSE_BUTTON = 0x00200000  # QDialogButtonBox.Close, as the plain number that Qt 5 and 6 both take
_PLOTS = {
    "curvature": later_tr("Curvature over length"),
    "torsion": later_tr("Torsion over length"),
    "basis": later_tr("Basis functions"),
    "blending": later_tr("Hermite blending functions"),
}


class AnalysisPanel(TaskPanel):
    def __init__(self, obj: Any, curve: Curve) -> None:
        self._curve, inflections = curve, curve.inflections()
        self.figures, self.readout = text_label(_figures(curve, inflections)), text_label()
        self.figures.setTextInteractionFlags(QtCore.Qt.TextInteractionFlag.TextSelectableByMouse)
        self.slider = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal)
        self.slider.setRange(0, _STEPS)
        self.slider.setToolTip(tr("Moves the frame and the osculating circle along the curve"))
        hermite = curve.degree == 3 and not curve.rational
        self.kind = choice_box(
            {kind: words for kind, words in _PLOTS.items() if hermite or kind != "blending"}
        )
        self.plot = PlotView(curve)
        legend = text_label(
            tr("Tangent red, normal green, binormal blue. Crosses mark inflections.")
        )
        parts = [self.figures, self.slider, self.readout, legend, self.kind, self.plot]
        title = tr("Analysis of {}").format(obj.Label)
        super().__init__(obj.Document, title, icon("Spline_Analyze"), parts)

        graph = scene_of(active_view())
        self._fixed, self.moving = scene.Sketchpad(graph), scene.Sketchpad(graph, on_top=True)
        draw_comb(self._fixed, curve)
        self._fixed.markers(curve(inflections), palette().green, "CROSS_9_9")
        self._watch = DocumentWatch(obj, self.reject)
        self.kind.currentIndexChanged.connect(
            lambda _: self.plot.show_kind(self.kind.currentData())
        )
        self.slider.setValue(
            round(_STEPS * curve.length_at(curve.least_radius().parameter) / curve.length())
        )
        self.slider.valueChanged.connect(lambda _: self._move())
        self._move()

    def _move(self) -> None:
        curve, pad, colors = self._curve, self.moving, palette()
        length = curve.length() * self.slider.value() / _STEPS
        t = float(curve.parameter_at(length))
        point, curvature = curve(t), float(curve.curvature(t))
        reach = 0.2 * float(np.linalg.norm(np.ptp(curve.control_points, axis=0)))
        pad.clear()
        pad.lines(display.osculating_circle(curve, t, 8 * reach)[None], colors.faint, 2)
        for axis, color in (
            (curve.tangent, colors.red),
            (curve.normal, colors.green),
            (curve.binormal, colors.blue),
        ):
            pad.lines(np.array([[point, point + reach * axis(t)]]), color, 3)
        pad.markers(point, colors.ink)
        radius = length_text(1 / curvature if curvature else np.inf, 4)
        size, symbol = user_unit()
        text = tr("At {}: radius {}, torsion {:.3g} per {}")
        self.readout.setText(
            text.format(length_text(length, 4), radius, curve.torsion(t) * size, symbol)
        )
        self.plot.mark(length / size)

    # What FreeCAD calls

    def getStandardButtons(self) -> int:
        return _CLOSE_BUTTON

    def reject(self) -> bool:
        if self.is_open:
            self._watch.stop()
            self._fixed.remove()
            self.moving.remove()
            self.close()
        return True

    accept = reject


def _figures(curve: Curve, inflections: Array) -> str:
    (radius, t), (size, symbol) = curve.least_radius(), user_unit()
    tightest = _places(curve, [t] if np.isfinite(radius) else [])
    lines = [
        tr("Length: {}").format(length_text(curve.length())),
        tr("Least radius: {}").format(length_text(radius, 4)) + tightest,
        tr("Inflections: {}").format(len(inflections)) + _places(curve, inflections),
        tr("Bending energy: {:.4g} per {}").format(curve.bending_energy() * size, symbol),
        tr("Joints: {}").format(_joints(curve)),
        tr("Degree {}, {} control points").format(curve.degree, distinct_count(curve)),
    ]
    return "\n".join(lines)


def _joints(curve: Curve) -> str:
    """How many there are of each continuity, and where the weakest are."""
    kinds: dict[str, list[float]] = {}
    for joint in sorted(curve.joints(), key=lambda joint: (-joint.geometric, -joint.parametric)):
        kinds.setdefault(joint.continuity, []).append(joint.parameter)
    counts = "; ".join(f"{len(places)} × {name}" for name, places in kinds.items())
    weakest = _places(curve, [*kinds.values()][-1]) if len(kinds) > 1 else ""
    return counts + weakest or tr("none")


def _places(curve: Curve, parameters: Any) -> str:
    size, symbol = user_unit()
    listed = ", ".join(f"{length / size:.4g}" for length in curve.length_at(parameters[:4]))
    return tr(", at {} {}").format(listed + "…" * (len(parameters) > 4), symbol) if listed else ""
