"""Lofts with guides, points and stems, as solids that FreeCAD can work with."""

import runpy

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Vector

from splineworkbench.engine import SplineError
from splineworkbench.features import (
    SketchPoint,
    curve_of,
    curves_of,
    make_airfoil,
    make_interpolation,
    make_loft,
    make_ribs,
)
from splineworkbench.features.sources.networks import sections_and_guides, with_section
from splineworkbench.features.sources.references import Reference
from tests.features.documents import move, new_sketch, reopened
from tests.features.kinds.test_loft import at, square, wire
from tests.hosts.freecad import PROJECT


def ring(doc, radius, z=0):
    return wire(doc, Part.makeCircle(radius), at(z))


def line(doc, *points):
    return make_interpolation(points, document=doc)


def distance(shape, curves, count=25):
    points = np.vstack([curve(np.linspace(*curve.domain, count)) for curve in curves])
    return max(shape.Shells[0].distToShape(Part.Vertex(*point))[0] for point in points)


def assert_workable(loft, tmp_path, volume=None):
    """A Body takes it, a boolean cuts it, and it survives STEP."""
    shape, box = loft.Shape, loft.Shape.BoundBox
    assert shape.ShapeType == "Solid" and shape.isValid() and loft.Warnings == []
    assert shape.Volume == pytest.approx(volume or shape.Volume, rel=0.002)
    body = loft.Document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = loft
    loft.Document.recompute()
    assert body.Shape.Volume == pytest.approx(shape.Volume)
    corner = box.Center + Vector(0.013 * box.XLength, 0.021 * box.YLength, -box.ZLength)
    knife = Part.makeBox(box.XLength, box.YLength, 2 * box.ZLength, corner)
    rest, piece = shape.cut(knife), shape.common(knife)
    assert rest.isValid() and 0 < piece.Volume < shape.Volume / 2
    assert rest.Volume + piece.Volume == pytest.approx(shape.Volume, rel=0.01)
    shape.exportStep(str(tmp_path / "a.step"))
    again = Part.read(str(tmp_path / "a.step"))
    assert again.isValid() and again.Solids[0].Volume == pytest.approx(shape.Volume, rel=0.002)


@pytest.mark.parametrize("form", ["coordinates", "vertex", "sketch", "sketch point", "datum"])
def test_a_cone_ends_in_any_point(doc, tmp_path, form):
    sketch = new_sketch(doc, [(0, 0), (5, 5)][: 1 if form == "sketch" else 2], at(60))
    for index in range(sketch.GeometryCount):
        sketch.setConstruction(index, form == "sketch")
    datum = doc.addObject("PartDesign::Point", "Point")
    datum.Placement = at(60)
    doc.recompute()
    tips = {"vertex": (sketch, "Vertex1"), "sketch": sketch, "sketch point": SketchPoint(sketch, 0)}
    tips |= {"coordinates": (0, 0, 60), "datum": datum}
    cone = make_loft([ring(doc, 30), tips[form]])
    assert_workable(cone, tmp_path, np.pi * 900 * 20)
    move(sketch, 0, (50, 0))
    assert (cone.Shape.BoundBox.XMax > 49) == (form not in ("coordinates", "datum"))


def test_an_ellipsoid_from_its_waist_two_points_and_four_half_ellipses(doc, tmp_path):
    halves = []
    for turn, radius in zip((0, 90, 180, 270), (40, 25, 40, 25), strict=True):
        oval = Part.Ellipse(Vector(0, 0, 90), Vector(radius, 0, 0), Vector())
        halves.append(wire(doc, Part.ArcOfEllipse(oval, 0, np.pi).toShape(), at(0, turn=turn)))
    waist = wire(doc, Part.Ellipse(Vector(), 40, 25).toShape(), at(0))
    ellipsoid = make_loft([(0, 0, 90), waist, Vector(0, 0, -90)], Guides=halves)
    assert_workable(ellipsoid, tmp_path, 4 / 3 * np.pi * 40 * 25 * 90)
    heights = [rib(rib.domain[0])[2] for rib in curves_of(make_ribs(ellipsoid, Count=3))]
    assert heights == pytest.approx([45, 0, -45], abs=1e-3)


