"""A curve while its sketch is open. What counts is what the screen shows."""

from functools import partial

import FreeCAD
import FreeCADGui
import numpy as np
import Part
import pytest
import Sketcher
from FreeCAD import Placement, Rotation, Vector
from scipy.spatial import cKDTree

from splineworkbench import engine
from splineworkbench.features import make_ferguson, make_fit, make_nurbs
from splineworkbench.gui.view.palette import CURVE, palette
from splineworkbench.gui.view.sketch_follower import follower
from tests.features.documents import (
    TILTED,
    add_lines,
    add_points,
    new_sketch,
    passes_through,
    picks,
    placed,
)
from tests.gui import driver
from tests.gui.driver import on_screen, open_sketch, pixels_of
from tests.shapes import FIVE

PIXELS = 5  # from the mouse's rounding, the line's width, and the points that lie over it


drag = partial(driver.drag, highlighted=True)


def shows(curve, placement=None):
    """Waits for the screen to have this curve. A slow preview catches up once the mouse rests."""
    return driver.wait_for(lambda: is_on_screen(curve, placement))


def is_on_screen(curve, placement=None):
    """All of it and no other, in the colour of curves."""
    points = placed(curve(np.linspace(*curve.domain, 1500)), placement or Placement())
    wanted, seen = np.array([on_screen(point) for point in points]), pixels_of(CURVE)
    if len(seen) == 0:
        return False
    stray, missing = cKDTree(wanted).query(seen)[0], cKDTree(seen).query(wanted)[0]
    return stray.max() < PIXELS and np.quantile(missing, 0.9) < PIXELS


def five_with(row, point):
    points = FIVE.astype(float)
    points[row] = point
    return points


def dropped(sketch, index, start):
    """Where a dragged point is, once the sketch has taken up the end of the drag."""
    driver.wait_for(lambda: sketch.getPoint(index, 1).distanceToPoint(Vector(*start)) > 1)
    return tuple(sketch.getPoint(index, 1))[:2]


def close_sketch():
    FreeCADGui.ActiveDocument.resetEdit()
    FreeCAD.ActiveDocument.recompute()
    FreeCADGui.Selection.clearSelection()
    driver.look_from_above()


