"""Ends of a curve that continue other edges."""

from __future__ import annotations

import numpy as np

from ...engine.base.arrays import Array
from ...engine.building.ties import Contact, contact_with
from ...errors import SplineError
from ..host.shapes import curves_of_shape, global_shape
from ..sources.point_list import PointList

_ENDS = {"Start": (0, 1), "End": (-1, -2)}  # its point, and the next one inwards


def contacts_of(listed: PointList, points: Array, frame: Array) -> dict[int, Contact]:
    """By end, 0 or -1, for points in the order of the curve."""
    found = {}
    for option in listed.options:
        name, link = option.name.removesuffix("Edge"), listed.values[option.name]
        if name not in _ENDS or not link or not option.applies(listed.values):
            continue
        edges = curves_of_shape(global_shape(link[0], link[1][0] if link[1] else ""))
        if len(edges) != 1:
            raise SplineError(
                f"{option.name} must be one edge of {link[0].Label}. Choose it again."
            )
        end, inner = _ENDS[name]
        curvature = listed.values[f"{name}Continuity"] == "curvature"
        edge = edges[0].transformed(np.linalg.inv(frame))
        found[end] = contact_with(edge, points[end], points[inner], curvature)
    return found
