"""What a feature notes of the edges and faces that it links to, so as to know them again."""

from __future__ import annotations

import json
from functools import cache
from typing import Any, NamedTuple

from ..host.containers import path_and_element
from ..host.sketch_points import SketchPoints
from ..properties import links_of
from .references import Reference

GONE = -1  # in place of a geometry's id


class EdgeRecord(NamedTuple):
    """Of one link. For a link to a whole object, only the first three are set."""

    owner: str  # the name of the linked object
    sub: str
    owner_id: int  # FreeCAD gives the name of a deleted object to the next new one
    checksum: int = 0  # of the element's geometry
    geometry: str = ""  # its type
    sketch_index: int | None = None  # of the sketch geometry that the edge comes from
    sketch_id: int | None = None

    def is_orphan(self, document: Any) -> bool:
        owner = document.getObject(self.owner)
        return owner is None or self.owner_id != owner.ID


class StoredEdges(NamedTuple):
    links: dict[str, list[EdgeRecord]]  # by property
    shapes: dict[str, list[int]]  # the checksums of all edges, or faces, of each linked shape

    @classmethod
    def of(cls, obj: Any) -> StoredEdges:
        links, shapes = json.loads(obj.ElementMarks or "[{}, {}]")
        return cls({name: [EdgeRecord(*r) for r in own] for name, own in links.items()}, shapes)

    def store(self, obj: Any) -> None:
        text = json.dumps(self, separators=(",", ":")) if self.links else ""
        if text != obj.ElementMarks:
            obj.ElementMarks = text


def shape_key(owner: str, sub: str) -> str:
    """Names all the edges, or all the faces, of the shape that a link leads into."""
    path, element = path_and_element(sub)
    return f"{owner}.{path}{element.strip('?0123456789')}"


def _sketch_of(obj: Any, record: EdgeRecord) -> Any:
    return (
        record.sketch_id is not None
        and Reference(obj.Document.getObject(record.owner), record.sub).sketch
    )


def note_sketch_indices(obj: Any) -> None:
    """Before saving: a sketch may have been edited since the last recompute."""
    stored = StoredEdges.of(obj)
    indices_in = cache(lambda sketch: SketchPoints(sketch).indices)
    for listed in stored.links.values():
        for at, record in enumerate(listed):
            if sketch := _sketch_of(obj, record):
                index = indices_in(sketch).get(record.sketch_id or 0)
                listed[at] = record._replace(sketch_index=index)
    stored.store(obj)


def renew_after_loading(obj: Any) -> None:
    """A paste gives the linked objects new names, and it or a load may deal new sketch ids."""
    stored = StoredEdges.of(obj)
    for name, listed in stored.links.items():
        links = links_of(obj, name)
        for at, record in enumerate(listed):
            if len(links) == len(listed):
                (owner, sub), old = links[at], shape_key(record.owner, record.sub)
                if path_and_element(sub)[1].lstrip("?") == path_and_element(record.sub)[1]:
                    record = record._replace(
                        owner=owner.Name, sub=sub.replace("?", ""), owner_id=owner.ID
                    )
                    if old in stored.shapes:
                        stored.shapes[shape_key(record.owner, record.sub)] = stored.shapes[old]
            if sketch := _sketch_of(obj, record):
                index = record.sketch_index
                known = index is not None and index < sketch.GeometryCount
                record = record._replace(sketch_id=sketch.getGeometryId(index) if known else GONE)
            listed[at] = record
    stored.store(obj)


def forget_replaced(obj: Any, name: str) -> None:
    """A link has been set. The user means what it names now, whatever was lost before."""
    stored = StoredEdges.of(obj)
    if name not in stored.links:
        return
    links = links_of(obj, name)
    if (
        "List" not in obj.getTypeIdOfProperty(name) and links and "?" not in links[0][1]
    ):  # FreeCAD's own sign of a loss
        del stored.links[name]
    else:  # FreeCAD clears a link while its object still exists, so that record stays
        stored.links[name] = [
            record for record in stored.links[name] if not record.is_orphan(obj.Document)
        ]
    stored.store(obj)
