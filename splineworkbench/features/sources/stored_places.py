"""Where each sketch point was last seen. FreeCAD before 1.0 deals new ids at every load."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import isnan
from typing import Any

import FreeCAD

from ...tolerances import SAME_POINT
from ..host.sketch_outline import outline
from ..host.sketch_points import IDS_OUTLAST_SAVING, Key, SketchPoints
from .references import PointReference, PointReferences, Reference, Share
from .stored_points import StoredPoints, ids_were_lasting, load, save

_UNSEEN = -1e9  # the index of a point that is gone, or is in no sketch
_LOST = "lost"


def _in_sketches(
    references: PointReferences, at_hand: Mapping[Reference, SketchPoints | None]
) -> Iterator[tuple[SketchPoints, Share]]:
    for source, share in references.by_source.items():
        if (sketch := source.sketch) and isinstance(share.keys[0], tuple):
            yield at_hand.get(source) or SketchPoints(sketch), share


def store_places(obj: Any, at_hand: Mapping[Reference, SketchPoints | None] | None = None) -> None:
    """Notes four numbers for each point: its index, x and y, and the size of its sketch.

    `at_hand` are sketches that the caller will read anyway.
    """
    references = load(obj).references
    places = [_UNSEEN] * (4 * len(references))
    for sketch, (rows, keys) in _in_sketches(references, at_hand or {}):
        count, (_, indices, xs, ys) = sketch.sketch.GeometryCount, sketch.read(keys)
        if len(rows) == len(references) and not isnan(sum(xs)):  # the usual case, done by columns
            places[::4], places[1::4], places[2::4], places[3::4] = (
                indices,
                xs,
                ys,
                [count] * len(xs),
            )
            break
        for row, index, x, y in zip(rows, indices, xs, ys, strict=True):
            if not isnan(x):
                places[4 * row : 4 * row + 4] = index, x, y, count
    if places != obj.Bookmarks:
        obj.Bookmarks = places


def rebind_after_loading(obj: Any) -> None:
    """Finds the sketch points again after a load or a paste."""
    (references, whole), places = load(obj), obj.Bookmarks
    if not references or len(places) != 4 * len(references):
        return
    trust_ids = IDS_OUTLAST_SAVING and ids_were_lasting(obj)
    rebound = list(references)
    for sketch, share in _in_sketches(references, {}):
        for row, key in zip(*share, strict=True):
            found = _found_again(sketch, key, places[4 * row : 4 * row + 4], trust_ids)
            rebound[row] = references[row]._replace(key=found or (_LOST, row))
    if whole and _left_out_external_points(whole, rebound):
        whole = None
    save(obj, StoredPoints(PointReferences(rebound), whole))


def _left_out_external_points(whole: Reference, references: list[PointReference]) -> bool:
    """Our first release passed over defining external geometry. Its curves keep their points."""
    sketch = whole.sketch
    if not sketch or "Touched" in sketch.State or not (points := SketchPoints(sketch)).defining:
        return False
    has_external = any(isinstance(reference.key[0], str) for reference in references)
    return not has_external and any(isinstance(name, str) for name, _ in outline(points))


def _found_again(
    sketch: SketchPoints, key: Key, stored: list[float], trust_ids: bool
) -> Key | None:
    index, x, y, count = stored
    if index == _UNSEEN:
        return None  # its id may since have gone to another point
    if (trust_ids or isinstance(key[0], str)) and key[0] in sketch.indices:
        return key
    # The sketch may have been edited where the add-on was not there to keep the places.
    place, at_index = FreeCAD.Vector(x, y, 0), sketch.key(int(index), key[1])
    there = at_index and sketch.point(at_index)
    if there is not None and there.distanceToPoint(place) < SAME_POINT:
        return at_index
    merely_moved = not trust_ids and count == sketch.sketch.GeometryCount
    return sketch.keys_at([place])[0] or (at_index if merely_moved else None)