@pytest.mark.parametrize("shape", ["natural", "round"])
@pytest.mark.parametrize("case", ["wing", "box", "curved stem", "skew stem"])
def test_closed_sections_end_in_a_stem(doc, tmp_path, case, shape):
    sections = {
        "wing": lambda: [make_airfoil("4412", doc, Chord=100), line(doc, (20, 0, 80), (90, 0, 80))],
        "box": lambda: [square(doc, 20, 0), line(doc, (-20, 0, 50), (20, 0, 50))],
        "curved stem": lambda: [ring(doc, 30), line(doc, (-30, 0, 50), (0, 0, 70), (30, 0, 75))],
        "skew stem": lambda: [
            make_interpolation([(30, 0), (10, 25), (-30, 5), (0, -15)], document=doc, Closed=True),
            line(doc, (-30, 0, 50), (0, 3, 70), (30, 0, 75)),
        ],
    }[case]()
    loft = make_loft(sections, EndShape=shape)
    assert_workable(loft, tmp_path)
    assert distance(loft.Shape, [curve for each in sections for curve in curves_of(each)], 9) < 0.01


def test_a_guide_that_misses_is_named_and_marked_and_the_loft_recovers(doc, tmp_path):
    sections, guide = (
        [ring(doc, 10), ring(doc, 10, 50)],
        line(doc, (10, 0, 0), (20, 0, 25), (10, 0, 50)),
    )
    guide.Label, sections[1].Label = "Rail", "Top"
    loft = make_loft(sections, Guides=guide)
    guide.Points = [(10, 0, 0), (20, 0, 25), (12, 0, 50)]
    doc.recompute()
    assert "Rail misses Top by 2 mm" in loft.getStatusString() and len(loft.WarningPlaces) == 1
    guide.Points = [(10, 0, 0), (25, 0, 25), (10, 0, 50)]
    doc.recompute()
    again = reopened(doc, tmp_path / "a.FCStd").Loft
    assert (
        again.isValid()
        and not again.Warnings
        and distance(again.Shape, curves_of(again.Guides[0])) < 0.01
    )


def test_a_failed_loft_leaves_no_vertex_behind(doc):
    with pytest.raises(SplineError, match="Tip is a point, which only an end"):
        make_loft([ring(doc, 9), (0, 0, 5), ring(doc, 9, 9)])
    assert len(doc.Objects) == 2


def test_the_kayak_follows_its_lines_on_both_sides(doc, tmp_path):
    made = runpy.run_path(str(PROJECT / "docs" / "examples" / "hull.py"))
    hull, lines = made["hull"], [curve_of(each) for each in made["lines"]]
    assert_workable(hull, tmp_path)
    assert distance(hull.Shape, [*lines, lines[2].transformed(np.diag([1, -1, 1]))]) <= 0.1
    assert [rib.closed for rib in curves_of(make_ribs(hull, Count=5))] == [True] * 5

    tips, stations, guides = ([*map(Reference, made[key])] for key in ("tips", "stations", "lines"))
    mixed = [guides[0], *stations[::-1], guides[2], *tips, guides[1]]
    assert [set(each) for each in sections_and_guides(mixed)] == [{*stations, *tips}, {*guides}]
    assert sections_and_guides(stations) == (stations, guides)
    assert with_section([stations[0], *stations[2:]], stations[1]) == stations
    FreeCAD.closeDocument(hull.Document.Name)


def test_a_thin_sheet_is_no_stem(doc):
    corners = [(0, 0, 0), (1000, 0, 0), (1000, 0.1, 0), (0, 0.1, 0), (0, 0, 0)]
    sections = [wire(doc, Part.makePolygon(corners), at(z)) for z in (0, 50)]
    assert make_loft(sections).Shape.Volume == pytest.approx(5000)
