"""Which curves follow which: the graph behind `join`.

Ends within the gap of each other, found with a k-d tree, are one vertex. A chain runs on through
every vertex at which just two ends meet. It stops at a fork, unless all but two of the branches
there are dead ends: a stray line does not break the loop that it touches.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from ...progress import report
from ...tolerances import CLOSED
from ..base.arrays import Array, norm
from ..building.pieces import in_batches
from ..converting.primitives import span_samples
from ..curve import Curve

_SAMPLES = 17  # on each span: the box around them is within about 0.1% of the curve's
_NEIGHBOURS = 8  # ends that each end is compared with; more are reached through those


class Chain(NamedTuple):
    """Curve i has the ends 2 i and 2 i + 1."""

    entries: list[int]  # the end by which each curve is entered: an odd one runs backwards
    closed: bool


class Graph(NamedTuple):
    chains: list[Chain]
    open_ends: Array
    forks: Array
    duplicates: list[int]
    slivers: list[int]


def graph_of(curves: Sequence[Curve], gap: float, rounding: float) -> Graph:
    """For clamped curves of one dimension. Points nearer than `rounding` are the same."""
    ends = np.array([curve.control_points[[0, -1]] for curve in curves])
    boxes, sags = map(np.array, zip(*in_batches(curves, _boxes), strict=True))
    sizes, places = norm((boxes[:, 1] - boxes[:, 0]).T), ends.reshape(2 * len(curves), -1)
    empty = sizes <= rounding
    loops = norm((ends[:, 1] - ends[:, 0]).T) <= rounding + CLOSED * sizes
    # Short edges that follow each other are within the gap all along, and yet not the same.
    duplicate = _duplicates(curves, boxes, sags, np.minimum(gap, sizes / 4), ~empty)
    used = ~empty & ~duplicate
    links = np.where(loops.repeat(2), np.arange(len(places)) ^ 1, -1)
    _link_short_edges(
        links, places, np.flatnonzero((used & ~loops).repeat(2)), sizes <= 2 * gap, gap, rounding
    )

    paths = [chain.entries for chain in _walked(links, used) if not chain.closed]
    tips = np.array([(path[0], path[-1] ^ 1) for path in paths], int).reshape(-1, 2)
    own_boxes = (boxes[np.array(path) // 2].reshape(-1, places.shape[1]) for path in paths)
    extents = np.array([np.linalg.norm(np.ptp(corners, axis=0)) for corners in own_boxes])
    sliver = _slivers(places[tips], extents <= gap, gap)
    for path in np.flatnonzero(sliver):
        empty[np.array(paths[path]) // 2] = True
    tips, extents = tips[~sliver], extents[~sliver]
    # The ends of a short stroke are near each other without closing anything.
    can_close = extents > 2 * norm((places[tips[:, 1]] - places[tips[:, 0]]).T)
    vertex = clusters_of(places[tips.ravel()], gap)
    for first, second in _pairs(vertex, can_close):
        links[tips.flat[first]], links[tips.flat[second]] = tips.flat[second], tips.flat[first]
    _, first_tip, valence = np.unique(vertex, return_index=True, return_counts=True)
    loose = (links[tips.ravel()] < 0) & (valence[vertex] <= 2)
    return Graph(
        _walked(links, used & ~empty),
        places[tips.ravel()[loose]],
        places[tips.ravel()[first_tip[valence > 2]]],
        np.flatnonzero(duplicate).tolist(),
        np.flatnonzero(empty).tolist(),
    )


def _boxes(curves: list[Curve]) -> list[tuple[Array, float]]:
    """The box around samples of each curve, and how far the curve may reach out of it."""
    points, owner = span_samples(curves, _SAMPLES)
    starts = np.flatnonzero(np.diff(owner, prepend=-1))
    boxes = np.stack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)], 1)
    bends = norm(np.diff(points.reshape(-1, _SAMPLES, points.shape[1]).T, 2, axis=1)).max(axis=0)
    return list(zip(boxes, np.maximum.reduceat(bends, starts // _SAMPLES) / 4, strict=True))


def _duplicates(
    curves: Sequence[Curve], boxes: Array, sags: Array, tolerances: Array, real: Array
) -> Array:
    """Which curves repeat an earlier one. Only those with the same box are compared."""
    keys, reach = boxes.reshape(len(curves), -1), tolerances + 2 * sags
    tree, duplicate = cKDTree(keys), np.zeros(len(curves), bool)
    crowded = tree.query(keys, 2, p=np.inf)[0][:, 1] <= reach
    for index in np.flatnonzero(crowded & real).tolist():
        report("Joining", index / len(curves))
        for other in sorted(tree.query_ball_point(keys[index], reach[index], p=np.inf)):
            if duplicate[index]:
                break
            if other != index and real[other] and not duplicate[other]:
                duplicate[max(index, other)] = _coincide(
                    curves[index], curves[other], tolerances[index]
                )
    return duplicate


def _coincide(first: Curve, second: Curve, tolerance: float) -> bool:
    def near(points: Array, others: Array) -> bool:
        return bool(norm((points - others).T).max() <= tolerance)

    def shares(values: Array) -> Array:
        return (values - values[0]) / (values[-1] - values[0])

    ends = first.control_points[[0, -1]]
    senses = [step for step in (1, -1) if near(ends, second.control_points[::step][[0, -1]])]
    if not senses and not near(ends, ends[::-1]):  # a loop may have its seam anywhere
        return False
    if first.degree == second.degree and len(first.knots) == len(second.knots):
        for step in senses:
            knots = shares(first.knots) - shares(second.knots[::step])
            weights = first.weights - second.weights[::step]
            alike = max(np.abs(knots).max(), np.abs(weights).max()) <= 1e-9
            if alike and near(first.control_points, second.control_points[::step]):
                return True
    samples = (span_samples([curve], _SAMPLES)[0] for curve in (first, second))
    return all(
        near(points, curve(curve.project(points)))
        for points, curve in zip(samples, (second, first), strict=True)
    )


def _link_short_edges(
    links: Array, places: Array, free: Array, short: Array, gap: float, rounding: float
) -> None:
    """Links an end of a short edge to its nearest, if that is clear and mutual.

    Otherwise a run of edges shorter than the gap would be a single vertex.
    """
    if not short[free // 2].any():
        return
    distances, found = cKDTree(places[free]).query(places[free], 4)
    own = np.arange(len(free))
    distances[found // 2 == own[:, None] // 2] = np.inf
    order = np.argsort(distances, axis=1)
    distances, nearest = np.take_along_axis(distances, order, 1), found[own, order[:, 0]] % len(own)
    clear = (distances[:, 0] <= gap) & (distances[:, 1] > distances[:, 0] + rounding)
    mutual = clear & clear[nearest] & (nearest[nearest] == own)
    mutual &= short[free // 2] | short[free[nearest] // 2]
    links[free[mutual]] = free[nearest[mutual]]


def _slivers(tips: Array, short: Array, gap: float) -> Array:
    """The paths shorter than the gap that lie at the end of a longer one."""
    sliver = np.zeros(len(short), bool)
    if short.any() and not short.all():
        distances = cKDTree(np.concatenate(tips[~short])).query(tips[short])[0]
        sliver[short] = distances.min(axis=1) <= gap
    return sliver


def clusters_of(points: Array, gap: float) -> Array:
    """A number for each point, counting from 0, shared by those within the gap of each other."""
    if not len(points):
        return np.zeros(0, int)
    distinct, which = np.unique(points, axis=0, return_inverse=True)
    distances, found = cKDTree(distinct).query(distinct, _NEIGHBOURS, distance_upper_bound=2 * gap)
    row, rank = np.nonzero(distances <= gap)
    return components(len(distinct), row, found[row, rank])[which.ravel()]


def components(count: int, first: ArrayLike, second: ArrayLike) -> Array:
    """For each vertex of the graph with these edges, the number of its connected component."""
    from scipy.sparse import coo_matrix, csgraph

    ends = np.array([first, second], int)
    edges = coo_matrix((np.ones(ends.shape[1]), tuple(ends)), shape=(count, count))
    return csgraph.connected_components(edges, directed=False)[1] if count else np.zeros(0, int)


def _pairs(vertex: Array, can_close: Array) -> list[tuple[int, int]]:
    """The ends to link, where path i has the ends 2 i and 2 i + 1 at `vertex`."""
    meeting = defaultdict(set)
    for end, place in enumerate(vertex.tolist()):
        meeting[place].add(end)
    links = np.full(len(vertex), -1)

    def link_twos() -> None:
        for ends in meeting.values():
            if len(ends) == 2 and (min(ends) ^ 1 != max(ends) or can_close[min(ends) // 2]):
                links[min(ends)], links[max(ends)] = max(ends), min(ends)

    link_twos()
    dead_ends = [ends for ends in meeting.values() if len(ends) == 1]
    while dead_ends:
        if ends := dead_ends.pop():
            far = ends.pop() ^ 1
            meeting[vertex[far]].remove(far)
            if len(meeting[vertex[far]]) == 1:
                dead_ends.append(meeting[vertex[far]])
    link_twos()
    # A chain that comes back to its fork is a loop, which may leave just two others there.
    for entries, closed in _walked(links, np.ones(len(can_close), bool)):
        first, last = entries[0], entries[-1] ^ 1
        if (
            not closed
            and vertex[first] == vertex[last]
            and can_close[first // 2] | (len(entries) > 1)
        ):
            links[first], links[last] = last, first
            meeting[vertex[first]] -= {first, last}
    link_twos()
    return [(end, other) for end, other in enumerate(links.tolist()) if end < other]


def _walked(links: Array, used: Array) -> list[Chain]:
    """The chains in the order of their first curves, each running as that one does."""
    following, waiting, chains = links.tolist(), used.tolist(), []

    def onwards(entry: int) -> list[int]:
        entries = []
        while entry >= 0 and waiting[entry // 2]:
            waiting[entry // 2] = False
            entries.append(entry)
            entry = following[entry ^ 1]
        return entries

    for index in range(len(waiting)):
        if ahead := onwards(2 * index):
            behind = [entry ^ 1 for entry in reversed(onwards(following[2 * index]))]
            chains.append(Chain(behind + ahead, following[ahead[-1] ^ 1] == 2 * index))
    return chains
