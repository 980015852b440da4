import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

from splineworkbench.engine import SplineError
from splineworkbench.features import (
    curve_of,
    curves_of,
    make_airfoil,
    make_interpolation,
    make_loft,
    make_offset,
    make_ribs,
)
from tests.features.documents import TILTED, add_lines, new_sketch, reopened
from tests.wings import dense, polygon


def at(z, x=0.0, turn=0.0):
    return Placement(Vector(x, 0, z), Rotation(Vector(0, 0, 1), turn))


def wire(doc, shape, placement):
    obj = doc.addObject("Part::Feature", "Wire")
    obj.Shape, obj.Placement = shape, placement
    return obj


def square(doc, half, z, sense=1):
    corners = (half * np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]))[::sense]
    sketch = new_sketch(doc, placement=at(z))
    add_lines(sketch, zip(corners, np.roll(corners, -1, axis=0), strict=True))
    doc.recompute()
    return sketch


def wing(doc, edges=(None, None)):
    root = make_airfoil("4415", doc, Chord=200, TrailingEdge=edges[0])
    tip = make_airfoil(
        "0009", doc, Chord=120, Angle=-3, TrailingEdge=edges[1], Placement=at(700, 40)
    )
    return root, tip, make_loft([root, tip])


def volume_by_slices(shape, length):
    """Simpson's rule, which is exact for a ruled solid, on OpenCASCADE's own sections."""
    areas = []
    for z in (0.02, length / 2, length - 0.02):
        (cut,) = shape.slice(Vector(0, 0, 1), z)
        x, y, _ = np.array([tuple(point) for point in cut.discretize(Deflection=1e-3)]).T
        areas.append(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)
    return length * np.dot(areas, (1, 4, 1)) / 6


def passes(shape, obj, tolerance=0.01):
    points = np.vstack([dense(curve, 12)[::5] for curve in curves_of(obj)])
    shell = shape.Shells[0]
    return max(shell.distToShape(Part.Vertex(*point))[0] for point in points) <= tolerance


@pytest.mark.parametrize(("edges", "faces"), [((None, None), 9), ((0, 0), 8), ((2, 0), 9)])
def test_a_wing_is_a_valid_solid_of_the_right_volume(doc, edges, faces):
    root, tip, loft = wing(doc, edges)
    for chord in (200, 320):
        root.Chord = chord
        doc.recompute()
        shape = loft.Shape
        assert shape.isValid() and shape.ShapeType == "Solid" and len(shape.Faces) == faces
        assert shape.Volume == pytest.approx(volume_by_slices(shape, 700), rel=0.002)
    shape.check(True)
    assert passes(shape, root) and passes(shape, tip) and loft.PointsAround <= 24


def test_it_serves_as_a_base_in_booleans_and_in_step(doc, tmp_path):
    *_, loft = wing(doc)
    body = doc.addObject("PartDesign::Body", "Body")
    body.BaseFeature = loft
    spar = body.newObject("PartDesign::SubtractiveCylinder", "Spar")
    spar.Radius, spar.Height, spar.Placement = 3, 300, Placement(Vector(65, 5, 0), Rotation())
    doc.recompute()
    volume = loft.Shape.Volume
    assert body.Shape.isValid()
    assert volume - body.Shape.Volume == pytest.approx(np.pi * 9 * 300, abs=0.001 * volume)
    half = Part.makeBox(500, 200, 500, Vector(-50, -100, 350))
    parts = loft.Shape.cut(half), loft.Shape.common(half)
    assert sum(part.Volume for part in parts) == pytest.approx(volume, rel=0.002)
    loft.Shape.exportStep(str(tmp_path / "wing.step"))
    (read,) = Part.read(str(tmp_path / "wing.step")).Solids
    assert read.isValid() and read.Volume == pytest.approx(volume, rel=0.001)


@pytest.mark.parametrize("sense", [1, -1])
def test_sketches_give_the_same_solid_whichever_way_they_are_drawn(doc, sense):
    loft = make_loft([square(doc, 20, 0), square(doc, 10, 30, sense)])
    assert loft.Shape.isValid() and loft.Shape.Volume == pytest.approx(10 * (1600 + 800 + 400))
    assert [type(face.Surface) for face in loft.Shape.Faces] == [Part.Plane] * 6


@pytest.mark.parametrize("ruled", [False, True])
def test_a_duct_from_a_circle_through_a_square_to_an_ellipse(doc, ruled):
    oval = Part.Ellipse(Vector(), 30, 12).toShape()
    sections = [wire(doc, Part.makeCircle(25), at(0)), square(doc, 20, 60), wire(doc, oval, at(99))]
    loft = make_loft(sections, Ruled=ruled)
    loft.Shape.check(True)
    assert all(passes(loft.Shape, section) for section in sections)
    areas = [polygon(rib).area for rib in curves_of(make_ribs(loft, Count=34))]
    assert loft.Shape.Volume == pytest.approx(3 * (sum(areas) - (areas[0] + areas[-1]) / 2), 0.003)


