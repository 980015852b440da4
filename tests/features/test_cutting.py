"""Solids and frames out to a cutter, and whole drawings in."""

import warnings
from itertools import pairwise

import ezdxf
import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from numpy.testing import assert_allclose

from splineworkbench.features import curve_of, export_dxf, import_dxf, make_ferguson
from splineworkbench.formats import read_dxf_file
from tests.cutting.plates import KERF, assert_same_sheet, random_plates
from tests.features.documents import TILTED, add_lines, new_sketch
from tests.formats.dxf.drawings import drawn
from tests.shapes import FIVE

UPRIGHT = Placement(Vector(0, 9, 0), Rotation(Vector(1, 0, 0), 90))


def feature(doc, label, shape, placement=None):
    obj = doc.addObject("Part::Feature", "Shape")
    obj.Label, obj.Shape = label, shape
    obj.Placement = placement or Placement()
    doc.recompute()
    return obj


def plate(doc, label="Plate", width=60, placement=None):
    shape = Part.makeBox(width, 30, 3).cut(Part.makeCylinder(4, 3, Vector(15, 15, 0)))
    return feature(doc, label, shape, placement)


def entities_in(path):
    return list(ezdxf.readfile(path).modelspace())


@pytest.mark.parametrize(
    ("placement", "plane"), [(None, "auto"), (None, "XY"), (UPRIGHT, "XZ"), (TILTED, "auto")]
)
def test_a_plate_gives_its_outline_and_its_holes_once(doc, tmp_path, placement, plane):
    # Fused of two, so that its faces are in pieces, and with a slot narrower than it is thick.
    shape = plate(doc, width=40).Shape.fuse(Part.makeBox(20, 30, 3, Vector(40, 0, 0)))
    obj = feature(doc, "Lid", shape.cut(Part.makeBox(1, 9, 3, Vector(30, 9, 0))), placement)
    report = export_dxf(obj, tmp_path / "a.dxf", mode="arcs", plane=plane)
    kinds = sorted(entity.dxftype() for entity in entities_in(tmp_path / "a.dxf"))
    assert kinds == ["CIRCLE", "LWPOLYLINE", "LWPOLYLINE"] and report.notes == ()
    assert report.length == pytest.approx(200 + 8 * np.pi)
    assert_allclose(report.size, (60, 30))


def test_a_pocket_is_not_cut_through_and_says_so(doc, tmp_path):
    obj = feature(doc, "Lid", plate(doc).Shape.cut(Part.makeBox(9, 9, 1, Vector(30, 9, 0))))
    with pytest.warns(UserWarning, match="Lid is not a plate of one thickness"):
        assert export_dxf(obj, tmp_path / "a.dxf", mode="arcs").curves == 2


def test_plates_of_one_object_are_spread_with_their_holes_and_marks(doc, tmp_path):
    shapes = [plate(doc, placement=placement).Shape for placement in (None, UPRIGHT, TILTED)]
    mark = new_sketch(doc, placement=Placement(Vector(0, 0, 3), Rotation()))
    add_lines(mark, [[(30, 15), (50, 15)]])
    objects = [feature(doc, "Ribs", Part.makeCompound(shapes)), mark]
    with pytest.warns(UserWarning, match="Sketch is open"):
        export_dxf(objects, tmp_path / "a.dxf", mode="arcs", layout="spread", kerf=0.5)
    space = ezdxf.readfile(tmp_path / "a.dxf").modelspace()
    assert [hole.dxf.radius for hole in space.query("CIRCLE")] == pytest.approx([3.75] * 3)
    assert len(space.query("LWPOLYLINE")) == 3
    offset = space.query("LINE")[0].dxf.start - space.query("CIRCLE")[0].dxf.center
    assert offset.isclose((15, 0, 0))


