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
from ..properties import sources_of, values_of
from .marks import Mark, Marks, links_of, shape_key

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

    def mark(self, owner: Any, sub: str, index: int) -> Mark:
        checksum = _checksum(self.all[index])
        drawn = self._drawn.get(checksum, ())
        return Mark(owner.Name, sub, owner.ID, checksum, _type_of(self.all[index]), *drawn)

    def _renumbered_since(self, before: list[int]) -> bool:
        known = set(before)
        return any(
            now != then and now in known for now, then in zip(self.checksums, before, strict=True)
        )

    def find(self, mark: Mark, index: int, missing: bool, before: list[int]) -> int | None:
        """The index of the marked element, which FreeCAD's link says is `index`."""
        named = self.all[index] if index < len(self.all) else None
        if named is not None and _checksum(named) == mark.checksum:
            return index
        if mark.sketch_id in self._by_id:
            return self._by_checksum.get(self._by_id[mark.sketch_id])
        if mark.sketch_id is None and named is not None and not missing:
            if is_followed(self._shape, f"{self._kind}{index + 1}") or (
                len(self.all) == len(before) == 1
            ):
                return index
            # A change of size keeps count and types, and puts no element in another's place.
            alike = len(self.all) == len(before) and _type_of(named) == mark.geometry
            if alike and not self._renumbered_since(before):
                return index
        return self._by_checksum.get(mark.checksum)


class _Follower:
    def __init__(self, obj: Any) -> None:
        self._obj, self._old, self.new = obj, Marks.of(obj), Marks({}, {})
        self._elements: dict[str, _Elements] = {}

    def followed(
        self, name: str, links: list[tuple[Any, str]], whole: bool
    ) -> list[tuple[Any, str]]:
        """The links of one property, with the present names of their elements.

        With `whole`, the loss of a linked object is an error too.
        """
        old = self._old.links.get(name, [])
        for mark in old if whole and len(links) < len(old) else ():
            if mark.is_orphan(self._obj.Document):
                raise SplineError(
                    f"{mark.owner}, which this is made from, was deleted. "
                    "Undo that, or double-click this feature and choose again."
                )
        by_link = {mark[:2]: mark for mark in old}
        marks = []
        for at, (owner, sub) in enumerate(links):
            link = owner.Name, sub.replace("?", "")
            renamed = len(links) == len(old) and old[at][:2] != link
            marks.append(self._followed(owner, sub, None if renamed else by_link.get(link)))
        if marks and (whole or any(mark.checksum for mark in marks)):
            self.new.links[name] = marks
        return [(owner, mark.sub) for (owner, _), mark in zip(links, marks, strict=True)]

    def _followed(self, owner: Any, sub: str, mark: Mark | None) -> Mark:
        path, element = path_and_element(sub)
        match, leaf = _ELEMENT.fullmatch(element), leaf_of(owner, sub)
        if match is None or leaf is None:
            return Mark(owner.Name, sub, owner.ID)
        missing, kind, number = match.groups()
        key = shape_key(owner.Name, sub)
        if key not in self._elements:
            self._elements[key] = _Elements(leaf[0], kind)
        elements, before = self._elements[key], self._old.shapes.get(key, [])
        index: int | None = int(number) - 1
        if mark is not None:
            index = elements.find(mark, int(number) - 1, bool(missing), before)
        if index is None or not 0 <= index < len(elements.all) or (missing and mark is None):
            if mark is None and not missing:
                raise SplineError(f"{owner.Label} has no {element}.")
            raise SplineError(
                f"{owner.Label} no longer has the {kind.lower()} that was its {kind}{number}. "
                "Undo that change, or double-click this feature and choose again."
            )
        now = elements.mark(owner, f"{path}{kind}{index + 1}", index)
        unchanged = mark is not None and mark[:4] == now[:4] and len(before) == len(elements.all)
        if key not in self.new.shapes or not unchanged:  # reading all of a large solid is slow
            self.new.shapes[key] = before if unchanged else elements.checksums
        return now


def follow_links(obj: Any) -> None:
    """For the feature's sources, and for those of its options that are links and apply."""
    plain = [option for option in obj.Proxy.kind.options if option.unset is None]
    values = values_of(obj, plain)
    follower, changes = _Follower(obj), {}
    sources = sources_of(obj)
    # A curve on points tells of a deleted source itself, and names the point.
    found = follower.followed("Sources", sources, whole=not hasattr(obj, "Anchors"))
    if found != sources:
        changes["Sources"] = found
    for option in (option for option in plain if option.is_link and option.applies(values)):
        links = links_of(obj, option.name)
        if (found := follower.followed(option.name, links, whole=True)) != links:
            changes[option.name] = found[0]  # type: ignore[assignment]
    for name, value in changes.items():
        setattr(obj, name, value)
    follower.new.store(obj)
