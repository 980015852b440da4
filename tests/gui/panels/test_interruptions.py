"""What people do in the middle of editing a curve, other than edit it."""

import FreeCAD
import FreeCADGui
import pytest

from splineworkbench.features import make_ferguson
from splineworkbench.gui.documents import EACH_HAS_ITS_OWN
from tests.features.documents import move, new_sketch, passes_through, picks, points_of
from tests.gui import driver
from tests.gui.driver import button, cell, click, edit, finish, on_screen, panel, run, xdotool
from tests.shapes import FIVE


@pytest.mark.parametrize("interruption", ["close", "undo", "delete"])
def test_the_panel_goes_quietly_with_its_document(doc, interruption):
    FreeCADGui.Selection.addSelection(new_sketch(doc, FIVE))
    run("Spline_Nurbs")
    if interruption == "close":
        FreeCAD.closeDocument(doc.Name)
    else:
        doc.undo() if interruption == "undo" else doc.removeObject("Nurbs")
    driver.wait_for(lambda: not FreeCADGui.Control.activeDialog())
    assert FreeCAD.getActiveTransaction() is None or driver.wait_for(
        lambda: not FreeCAD.getActiveTransaction()
    )
    FreeCAD.newDocument()
    run("Spline_Ferguson")
    click(on_screen((0, 0)))
    assert len(panel().editor.obj.Points) == 1


def test_redo_brings_back_what_an_undo_in_the_panel_took(doc):
    obj = make_ferguson(FIVE, document=doc)
    edit(obj)
    click(button("Closed"))
    FreeCADGui.runCommand("Std_Undo")
    driver.wait_for(lambda: not FreeCADGui.Control.activeDialog())
    assert not obj.Shape.isClosed()
    FreeCADGui.runCommand("Std_Redo")
    assert obj.Closed and obj.Shape.isClosed()


def test_escape_cancels(doc):
    obj = make_ferguson(FIVE, document=doc)
    edit(obj)
    click(button("Closed"))
    xdotool("key", "Escape")
    driver.wait_for(lambda: not FreeCADGui.Control.activeDialog(), 3)
    assert not obj.Closed and obj.isValid()


def test_escape_first_stops_the_picking(doc):
    run("Spline_Ferguson")
    for point in FIVE[:3]:
        click(on_screen(point))
    xdotool("key", "Escape", pause=0.4)
    assert FreeCADGui.Control.activeDialog() and not panel().editor.picking
    finish()
    assert len(doc.Ferguson.Points) == 3


@pytest.mark.parametrize(
    ("focus", "key"), [("table", "Delete"), ("view", "Delete"), ("view", "BackSpace")]
)
def test_the_delete_key_removes_the_selected_point(doc, focus, key):
    obj = make_ferguson(FIVE, document=doc)
    edit(obj)
    click(cell(2, 0) if focus == "table" else on_screen(FIVE[2]))
    xdotool("key", key, pause=0.4)
    finish()
    assert points_of(obj)[:, :2].tolist() == [list(FIVE[row]) for row in (0, 1, 3, 4)]


@pytest.mark.parametrize(("ending", "closed"), [("OK", True), ("Cancel", False)])
def test_saving_with_the_panel_open(doc, tmp_path, ending, closed):
    obj = make_ferguson(new_sketch(doc, FIVE))
    doc.saveAs(str(tmp_path / "open.FCStd"))
    edit(obj)
    click(button("Closed"))
    FreeCADGui.runCommand("Std_Save")
    driver.settle(0.5)
    finish(ending)
    assert obj.Closed is closed and passes_through(obj, FIVE)


def test_another_document_comes_to_the_front(doc):
    obj = make_ferguson(FIVE, document=doc)
    other = FreeCAD.newDocument()
    driver.settle(0.3)
    driver.bring_to_front(doc)
    edit(obj)
    click(button("Closed"))
    driver.bring_to_front(other)
    if EACH_HAS_ITS_OWN:  # then the panel has gone behind with its document
        driver.bring_to_front(doc)
    finish("Cancel")
    assert not obj.Closed and other.Objects == []


def test_a_selection_left_in_another_document_does_not_count(doc):
    sketch = new_sketch(doc, FIVE)
    other = FreeCAD.newDocument()
    FreeCADGui.Selection.addSelection(sketch)
    FreeCADGui.runCommand("Spline_Ferguson")
    assert panel().editor.picking == "points" and panel().editor.obj.Document is other


def test_copy_and_paste_into_another_document(doc):
    sketch = new_sketch(doc, FIVE)
    obj = make_ferguson(picks(sketch, [4, 1, 2]))
    for item in (sketch, obj):
        FreeCADGui.Selection.addSelection(item)
    FreeCADGui.runCommand("Std_Copy")
    other = FreeCAD.newDocument()
    FreeCADGui.runCommand("Std_Paste")
    move(other.Sketch, 1, (12, 30))
    assert passes_through(other.Ferguson, [FIVE[4], (12, 30), FIVE[2]])
    assert edit(other.Ferguson).editor.error == ""


def test_an_undocked_view_has_its_handles(doc):
    obj = make_ferguson(FIVE, document=doc)
    FreeCADGui.runCommand("Std_ViewDockUndockFullscreen", 1)
    driver.settle(0.5)
    assert edit(obj).handles.viewport.widget.window() is not driver.window()
