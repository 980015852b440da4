"""What "all the points" of a sketch are. Loading a document asks too, so numpy stays out."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from operator import sub

from .sketch_points import Key, Reading, SketchPoints, Vertex, spot

_CENTRE = 3


def outline(points: SketchPoints) -> list[Key]:
    """Loose points and the ends of edges, each place once. Its own come before external ones."""
    loose = _all_loose(points)
    vertices = points.own_vertices if loose else _candidates(points)
    reading = points.read(points.keys_of(vertices))
    if loose and _plainly_apart(reading):
        return reading.keys
    first: dict[tuple[int, int], Vertex] = {}
    for place, vertex in zip(map(spot, reading.x, reading.y), vertices, strict=True):
        if place not in first or first[place][0] < 0 <= vertex[0]:
            first[place] = vertex
    return points.keys_of(sorted(first.values(), key=lambda v: (v[0] < 0, abs(v[0]), v[1])))


def returns_to_its_start(points: SketchPoints) -> bool:
    """Whether the last point repeats the first, as in a closed list from a file."""
    own = points.own_vertices
    if len(own) != points.sketch.GeometryCount or len(own) <= 3:
        return False
    ends = points.read(points.keys_of([own[0], own[-1]]))
    return len(set(map(spot, ends.x, ends.y))) == 1


def copied_geometry(points: SketchPoints) -> set[int | str]:
    """The ids of the geometry whose vertices are just those of other geometry."""
    reading = points.read(points.keys_of(points.own_vertices))
    if _plainly_apart(reading):
        return set()
    places = defaultdict(set)
    for (name, _), place in zip(reading.keys, map(spot, reading.x, reading.y), strict=True):
        places[name].add(place)
    counts = Counter(map(frozenset, places.values()))
    return {name for name, own in places.items() if counts[frozenset(own)] > 1}


def _all_loose(points: SketchPoints) -> bool:
    own = points.own_vertices
    if points.defining:
        return False
    return len(own) == points.sketch.GeometryCount and _CENTRE not in {at for _, at in own}


def _plainly_apart(reading: Reading) -> bool:
    """A quick proof that no two points coincide: their shadows on a slanted line do not."""
    shadows = sorted([x + y / math.e for x, y in zip(reading.x, reading.y, strict=True)])
    return min(map(sub, shadows[1:], shadows), default=math.inf) > 2e-6


def _candidates(points: SketchPoints) -> list[Vertex]:
    """Construction lines count only if there is nothing else, as they mostly serve dimensions.

    The control points and knots of the sketch's own B-splines do not count.
    """
    sketch, own = points.sketch, points.own_vertices + points.defining_vertices
    counts = Counter(index for index, _ in own)
    helpers = {c.First for c in sketch.Constraints if c.Type == "InternalAlignment"}
    own = [vertex for vertex in own if vertex[0] not in helpers]
    loose = [vertex for vertex in own if counts[vertex[0]] == 1 and vertex[1] != _CENTRE]
    ends = [vertex for vertex in own if counts[vertex[0]] > 1 and vertex[1] != _CENTRE]
    real = [vertex for vertex in ends if not points.is_construction(vertex[0])]
    return next((v for v in (loose + real, loose + ends) if len(v) >= 2), own)
