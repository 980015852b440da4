"""Brings a feature's points up to date with their sources, and puts them in order."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD
import numpy as np

from ...engine.base.arrays import Array
from ...engine.building.ordering import EdgeOrder, along_edges, cheapest_place, shortest_path
from ...errors import SplineError
from ..host.conversions import as_matrix, as_tuples, transformed
from ..host.sketch_outline import copied_geometry
from ..properties import is_spreadsheet
from . import crossings
from .point_list import PointList
from .references import PointReference, PointReferences, Reference
from .source_points import SourcePoints, frame_of, into_frame, locate
from .stored_places import store_places


class PointFinder:
    def __init__(self, obj: Any, listed: PointList) -> None:
        self._obj, self._listed = obj, listed
        self.sources = listed.sources
        self.frame = frame_of(obj, self.sources)
        self.matrix = as_matrix(self.frame)
        taken = dict.fromkeys(filter(None, [listed.whole, *listed.references.by_source]))
        self._points_by_source = {
            source: SourcePoints(source, listed.values["Range"]) for source in taken
        }
        for source, source_points in self._points_by_source.items():
            if source.object and is_spreadsheet(source.object):  # its points have no place
                source_points.matrix = self.matrix @ as_matrix(obj.CellPlacement)

    def look_at(self, sketch: Any, locate: Callable[[int, int], Any]) -> None:
        """Takes the points of a sketch from `locate`, as while they are being dragged."""
        for source_points in self._points_by_source.values():
            if source_points.sketch and source_points.sketch.sketch is sketch:
                source_points.live = locate

    def follow(self) -> None:
        listed = self._listed
        if listed.whole and listed.whole.object:
            self._take_up_changes(listed.whole)
        points = locate(listed.references, self._points_by_source, listed.points, self.matrix)
        for row in np.flatnonzero(np.isnan(points[:, 0])).tolist():
            if source := listed.references[row].source:
                self._take_successor(row, source)
                points[row] = listed.points[row]
        if listed.references.crossings:
            self._follow_crossings(points)
        listed.points = points

    def _take_successor(self, row: int, source: Reference) -> None:
        """The point of the sketch that is where a deleted one was, as when a line is drawn anew.

        A copy that lay there already is another point.
        """
        listed, source_points = self._listed, self._points_by_source[source]
        place = FreeCAD.Vector(*into_frame(listed.points[row], self.matrix, source_points.matrix))
        key = source_points.sketch and source_points.sketch.keys_at([place])[0]
        if not key or FreeCAD.Vector(*listed.points[row]) in self._obj.CopiedPoints:
            raise self._lost(row, source)
        references = [
            *listed.references[:row],
            PointReference(source, key),
            *listed.references[row + 1 :],
        ]
        listed.references = PointReferences(references)

    def _follow_crossings(self, points: Array) -> None:
        references = list(self._listed.references)
        for row in self._listed.references.crossings:
            for source in filter(None, (references[row].source, references[row].plane)):
                if source.object is None:
                    raise self._lost(row, source)
            last_seen = transformed(points[row], self.matrix)
            references[row], point = crossings.followed(references[row], last_seen)
            points[row] = into_frame(point, np.eye(4), self.matrix)
        self._listed.references = PointReferences(references)

    def note_copies(self) -> None:
        """After a good recompute. A sketch that is taken whole does without a deleted point."""
        listed, rows = self._listed, []
        for source, share in {} if listed.whole else listed.references.by_source.items():
            if sketch := self._points_by_source[source].sketch:
                copied = copied_geometry(sketch)
                rows += [row for row, key in zip(*share, strict=True) if key[0] in copied]
        if rows or self._obj.CopiedPoints:
            self._obj.CopiedPoints = as_tuples(listed.points[rows])

    def store_places(self) -> None:
        store_places(
            self._obj,
            {
                source: source_points.sketch
                for source, source_points in self._points_by_source.items()
            },
        )

    def _lost(self, row: int, source: Reference) -> SplineError:
        if source.object is None:
            cause = f"Point {row + 1} came from {source.sub}, which was deleted"
        else:
            x, y, z = self._listed.points[row].round(6) + 0.0
            place = f"({x:g}, {y:g}, {z:g})" if z else f"({x:g}, {y:g})"
            cause = f"Point {row + 1}, last at {place}, was deleted from {source.object.Label}"
        return SplineError(
            f"{cause}. Undo that, or double-click the curve and remove the point, "
            "or select it there and add another in its place."
        )

    def _take_up_changes(self, whole: Reference) -> None:
        """A point that is added to a sketch goes where it lengthens the path least."""
        listed, source_points = self._listed, self._points_by_source[whole]
        keys, old = source_points.keys(), [reference.key for reference in listed.references]
        if keys == old or set(keys) == set(old):
            return
        places = dict(zip(keys, source_points.points(keys), strict=True))
        settings = dict(zip(old, listed.settings(), strict=True))
        # Undo may bring a point back. It cannot outlive the process, so this need not be saved.
        departed = vars(self._obj.Proxy).setdefault("departed", {})
        departed |= {key: (row, settings[key]) for row, key in enumerate(old) if key not in places}
        kept = [key for key in old if key in places]
        new = [key for key in keys if key not in settings]
        for key in sorted(new, key=lambda key: departed.get(key, (np.inf,))[0]):
            row, settings[key] = departed.pop(key, (None, {}))
            if row is None and source_points.sketch and len(new) <= len(old):
                path = np.array([places[other] for other in kept])
                row = cheapest_place(path, places[key], listed.is_loop)
            kept.insert(len(kept) if row is None else row, key)
        references = [PointReference(whole, key) for key in kept]
        listed.set_rows(references, np.zeros((len(kept), 3)), [settings[key] for key in kept])

    def sequence(self) -> Array:
        """The rows in the order of the curve."""
        order, points = self._listed.values["Order"], self._listed.points
        if order == "shortest path":
            return shortest_path(points, self._listed.is_loop)
        if order == "along edges":
            found = self.along_edges()
            if found is None:
                raise SplineError("Order: there are no edges to follow. Choose another order.")
            return found.order
        return np.arange(len(points))

    def along_edges(self) -> EdgeOrder | None:
        """The order along real edges, or construction ones if they fit better."""
        owners = {
            (source.object, source_points.sketch): source_points
            for source, source_points in self._points_by_source.items()
        }
        orders = []
        for construction in (False, True):
            edges = [
                into_frame(edge, source_points.matrix, self.matrix)
                for source_points in owners.values()
                for edge in source_points.edges(construction)
            ]
            orders += [along_edges(self._listed.points, edges)] if edges else []
        return min(orders, key=lambda order: round(order.misfit, 6), default=None)