@pytest.mark.parametrize("faces", [False, True])
def test_parts_modelled_at_the_origin_are_not_each_others_holes(doc, tmp_path, faces):
    objects = [plate(doc), plate(doc), feature(doc, "Tab", Part.makeBox(9, 9, 3, Vector(30, 9, 0)))]
    if faces:
        objects = [feature(doc, "Face", max(o.Shape.Faces, key=lambda f: f.Area)) for o in objects]
    with pytest.warns(UserWarning, match="overlap|repeats"):
        assert export_dxf(objects, tmp_path / "a.dxf", mode="arcs").overlap
    report = export_dxf(objects, tmp_path / "a.dxf", mode="arcs", layout="spread", kerf=1)
    assert report.curves == 5 and report.length == pytest.approx(360 + 16 * np.pi + 36 + np.pi)


def test_a_frame_of_a_spline_and_lines_is_one_contour(doc, tmp_path):
    top = make_ferguson(new_sketch(doc, [(0, 30), (20, 38), (60, 30)], TILTED), Label="Top")
    sides = new_sketch(doc, placement=TILTED)
    corners = [(0, 30), (0, 0), (30, -5), (60, 0), (60, 30)]
    add_lines(sides, [corners[n : n + 2] for n in range(4)])
    doc.recompute()
    export_dxf([top, sides], tmp_path / "a.dxf", mode="arcs")
    (contour,) = entities_in(tmp_path / "a.dxf")
    assert contour.closed and contour.dxf.layer == "Top"
    assert set(corners) <= {(round(x, 6), round(y, 6)) for x, y in contour.get_points("xy")}


def padded(doc, profile):
    body = doc.addObject("PartDesign::Body", "Body")
    body.addObject(profile)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = profile, 2
    doc.recompute()
    assert pad.isValid() and pad.Shape.isValid()
    return pad.Shape


@pytest.mark.parametrize("normal", [(0, 0, 1), (0, 0, -1), (0, -0.6, 0.8)])
def test_an_imported_part_pads_at_once_with_its_holes(doc, tmp_path, normal):
    drawing = ezdxf.new("R2010", units=4)
    part = drawing.blocks.new("part")
    part.add_line((0, 10), (30, 10.000001))
    part.add_arc((0, 0), 10, 90, 270)
    part.add_lwpolyline([(0, -10, 0), (30, -10, 1), (30, 10, 0)], "xyb")
    for radius in (5, 2):
        part.add_circle((0, 0), radius)
    part.add_spline((FIVE + 60).tolist(), dxfattribs={"flags": 1, "layer": "Cam"})
    drawing.modelspace().add_blockref("part", (5, 5, 7), {"layer": "Cut", "extrusion": normal})
    drawing.saveas(tmp_path / "a.dxf")
    slot, island, cam = import_dxf(tmp_path / "a.dxf", doc, entities="all")
    groups = {g.Label: g.Group for g in doc.findObjects("App::DocumentObjectGroup")}
    assert groups == {"Cut": [slot, island], "Cam": [cam]}
    kinds = sorted(type(edge.Curve).__name__ for edge in slot.Shape.Edges)
    assert set(kinds) == {"Circle", "Line"} and kinds.count("Line") == 2
    assert curve_of(cam).closed and padded(doc, cam).Volume > 1000
    assert padded(doc, slot).Volume == pytest.approx(2 * (600 + 75 * np.pi))
    assert_allclose(island.Shape.BoundBox.Center.dot(Vector(*normal)), 7, atol=1e-3)


def test_a_large_drawing_becomes_few_objects(doc, tmp_path):
    drawing = ezdxf.new("R2010", units=4)
    for place in range(150):
        drawing.modelspace().add_circle((10 * place, 0), 3, {"layer": "Discs"})
        drawing.modelspace().add_line((10 * place, 5), (10 * place, 9), {"layer": "Discs"})
    drawing.saveas(tmp_path / "a.dxf")
    discs, lines = import_dxf(tmp_path / "a.dxf", doc, entities="all")
    assert len(doc.Objects) == 3 and len(discs.Shape.Wires) == len(lines.Shape.Edges) == 150


def solid_of(random_plate):
    rings = (random_plate.outline.exterior, *random_plate.outline.interiors)
    wires = [Part.makePolygon([Vector(*point) for point in ring.coords]) for ring in rings]
    wires += [Part.Wire(Part.makeCircle(r, Vector(x, y))) for x, y, r in random_plate.circles]
    return Part.makeFace(wires, "Part::FaceMakerBullseye").extrude(Vector(0, 0, 3))


