"""Documents on their way from one FreeCAD process to the next."""

import pytest

_MAKE = """
import FreeCAD
from splineworkbench.features import make_nurbs
from tests.features.documents import new_sketch, picks
from tests.shapes import FIVE
document = FreeCAD.newDocument()
sketch = new_sketch(document, [(9, 9), *FIVE], construction=True)
obj = make_nurbs(picks(sketch, range(1, 6)), Weights={{2: 4}})
sketch.delGeometry(0)
document.recompute()
if FreeCAD.GuiUp:
    obj.ViewObject.ShowComb = True
document.saveAs({path!r})
result = obj.Shape.Length
"""
_OPEN = "import FreeCAD, sys\ndocument = FreeCAD.openDocument({path!r})\nobj = document.Nurbs\n"
_MOVE = """
before = obj.Shape.Length
document.Sketch.solve()
move = getattr(document.Sketch, "moveGeometry", None) or document.Sketch.movePoint
move(0, 1, FreeCAD.Vector(-7, -3, 0))
document.recompute()
result = before, list(obj.Shape.Vertexes[0].Point), obj.Weights, obj.getStatusString()
"""


def test_starting_loads_no_library_and_the_metadata_is_valid(host, tmp_path):
    code = """
import sys, FreeCAD, FreeCADGui
FreeCADGui.activateWorkbench("SplineWorkbench")
about = FreeCAD.Metadata(FreeCAD.getUserAppDataDir() + "Mod/SplineWorkbench/package.xml")
result = (
    [name for name in ("numpy", "scipy", "ezdxf") if name in sys.modules],
    about.Content["workbench"][0].Classname,
    about.License[0]["name"],
    [need["package"] for need in about.Depend][:3],
)
"""
    result, output = host.run(code, tmp_path, gui=True)
    assert result == [[], "SplineWorkbench", "MIT", ["numpy", "scipy", "ezdxf"]]
    assert "Traceback" not in output


@pytest.mark.parametrize("gui", [False, True])
def test_a_document_stays_parametric_even_if_saved_without_the_addon(host, tmp_path, gui):
    path = str(tmp_path / "a.FCStd")
    length = pytest.approx(host.run(_MAKE.format(path=path), tmp_path, gui=gui)[0])
    opened, followed = _OPEN.format(path=path), [length, [-7, -3, 0], [1, 1, 4, 1, 1], "Valid"]
    assert host.run(opened + _MOVE, tmp_path, gui=gui)[0] == followed

    save = "document.save()\nresult = obj.Shape.Length, 'splineworkbench' in sys.modules"
    assert host.run(opened + save, tmp_path, gui=gui, addon=None)[0] == [length, False]

    view = "result += (obj.ViewObject.Proxy._overlay.pad.root.getNumChildren() > 2,)" * gui
    result, output = host.run(opened + _MOVE + view, tmp_path, gui=gui)
    assert result == followed + [True] * gui and "Traceback" not in output


def test_a_document_from_freecadcmd_shows_in_the_window(host, tmp_path):
    path = str(tmp_path / "a.FCStd")
    host.run(_MAKE.format(path=path), tmp_path)
    code = _OPEN.format(path=path) + "result = obj.ViewObject.isVisible(), obj.ViewObject.CombScale"
    assert host.run(code, tmp_path, gui=True)[0] == [True, 1]


@pytest.mark.parametrize(
    ("package", "fault", "command", "words"),
    [
        ("scipy", "ModuleNotFoundError(name='scipy')", "Ferguson", "scipy, which is not installed"),
        ("scipy", "ValueError('bad build')", "Ferguson", "scipy, which fails to load (bad build)"),
        ("ezdxf", "ModuleNotFoundError(name='ezdxf')", "ExportDxf", "ezdxf, which is not install"),
    ],
)
def test_without_a_package_nothing_is_lost(host, tmp_path, package, fault, command, words):
    path = str(tmp_path / "a.FCStd")
    length = pytest.approx(host.run(_MAKE.format(path=path), tmp_path, gui=True)[0])
    (tmp_path / f"{package}.py").write_text(f"raise {fault}")
    code = f"""
import sys; sys.path.insert(0, {str(tmp_path)!r})
{_OPEN.format(path=path)}
import FreeCADGui
from splineworkbench.gui.qt import QtWidgets
FreeCADGui.activateWorkbench("SplineWorkbench")
obj.touch()
document.recompute()
document.save()
FreeCADGui.runCommand("Spline_{command}")
result = QtWidgets.QApplication.activeModalWidget().text(), obj.Shape.Length
"""
    (message, kept), output = host.run(code, tmp_path, gui=True)
    assert words in message and "install" in message.split(words)[1] and kept == length
    assert "Traceback" not in output
    assert host.run(_OPEN.format(path=path) + _MOVE, tmp_path)[0][:2] == [length, [-7, -3, 0]]


_WITHOUT_COIN = """
import sys, FreeCAD, FreeCADGui
sys.path.insert(0, {folder!r})
for name in [name for name in sys.modules if name.startswith("pivy")]:
    del sys.modules[name]
from splineworkbench.gui.qt import QtWidgets
from tests.features.documents import new_sketch
from tests.shapes import FIVE
document, notes = FreeCAD.newDocument(), []
source = new_sketch(document, FIVE)
for command in ("Ferguson", "Offset", "Analyze"):
    FreeCADGui.Selection.addSelection(source)
    FreeCADGui.runCommand("Spline_" + command)
    from splineworkbench.gui.panels.task_panel import TaskPanel
    panel = TaskPanel.current
    notes.append(sum("pivy" in label.text() for label in panel.form.findChildren(QtWidgets.QLabel)))
    if command == "Ferguson":
        panel.editor.set_option("Closed", True)
        source = panel.editor.obj
        source.ViewObject.ShowComb = True
    QtWidgets.QApplication.processEvents()
    panel.accept()
FreeCADGui.ActiveDocument.setEdit(document.Sketch)
result = notes, document.Offset.Shape.isClosed()
"""


@pytest.mark.parametrize("binding", ["raise ImportError('no _coin')", ""], ids=["gone", "unfit"])
def test_without_coins_binding_the_panels_open_and_say_why_once(host, tmp_path, binding):
    (tmp_path / "pivy").mkdir()
    (tmp_path / "pivy/__init__.py").touch()
    (tmp_path / "pivy/coin.py").write_text(binding)
    result, output = host.run(_WITHOUT_COIN.format(folder=str(tmp_path)), tmp_path, gui=True)
    assert result == [[1, 0, 0], True] and "Traceback" not in output
