"""What is read is what a person sees in the drawing."""

from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest

from splineworkbench.cli import main
from splineworkbench.engine import circle
from splineworkbench.formats import Layer, read_dxf_file, write_dxf, write_plot

INVISIBLE = {"lineweight": 211}  # `read` turns it into the flag, which ezdxf 0.18 does not write


@pytest.fixture
def drawing():
    return ezdxf.new(units=4, setup=["linetypes"])


@pytest.fixture
def read(drawing, tmp_path):
    def read(**options):
        drawing.saveas(path := tmp_path / "a.dxf")
        path.write_bytes(path.read_bytes().replace(b"\n370\n211\n", b"\n60\n1\n"))
        return read_dxf_file(tmp_path / "a.dxf", entities="all", **options)

    return read


def radii(file):
    return sorted(round(curve.length() / 2 / np.pi, 6) for curve in file.curves)


def test_what_is_hidden_is_left_out_and_counted(drawing, read):
    drawing.layers.add("Off").off()
    drawing.layers.add("Frozen").freeze()
    space, block = drawing.modelspace(), drawing.blocks.new("B")
    for radius, layer in enumerate(("0", "OFF", "Frozen", "defpoints"), 1):
        space.add_circle((0, 0), radius, dxfattribs={"layer": layer})
    space.add_circle((0, 0), 5, dxfattribs=INVISIBLE)
    block.add_circle((0, 0), 6)
    block.add_circle((0, 0), 7, dxfattribs={"layer": "Own"})
    for x, look in enumerate(({"layer": "Off"}, {"layer": "Frozen"}, INVISIBLE)):
        space.add_blockref("B", (20 * x, 0), dxfattribs=look)
    file = read()
    assert radii(file) == [1, 7]  # a layer that is only off hides no other layer of its blocks
    assert "2 invisible, 1 on the hidden layer Defpoints, 2 on the hidden layer F" in file.notes[0]


def test_colours_survive_a_conversion(drawing, read, tmp_path):
    drawing.layers.add("Cut", color=1)
    block = drawing.blocks.new("B")
    block.add_circle((0, 0), 4, dxfattribs={"color": 0})
    drawing.modelspace().add_blockref("B", (0, 0), dxfattribs={"color": 3, "layer": "Cut"})
    for radius, look in enumerate(({"color": 5}, {"color": 7}, {"true_color": 0x123456}), 1):
        drawing.modelspace().add_circle((0, 0), radius, dxfattribs={"layer": "Cut", **look})
    drawing.modelspace().add_circle((0, 0), 9, dxfattribs={"layer": "Cut"})
    before = {round(radii(layer)[0]): layer.color for layer in read().layers}
    assert (before[1], before[2], before[4], before[9]) == ((0, 0, 1), None, (0, 1, 0), (1, 0, 0))
    assert main(["convert", str(tmp_path / "a.dxf"), "-o", str(tmp_path / "b.dxf")]) == 0
    after = read_dxf_file(tmp_path / "b.dxf", entities="all").layers
    assert {round(radii(layer)[0]): layer.color for layer in after} == before
    assert {layer.label for layer in after} == {"Cut"}


def test_a_layer_is_one_however_it_is_spelt_or_coloured(drawing, read):
    corners = [(0, 0), (9, 0), (9, 9), (0, 0)]
    for at, layer in enumerate(("Cut", "CUT", "cut")):
        look = {"layer": layer, "color": at + 1}
        drawing.modelspace().add_line(*corners[at : at + 2], dxfattribs=look)
    (layer,) = read().layers
    assert layer.label == "Cut" and [curve.closed for curve in layer.curves] == [True]


def test_an_imperial_drawing_without_a_unit_is_noted(drawing, read):
    drawing.modelspace().add_circle((0, 0), 1)
    drawing.header["$INSUNITS"], drawing.header["$MEASUREMENT"] = 0, 0
    assert radii(read()) == [1] and "may be in inches" in read().notes[0]
    assert radii(read(units="in")) == [25.4] and read(units="in").notes == ()


@pytest.mark.parametrize(
    "angles", [(0, 360.000001), (0, 359.999999), (90, 450.0001), (-180, 180.01), (30, 29.999999)]
)
def test_a_whole_turn_survives_rounding(drawing, read, angles):
    drawing.modelspace().add_arc((0, 0), 3, *angles, dxfattribs={"extrusion": (1e-7, 0, 1)})
    start, end = np.radians(angles).round(3)
    drawing.modelspace().add_ellipse(
        (9, 0), (4, 0), 1, start, end if end != start else start + 6.283
    )
    file = read()
    assert radii(file) == [3, 4] and not any(c.control_points[:, 2].any() for c in file.curves)


def test_knots_that_rounding_has_put_out_of_order(drawing, read):
    spline = drawing.modelspace().add_spline(degree=2)
    spline.control_points = [(0, 0), (1, 2), (2, 0), (3, 2), (4, 0)]
    spline.knots = [0, 1e-16, 0, 0.3333334, 0.3333333, 1, 0.9999999, 1]
    (curve,) = read().curves
    assert np.allclose(curve([0, 0.3333334, 1])[:, 0], [0, 2, 4])


def test_what_a_path_does_not_tell_is_listed(drawing, read):
    space = drawing.modelspace()
    drawing.add_xref_def("other.dwg", "Other")
    space.add_blockref("Other", (0, 0))
    space.add_line((0, 0), (5, 0), dxfattribs={"linetype": "DASHED", "thickness": 2})
    space.add_lwpolyline([(0, 5), (5, 5)], dxfattribs={"const_width": 1})
    skipped, unread = read().notes
    assert skipped == "Skipped 1 INSERT of the external reference Other."
    assert all(f"1 {word}" in unread for word in ("dashed", "extruded", "drawn with a width"))


@pytest.mark.parametrize("version", ["R2000", "R2010"])
def test_a_label_with_an_emoji_stays_text(tmp_path, version):
    write_dxf(tmp_path / "a.dxf", Layer([circle((0, 0), 1)], "Rib 🙂 ж"), version=version)
    assert b"U+0001" not in (tmp_path / "a.dxf").read_bytes()
    assert read_dxf_file(tmp_path / "a.dxf").layers[0].label == "Rib 🙂 ж"


def test_a_control_character_does_not_break_a_plot(tmp_path):
    pytest.importorskip("matplotlib")
    write_plot(tmp_path / "a.svg", [Layer([circle((0, 0), r)], "a\x01--<b>") for r in (1, 2)])
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
