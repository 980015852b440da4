"""The offset beside FreeCAD's makeOffset2D: times, and control points. Inside freecadcmd."""

from functools import partial

import numpy as np
import Part

from splineworkbench import engine
from splineworkbench.engine.curve import distinct_count
from splineworkbench.engine.operations.offset import offset
from splineworkbench.features.host.shapes import shape_of
from tests.shapes import airfoil, dense, distance_to_path, flower

from .engine_rows import fresh
from .timing import race, row

DISTANCE, TOLERANCE = 2, 0.01


def _sources():
    """Each with our distance to its outside. The airfoil is open at its tail."""
    return {
        "airfoil": (engine.ferguson(airfoil(61)), -DISTANCE),
        "flower": (engine.ferguson(flower(40), closed=True), DISTANCE),
    }


def _rivals(curve, distance):
    # One closed edge would defeat FreeCAD.
    cuts = np.linspace(*curve.domain, 4 if curve.closed else 2)
    edges = [
        shape_of([curve.trimmed(*cuts[at : at + 2])], False, False).Edges[0]
        for at in range(len(cuts) - 1)
    ]
    wire = Part.Wire(edges)
    return {
        "ours": lambda: offset(fresh(curve), distance, tolerance=TOLERANCE),
        "FreeCAD": lambda: wire.makeOffset2D(DISTANCE, openResult=not curve.closed),
    }


def _check(curve, answers):
    (ours,), theirs = answers["ours"], answers["FreeCAD"].discretize(2000)
    paths = dense(ours, 2000), np.array([(point.x, point.y) for point in theirs])
    for path, allowed in zip(paths, (TOLERANCE, 5 * TOLERANCE), strict=True):  # theirs has none
        assert np.abs(distance_to_path(path, dense(curve)) - DISTANCE).max() <= allowed
    assert abs(answers["FreeCAD"].Length / ours.length() - 1) < 1e-3  # the same side


def rows():
    return [
        row(f"offset, {name}", race(_rivals(curve, distance), partial(_check, curve)))
        for name, (curve, distance) in _sources().items()
    ]


def counts_row():
    """For the table of counts.py: ours and FreeCAD's, for the airfoil and then the flower."""
    cells = ["Control points of an offset by 2 mm"]
    for curve, distance in _sources().values():
        answers = {name: run() for name, run in _rivals(curve, distance).items()}
        _check(curve, answers)
        splines = (edge.toNurbs().Edges[0].Curve for edge in answers["FreeCAD"].Edges)
        cells += [str(distinct_count(*answers["ours"])), str(sum(each.NbPoles for each in splines))]
    return cells
