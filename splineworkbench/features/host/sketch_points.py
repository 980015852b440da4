"""The points of a sketch, under keys that outlast edits to its other geometry."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Iterable
from functools import cached_property
from itertools import count, takewhile
from math import nan
from typing import Any, NamedTuple
from xml.etree import ElementTree

import FreeCAD

from ...tolerances import SAME_POINT

# A geometry's id, or a name for an external one; and 1, 2 or 3 for its start, end or centre.
Key = tuple[int | str, int]
Vertex = tuple[int, int]  # the same, with the geometry's index

IDS_OUTLAST_SAVING = int(FreeCAD.Version()[0]) >= 1

_ORIGIN, _FIRST_EXTERNAL, _NO_GEOMETRY = -1, -3, -2000
_AXES = 2  # they come first among the external geometry
_DEFINING = 1  # among the flags of external geometry: it is part of the sketch's shape
_NOWHERE = FreeCAD.Vector(nan, nan, nan)
_fresh_ids = count(10**9)  # far beyond FreeCAD's own


def is_sketch(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("Sketcher::SketchObject"))


def separate_twins(sketch: Any) -> None:
    """FreeCAD 0.20 gives a copy the id of its original. The later of the two gets its own."""
    seen = set()
    for index, name in enumerate([] if IDS_OUTLAST_SAVING else _ids_of(sketch)):
        if name in seen:
            sketch.setGeometryId(index, next(_fresh_ids))
        seen.add(name)


def _ids_of(sketch: Any) -> list[int | str]:
    return list(map(sketch.getGeometryId, range(sketch.GeometryCount)))


class Reading(NamedTuple):
    """Some points of a sketch, in its coordinates. A point that is gone has NaN for x and y."""

    keys: list[Key]
    indices: list[int]  # of their geometry
    x: list[float]
    y: list[float]


class SketchPoints:
    """A snapshot: make a new one after the sketch has changed."""

    def __init__(self, sketch: Any) -> None:
        self.sketch = sketch
        self._ids = _ids_of(sketch)
        self.indices = dict(zip(self._ids[::-1], range(len(self._ids))[::-1], strict=True))
        self._externals, self.defining = _external_geometry(sketch)
        self.indices |= {name: index for index, name in self._externals.items()}
        self._latest = Reading([], [], [], [])

    def key(self, index: int, position: int) -> Key | None:
        name = self._ids[index] if 0 <= index < len(self._ids) else self._externals.get(index)
        return None if name is None else (name, position)

    def keys_of(self, vertices: Iterable[Vertex]) -> list[Key]:
        ids, externals = self._ids, self._externals
        return [((ids if index >= 0 else externals)[index], at) for index, at in vertices]

    def is_construction(self, index: int) -> bool:
        return (
            bool(self.sketch.getConstruction(index)) if index >= 0 else index not in self.defining
        )

    def geometry(self, construction: bool) -> list[Any]:
        """Its construction geometry, or that of its shape."""
        own = enumerate(self.sketch.Geometry)
        found = [item for index, item in own if self.is_construction(index) == construction]
        if self.defining and not construction:
            external = self.sketch.ExternalGeo
            found += [external[-1 - index] for index in self.defining]
        return found

    def point(self, key: Key) -> Any:
        """In the sketch's coordinates; None if it is gone."""
        try:
            return self.sketch.getPoint(self.indices[key[0]], key[1])
        except (KeyError, ValueError):
            return None

    def read(self, keys: list[Key]) -> Reading:
        """Keeps its latest answer, as a recompute asks for the same points several times."""
        if keys != self._latest.keys:
            indices = [self.indices.get(name, _NO_GEOMETRY) for name, _ in keys]
            try:
                points = list(map(self.sketch.getPoint, indices, [at for _, at in keys]))
            except ValueError:
                points = [_NOWHERE if p is None else p for p in map(self.point, keys)]
            # Indexing a Vector is faster than its `.x`.
            self._latest = Reading(keys, indices, [p[0] for p in points], [p[1] for p in points])
        return self._latest

    @cached_property
    def vertices(self) -> list[Vertex]:
        """In the order in which edit mode numbers them."""
        endless = map(self.sketch.getGeoVertexIndex, count())
        return list(takewhile(lambda vertex: vertex[0] != _NO_GEOMETRY, endless))

    @cached_property
    def own_vertices(self) -> list[Vertex]:
        return [vertex for vertex in self.vertices if vertex[0] >= 0]

    @cached_property
    def defining_vertices(self) -> list[Vertex]:
        """Those of the external geometry that is part of its shape, in the order it was added."""
        found = (vertex for vertex in self.vertices if vertex[0] in self.defining)
        return sorted(found, key=lambda vertex: -vertex[0]) if self.defining else []

    def keys_at(self, places: list[Any]) -> list[Key | None]:
        """The keys of the points at these places, real geometry before construction."""
        ranked = sorted(self.vertices, key=lambda v: (self.is_construction(v[0]), v[0] < 0))
        points = [(self.sketch.getPoint(*vertex), vertex) for vertex in ranked]
        exact = {spot(point.x, point.y): vertex for point, vertex in reversed(points)}
        found = (
            exact.get(spot(place.x, place.y))
            or next((v for point, v in points if point.distanceToPoint(place) < SAME_POINT), None)
            for place in places
        )
        return [vertex and self.key(*vertex) for vertex in found]


def spot(x: float, y: float) -> tuple[int, int]:
    """Equal for points that coincide. The odd offset keeps round numbers off the boundaries."""
    return round(x * 1e6 + 0.137), round(y * 1e6 + 0.137)


def _external_geometry(sketch: Any) -> tuple[dict[int, str], list[int]]:
    """Its names by index, and the indices of what is defining.

    From 1.0 on, external geometry has ids. Before, each is one element of another object.
    """
    records = _external_records(sketch)
    names = [f"e{record.get('id')}" for record in records] or [
        f"{obj.Name}.{sub}" for obj, subs in sketch.ExternalGeometry for sub in subs
    ]
    flags = (int(record.get("flags", 0)) for record in records)
    return (
        {_ORIGIN: "origin"} | {_FIRST_EXTERNAL - at: name for at, name in enumerate(names)},
        [_FIRST_EXTERNAL - at for at, flag in enumerate(flags) if flag & _DEFINING],
    )


def _external_records(sketch: Any) -> list[ElementTree.Element]:
    """From the property's XML: the geometry that Python gets is a copy, without id and flags."""
    if len(getattr(sketch, "ExternalGeo", [])) <= _AXES:
        return []
    with zipfile.ZipFile(io.BytesIO(sketch.dumpPropertyContent("ExternalGeo"))) as dump:
        return list(ElementTree.fromstring(dump.read(dump.namelist()[0])).iter("Geometry"))[_AXES:]
