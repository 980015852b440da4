"""How the references of a feature's points are saved: as JSON, in the property `Anchors`."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any, NamedTuple

from ..host.sketch_points import IDS_OUTLAST_SAVING
from ..properties import sources_of
from .references import PointReference, PointReferences, Reference


class StoredPoints(NamedTuple):
    references: PointReferences  # empty if all points are free
    whole: Reference | None  # the source of which the feature takes all points, now and later


def ids_were_lasting(obj: Any) -> bool:
    """Whether the FreeCAD that saved the references keeps a sketch's ids in its files."""
    return bool(json.loads(obj.Anchors)["lasting_ids"])


def load(obj: Any) -> StoredPoints:
    return _parsed(obj.Anchors, tuple(sources_of(obj)))


@lru_cache(maxsize=64)
def _parsed(text: str, links: tuple[tuple[Any, str], ...]) -> StoredPoints:
    record = json.loads(text or '{"names": [], "whole": false, "points": []}')
    sources = [Reference(*link) for link in links]
    if len(links) != len(record["names"]):  # FreeCAD drops the links to a deleted object
        left = sources
        sources = [
            left.pop(0) if left and left[0].object.Name == name else Reference(None, name)
            for name in record["names"]
        ]
    references = PointReferences(
        PointReference(
            None if slot is None else sources[slot],
            tuple(key) if isinstance(key, list) else key,
            *(sources[other] for other in plane),
        )
        for slot, key, *plane in record["points"]
    )
    return StoredPoints(references, sources[0] if record["whole"] else None)


def save(obj: Any, stored: StoredPoints) -> None:
    used = [stored.whole, *stored.references.sources]
    slots = {source: slot for slot, source in enumerate(dict.fromkeys(filter(None, used)))}
    links = [tuple(source) for source in slots if source.object is not None]
    record = {
        "names": [source.object.Name if source.object else source.sub for source in slots],
        "whole": stored.whole is not None,
        "points": [
            (source and slots[source], key, *([slots[plane]] if plane else []))
            for source, key, plane in (stored.references if slots else ())
        ],
        "lasting_ids": IDS_OUTLAST_SAVING,
    }
    obj.Anchors = json.dumps(record, separators=(",", ":"))
    if links != sources_of(obj):
        obj.Sources = links
