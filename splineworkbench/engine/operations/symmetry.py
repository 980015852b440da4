"""The whole of a symmetric curve, from the points of one half.

A builder that solves for its curve gets the points and the arguments of the whole, mirrored. Its
solution is unique, and therefore symmetric, and as smooth on the axis as anywhere. `fit` and `fair`
search, and need not find a symmetric curve: they build one half, square to the axis, and that
curve is mirrored.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ..base.arrays import Array, norm
from ..base.checks import as_number
from ..building.builders import traits_of
from ..building.ferguson import ferguson
from ..building.nodes import parameterize
from ..building.pieces import joined
from ..curve import Curve, trusted_curve
from .halves import End, Half, Whole, make_half
from .mirroring import mirrored_arguments, mirrored_parameterization

Builder = Callable[..., Curve]


def symmetric(build: Builder, points: ArrayLike, axis: str, **arguments: Any) -> Curve:
    """What `build` makes of points of shape (n, 2) or (n, 3) and their mirror image.

    axis: "x axis" or "y axis".
    arguments: those of `build`, for the half.

    The two halves meet at each end that lies on the axis. With `closed`, the other ends are
    bridged; without it, only the nearer one is, and only if neither lies on the axis. In
    `straight`, the last point names the bridge: its own, if there are two.
    """
    half = _half_for(build, points, axis, arguments)
    if of_half := traits_of(build).of_half:
        return _fitted_and_mirrored(of_half, half, arguments)
    return _on_whole(build, half, half.whole(), arguments)


def whole_points(build: Builder, points: ArrayLike, axis: str, **arguments: Any) -> Array:
    """The points of both halves, in the order of the curve that `symmetric` gives."""
    half = _half_for(build, points, axis, arguments)
    return half.points_of(half.whole())


def whole_parameters(build: Builder, points: ArrayLike, axis: str, **arguments: Any) -> Array:
    """For `whole_points`, what `parameterize` is for a curve without symmetry."""
    half = _half_for(build, points, axis, arguments)
    return _parameters(build, half, half.whole(), arguments)


def half_parameters(build: Builder, points: ArrayLike, axis: str, **arguments: Any) -> Array:
    """The rising parameters at which the curve of `symmetric` meets the given points.

    For a builder that does not pass through its points they are only estimates.
    """
    half = _half_for(build, points, axis, arguments)
    whole, nodes = half.whole(), half.nodes
    t = _parameters(build, half, whole, arguments)
    own = np.flatnonzero(~whole.mirrored)
    # A point that a line across the axis has absorbed lies in the middle of that line.
    places = own[0] + np.arange(len(nodes), dtype=float) - half.first
    places = np.clip(places, own[0] - 0.5, own[-1] + 0.5)
    return nodes.per_point(np.interp(places, np.arange(len(t)), t))


def _half_for(build: Builder, points: ArrayLike, axis: str, arguments: Mapping[str, Any]) -> Half:
    corners, straight = arguments.get("corners", ()), arguments.get("straight", ())
    keep_repeats = traits_of(build).passes == "control"
    return make_half(points, axis, arguments.get("closed", False), corners, straight, keep_repeats)


def _parameters(build: Builder, half: Half, whole: Whole, arguments: Mapping[str, Any]) -> Array:
    if parameters := traits_of(build).parameters:
        return _on_whole(parameters, half, whole, arguments)
    scheme = mirrored_parameterization(half, whole, arguments.get("parameterization", "chord"))
    return parameterize(half.points_of(whole), scheme, closed=half.closed)


def _on_whole(
    call: Callable[..., Any], half: Half, whole: Whole, arguments: Mapping[str, Any]
) -> Any:
    mirrored = mirrored_arguments(half, whole, arguments)
    if mirrored.get("knots") == "parameters" and not half.closed:
        mirrored["knots"] = "averaged"  # the textbook's recipe treats two free ends unlike
    return _naming(half.nodes.given_index[whole.nodes], call, half.points_of(whole), mirrored)


def _naming(indices: Array, call: Callable[..., Any], points: Array, arguments: Any) -> Any:
    """Calls a builder; an error names a point by its entry in `indices`."""
    try:
        return call(points, **arguments)
    except SplineError as error:
        if error.point is None:
            raise
        raise SplineError(error._template, point=indices[error.point % len(indices)]) from None


def _fitted_and_mirrored(build: Builder, half: Half, arguments: Mapping[str, Any]) -> Curve:
    tolerance = as_number(arguments.get("tolerance"), "tolerance")
    own = np.arange(half.first, half.last + 1)
    points, indices = half.nodes.points.T[own], half.nodes.given_index[own]
    corners, straight = np.isin(own, list(half.corners)), np.isin(own[:-1], list(half.straight))
    options = {name: arguments[name] for name in arguments.keys() - {"closed", "straight"}}
    lines: list[list[Curve]] = [[], []]
    # Each end in turn is made the last; afterwards all stands as it did.
    for side, name in enumerate(("start_direction", "end_direction")):
        points, indices, corners, straight = (a[::-1] for a in (points, indices, corners, straight))
        end, tip = half.ends[side], points[-1]
        if end is End.LINE or (end is End.BRIDGE and corners[-1]):
            control = np.array([tip * half.mirror, tip][:: 1 - 2 * side])
            knots = np.repeat([0, 2 * abs(tip[half.across])], 2)
            lines[side].append(trusted_curve(1, knots, control))
        elif end is End.BRIDGE:
            points = np.vstack([points, _bridge_middle(points, corners, straight, half.mirror)])
            indices = np.append(indices, indices[-1])
            corners, straight = np.append(corners, False), np.append(straight, False)
        if end is End.FREE or corners[-1] or straight[-1:].any() or options.get("degree") == 1:
            continue
        heights = points[::-1, half.across]
        # Noise may have put the points next to the axis on its other side.
        height = heights[0] or heights[np.argmax(np.abs(heights) > 2 * tolerance)] or heights.sum()
        options[name] = (half.mirror < 0) * np.sign(height) * (1 - 2 * side)
    if len(points) == 1:
        return (lines[0] + lines[1])[0]
    options["corners"] = np.flatnonzero(corners)
    if straight.any():
        options["straight"] = np.flatnonzero(straight)
    curve = _naming(indices, build, points, options)
    image = curve.transformed(np.diag(half.mirror)).reversed()
    last_free = half.ends[1] is End.FREE
    pieces = [image, *lines[0], curve] if last_free else [*lines[0], curve, *lines[1], image]
    whole, meeting = joined(pieces), "start_direction" if last_free else "end_direction"
    if meeting not in options or lines[not last_free]:
        return whole
    # The control point on the axis is midway between its neighbours. Without it, the knots too
    # say that the curve is smooth there, which is all that a CAD kernel looks at.
    at = len(curve.control_points) - 1 + (0 if last_free else whole.degree * len(lines[0]))
    control = np.delete(whole.control_points, at, axis=0)
    return trusted_curve(whole.degree, np.delete(whole.knots, at + 1), control)


def _bridge_middle(points: Array, corners: Array, straight: Array, mirror: Array) -> Array:
    """Where a cubic from the last point to its image meets the axis.

    Its direction comes from a point a quarter of the gap back, so that noise does not steer it.
    """
    gap = np.linalg.norm(points[-1] * (1 - mirror))
    far = norm((points[:-1] - points[-1]).T) >= gap / 4
    earlier = np.flatnonzero(np.append(True, (far | corners[:-1] | straight)[1:]))[-1]
    pair = points[[earlier, -1]]
    bridge = ferguson([*pair, *pair[::-1] * mirror], straight=[0, 2] * int(straight[-1]))
    return bridge(bridge.domain[1] / 2) * (mirror > 0)
