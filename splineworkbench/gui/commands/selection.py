"""What the user has selected, in the terms of the scripting interface."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui
import numpy as np

from ...features.host.containers import path_and_element, shortened, system_of
from ...features.host.sketch_points import SketchPoints
from ...features.sources.given_points import GivenPoints, SketchPoint, given_points
from ...features.sources.references import Reference
from ..open_sketch import sketch_in_edit


class SelectedPoints(NamedTuple):
    given: GivenPoints
    in_order: bool  # False if the user cannot have meant their order, as in a box selection


def selected_items() -> list[tuple[Any, str]]:
    """The active document's objects and elements, in the order of the clicks."""
    return [
        shortened(entry.Object, sub)
        for entry in FreeCADGui.Selection.getCompleteSelection(0)
        if entry.Object.Document is FreeCAD.ActiveDocument
        for sub in entry.SubElementNames or [""]
    ]


def selected_points() -> SelectedPoints:
    # Seen along an axis, a click on the origin of a coordinate system selects that axis.
    items = [(system_of(obj) or obj, sub) for obj, sub in selected_items()]
    sketch = sketch_in_edit()
    if len(items) == 1 and not path_and_element(items[0][1])[1]:
        return SelectedPoints(given_points(Reference(*items[0])), in_order=False)
    entries = FreeCADGui.Selection.getSelectionEx("", 0)
    clicked = any(point.Length for entry in entries for point in entry.PickedPoints)  # a box: 0
    if not clicked and len(items) > 2:  # a box round a sketch's points takes its origin too
        items = [item for item in items if not item[1].endswith("RootPoint")]
    elements = [path_and_element(sub)[1] for _, sub in items]
    wanted: list[Any] = items
    if sketch is not None:
        vertices = SketchPoints(sketch).vertices
        wanted = [
            point
            for (obj, sub), element in zip(items, elements, strict=True)
            for point in (_in_edit(sketch, vertices, element) if obj is sketch else [(obj, sub)])
        ]
    given = given_points(wanted)
    # A box takes both of two coincident ends, and the edges with them.
    distinct = np.sort(np.unique(given.points.round(6) + 0.0, axis=0, return_index=True)[1])
    numbers = [int(re.sub(r"\D", "", element) or 0) for element in elements]
    boxed = not clicked and len({obj for obj, _ in items}) == 1 and numbers == sorted(numbers)
    by_edges = len(given.references) > len(items) or len(distinct) < len(given.references)
    given = GivenPoints([given.references[row] for row in distinct], given.points[distinct], None)
    return SelectedPoints(given, in_order=not (boxed or by_edges))


def _in_edit(sketch: Any, vertices: list[tuple[int, int]], element: str) -> list[SketchPoint]:
    """In edit mode, names count the sketch's geometry and not its shape."""
    if element == "RootPoint":
        return [SketchPoint(sketch, -1)]
    match = re.fullmatch(r"(vertex|edge|externaledge)(\d+)", element.lower())  # as 1.0 spells them
    if match is None:
        return []  # a constraint or an axis
    kind, number = match[1], int(match[2])
    if kind == "vertex":
        return [SketchPoint(sketch, *vertices[number - 1])]
    index = number - 1 if kind == "edge" else -2 - number
    own = [vertex for vertex in vertices if vertex[0] == index]
    return [SketchPoint(sketch, *vertex) for vertex in own[:2]]
