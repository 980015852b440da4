"""From FreeCAD 26.3 on, each document has its own panel and its own undo step."""

import FreeCAD
import FreeCADGui
import pytest

from splineworkbench.features import make_ferguson
from splineworkbench.gui.documents import EACH_HAS_ITS_OWN
from splineworkbench.gui.panels.task_panel import TaskPanel
from splineworkbench.gui.view.sketch_follower import follower
from tests.features.documents import new_sketch
from tests.gui import driver
from tests.gui.driver import (
    bring_to_front,
    button,
    click,
    edit,
    finish,
    on_screen,
    run,
    wait_for,
    xdotool,
)
from tests.shapes import FIVE

pytestmark = pytest.mark.skipif(not EACH_HAS_ITS_OWN, reason="this FreeCAD has one panel for all")


def closing_a_curve(document):
    obj = make_ferguson(FIVE, document=document)
    edit(obj)
    click(button("Closed"))
    return obj


def second_document():
    other = FreeCAD.newDocument()
    driver.look_from_above()
    return other


def test_undo_belongs_to_the_document_in_front(doc):
    obj, other = closing_a_curve(doc), second_document()
    other.openTransaction("Box")
    other.addObject("Part::Box", "Box")
    other.commitTransaction()
    click(on_screen((-15, -15)))
    xdotool("key", "ctrl+z")
    wait_for(lambda: other.Objects == [])
    assert obj.Closed and TaskPanel.current is None
    bring_to_front(doc)
    click(on_screen((-15, -15)))
    xdotool("key", "ctrl+z")
    wait_for(lambda: not obj.Closed)
    assert FreeCADGui.Control.activeDialog() and other.RedoCount == 1


def test_two_panels_end_apart(doc):
    first = closing_a_curve(doc)
    second = closing_a_curve(other := second_document())
    bring_to_front(doc)
    assert driver.panel().editor.obj is first
    finish("Cancel")
    assert not first.Closed and second.Closed and other.HasPendingTransaction
    bring_to_front(other)
    finish()
    assert second.Closed and (doc.UndoCount, other.UndoCount) == (0, 1)


@pytest.mark.parametrize("ours", [True, False])
def test_closing_a_document_leaves_the_others_panel_open(doc, ours):
    closing_a_curve(doc)
    other = second_document()
    if ours:
        obj = closing_a_curve(other)
    else:
        make_ferguson(sketch := new_sketch(other, FIVE))
        driver.open_sketch(sketch)
    FreeCAD.closeDocument(doc.Name)
    driver.settle(0.5)
    assert FreeCAD.ActiveDocument is other and FreeCADGui.Control.activeDialog()
    assert len(TaskPanel._open) == ours
    if ours:
        finish("Cancel")
        assert not obj.Closed and other.UndoCount == 0
    else:
        assert follower.preview.sketch is sketch
        driver.close_sketch()


def test_a_click_in_another_document_is_no_source(doc):
    run("Spline_Offset")
    editor, other = driver.panel().editor, second_document()
    FreeCADGui.Selection.addSelection(make_ferguson(FIVE, document=other))
    driver.settle()
    assert editor.obj.Sources == [] and not editor.refusal
    run("Spline_Analyze")
    assert FreeCADGui.Control.activeDialog() and len(TaskPanel._open) == 2