def spread(objects, path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the marks, which are open
        export_dxf(objects, path, mode="arcs", layout="spread", kerf=KERF)
    return [drawn(entity) for entity in entities_in(path)]


@pytest.mark.parametrize(("seed", "touching"), [(1, True), (9, True), (11, False)])
def test_random_plates_give_one_sheet_as_solids_and_as_sketches(doc, tmp_path, seed, touching):
    plates, marks = random_plates(seed, touching), new_sketch(doc)
    add_lines(marks, [mark for each in plates for mark in each.marks])
    solids = feature(doc, "Plates", Part.makeCompound([solid_of(each) for each in plates]))
    assert_same_sheet(spread([solids, marks], tmp_path / "a.dxf"), plates)
    for each in plates:
        add_lines(marks, each.sides)
        marks.addGeometry(
            [Part.Circle(Vector(x, y), Vector(0, 0, 1), r) for x, y, r in each.circles]
        )
    doc.recompute()
    assert_same_sheet(spread(marks, tmp_path / "a.dxf"), plates)


@pytest.mark.parametrize("holder", ["App::Part", "Part::Compound", "Assembly::AssemblyObject"])
def test_a_solid_is_a_part_whatever_touches_or_holds_it(doc, tmp_path, holder):
    if "Assembly" in holder and FreeCAD.Version()[0] == "0":
        holder = "App::LinkGroup"
    finger = Part.makeBox(20, 3, 3, Vector(20, 0, 0))
    floor = Part.makeBox(60, 40, 3).cut([finger, Part.makeCylinder(3, 3, Vector(30, 20, 0))])
    wall = Part.makeBox(60, 3, 30, Vector(0, 0, 3)).fuse(finger)
    wall = wall.cut(Part.makeCylinder(3, 3, Vector(30, 0, 18), Vector(0, 1, 0)))
    box, objects = doc.addObject(holder, "Box"), [feature(doc, "Side", s) for s in (floor, wall)]
    name = next(name for name in ("Links", "ElementList", "Group") if hasattr(box, name))
    setattr(box, name, objects)
    doc.recompute()
    found = spread(box, tmp_path / "a.dxf")
    sizes = sorted(sorted(np.ptp(each.points, axis=0)) for each in found if each.closed)
    assert_allclose(sizes, [(5.8, 5.8), (5.8, 5.8), (33.2, 60.2), (40.2, 60.2)], atol=1e-3)
    assert len(found) == 4 and {each.layer for each in found} == {"Box"}


def test_a_point_for_a_drill_is_drawn_or_noted(doc, tmp_path):
    sketch = new_sketch(doc, [(5, 4)], TILTED)
    sketch.setConstruction(0, False)
    add_lines(sketch, pairwise([(0, 0), (20, 0), (20, 10), (0, 10), (0, 0)]))
    doc.recompute()
    export_dxf(sketch, tmp_path / "a.dxf")
    (point,) = ezdxf.readfile(tmp_path / "a.dxf").modelspace().query("POINT")
    assert point.dxf.location.isclose((5, 4, 0), abs_tol=1e-9)
    with pytest.warns(UserWarning, match=r"Sketch has 1 point\(s\), as at \(5, 4\)"):
        export_dxf(sketch, tmp_path / "a.dxf", mode="arcs")
    assert [entity.dxftype() for entity in entities_in(tmp_path / "a.dxf")] == ["LWPOLYLINE"]


def test_colours_survive_an_import_and_an_export(doc, tmp_path):
    drawing = ezdxf.new(units=4)
    for radius, color in ((9, 1), (3, 5)):
        drawing.modelspace().add_circle((0, 0), radius, dxfattribs={"color": color})
    drawing.saveas(tmp_path / "a.dxf")
    export_dxf(import_dxf(tmp_path / "a.dxf", doc, entities="all"), tmp_path / "b.dxf", mode="arcs")
    layers = read_dxf_file(tmp_path / "b.dxf", entities="all").layers
    assert [layer.color for layer in layers] == [(0, 0, 1), (1, 0, 0)]
    assert len(doc.findObjects("App::DocumentObjectGroup")) == 1
