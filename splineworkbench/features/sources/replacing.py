"""Gives a feature other sources: other points, or other edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...engine.base.arrays import Array
from ...errors import SplineError
from ..host.conversions import as_matrix, transformed
from ..properties import set_links
from ..results import require_feature
from .given_points import GivenPoints, given_points
from .point_list import PointList
from .references import PointReference, PointReferences, Reference
from .source_points import into_frame, shown_frame
from .stored_edges import StoredEdges


def require_usable(obj: Any, sources: Iterable[Reference]) -> None:
    for owner in {source.object for source in sources if source.object}:
        if owner.Document is not obj.Document:
            raise SplineError(f"{owner.Label} is in another document. Make a Link to it first.")
        if owner is obj or obj in owner.OutListRecursive:
            raise SplineError(f"{owner.Label} depends on this curve, so it cannot shape it.")


def replace_links(obj: Any, name: str, links: Sequence[Reference]) -> None:
    """Of the input with this name."""
    require_usable(obj, links)
    set_links(obj, name, links)
    kept, stored = {(link.object.Name, link.sub) for link in links}, StoredEdges.of(obj)
    stored.links[name] = [record for record in stored.links.get(name, ()) if record[:2] in kept]
    stored.store(obj)
    obj.touch()


def set_points(obj: Any, source: Any) -> None:
    """Gives a feature other points, or another order. Recompute the document afterwards.

    A point that stays keeps its weight, tangent and corner. Coordinates are global.
    """
    require_feature(obj)
    if not hasattr(obj, "Anchors"):
        raise SplineError(f"{obj.Label} is not made from points.")
    replace_points(obj, given_points(source, obj.Range))


def replace_points(obj: Any, given: GivenPoints, rows: Sequence[int | None] | None = None) -> None:
    """`rows` says which of the present points each new one is; by default they are recognised."""
    require_usable(obj, PointReferences(given.references).sources)
    listed = PointList.of(obj)
    before = as_matrix(shown_frame(obj, listed.sources))
    if not listed.sources and len(listed.points):
        obj.PlacedAt = obj.LastPlacement = obj.Placement  # from now on its points place it
    if rows is None:
        present = _identities(listed.references, transformed(listed.points, before))
        known = {name: row for row, name in enumerate(present)}
        rows = [known.get(name) for name in _identities(given.references, given.points)]
    settings = listed.settings()
    settings = [{} if row is None else dict(settings[row]) for row in rows]
    listed.whole = given.whole
    listed.set_rows(given.references, given.points, settings)
    after = as_matrix(shown_frame(obj, listed.sources))
    listed.points = into_frame(given.points, np.eye(4), after)
    if listed.values.get("Tangents") and not np.allclose(before, after):
        turn = after[:3, :3].T @ before[:3, :3]
        listed.values["Tangents"] = [tuple(turn @ tangent) for tangent in listed.values["Tangents"]]
    listed.store(obj)
    obj.touch()


def _identities(references: Sequence[PointReference], points: Array) -> list[Any]:
    places = map(tuple, points.round(7).tolist())
    return [
        reference if reference.source else place
        for reference, place in zip(references, places, strict=True)
    ]
