"""Points at which a curve meets a plane, such as a keel at one station of a hull."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...engine.base.arrays import Array
from ...engine.base.checks import as_whole
from ...engine.base.planes import Plane
from ...engine.operations.crossings import plane_crossings
from ...errors import SplineError
from ...tolerances import SAME_POINT
from ..declarations import CURVES, CUTTER
from ..host.containers import label_of, leaf_of, path_and_element
from ..host.conversions import as_matrix
from .operands import NothingToTake, operands_of, references_from
from .references import PointReference, Reference


class Crossing(NamedTuple):
    """The point where a curve meets a plane. It follows both."""

    curve: Any  # an object, or (object, "EdgeN")
    plane: Any  # a datum or origin plane, (object, "FaceN") of a flat face, or a sketch
    number: int = 0  # which crossing along the curve, from 0, if there are several


def plane_of(source: Reference) -> Plane | None:
    """Global. A whole sketch stands for its plane here, whatever is drawn in it."""
    try:
        (operand,) = operands_of([source], np.eye(4), CUTTER)
    except NothingToTake:
        return None
    whole = operand.planes and not path_and_element(source.sub)[1]
    return operand.plane or (operand.planes[-1] if whole else None)


def crossings_of(curves: Reference, plane: Reference) -> Array:
    """Global points, in order along the curves. There is at least one."""
    ours, theirs = label_of(*curves), label_of(*plane)
    if (flat := plane_of(plane)) is None:
        raise SplineError(f"{theirs} is not a plane. Choose a datum plane or a flat face.")
    found: list[Array] = []
    for curve in operands_of([curves], np.eye(4), CURVES)[0].curves:
        try:
            points = curve(plane_crossings(curve, flat.origin, flat.normal))
        except SplineError as error:
            raise SplineError(f"{ours} and {theirs}: {error}") from None
        found += [p for p in points if all(np.abs(p - other).max() > SAME_POINT for other in found)]
    if not found:
        raise SplineError(f"{ours} does not reach {theirs}. Move the plane, or extend the curve.")
    # So that a station is exactly flat.
    return found - np.outer(flat.heights(np.array(found)), flat.normal)


def reference_to(crossing: Crossing) -> tuple[PointReference, Array]:
    """And its global point."""
    curves, plane = (_one_source(given) for given in crossing[:2])
    points = crossings_of(curves, plane)
    number = as_whole(crossing.number, "Crossing: number", 0)
    if number >= len(points):
        raise SplineError(
            f"{label_of(*curves)} meets {label_of(*plane)} only {len(points)} time(s)."
        )
    return PointReference(curves, _keys(curves, points)[number], plane), points[number]


def _keys(curves: Reference, points: Array) -> list[tuple[float, ...]]:
    """The count of the crossings, and where each lies among them, in the curves' coordinates.

    Its number would not do: that changes when the plane passes the seam of a closed curve.
    """
    leaf = leaf_of(*curves)
    assert leaf is not None
    offsets = (points - points.mean(axis=0)) @ as_matrix(leaf[1])[:3, :3]
    return [(len(points), *offset) for offset in (offsets.round(6) + 0.0).tolist()]


def _one_source(given: Any) -> Reference:
    sources = references_from(given)
    if len(sources) != 1:
        raise SplineError("A Crossing takes one curve and one plane.")
    return sources[0]


def followed(reference: PointReference, last_seen: Array) -> tuple[PointReference, Array]:
    """Where the crossing is now. If their count has changed, it is the one nearest to before."""
    assert reference.source and reference.plane
    points = crossings_of(reference.source, reference.plane)
    keys = _keys(reference.source, points)
    misfit = (
        np.subtract(keys, reference.key) if len(keys) == reference.key[0] else points - last_seen
    )
    number = int(np.linalg.norm(misfit, axis=1).argmin())
    return reference._replace(key=keys[number]), points[number]
