"""The closed contours that lie within an outline that has stayed open.

Nobody knows whether those are holes or parts. So they get no kerf, which could go the wrong way.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from scipy.spatial import cKDTree

from ..engine import Curve
from ..engine.base.arrays import Array, extent
from ..engine.converting.polygons import polygons_of
from ..engine.operations.chains import components
from ..progress import report
from .nesting import Nesting

_RAYS = 32  # from the middle of a contour, of which more than half must meet an open line
_NEARLY_CLOSED = 0.05  # of its size: a wider gap in a line on a part is meant, as round a tab
_NARROW = 0.15  # of a line's size: one that ends this near another may belong with it
_ROUGH = 0.01  # of a line's size, for its polygon


def within_open_outlines(
    curves: Sequence[Curve], nesting: Nesting, marks: Collection[int]
) -> set[int]:
    """Of 2D curves: those in an open outline, and all that lies in them in turn."""
    lines, loops = defaultdict(list), defaultdict(list)
    for index, (curve, parent) in enumerate(zip(curves, nesting.parents, strict=True)):
        if nesting.areas[index]:
            loops[parent].append(index)
        elif curve.closed or index in marks:
            continue
        # Lines on a part are mostly folds. Those on none may be the pieces of one outline.
        elif nesting.depths[index] % 2 == 0 or _is_nearly_closed(curve):
            lines[parent].append(curve)
    found = set[int]()
    for parent in lines.keys() & loops.keys():
        indices, middles = np.array(loops[parent]), nesting.boxes[loops[parent]].mean(axis=1)
        for sides in _broken_outlines(lines[parent]):
            report("Nesting", len(found) / len(curves))
            near = ((sides.min(axis=(0, 1)) < middles) & (middles < sides.max(axis=(0, 1)))).all(1)
            pairs = zip(indices[near].tolist(), middles[near], strict=True)
            found |= {index for index, middle in pairs if _surrounds((sides - middle) @ [1, 1j])}
    for index in np.argsort(nesting.depths).tolist() if found else ():
        if nesting.parents[index] in found:
            found.add(index)
    return found


def _broken_outlines(lines: list[Curve]) -> Iterator[Array]:
    """The sides, (2, n, 2), of each set of lines that only narrow gaps part."""
    sizes = np.array([extent(line.control_points) for line in lines])
    polygons = polygons_of(lines, _ROUGH * sizes)
    ends = np.concatenate([polygon[[0, -1]] for polygon in polygons])
    gaps, nearest = cKDTree(ends).query(ends, 4)
    end, rank = np.nonzero(gaps <= _NARROW * sizes.repeat(2)[:, None])
    together = defaultdict(list)
    for number, polygon in zip(
        components(len(lines), end // 2, nearest[end, rank] // 2), polygons, strict=True
    ):
        together[number].append([polygon[:-1], polygon[1:]])
    return map(np.hstack, together.values())


def _is_nearly_closed(curve: Curve) -> bool:
    points = curve.clamped().control_points
    return bool(np.linalg.norm(points[-1] - points[0]) < _NEARLY_CLOSED * extent(points))


def _surrounds(sides: Array) -> bool:
    """Whether sides, given by their two ends as complex numbers, go over half way round 0."""
    start, sweep = np.angle(sides[0]), np.angle(sides[1] * sides[0].conj())
    first, last = np.ceil(np.sort([start, start + sweep], axis=0) * _RAYS / (2 * np.pi)).astype(int)
    changes = [np.bincount(ray + _RAYS + 1, minlength=4 * _RAYS) for ray in (first, last)]
    met = np.cumsum(changes[0] - changes[1]).reshape(4, _RAYS).any(axis=0)
    return bool(met.sum() > _RAYS / 2)
