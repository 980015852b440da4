"""A builder's arguments for one half of a symmetric curve, as its arguments for the whole.

The mirror image is run backwards: its tangents are mirrored and reversed, and what arrives leaves.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ...errors import SplineError
from ..base.arrays import Array, norm, unit
from ..base.checks import as_number, as_weights
from ..base.parameters import as_given, exponent_of, require_rising
from ..building.straights import SAME_DIRECTION, straights_of
from ..building.tangents import given_tangents
from .halves import End, Half, Whole


def mirrored_arguments(half: Half, whole: Whole, arguments: Mapping[str, Any]) -> dict[str, Any]:
    mirrored = {
        name: _MIRRORS[name](half, whole, value) if name in _MIRRORS else value
        for name, value in arguments.items()
    }
    return mirrored | {"closed": half.closed}


def _on_both_halves(
    whole: Whole, by_node: dict[int, Any], image: Callable[[Any], Any]
) -> dict[int, Any]:
    """Values by node of the half, as values by point of the whole."""
    nodes = whole.nodes.tolist()
    return {
        place: image(by_node[nodes[place]]) if whole.mirrored[place] else by_node[nodes[place]]
        for place in np.flatnonzero(np.isin(whole.nodes, list(by_node))).tolist()
    }


def _squared(half: Half, tangents: dict[int, Array]) -> dict[int, Array]:
    """With those on the axis exactly square to it, as they must nearly be already."""
    nodes = half.nodes
    inner = [nodes.given_index[at] for at in half.straight if 0 <= at < len(nodes) - 1]
    straights_of(nodes, inner, (), tangents)
    for node in filter(half.on_axis, tangents):
        if norm(unit(tangents[node]) * (half.mirror > 0)) > SAME_DIRECTION:
            raise nodes.error(
                node,
                "{point} lies on the axis of symmetry, so its tangent must be square to the axis. "
                "For a pointed end, take the tangent away and make it a corner.",
            )
        tangents[node] = tangents[node] * (half.mirror < 0)
    return tangents


def _tangents(half: Half, whole: Whole, tangents: Any) -> dict[int, Array]:
    return _on_both_halves(
        whole, _squared(half, half.nodes.tangents(tangents)), lambda v: -half.mirror * v
    )


def _angles(half: Half, whole: Whole, angles: Any) -> dict[int, Array]:
    vectors = _squared(half, given_tangents(half.nodes, None, angles))
    by_point = _on_both_halves(whole, vectors, lambda vector: -half.mirror * vector)
    return {at: np.degrees(np.arctan2(vector[1], vector[0])) for at, vector in by_point.items()}


def _magnitudes(half: Half, whole: Whole, magnitudes: Any) -> dict[int, Array]:
    by_node = half.nodes.per_node(magnitudes, "magnitudes", [(), (2,)])
    for node in filter(half.on_axis, by_node):
        by_node[node] = by_node[node].flat[0 if node else -1]  # the side that the half has
    return _on_both_halves(whole, by_node, np.flip)


def _tension(half: Half, whole: Whole, tension: Any) -> Any:
    if not isinstance(tension, Real):
        by_node: dict[int, Any] = half.nodes.per_node(tension, "tension", [()])
    elif as_number(tension, "tension") and half.corners:
        by_node = dict.fromkeys(range(len(half.nodes)), tension)
    else:
        return tension
    # At a corner, tension acts on the arriving side alone.
    return _on_both_halves(whole, {at: by_node[at] for at in by_node.keys() - half.corners}, float)


def mirrored_parameterization(half: Half, whole: Whole, scheme: Any) -> Any:
    """The user's own steps, mirrored. One more parameter than points gives a bridge its step."""
    if exponent_of(scheme) is not None:
        return scheme
    nodes, count = half.nodes, half.nodes.given_count
    given = as_given(scheme, count, half.closed and np.size(scheme) == count + 1)
    indices = np.append(nodes.given_index, np.arange(count, len(given)))
    steps = np.diff(given[indices])
    require_rising(steps, indices[1:] % count)
    own, lengths = steps[: len(nodes) - 1], norm(nodes.chords)
    pace = own[lengths > 0] / lengths[lengths > 0]
    bridges = 2 * np.abs(nodes.points[half.across, [0, -1]]) * pace[[0, -1]]
    if len(steps) > len(own):
        bridges[int(not half.on_axis(len(own)))] = steps[-1]
    every = np.concatenate([bridges[:1], own, bridges[1:]])
    every[1] *= 1 + half.first  # a line across the axis has both its halves' steps
    every[-2] *= len(nodes) - half.last
    return given[0] + np.append(0, every[whole.stretches + 1].cumsum())


def _ends(half: Half, _whole: Whole, ends: Any) -> Any:
    if half.closed:
        if isinstance(ends, str) and ends == "anticyclic":
            raise SplineError("ends: a closed symmetric curve cannot be anticyclic; use a corner.")
        return "natural"  # the half's ends are the whole's no longer
    pair = isinstance(ends, list | tuple | np.ndarray) and np.size(ends) == 2
    return [ends[half.ends.index(End.FREE)]] * 2 if pair else ends


def _clamp(half: Half, _whole: Whole, clamp: Any) -> Any:
    if clamp not in ("start", "end"):
        return clamp
    return "both" if half.ends[clamp == "end"] is End.FREE else "none"


def _knots(_half: Half, _whole: Whole, knots: Any) -> str:
    if not isinstance(knots, str):
        raise SplineError(
            "knots: a symmetric curve takes a scheme, such as 'averaged', not a list."
        )
    return knots


_MIRRORS: dict[str, Callable[[Half, Whole, Any], Any]] = {
    "corners": lambda half, whole, _: np.flatnonzero(np.isin(whole.nodes, list(half.corners))),
    "straight": lambda half, whole, _: np.flatnonzero(np.isin(whole.stretches, [*half.straight])),
    "weights": lambda half, whole, weights: as_weights(weights, len(half.nodes))[whole.nodes],
    "tangents": _tangents,
    "angles": _angles,
    "magnitudes": _magnitudes,
    "tension": _tension,
    "parameterization": mirrored_parameterization,
    "ends": _ends,
    "clamp": _clamp,
    "knots": _knots,
}
