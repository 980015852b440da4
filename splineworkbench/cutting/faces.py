"""The loops that a person sees among loose edges that fork: the faces of their planar graph.

Edges are cut where another starts to run along them, or ends on a loop of them. Those that
coincide count as one, drawn twice. The faces are walked by turning left at each vertex, as in a
doubly connected edge list (de Berg and others, Computational Geometry, section 2.2). Faces that
share an edge form a block.

A block's outer boundary is an outline. An edge inside it that is drawn once is a fold line, and
is left over. One that is drawn twice is where two parts touch, and each of them gets it. A
block within an outline is holes with lines between them, if those lines end square on the holes.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ..engine import Curve
from ..engine.base.arrays import Array, norm
from ..engine.base.planes import Plane
from ..engine.base.polygons import cross
from ..engine.converting.polygons import polygons_of
from ..engine.operations.chains import clusters_of, components
from ..progress import report
from .overlaps import ends_on_others

_STRAIGHT_ON = 0.4  # radians that a hole's rim may turn between the chords at a fork
_HEADING = 0.25  # of the shortest edge at a vertex: far enough out for tangent edges to have parted


class Stretch(NamedTuple):
    """A part of one of the given curves, between two parameters."""

    curve: int
    start: float
    stop: float

    def of(self, curves: Sequence[Curve]) -> Curve:
        whole = curves[self.curve]
        return whole if self[1:] == whole.domain else whole.trimmed(self.start, self.stop)


def loops_at_forks(
    curves: Sequence[Curve], in_loops: Collection[int], loops: Sequence[Curve], gap: float
) -> tuple[list[list[Stretch]], list[Stretch]]:
    """For open curves: the stretches of each loop that has a fork on it, and those left over.

    `loops` are those of the drawing that close as they are, and `in_loops` the curves in them.
    """
    stretches = list(_cut_at_junctions(curves, in_loops, gap))
    graph = _Graph(polygons_of([each.of(curves) for each in stretches], gap / 2), gap)
    found, used = [], set[int]()
    for loop in graph.loops([loop.control_points for loop in loops]):
        copies = [graph.copies[half // 2] for half in loop]
        used.update(*copies)
        # Of two that coincide, it takes the one whose curve it follows elsewhere too.
        followed = Counter(stretches[copy].curve for own in copies for copy in own)
        chosen = (
            max(own[:: -1 if half % 2 else 1], key=lambda copy: followed[stretches[copy].curve])
            for half, own in zip(loop, copies, strict=True)
        )
        found.append(_mended([stretches[copy] for copy in chosen]))
    return found, _mended([each for at, each in enumerate(stretches) if at not in used])


def _cut_at_junctions(
    curves: Sequence[Curve], in_loops: Collection[int], gap: float
) -> Iterator[Stretch]:
    ends = defaultdict[int, list[Array]](list)
    junctions = [(other, tuple(place)) for _, other, place in ends_on_others(curves, gap, False)]
    wanted = {tuple(place) for *_, place in ends_on_others(curves, gap, True)}
    wanted |= {place for other, place in junctions if other in in_loops}
    for other, place in junctions:  # curves that coincide are cut alike
        ends[other] += [np.array(place)] * (place in wanted)
    for index, curve in enumerate(curves):
        report("Joining", index / len(curves))
        yield from cut_at(index, curve, ends[index], gap)


def cut_at(index: int, curve: Curve, places: list[Array], gap: float) -> list[Stretch]:
    """At those of the places that lie on the curve, and not at its ends."""
    (start, stop), cuts = curve.domain, np.zeros(0)
    if places:
        t = curve.project(places)
        t = np.sort(t[norm((curve(t) - places).T) <= gap])
        points = curve(np.r_[start, t, stop]).T
        cuts = t[
            (norm(np.diff(points))[:-1] > gap) & (norm(points[:, 1:-1] - points[:, -1:]) > gap)
        ]
    return [Stretch(index, *ends) for ends in pairwise([start, *cuts.tolist(), stop])]


def _mended(stretches: list[Stretch]) -> list[Stretch]:
    """Without the cuts that have turned out to be needless."""
    mended: list[Stretch] = []
    for each in sorted(stretches):
        if mended and (mended[-1].curve, mended[-1].stop) == each[:2]:
            each = each._replace(start=mended.pop().start)
        mended.append(each)
    return mended


class _Graph:
    """Edge i has the halves 2 i and 2 i + 1. The odd one runs backwards."""

    def __init__(self, polygons: list[Array], gap: float) -> None:
        self._gap, self._polygons, self._origins = gap, list[Array](), list[int]()
        self.copies: list[list[int]] = []  # of each edge, the given polygons that lie on it
        ends = clusters_of(np.concatenate([each[[0, -1]] for each in polygons]), gap).reshape(-1, 2)
        between = defaultdict[frozenset[int], list[int]](list)
        for index, (polygon, pair) in enumerate(zip(polygons, ends.tolist(), strict=True)):
            if pair[0] == pair[1]:
                continue  # a speck, or a loop by itself
            rivals = between[frozenset(pair)]
            same = (e for e in rivals if _apart(self._polygons[e], polygon) <= 3 * gap)
            if (edge := next(same, None)) is None:
                rivals.append(edge := len(self.copies))
                self.copies.append([])
                self._polygons.append(polygon)
                self._origins += pair
            self.copies[edge].append(index)

    def loops(self, others: list[Array]) -> Iterator[list[int]]:
        """Each as its halves. `others` are points round other loops. What is not flat has none."""
        origins = np.array(self._origins, int)
        forks = np.bincount(origins)[origins] > 2
        if not forks.any():
            return
        component = components(origins.max() + 1, origins[::2], origins[1::2])[origins[::2]]
        order = np.flatnonzero(np.isin(component, component.repeat(2)[forks])).tolist()
        by_component = groupby(sorted(order, key=component.__getitem__), component.__getitem__)
        groups = [list(edges) for _, edges in by_component]
        points = [np.concatenate([self._polygons[edge] for edge in edges]) for edges in groups]
        boxes = np.array([(own.min(axis=0), own.max(axis=0)) for own in (*points, *others)])
        for done, (edges, own) in enumerate(zip(groups, points, strict=True)):
            report("Joining", done / len(groups))
            if plane := Plane.of(own, self._gap):
                flat = {e: plane.coordinates(self._polygons[e])[:, :2] @ [1, 1j] for e in edges}
                yield from self._loops_of(_Embedding(flat, self._origins), boxes)

    def _loops_of(self, embedding: _Embedding, boxes: Array) -> list[list[int]]:
        """Of one connected graph. The `boxes` are those of all that could be an outline."""
        cycles, rims, faces = embedding.cycles(embedding.edges), set[int](), list[list[int]]()
        for block in _blocks(cycles):
            outer = min(block, key=embedding.area)
            inner = [face for face in block if face is not outer]
            holes = [face for face in inner if embedding.passes_its_forks(face)]
            if not (inner[1:] and holes and self._is_within_one(outer, boxes)):
                holes, faces = [outer] * (embedding.area(outer) < 0), faces + inner
            rims |= {half // 2 for cycle in holes for half in cycle}
        once = min((len(self.copies[edge]) for edge in rims), default=1)  # all may be drawn twice
        shared = {edge for edge in embedding.edges - rims if len(self.copies[edge]) >= 2 * once}
        # Where touching parts draw apart, as at a notch, they leave a void between them.
        partings = {self._origins[2 * edge + end] for edge in shared for end in (0, 1)}
        voids = {
            half
            for face in faces
            if not any(half // 2 in rims or half // 2 in shared for half in face)
            and any(self._origins[half] in partings for half in face)
            for half in face
        }
        cycles = embedding.cycles(rims | shared | {half // 2 for half in voids})
        return [cycle for cycle in cycles if embedding.area(cycle) > 0 and cycle[0] not in voids]

    def _is_within_one(self, cycle: list[int], boxes: Array) -> bool:
        points = np.concatenate([self._polygons[half // 2] for half in cycle])
        room = np.minimum(points.min(axis=0) - boxes[:, 0], boxes[:, 1] - points.max(axis=0))
        return bool(((room > -self._gap).all(axis=1) & ((room > self._gap).sum(axis=1) > 1)).any())


def _blocks(cycles: list[list[int]]) -> list[list[list[int]]]:
    owner = {half: number for number, cycle in enumerate(cycles) for half in cycle}
    twins = [owner.get(half ^ 1, number) for half, number in owner.items()]
    blocks = defaultdict(list)
    for block, cycle in zip(components(len(cycles), [*owner.values()], twins), cycles, strict=True):
        blocks[block].append(cycle)
    return list(blocks.values())


class _Embedding:
    """The order in which edges leave each vertex. Their polygons are complex numbers."""

    def __init__(self, polygons: dict[int, Array], origins: list[int]) -> None:
        self.edges, self._origins = polygons.keys(), origins
        halves = {2 * e + odd: p[:: 1 - 2 * odd] for e, p in polygons.items() for odd in (0, 1)}
        first = next(iter(polygons.values()))[0]
        self._areas = {h: cross(p[:-1] - first, p[1:] - first).sum() / 2 for h, p in halves.items()}
        self._leaving = {half: polygon[1] - polygon[0] for half, polygon in halves.items()}
        self._fans = defaultdict(list)
        for half in halves:
            self._fans[origins[half]].append(half)
        for fan in (fan for fan in self._fans.values() if len(fan) > 2):
            lengths = {h: np.append(0, np.abs(np.diff(halves[h])).cumsum()) for h in fan}
            reach = _HEADING * min(own[-1] for own in lengths.values())
            ways = {h: np.interp(reach, lengths[h], halves[h]) - halves[h][0] for h in fan}
            fan.sort(key=dict(zip(fan, np.angle([*ways.values()]), strict=True)).__getitem__)

    def area(self, cycle: list[int]) -> float:
        """Positive for a face, and negative for the outer boundary of a block."""
        return float(sum(self._areas[half] for half in cycle))

    def passes_its_forks(self, cycle: list[int]) -> bool:
        """Whether it runs straight on at each, so that other edges merely end on it."""
        return all(
            abs(np.angle(-self._leaving[after] * self._leaving[before ^ 1].conj())) < _STRAIGHT_ON
            for before, after in pairwise([*cycle, cycle[0]])
            if len(self._fans[self._origins[after]]) > 2
        )

    def cycles(self, edges: Collection[int]) -> list[list[int]]:
        """Round the faces of these edges. None passes a vertex twice, and bridges are in none."""
        following: dict[int, int] = {}
        for vertex in {self._origins[2 * edge + end] for edge in edges for end in (0, 1)}:
            fan = [half for half in self._fans[vertex] if half // 2 in edges]
            following |= {half ^ 1: fan[at - 1] for at, half in enumerate(fan)}
        cycles = []
        for half in sorted(following):
            path: list[int] = []
            seen: dict[int, int] = {}  # the vertices of the path, with their places in it
            while half in following:
                seen[self._origins[half]] = len(path)
                path.append(half)
                half = following.pop(half)
                if (start := seen.get(self._origins[half])) is not None:
                    cycle, path[start:] = path[start:], []
                    for each in cycle:
                        del seen[self._origins[each]]
                    cycles += [cycle] * (cycle[0] ^ 1 != cycle[-1])
        return cycles


def _apart(first: Array, second: Array) -> float:
    """Of two polygons between the same two vertices, judged at their quarters."""

    def quarters(polygon: Array) -> Array:
        along = np.append(0, norm(np.diff(polygon.T)).cumsum())
        return np.array([np.interp(along[-1] * np.arange(1, 4) / 4, along, c) for c in polygon.T])

    ours, theirs = quarters(first), quarters(second)
    return float(min(norm(ours - theirs[:, ::step]).max() for step in (1, -1)))
