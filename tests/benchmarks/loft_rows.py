"""The kayak of the example, beside FreeCAD's own Loft through its stations. Inside freecadcmd."""

import runpy
import statistics
import time

import numpy as np
import Part

from splineworkbench.features import curve_of
from tests.hosts.freecad import PROJECT


def _row(name, make, lines):
    times = []
    for _ in range(5):
        start, shape = time.perf_counter(), make()
        times.append(time.perf_counter() - start)
    points = np.vstack([line(np.linspace(*line.domain, 60)) for line in lines])
    away = max(shape.Shells[0].distToShape(Part.Vertex(*point))[0] for point in points)
    splines = [face.Surface for face in shape.Faces if hasattr(face.Surface, "NbUPoles")]
    count = sum(each.NbUPoles * each.NbVPoles for each in splines)
    return [name, f"{away:.2g} mm", f"{count:,}", f"{statistics.median(times):.2g} s"]


def table():
    made = runpy.run_path(str(PROJECT / "docs" / "examples" / "hull.py"))
    hull, lines = made["hull"], [curve_of(line) for line in made["lines"]]
    bow, stern = (tip.Shape for tip in made["tips"])

    def ours():
        hull.Fingerprint = ""
        hull.touch()
        hull.Document.recompute()
        return hull.Shape

    def theirs():
        return Part.makeLoft([bow, *(station.Shape for station in made["stations"]), stern], True)

    yield ["Kayak", "Farthest from its lines", "Control points", "Time"]
    yield _row("Ours, with its guides", ours, lines)
    yield _row("FreeCAD's Loft", theirs, lines)
