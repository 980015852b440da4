"""Names along a chain of edges, which do not depend on where it starts or which way it runs.

A side is the part from one corner to the next. Here the end of a line or an arc is a corner too.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..host.element_names import Name


class Vertex(NamedTuple):
    is_corner: bool
    origin: str = ""  # the landmark that it comes from, if any


class ChainNames(NamedTuple):
    vertices: list[Name]
    edges: list[Name]  # each runs from the vertex of its index to the next


def names_of_chain(
    vertices: Sequence[Vertex], closed: bool, anticlockwise: bool, contour: str
) -> ChainNames:
    """`contour` tells the chain from the others of its shape, if no corner has an origin."""
    if not closed:
        last = vertices[-1].origin
        backwards = bool(last) and vertices[0].origin > last
        order = range(len(vertices))[:: -1 if backwards else 1]
    else:
        backwards = not anticlockwise
        order = range(0, -len(vertices), -1) if backwards else range(len(vertices))
    names, edges = _forwards([vertices[at] for at in order], closed, contour)
    return ChainNames([names[at] for at in order], edges[::-1] if backwards else edges)


def _forwards(vertices: list[Vertex], closed: bool, contour: str) -> ChainNames:
    count, corners = len(vertices), _corner_labels(vertices, closed, contour)
    names = {at: Name("corner", label) for at, label in corners.items()}
    edges = {}
    for side, places in _sides(corners or {0: contour}, count, closed):
        for ordinal, (start, end) in enumerate(pairwise(places), 1):
            edges[min(start, end) % count] = Name("edge", side, ordinal)
            origin = vertices[start % count].origin
            smooth = Name("vertex", origin) if origin else Name("vertex", side, ordinal)
            names.setdefault(start % count, smooth)
    return ChainNames([names[at] for at in range(count)], [edges[at] for at in sorted(edges)])


def _corner_labels(vertices: list[Vertex], closed: bool, contour: str) -> dict[int, str]:
    """By index. Where only counting tells corners apart, the count is part of their labels.

    So when another appears they are lost, with a message, and do not pass to a neighbour.
    """
    count, corners = len(vertices), [at for at, vertex in enumerate(vertices) if vertex.is_corner]
    origins = {at: vertices[at].origin for at in corners if vertices[at].origin}
    repeats, seen, labels = Counter(origins.values()), Counter[str](), {}
    for at, origin in origins.items():
        seen[origin] += 1
        labels[at] = f"{origin} {seen[origin]}/{repeats[origin]}"
    if not closed:
        labels = {0: f"start of {contour}", count - 1: f"end of {contour}"} | labels
    elif corners and not labels:
        labels[corners[0]] = f"first of {len(corners)} on {contour}"
    for side, places in list(_sides(labels, count, closed)) if labels else ():
        inner = [at % count for at in places[1:-1] if vertices[at % count].is_corner]
        labels |= {at: f"{side} {n}/{len(inner)}" for n, at in enumerate(inner, 1)}
    return labels


def _sides(corners: dict[int, str], count: int, closed: bool) -> Iterator[tuple[str, range]]:
    """The label of each, and its vertices from the lesser corner on. These may pass `count`."""
    stops = sorted(corners)
    for start, stop in pairwise([*stops, stops[0] + count] if closed else stops):
        ends, places = [corners[start], corners[stop % count]], range(start, stop + 1)
        # The two sides between two corners differ only in the way round.
        label = str(ends if closed and len(stops) == 2 else sorted(ends))
        yield label, places[::-1] if ends[0] > ends[1] else places
