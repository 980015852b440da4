"""Documents that released versions saved, and the manual's examples."""

import re
import runpy

import FreeCAD
import numpy as np
import pytest

from splineworkbench.features import curve_of, curves_of
from splineworkbench.features.properties import FORMAT_VERSION, features_in
from tests.features.documents import TILTED, move, passes_through, placed
from tests.hosts.freecad import PROJECT
from tests.manual import code_blocks
from tests.shapes import along, same_shape

EXAMPLES = PROJECT / "docs" / "examples"
SAVED = [
    path
    for path in sorted((PROJECT / "tests" / "saved").glob("*.FCStd"))
    if [*map(int, re.search(r"freecad(\d+)\.(\d+)", path.name).groups())]
    <= [*map(int, FreeCAD.Version()[:2])]
]


def test_every_format_version_has_a_document():
    kept = {path.name.split("-")[0] for path in SAVED}
    assert kept == {f"version{number}" for number in range(1, FORMAT_VERSION + 1)}


@pytest.mark.parametrize("path", [*SAVED, *sorted(EXAMPLES.glob("*.FCStd"))], ids=lambda p: p.name)
def test_a_recompute_gives_the_curves_that_were_saved(doc, path):
    document = FreeCAD.openDocument(str(path))
    before = {obj: curves_of(obj) for obj in features_in(document)}
    for obj in before:
        obj.Fingerprint = ""  # or it would see that nothing has changed
        obj.touch()
    document.recompute()
    assert before and all(obj.isValid() for obj in document.Objects)
    for obj, curves in before.items():
        for then, now in zip(curves, curves_of(obj), strict=True):
            if hasattr(obj, "Tolerance"):  # that is the promise; a better search may come
                points = then(along(then))
                assert np.abs(now(now.project(points)) - points).max() < 2 * obj.Tolerance.Value
            else:
                assert same_shape(now, then), obj.Name


@pytest.mark.parametrize("path", [p for p in SAVED if p.name.count("-") == 1], ids=lambda p: p.name)
def test_it_is_still_parametric(doc, path):
    document = FreeCAD.openDocument(str(path))
    volume = document.Pad.Shape.Volume
    document.Table.set("D1", "4")
    move(document.Sketch, 2, (60, 20))
    for obj in (document.Ferguson, document.Interpolation):
        assert passes_through(obj, placed([(60, 20)], TILTED))
    assert document.Pad.Shape.Volume > 1.1 * volume and curve_of(document.Nurbs001).degree == 4


@pytest.mark.parametrize(
    ("name", "solid"),
    [
        ("guitar", "Guitar"),
        ("wing", "Loft"),
        ("hull", "Loft"),
        ("cam", "Cam"),
        ("racquet", "Frame"),
    ],
)
def test_an_example_script_makes_the_solid_of_its_document(doc, monkeypatch, tmp_path, name, solid):
    monkeypatch.chdir(tmp_path)
    made = runpy.run_path(str(EXAMPLES / f"{name}.py"))["document"].getObject(solid).Shape
    saved = FreeCAD.openDocument(str(EXAMPLES / f"{name}.FCStd")).getObject(solid).Shape
    assert made.isValid() and len(made.Solids) == 1
    assert made.Volume == pytest.approx(saved.Volume, rel=0.01)


def test_the_manuals_code_runs(doc, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for block in code_blocks("python"):
        exec(block, {})
    assert (tmp_path / "outline.dxf").exists()