def test_a_padded_curve_and_its_comb_follow_a_drag(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    sketch = new_sketch(body, FIVE, construction=True)
    obj, pad = make_ferguson(sketch, Closed=True), body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, obj.ViewObject.ShowComb, obj.Visibility = obj, True, False
    doc.recompute()
    data, volume, moved = obj.CurveData, pad.Shape.Volume, five_with(2, (50, 28))
    open_sketch(sketch)
    assert obj.Visibility and shows(engine.ferguson(FIVE, closed=True))
    comb = pixels_of(palette().comb)

    def while_held():
        driver.screenshot("sketch-drag")
        assert shows(engine.ferguson(moved, closed=True))
        assert pixels_of(palette().comb)[:, 0].max() > comb[:, 0].max() + 30
        assert obj.CurveData == data and "Touched" not in obj.State and doc.UndoCount == 0

    drag(on_screen(FIVE[2]), on_screen(moved[2]), midway=while_held)
    assert shows(engine.ferguson(moved, closed=True))
    assert driver.wait_for(lambda: doc.UndoCount) == 1
    close_sketch()
    assert not obj.Visibility and pad.Visibility and pad.Shape.Volume > 1.1 * volume
    assert len(pixels_of(CURVE)) == len(pixels_of(palette().comb)) == 0


def test_it_follows_the_solver_constraints_and_undo_in_a_moved_body(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    body.Placement = turned = Placement(Vector(12, -6, 3), Rotation(Vector(0, 0, 1), 25))
    sketch = new_sketch(body)
    sketch.addGeometry(Part.Circle(Vector(20, 15), Vector(0, 0, 1), 3))
    add_points(sketch, FIVE)
    sketch.addConstraint(Sketcher.Constraint("DistanceY", 2, 1, 3, 1, 22))
    doc.recompute()
    obj = make_nurbs(picks(sketch, range(1, 6)))
    open_sketch(sketch)
    moved = five_with([1, 2], [(30, -9), (45, 13)])

    def while_held():
        assert shows(engine.nurbs(moved), turned)

    drag(*map(on_screen, placed([FIVE[2], moved[2]], turned)), midway=while_held)
    doc.openTransaction("Dimension")
    sketch.setDatum(0, FreeCAD.Units.Quantity("35 mm"))
    doc.commitTransaction()
    solved = np.array([tuple(sketch.getPoint(index, 1)) for index in range(1, 6)])
    assert solved[2, 1] - solved[1, 1] == pytest.approx(35) and shows(engine.nurbs(solved), turned)
    FreeCADGui.runCommand("Std_Undo")
    assert shows(engine.nurbs(moved), turned)
    close_sketch()
    assert obj.Visibility and shows(engine.nurbs(moved), turned)


def test_it_takes_up_a_new_point_and_shows_when_it_has_lost_one(doc):
    sketch = new_sketch(doc, FIVE[:4])
    whole, picked = make_ferguson(sketch), make_ferguson(picks(sketch, range(3)))
    picked.Visibility = False
    open_sketch(sketch)
    FreeCADGui.runCommand("Sketcher_CreatePoint")
    driver.click(on_screen((4, 34)))
    driver.xdotool("key", "Escape", pause=0.4)
    assert not picked.Visibility and shows(engine.ferguson([*FIVE[:4], (4, 34)]))

    whole.Visibility, picked.Visibility = False, True
    assert shows(engine.ferguson(FIVE[:3]))
    driver.click(on_screen(FIVE[1]))
    driver.xdotool("key", "Delete", pause=0.4)
    driver.screenshot("sketch-lost-point")
    assert len(pixels_of(CURVE)) == 0 and len(pixels_of(palette().red)) > 200
    assert "was deleted" in follower.preview.curves[1].error
    FreeCADGui.runCommand("Std_Undo")
    assert shows(engine.ferguson(FIVE[:3]))


def test_it_follows_the_end_of_a_line_among_external_and_dashed_geometry(doc):
    doc.addObject("Part::Box", "Box").Visibility = False
    sketch = new_sketch(doc)
    add_lines(sketch, [[(20, 10), (25, 20)], FIVE[1:3], FIVE[3:]])
    sketch.addExternal("Box", "Edge8")
    if FreeCAD.Version()[0] != "0":  # from 1.0 on, each visual layer is drawn by itself
        import SketcherGui

        geometry, layer = sketch.Geometry, SketcherGui.ViewProviderSketchGeometryExtension()
        layer.VisualLayerId = 1
        geometry[0].setExtension(layer)
        sketch.Geometry = geometry
    doc.recompute()
    make_ferguson([(sketch, f"Vertex{number}") for number in range(3, 7)])
    open_sketch(sketch)

    def while_held():
        assert shows(engine.ferguson(five_with(3, (22, 40))[1:]))

    drag(on_screen(FIVE[3]), on_screen((22, 40)), midway=while_held)


def test_a_fit_is_sketched_through_its_points_until_the_drag_ends(doc):
    sketch, moved = new_sketch(doc, FIVE), five_with(2, (50, 28))
    make_fit(sketch, Tolerance=3)
    open_sketch(sketch)
    assert shows(engine.fit(FIVE, tolerance=3))

    def while_held():
        assert shows(engine.interpolate(moved))

    drag(on_screen(FIVE[2]), on_screen(moved[2]), midway=while_held)
    moved[2] = dropped(sketch, 2, FIVE[2])
    assert shows(engine.fit(moved, tolerance=3)) and not is_on_screen(engine.interpolate(moved))


def test_a_mirrored_curve_follows_on_a_tilted_plane_and_where_it_was_moved_to(doc):
    half = np.array([(0, 0), (14, 8), (10, 24), (0, 30)], float)
    sketch = new_sketch(doc, half, TILTED)
    obj = make_ferguson(sketch, Symmetry="y axis")
    obj.Placement.Base += (shift := Vector(22, 0, 0))
    doc.recompute()
    open_sketch(sketch)
    drag(*map(on_screen, placed([half[1], (20, 6)], TILTED)))
    half[1] = dropped(sketch, 1, half[1])
    whole = engine.ferguson([*half, *half[2:0:-1] * (-1, 1)], closed=True)
    assert half[1, 0] > 19 and shows(whole, Placement(TILTED.Base + shift, TILTED.Rotation))


@pytest.mark.parametrize("interruption", ["delete", "close", "save"])
def test_interruptions_while_the_sketch_is_open(doc, tmp_path, interruption):
    sketch = new_sketch(doc, FIVE)
    obj = make_ferguson(sketch)
    open_sketch(sketch)
    if interruption == "delete":
        doc.removeObject(obj.Name)
        drag(on_screen(FIVE[2]), on_screen((50, 28)))
        assert len(pixels_of(CURVE)) == 0
        return
    if interruption == "save":
        doc.saveAs(str(tmp_path / "a.FCStd"))
        assert shows(engine.ferguson(FIVE))
    FreeCAD.closeDocument(doc.Name)
    driver.settle()
    assert follower.preview is None
    if interruption == "save":
        obj = FreeCAD.openDocument(str(tmp_path / "a.FCStd")).Ferguson
        assert obj.Visibility and passes_through(obj, FIVE)
