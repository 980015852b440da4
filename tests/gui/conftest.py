import sys

import FreeCAD
import FreeCADGui
import pytest

from splineworkbench.gui.panels.task_panel import TaskPanel
from splineworkbench.gui.qt import QtCore, QtWidgets
from tests.gui import driver


@pytest.fixture(scope="session", autouse=True)
def _window():
    driver.prepare_window()


def pytest_exception_interact(node):
    driver.screenshot(f"failed-{node.name}")


def _close_what_blocks(escaped):
    if modal := QtWidgets.QApplication.activeModalWidget():
        words = [label.text() for label in modal.findChildren(QtWidgets.QLabel)]
        escaped.append(AssertionError(f"A dialog blocked the test: {words}"))
        modal.reject()


@pytest.fixture(autouse=True)
def doc(capfd, monkeypatch):
    """A new document. The test fails if anything leaves a traceback in the report view."""
    report = driver.window().findChild(QtWidgets.QTextEdit, "Report view")
    report.clear()
    driver.hide_consoles()
    escaped = []
    monkeypatch.setattr(sys, "excepthook", lambda *error: escaped.append(error[1]))
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Spline").Clear()
    FreeCADGui.activateWorkbench("SplineWorkbench")
    document = FreeCAD.newDocument()
    driver.look_from_above()
    watchdog = QtCore.QTimer()
    watchdog.timeout.connect(lambda: _close_what_blocks(escaped))
    watchdog.start(180_000)
    yield document
    watchdog.stop()
    while modal := QtWidgets.QApplication.activeModalWidget():
        modal.close()
        driver.settle()
    for panel in list(TaskPanel._open.values()):
        panel.reject()
    FreeCADGui.Selection.clearSelection()
    for name in FreeCAD.listDocuments():
        FreeCADGui.getDocument(name).resetEdit()
        FreeCAD.closeDocument(name)
    driver.settle()
    printed = report.toPlainText() + "".join(capfd.readouterr())
    for error in escaped:
        raise error
    assert "Traceback" not in printed and "deprecated" not in printed, printed
