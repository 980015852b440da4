import sys

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from numpy.testing import assert_allclose

from splineworkbench import SplineError
from splineworkbench.features import (
    curve_of,
    make_ferguson,
    make_interpolation,
    make_nurbs,
    set_points,
)
from tests.features.documents import (
    TILTED,
    add_lines,
    add_points,
    move,
    new_sketch,
    passes_through,
    picks,
    points_of,
    reopened,
)
from tests.shapes import FIVE, Q, same_shape


def in_one_step(doc, change):
    doc.openTransaction("change")
    change()
    doc.commitTransaction()
    doc.recompute()


@pytest.mark.parametrize("save", ["never", "first", "between", "before recomputing"])
def test_other_geometry_comes_and_goes(doc, tmp_path, save):
    make_ferguson(picks(new_sketch(doc, FIVE), [1, 2, 3, 4]))

    def maybe_reopened(document, moment):
        document = reopened(document, tmp_path / "a.FCStd") if save == moment else document
        document.UndoMode = 1
        return document

    doc = maybe_reopened(doc, "first")
    doc.Sketch.delGeometry(0)
    doc = maybe_reopened(doc, "before recomputing")
    add_lines(doc.Sketch, [[(1, 1), (2, 2)]])
    doc.recompute()
    doc = maybe_reopened(doc, "between")
    obj = doc.Ferguson
    obj.touch()
    doc.recompute()
    assert_allclose(points_of(obj)[:, :2], FIVE[1:])
    length = obj.Shape.Length

    in_one_step(doc, lambda: doc.Sketch.delGeometry(1))
    assert obj.getStatusString().startswith("Point 2, last at (41, 18), was deleted from Sketch.")
    assert not obj.isValid() and obj.Shape.Length == length
    doc.undo()
    move(doc.Sketch, 1, (45, 20))
    assert passes_through(obj, [FIVE[1], (45, 20), *FIVE[3:]])


def test_a_lost_point_stays_lost_after_saving(doc, tmp_path):
    make_ferguson(picks(new_sketch(doc, FIVE), range(5)))
    doc.Sketch.delGeometry(4)
    doc.recompute()
    doc = reopened(doc, tmp_path / "a.FCStd")
    add_points(doc.Sketch, [(99, 99)])
    doc.recompute()
    assert "Point 5" in doc.Ferguson.getStatusString()
    set_points(doc.Ferguson, picks(doc.Sketch, range(5)))
    doc.recompute()
    assert passes_through(doc.Ferguson, [(99, 99)])


def test_copies_of_sketch_geometry_are_other_points(doc):
    sketch = new_sketch(doc, FIVE)
    obj = make_ferguson(picks(sketch, range(5)))
    sketch.addCopy([1], Vector(5, 5, 0))
    sketch.addSymmetric([2], -2)
    sketch.addGeometry(sketch.Geometry[3])
    move(sketch, 7, (70, 70))
    assert_allclose(points_of(obj)[:, :2], FIVE)
    sketch.delGeometry(3)
    doc.recompute()
    assert "Point 4" in obj.getStatusString()


def test_a_whole_sketch_takes_up_changes_and_weights_stay(doc):
    sketch = new_sketch(doc, FIVE)
    obj = make_nurbs(sketch, Weights=[1, 2, 3, 4, 5])
    in_one_step(doc, lambda: add_points(sketch, [(38, 5)]))
    assert obj.Weights == [1, 2, 1, 3, 4, 5] and tuple(obj.Points[2]) == (38, 5, 0)
    in_one_step(doc, lambda: sketch.delGeometry(1))
    assert obj.Weights == [1, 1, 3, 4, 5]
    for expected in ([1, 2, 1, 3, 4, 5], [1, 2, 3, 4, 5]):
        doc.undo()
        doc.recompute()
        assert obj.Weights == expected


def test_tangents_and_corners_stay_with_their_points(doc):
    sketch = new_sketch(doc, Q)
    obj = make_ferguson(picks(sketch, [5, 1, 3, 0, 2]), Tangents={1: (1, 0)}, Corners=[2])

    def check():
        doc.recompute()
        curve = curve_of(obj)
        assert_allclose(curve(curve.corners()), [(*Q[3], 0)], atol=1e-9)
        assert_allclose(abs(curve.tangent(curve.project((*Q[1], 0)))), (1, 0, 0), atol=1e-9)

    check()
    obj.Order, obj.Reverse = "shortest path", True
    check()
    obj.Order = "as picked"
    set_points(obj, [*picks(sketch, [0, 1, 3, 4]), (20, 20)])
    check()
    assert obj.Corners == [2] and len(obj.Points) == 5
    with pytest.raises(SplineError, match="depends on this curve"):
        set_points(obj, [(obj, "Vertex1"), (0, 0)])


