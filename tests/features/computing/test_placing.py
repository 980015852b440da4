"""Where a feature lies: with its Body, and where the user has put it."""

import FreeCAD
import numpy as np
import pytest
from FreeCAD import Placement, Vector
from numpy.testing import assert_allclose

from splineworkbench import engine
from splineworkbench.features import (
    curve_of,
    make_ferguson,
    make_fit,
    make_offset,
    make_trim,
    set_points,
)
from splineworkbench.features.host.containers import global_placement
from tests.features.documents import (
    TILTED,
    move,
    new_sketch,
    passes_through,
    picks,
    placed,
    reopened,
)
from tests.hosts.freecad import PROJECT
from tests.shapes import FIVE, flower

ASIDE = np.array([100, 0])


def table_of(doc, points):
    table = doc.addObject("Spreadsheet::Sheet", "Table")
    for row, (x, y) in enumerate(points, 1):
        table.set(f"A{row}", str(x))
        table.set(f"B{row}", str(y))
    doc.recompute()
    return table


SOURCES = {
    "spreadsheet": table_of,
    "coordinates": lambda _, points: points,
    "sketch": new_sketch,
    "mixed": lambda doc, points: [*picks(new_sketch(doc, points[:2]), [0, 1]), *points[2:]],
    "two sketches": lambda doc, points: [new_sketch(doc, points[:2]), new_sketch(doc, points[2:])],
}


@pytest.mark.parametrize("source", ["spreadsheet", "coordinates"])
def test_points_without_a_place_move_with_the_body(doc, source):
    body = doc.addObject("PartDesign::Body", "Body")
    curve = make_ferguson(SOURCES[source](doc, FIVE), document=doc, Closed=True)
    body.addObject(curve)
    body.newObject("PartDesign::Pad", "Pad").Profile = curve
    doc.recompute()
    centre = body.Shape.Solids[0].CenterOfMass
    body.Placement = TILTED
    curve.touch()
    doc.recompute()
    assert (body.Shape.Solids[0].CenterOfMass - TILTED.multVec(centre)).Length < 1e-6
    assert passes_through(curve, placed(FIVE, TILTED))


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("copy", [False, True])
def test_a_moved_or_copied_curve_stays_where_it_was_put(doc, tmp_path, source, copy):
    import Draft

    original = make_ferguson(SOURCES[source](doc, FIVE), document=doc)
    name = Draft.move(original, Vector(*ASIDE), copy=copy).Name
    doc.recompute()
    doc = reopened(doc, tmp_path / "a.FCStd")
    doc.getObject(name).Tension = 2
    doc.recompute()
    assert passes_through(doc.getObject(name), FIVE + ASIDE)
    assert passes_through(doc.Ferguson, FIVE + ASIDE * (not copy))


def test_a_moved_curve_still_follows_its_points(doc):
    sketch = new_sketch(doc, FIVE)
    curve = make_ferguson(sketch, Closed=True)
    offset = make_offset(curve, Distance=2)
    curve.Placement.move(Vector(*ASIDE))
    offset.Placement.move(Vector(0, 0, 7))
    move(sketch, 0, (-5, -5))
    assert passes_through(curve, [(95, -5)])
    gap = curve_of(offset).bounding_box() - curve_of(curve).bounding_box()
    assert_allclose(gap, [(-2, -2, 7), (2, 2, 7)], atol=0.01)


def test_a_placed_curve_of_coordinates_goes_to_the_sketch_that_it_is_given(doc):
    curve = make_ferguson(FIVE, document=doc, Placement=TILTED)
    curve.Placement.move(Vector(1, 2, 3))
    set_points(curve, new_sketch(doc, FIVE + 5))
    doc.recompute()
    assert passes_through(curve, FIVE + 5)


@pytest.mark.parametrize("moved", ["Fit", "Sketch", "Body"])
def test_a_change_of_place_computes_no_new_curve(doc, monkeypatch, tmp_path, moved):
    body = doc.addObject("PartDesign::Body", "Body")
    make_offset(make_fit(new_sketch(body, flower(60)), Closed=True, Tolerance=0.1))
    doc = reopened(doc, tmp_path / "a.FCStd")
    for name in ("fit", "join"):
        monkeypatch.setattr(engine, name, None)
    doc.getObject(moved).Placement = TILTED
    doc.recompute()
    assert doc.Offset.isValid() and passes_through(doc.Fit, placed(flower(60), TILTED), 0.1)
    assert_allclose(global_placement(doc.Offset).toMatrix().A, TILTED.toMatrix().A, atol=1e-9)


def test_an_old_document_keeps_its_table_curve_in_a_moved_body(doc):
    document = FreeCAD.openDocument(str(PROJECT / "tests/saved/version1-moved-freecad0.20.FCStd"))
    curve, body = document.Ferguson, document.Body
    centre, edges = body.Shape.Solids[0].CenterOfMass, len(curve.Shape.Edges)
    document.Table.touch()
    document.recompute()
    assert passes_through(curve, FIVE) and len(curve.Shape.Edges) == edges
    assert document.Fillet.isValid()
    assert (body.Shape.Solids[0].CenterOfMass - centre).Length < 1e-6
    body.Placement = Placement(Vector(*ASIDE), FreeCAD.Rotation()).multiply(body.Placement)
    curve.touch()
    document.recompute()
    assert passes_through(curve, FIVE + ASIDE)


@pytest.mark.parametrize("source", ["sketch", "two sketches"])
@pytest.mark.parametrize("step", [Placement(Vector(*ASIDE), FreeCAD.Rotation()), TILTED])
def test_a_curve_that_is_moved_together_with_its_sources_moves_once(doc, source, step):
    curve = make_ferguson(SOURCES[source](doc, FIVE))
    trim = make_trim(curve, Start=5)
    start = curve_of(trim)(curve_of(trim).domain[:1])
    for obj in doc.Objects:
        obj.Placement = step.multiply(obj.Placement)
    doc.recompute()
    assert passes_through(curve, placed(FIVE, step)) and passes_through(trim, placed(start, step))


def test_a_placement_that_is_given_or_bound_is_not_added_to_the_sketchs(doc):
    sketch = new_sketch(doc, FIVE, TILTED)
    given, bound = make_ferguson(sketch, Placement=TILTED), make_ferguson(sketch)
    bound.setExpression("Placement", "Sketch.Placement")
    assert passes_through(given, placed(FIVE, TILTED))
    sketch.Placement = Placement(Vector(*ASIDE), FreeCAD.Rotation())
    doc.recompute()
    assert passes_through(given, FIVE + ASIDE) and passes_through(bound, FIVE + ASIDE)


def test_a_pad_does_not_turn_over_as_its_source_turns(doc):
    box = doc.addObject("Part::Box", "Box")
    offset = make_offset((box, "Face6"))
    for angle in range(40, 360, 40):
        box.Placement = Placement(Vector(), FreeCAD.Rotation(Vector(1, 0, 0), angle))
        doc.recompute()
        normals = [obj.Placement.Rotation.multVec(Vector(0, 0, 1)) for obj in (offset, box)]
        assert normals[0].distanceToPoint(normals[1]) < 1e-9