def test_a_wavy_section_still_gives_the_right_volume(doc):
    angle = np.linspace(0, 2 * np.pi, 240, endpoint=False)
    points = (50 + 8 * np.cos(40 * angle))[:, None] * np.c_[np.cos(angle), np.sin(angle)]
    ends = [
        make_interpolation(size * points, document=doc, Closed=True, Placement=at(z))
        for size, z in ((1, 0), (0.5, 60))
    ]
    area = polygon(curve_of(ends[0])).area
    assert make_loft(ends, Tolerance=0.05).Shape.Volume == pytest.approx(35 * area, rel=0.005)


def test_a_hull_through_open_stations_is_a_shell_with_its_chine(doc):
    stations = []
    for z, beam in ((0, 20), (200, 55), (450, 60), (700, 25)):
        points = [(0, 0), (beam / 2, 4), (0.8 * beam, 12), (0.95 * beam, 30), (beam, 60)]
        points = points[::-1] if z == 450 else points
        stations.append(make_interpolation(points, document=doc, Corners=[2], Placement=at(z)))
    hull = make_loft(stations)
    assert hull.Shape.isValid() and (hull.Shape.ShapeType, len(hull.Shape.Faces)) == ("Shell", 2)
    assert all(passes(hull.Shape, station) for station in stations)
    assert [len(rib.corners()) for rib in curves_of(make_ribs(hull, Spacing=300))] == [1, 1, 1]


def test_sections_that_are_not_flat_are_capped(doc):
    angle = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    saddle = np.c_[30 * np.cos(angle), 30 * np.sin(angle), 3 * np.cos(2 * angle)]
    ends = [
        make_interpolation(np.add(saddle, (0, 0, z)), document=doc, Closed=True) for z in (0, 50)
    ]
    assert make_loft(ends).Shape.Volume == pytest.approx(np.pi * 900 * 50, rel=0.005)


def test_an_error_names_the_section_at_fault(doc):
    sections = [square(doc, 10, z) for z in (0, 10, 20)]
    loft = make_loft(sections)
    sections[1].Label = "Middle"
    sections[1].delGeometry(0)
    doc.recompute()
    assert "Middle is open" in loft.getStatusString() and loft.Shape.Volume == pytest.approx(8000)
    sections[1].delGeometry(1)
    doc.recompute()
    assert "Middle has 2 contours" in loft.getStatusString()
    with pytest.raises(SplineError, match="at least 2"):
        make_loft(sections[:1])
    with pytest.raises(SplineError, match="one plane"):
        make_loft([sections[0], square(doc, 5, 0)])
    with pytest.raises(SplineError, match="Sketch is no loft"):
        make_ribs(sections[0])


def test_ribs_and_their_offsets_follow_a_saved_wing_wherever_it_goes(doc, tmp_path):
    root, _, loft = wing(doc)
    names = root.Name, loft.Name, make_offset(make_ribs(loft, Count=8), Distance=-1.5).Name
    doc = reopened(doc, tmp_path / "wing.FCStd")
    root, loft, inset = map(doc.getObject, names)
    root.Chord, loft.Placement = 260, TILTED
    doc.recompute()
    back = np.array(TILTED.inverse().toMatrix().A).reshape(4, 4)
    found = [curve.transformed(back) for curve in curves_of(inset)]
    assert [rib(rib.domain[0])[2] for rib in found] == pytest.approx(100 * np.arange(8), abs=1e-6)
    wanted = polygon(curve_of(root)).buffer(-1.5)
    assert polygon(found[0]).hausdorff_distance(wanted) < 0.2
    assert make_loft(inset, Tolerance=0.05).Shape.isValid()


def test_ribs_of_raked_stations_are_all_offset_to_one_side(doc):
    points = [(0, -100, 80), (0, -80, 20), (0, 0, 0), (0, 80, 20), (0, 100, 80)]
    places = [Placement(Vector(x, 0, 0), Rotation(Vector(0, 1, 0), x / 30 - 5)) for x in (0, 300)]
    loft = make_loft([make_interpolation(points, document=doc, Placement=at) for at in places])
    once = make_offset(make_ribs(loft, Count=4), Distance=3)
    for offset, distance in ((once, 3), (make_offset(once, Distance=3), 6)):
        lowest = [dense(curve)[:, 2].min() for curve in curves_of(offset)]
        assert np.abs(lowest) == pytest.approx([distance] * 4, abs=0.1) and np.ptp(lowest) < 0.1
