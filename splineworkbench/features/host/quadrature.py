"""How wrongly OpenCASCADE will measure a solid on a loop of edges.

BRepGProp integrates a face with one Gauss-Legendre rule from end to end of the edge that made
it. By the divergence theorem, areas and volumes are sums of integrals of |C'|, C' and
C x C' along the edges. These are taken here by that rule, and compared with a rule on each span.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import hypot

import numpy as np
from numpy.polynomial.legendre import leggauss

from ...engine.base.arrays import Array, cross, in_space, norm
from ...engine.curve import Curve, spans_of

_EXTRUDED_RULE = leggauss(18)  # for an extruded or a revolved face: BRepGProp_Face's default order
_RULED_RULE = leggauss(8)  # a volume takes the order across a face, which is least for a ruled loft
_SPAN_RULE = leggauss(12)  # resolves a span with weights a hundred times apart
_THINNEST = 0.01  # area over size squared, as a figure of eight may enclose none at all
# An error in C' counts by its lever, here as a share of the loop's size.
_REVOLVED_LEVER = 0.5  # about an axis 1.5 sizes off
_RULED_LEVER = 0.1  # about the mean of the vertices, a fifth of the size off the middle
_SIDES = 2 / 3  # of a prism's volume, by the divergence theorem; its ends give the rest


class Gauge:
    """Relates errors to the length and the area of a loop, roughly known from its pieces."""

    def __init__(self, pieces: Sequence[Curve]) -> None:
        points = np.hstack([_outline(piece) for piece in pieces])
        self._center = (points.min(axis=1) + points.max(axis=1))[:, None] / 2
        points = in_space((points - self._center).T).T
        self._size = 2 * float(norm(points).max())
        self._length = float(norm(np.diff(points)).sum())
        area = hypot(*cross(points[:, :-1], points[:, 1:]).sum(axis=1)) / 2
        self._area = max(area, _THINNEST * self._size**2)

    def errors(self, curve: Curve, ends: Array) -> Array:
        """Of one piece that is cut into edges at `ends`. Those of several pieces add up."""
        true = self._integrals(curve, spans_of(curve).breaks, _SPAN_RULE)
        rules = (_EXTRUDED_RULE, _RULED_RULE)
        return np.array([self._integrals(curve, ends, rule) - true for rule in rules])

    def worst(self, errors: Array) -> float:
        """The greatest relative error of an area or a volume."""
        extruded, ruled = errors
        return max(
            abs(float(extruded[0])) / self._length,
            self._of_area(extruded, _REVOLVED_LEVER),
            self._of_area(ruled, _RULED_LEVER) * _SIDES,
        )

    def _of_area(self, errors: Array, lever: float) -> float:
        chord, swept = errors[1 : 1 + len(self._center)], errors[1 + len(self._center) :]
        return (hypot(*swept) + lever * self._size * hypot(*chord)) / self._area

    def _integrals(self, curve: Curve, ends: Array, rule: tuple[Array, Array]) -> Array:
        (nodes, weights), half = rule, np.diff(ends)[:, None] / 2
        spans, t = spans_of(curve), (ends[:-1, None] + half * (1 + nodes)).ravel()
        spokes, velocity = spans.evaluate(t) - self._center, spans.evaluate(t, 1)
        values = np.vstack([norm(velocity), velocity, cross(spokes, velocity) / 2])
        return values @ (half * weights).ravel()


def _outline(curve: Curve) -> Array:
    """Points along it, as columns."""
    if len(curve.weights) <= 2 * curve.degree:
        return curve.control_points.T
    spans = spans_of(curve)
    return spans.evaluate(np.sort(np.append(spans.breaks, spans.middles)))
