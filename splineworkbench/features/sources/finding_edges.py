"""Keeps each link to an edge or a face on the element that was meant, or says that it is gone.

A name such as "Edge3" passes to another edge when a shape is renumbered. FreeCAD 1.0 follows
the elements of most shapes itself; 0.20 follows none.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import Part

from ...errors import SplineError
from ..host.containers import leaf_of, path_and_element
from ..host.element_names import is_followed
from ..host.shapes import local_shape
from ..host.sketch_points import is_sketch
from ..properties import links_of, set_links, values_of
from .stored_edges import EdgeRecord, StoredEdges, shape_key

_ELEMENT = re.compile(r"(\??)(Edge|Face)(\d+)")  # FreeCAD 1.0 puts "?" before one that it has lost


def _checksum(element: Any) -> int:
    """Equal for elements in the same place, whichever way they run."""
    if element.ShapeType == "Face":
        points: Iterable[Any] = [vertex.Point for vertex in element.Vertexes]
    else:
        first, last = element.ParameterRange
        points = (
            [] if element.Degenerated else map(element.valueAt, (first, (first + last) / 2, last))
        )
    # To 1e-5 mm. The odd offset keeps round numbers off the boundaries.
    spots = sorted(tuple(round(x * 1e5 + 0.137) for x in point) for point in points)
    return zlib.crc32(repr(spots).encode())


def _type_of(element: Any) -> str:
    try:
        return type(element.Surface if element.ShapeType == "Face" else element.Curve).__name__
    except TypeError:  # a degenerate edge has no curve
        return ""


class _Elements:
    """The edges or the faces of one object, as they are now."""

    def __init__(self, leaf: Any, kind: str) -> None:
        self._leaf, self._kind, self._shape = leaf, kind, local_shape(leaf)
        self.all = [] if self._shape.isNull() else getattr(self._shape, f"{kind}s")
        self._is_sketch = is_sketch(leaf) and kind == "Edge"

    @cached_property
    def checksums(self) -> list[int]:
        return [_checksum(element) for element in self.all]

    @cached_property
    def _by_checksum(self) -> dict[int, int]:
        return {checksum: index for index, checksum in enumerate(self.checksums)}

    @cached_property
    def _drawn(self) -> dict[int, tuple[int, int]]:
        """The index and the id of each piece of a sketch's geometry, by checksum."""
        sketch = self._leaf
        return {
            _checksum(geometry.toShape()): (index, sketch.getGeometryId(index))
            for index, geometry in enumerate(sketch.Geometry if self._is_sketch else ())
            if not isinstance(geometry, Part.Point) and not sketch.getConstruction(index)
        }

    @cached_property
    def _by_id(self) -> dict[int, int]:
        return {number: checksum for checksum, (_, number) in reversed(self._drawn.items())}

    def record(self, owner: Any, sub: str, index: int) -> EdgeRecord:
        checksum = _checksum(self.all[index])
        drawn = self._drawn.get(checksum, ())
        return EdgeRecord(owner.Name, sub, owner.ID, checksum, _type_of(self.all[index]), *drawn)

    def _renumbered_since(self, before: list[int]) -> bool:
        known = set(before)
        return any(
            now != then and now in known for now, then in zip(self.checksums, before, strict=True)
        )

    def find(self, record: EdgeRecord, index: int, missing: bool, before: list[int]) -> int | None:
        """The index of the recorded element, which FreeCAD's link says is `index`."""
        named = self.all[index] if index < len(self.all) else None
        if named is not None and _checksum(named) == record.checksum:
            return index
        if record.sketch_id in self._by_id:
            return self._by_checksum.get(self._by_id[record.sketch_id])
        if record.sketch_id is None and named is not None and not missing:
            if is_followed(self._shape, f"{self._kind}{index + 1}") or (
                len(self.all) == len(before) == 1
            ):
                return index
            # A change of size keeps count and types, and puts no element in another's place.
            alike = len(self.all) == len(before) and _type_of(named) == record.geometry
            if alike and not self._renumbered_since(before):
                return index
        return self._by_checksum.get(record.checksum)


class _EdgeFinder:
    def __init__(self, obj: Any) -> None:
        self._obj, self._old, self.new = obj, StoredEdges.of(obj), StoredEdges({}, {})
        self._elements: dict[str, _Elements] = {}

    def followed(
        self, name: str, links: list[tuple[Any, str]], whole: bool
    ) -> list[tuple[Any, str]]:
        """The links of one property, with the present names of their elements.

        With `whole`, the loss of a linked object is an error too.
        """
        old = self._old.links.get(name, [])
        for record in old if whole and len(links) < len(old) else ():
            if record.is_orphan(self._obj.Document):
                raise SplineError(
                    f"{record.owner}, which this is made from, was deleted. "
                    "Undo that, or double-click this feature and choose again."
                )
        by_link = {record[:2]: record for record in old}
        records = []
        for at, (owner, sub) in enumerate(links):
            link = owner.Name, sub.replace("?", "")
            renamed = len(links) == len(old) and old[at][:2] != link
            records.append(self._followed(owner, sub, None if renamed else by_link.get(link)))
        if records and (whole or any(record.checksum for record in records)):
            self.new.links[name] = records
        return [(owner, record.sub) for (owner, _), record in zip(links, records, strict=True)]

    def _followed(self, owner: Any, sub: str, record: EdgeRecord | None) -> EdgeRecord:
        path, element = path_and_element(sub)
        match, leaf = _ELEMENT.fullmatch(element), leaf_of(owner, sub)
        if match is None or leaf is None:
            return EdgeRecord(owner.Name, sub, owner.ID)
        missing, kind, number = match.groups()
        key = shape_key(owner.Name, sub)
        if key not in self._elements:
            self._elements[key] = _Elements(leaf[0], kind)
        elements, before = self._elements[key], self._old.shapes.get(key, [])
        index: int | None = int(number) - 1
        if record is not None:
            index = elements.find(record, int(number) - 1, bool(missing), before)
        if index is None or not 0 <= index < len(elements.all) or (missing and record is None):
            if record is None and not missing:
                raise SplineError(f"{owner.Label} has no {element}.")
            raise SplineError(
                f"{owner.Label} no longer has the {kind.lower()} that was its {kind}{number}. "
                "Undo that change, or double-click this feature and choose again."
            )
        now = elements.record(owner, f"{path}{kind}{index + 1}", index)
        unchanged = (
            record is not None and record[:4] == now[:4] and len(before) == len(elements.all)
        )
        if key not in self.new.shapes or not unchanged:  # reading all of a large solid is slow
            self.new.shapes[key] = before if unchanged else elements.checksums
        return now


def follow_links(obj: Any) -> None:
    """For each of the feature's inputs that applies."""
    plain = [option for option in obj.Proxy.kind.options if option.unset is None]
    values = values_of(obj, plain)
    finder, changes = _EdgeFinder(obj), {}
    for name in ["Sources", *(o.name for o in plain if o.role and o.applies(values))]:
        links = links_of(obj, name)
        # A curve on points tells of a deleted source itself, and names the point.
        whole = name != "Sources" or not hasattr(obj, "Anchors")
        if (found := finder.followed(name, links, whole)) != links:
            changes[name] = found
    for name, found in changes.items():
        set_links(obj, name, found)
    finder.new.store(obj)