def test_free_points_can_be_edited_and_placed(doc):
    obj = make_nurbs(FIVE, document=doc, Weights={3: 2})
    set_points(obj, FIVE[::-1])
    assert obj.Weights == [1, 2, 1, 1, 1]
    obj.Weights, obj.Points, obj.Placement = [], obj.Points[:4], TILTED
    doc.recompute()
    assert_allclose(curve_of(obj)(0), tuple(TILTED.multVec(Vector(*FIVE[4]))))
    assert obj.Shape.Vertexes[0].Point.distanceToPoint(TILTED.multVec(Vector(*FIVE[4]))) < 1e-9


@pytest.mark.parametrize("continuity", ["tangent", "curvature"])
@pytest.mark.parametrize("make", [make_ferguson, make_interpolation, make_nurbs])
@pytest.mark.parametrize("count", [2, 5])
def test_tied_ends_follow_their_edges(doc, make, continuity, count):
    arc, line = doc.addObject("Part::Feature", "Arc"), doc.addObject("Part::Feature", "Line")
    arc.Shape = Part.makeCircle(20, Vector(0, 20, 0), Vector(0, 0, 1), 200, 270)
    line.Shape = Part.makeLine(Vector(*FIVE[count - 1]), Vector(-60, 0, 0))
    ties = {"StartEdge": (arc, "Edge1"), "EndEdge": (line, "Edge1")}
    obj = make(
        new_sketch(doc, FIVE[:count]), **ties, StartContinuity=continuity, EndContinuity=continuity
    )
    arc.Placement = Placement(Vector(-1, 1, 0), Rotation(25, 0, 0))
    doc.recompute()
    edge, other = obj.Shape.Edges[0], arc.Shape.Edges[0]
    (first, last), joint = edge.ParameterRange, other.LastParameter
    assert edge.valueAt(first).distanceToPoint(other.valueAt(joint)) < 1e-9
    assert edge.tangentAt(first).distanceToPoint(other.tangentAt(joint)) < 1e-9
    assert edge.tangentAt(last).distanceToPoint(line.Shape.Edges[0].tangentAt(0)) < 1e-9
    if continuity == "curvature":
        assert edge.centerOfCurvatureAt(first).distanceToPoint(other.Curve.Location) < 1e-7
        assert edge.curvatureAt(last) < 1e-9
    assert make is make_nurbs or passes_through(obj, FIVE[1:count])


def test_undo_and_redo_of_making(doc):
    sketch = new_sketch(doc, FIVE)
    in_one_step(doc, lambda: make_ferguson(sketch))
    in_one_step(doc, lambda: setattr(doc.Ferguson, "Closed", True))
    doc.undo()
    doc.recompute()
    assert not curve_of(doc.Ferguson).closed
    doc.undo()
    assert doc.Objects == [sketch]
    doc.redo()
    move(sketch, 0, (-5, -5))
    assert passes_through(doc.Ferguson, [(-5, -5)])


@pytest.mark.parametrize("with_sketch", [False, True])
def test_a_copy_follows_its_own_source(doc, with_sketch):
    sketch = new_sketch(doc, FIVE)
    obj = make_nurbs(picks(sketch, [4, 2, 1]), Weights=[1, 3, 1])
    copy = doc.copyObject(obj, with_sketch)
    source = copy.Sources[0][0]
    assert (source is not sketch) == with_sketch
    move(source, 4, (-9, 9))
    assert passes_through(copy, [(-9, 9)]) and copy.Weights == [1, 3, 1]
    assert same_shape(curve_of(obj), curve_of(copy)) != with_sketch


def test_deleting_the_source_keeps_the_shape_until_undo(doc):
    first, second = new_sketch(doc, FIVE[:2]), new_sketch(doc, FIVE[2:])
    whole, mixed = make_ferguson(first), make_ferguson([first, second])
    in_one_step(doc, lambda: doc.removeObject("Sketch"))
    for obj in (whole, mixed):
        assert "Point 1 came from Sketch, which was deleted" in obj.getStatusString()
        assert np.isfinite(obj.Shape.Length)
    doc.undo()
    move(doc.Sketch, 0, (1, 1))
    assert passes_through(whole, [(1, 1)]) and passes_through(mixed, [(1, 1), *FIVE[1:]])


def test_a_bad_setting_keeps_the_last_shape_and_prints_no_traceback(doc, capfd):
    obj = make_nurbs(FIVE, document=doc)
    length = obj.Shape.Length
    obj.Weights = [1, 2]
    doc.recompute()
    assert obj.getStatusString().startswith("Weights has 2 values, but there are 5 points.")
    assert obj.Shape.Length == length and "Traceback" not in "".join(capfd.readouterr())
    assert getattr(sys, "tracebacklimit", 1000) > 0


def test_a_reopened_document_is_untouched_and_keeps_infinite_radii(doc, tmp_path):
    make_ferguson(new_sketch(doc, [(0, 0), (1, 1), (3, 3)]))
    doc = reopened(doc, tmp_path / "a.FCStd")
    assert doc.Ferguson.State == ["Up-to-date"] and doc.Ferguson.LeastRadius.Value == np.inf
    doc.Ferguson.FormatVersion = 99
    doc.Ferguson.touch()
    doc.recompute()
    assert "newer Spline Workbench" in doc.Ferguson.getStatusString()
