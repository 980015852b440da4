"""The names of the vertices and edges of a feature's wires."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np
import Part
from scipy.spatial import cKDTree

from ...engine import Curve
from ...engine.base.arrays import Array, unit
from ...tolerances import KINK
from ..host.conversions import as_array
from ..host.element_names import Name
from .chains import Vertex, names_of_chain
from .landmarks import Landmarks

_ALONG = (0, 0.01, 0.25, 0.5, 0.75, 0.99, 1)  # the ends of an edge, beside them, and its course
_AT_CORNER = 1e-7  # of a curve's domain


class _Wire:
    """Vertex i is the start of edge i."""

    def __init__(self, wire: Any) -> None:
        edges, self.closed = wire.Edges, wire.isClosed()
        points, ways = (np.array(column) for column in zip(*map(_sampled, edges), strict=True))
        before = np.arange(len(edges) + (not self.closed)) - 1
        after = (before + 1) % len(edges)
        self.points = np.vstack([points[:, 0], points[-1, -1]])[: len(before)]
        self.beside = np.stack([points[before, -2], points[after, 1]], axis=1)
        self.sharp = np.linalg.norm(ways[before, 1] - ways[after, 0], axis=1) > KINK
        spline = np.array([isinstance(edge.Curve, Part.BSplineCurve) for edge in edges])
        self.is_corner = self.sharp | ~spline[before] | ~spline[after]
        self.is_corner[[0, -1]] |= not self.closed
        self.anticlockwise = is_anticlockwise(points.reshape(-1, 3))
        own = as_array(vertex.Point for vertex in wire.Vertexes)
        self.vertex_count, self.numbers = len(own), cKDTree(own).query(self.points)[1] + 1


def _sampled(edge: Any) -> tuple[Array, Array]:
    """Points along it, and the directions at its ends, as it runs in its wire."""
    first, last = edge.ParameterRange[:: -1 if edge.Orientation == "Reversed" else 1]
    points = as_array(edge.valueAt(first + share * (last - first)) for share in _ALONG)
    return points, unit(as_array(map(edge.derivative1At, (first, last))).T * (last - first)).T


def is_anticlockwise(loop: Array) -> bool:
    """As seen along the axis that shows most of it."""
    area = np.cross(loop - loop[0], np.roll(loop, -1, axis=0) - loop[0]).sum(axis=0)
    return bool(area[np.abs(area).argmax()] >= 0)


def names_of_wires(shape: Any, curves: Sequence[Curve], landmarks: Landmarks) -> dict[str, Name]:
    """The shape has one wire for each curve."""
    names: dict[str, Name] = {}
    vertex_count = edge_count = 0
    for wire, curve in zip(map(_Wire, shape.Wires), curves, strict=True):
        if landmarks.followed:
            curve = _nearest(landmarks.followed, wire.points[0], landmarks.distance)
            origins = _origins_beside(wire, curve, landmarks)
        else:
            origins = [min(labels, default="") for labels in landmarks.at(wire.points)]
        vertices = list(map(Vertex, wire.is_corner.tolist(), origins))
        anchored = not landmarks.contours or any(v.is_corner and v.origin for v in vertices)
        contour = "" if anchored else landmarks.contour_of(curve)
        own = names_of_chain(vertices, wire.closed, wire.anticlockwise, contour)
        for number, name in zip(wire.numbers.tolist(), own.vertices, strict=True):
            names[f"Vertex{vertex_count + number}"] = name
        names |= {f"Edge{at}": name for at, name in enumerate(own.edges, edge_count + 1)}
        vertex_count, edge_count = vertex_count + wire.vertex_count, edge_count + len(own.edges)
    return names


def _nearest(curves: Sequence[Curve], point: Array, distance: float) -> Curve:
    """The curve that a point of an offset by this distance belongs to."""
    boxes = np.array([(c.control_points.min(axis=0), c.control_points.max(axis=0)) for c in curves])
    gaps = np.linalg.norm(point - point.clip(boxes[:, 0], boxes[:, 1]), axis=1)
    near = list(compress(curves, gaps <= gaps.min() + 2 * distance + _AT_CORNER))
    if len(near) == 1:
        return near[0]
    return min(near, key=lambda c: abs(np.linalg.norm(c(c.project(point)) - point) - distance))


def _origins_beside(wire: _Wire, source: Curve, landmarks: Landmarks) -> list[str]:
    """For each vertex, the source's corner between the foot points of the two edges there."""
    found, t = landmarks.on(source)
    labels = np.array([landmarks.labels[at] for at in found], object)
    t, labels = t[labels != ""], labels[labels != ""]
    if len(t) == 0:
        return [""] * len(wire.points)
    period, feet = np.ptp(source.domain), source.project(wire.beside.reshape(-1, 3)).reshape(-1, 2)

    def apart(first: Array, second: Array) -> Array:
        share = (second - first) / period
        return (share + 0.5) % 1 - 0.5 if source.closed else share

    sense = 1 if not source.closed or is_anticlockwise(source.control_points) else -1
    passed = []
    for (before, after), sharp in zip(feet, wire.sharp, strict=True):
        lead, way = apart(before, t), float(apart(before, after))
        between = (lead >= min(way, 0) - _AT_CORNER) & (lead <= max(way, 0) + _AT_CORNER)
        # A rounded corner has two vertices. They have its arc on different sides.
        side = int(abs(lead).min() <= _AT_CORNER) - int(abs(lead - way).min() <= _AT_CORNER)
        passed.append({f"{label} {0 if sharp else sense * side}" for label in labels[between]})
    # Where an offset has swallowed a stretch, a vertex passes corners that may have their own.
    taken = {label for own in passed if len(own) == 1 for label in own}
    origins = [min(own if len(own) == 1 else own - taken, default="") for own in passed]
    origins = [own * bool(corner) for own, corner in zip(origins, wire.is_corner, strict=True)]
    if not wire.closed:
        ends = [[], []] if source.closed else landmarks.at(source(source.domain))
        origins[0], origins[-1] = (min(labels, default="") for labels in ends)
    return origins
