"""Curves out to DXF."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...cutting.layers import Layer, dots_of
from ...cutting.plan import FLAT_MODES, DxfReport, Plan, plan_dxf
from ...engine import Curve, Polyline
from ...engine.base.arrays import in_space
from ...engine.base.checks import as_choice
from ...engine.building.conics import EllipticArc
from ...errors import SplineError
from ...packages import require
from ...progress import report
from ..files import FileOrPath, warn_of, write_bytes

VERSIONS = ("R2010", "R2000", "R12")
ANNOTATIONS = ("points", "table", "polygon", "comb")


def write_dxf(
    path: FileOrPath,
    curves: Curve | Layer | Sequence[Curve | Layer],
    *,
    mode: str = "spline",
    tolerance: float = 0.01,
    units: str = "mm",
    plane: str | ArrayLike = "auto",
    version: str = "R2010",
    annotations: Collection[str] = (),
    kerf: float = 0.0,
    layout: str = "as placed",
    marks: Collection[str] = (),
) -> DxfReport:
    """Writes curves, in millimetres, each on a layer of its own. A failure changes no file.

    mode: "spline" is exact. "cubic", "arcs" and "polyline" stay within `tolerance`.
        The last two are for cutters: curves that meet become one contour, nothing is
        written twice, and holes come before their outline and run the other way round.
    units: what the file is written in: "mm", "cm", "m", "in" or "ft".
    plane: "auto" lays the curves' common plane flat; "XY", "XZ", "YZ", or the 4 by 4
        matrix of a placement, project onto that plane; "3D" keeps the coordinates.
    version: "R2010", "R2000", or for arcs and polylines "R12".
    annotations: any of "points", "table", "polygon" and "comb".
    kerf: the whole width of the cut. Outlines move out by half of it, and holes in.
    layout: "spread" lays each part flat in its own plane, and sets the parts in rows.
    marks: the labels of layers that are engraved or bent, not cut. They get no kerf, are never
        taken for outlines or holes, and come first.

    The report's notes, such as the gap of an open contour, also become warnings.
    """
    plan = plan_dxf(
        curves, mode=mode, tolerance=tolerance, plane=plane, kerf=kerf, layout=layout, marks=marks
    )
    write_plan(path, plan, units=units, version=version, annotations=annotations)
    warn_of(path, plan.report.notes)
    return plan.report


def write_plan(
    path: FileOrPath,
    plan: Plan,
    *,
    units: str = "mm",
    version: str = "R2010",
    annotations: Collection[str] = (),
) -> None:
    if as_choice(version, "version", VERSIONS) == "R12" and plan.mode not in FLAT_MODES:
        raise SplineError("version: R12 has no splines. Use the mode arcs or polyline.")
    listed = [annotations] if isinstance(annotations, str) else annotations
    wanted = [as_choice(name, "annotations", ANNOTATIONS) for name in listed]
    require("ezdxf")
    from .annotations import annotate
    from .document import Pen, Sheet

    sheet = Sheet(version, units)
    pens: list[Pen] = []
    for layer in plan.layers:
        if layer.continues and pens:
            sheet.recolor(layer.color)
        else:
            sheet.begin_layer(layer.label, layer.color)
        pens.append(sheet.pen)
        for dot in dots_of(layer):
            sheet.point(dot)
    for done, entity in enumerate(plan.entities):
        report("Writing DXF", done / len(plan.entities))
        sheet.pen = pens[entity.layer]
        if isinstance(entity.shape, Polyline):
            sheet.polyline(entity.shape, entity.plane)
        elif isinstance(entity.shape, Curve):
            sheet.spline(entity.shape)
        elif isinstance(entity.shape, EllipticArc):
            sheet.conic(entity.shape)
        else:
            sheet.lines(entity.shape[:1], entity.shape[1:])
    sheet.include(np.concatenate([in_space(entity.extremes) for entity in plan.entities]))
    annotate(sheet, [x for x in plan.layers if x.curves and not x.native], wanted, units)
    write_bytes(path, sheet.finished())
