"""Checks on arguments, made once, at the door."""

from __future__ import annotations

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ...limits import MAX_DEGREE, MAX_POINTS, MAX_SEGMENTS, MIN_TOLERANCE
from .arrays import EPSILON, Array

PerPoint = Mapping[int, Any] | Sequence[Any] | Array | None

_LARGEST = 1e50  # leaves room for the sixth powers in curvature


def as_numbers(values: Any, name: str) -> Array:
    try:
        array = np.asarray(values)
        if array.dtype.kind in "cUS":
            raise TypeError
        return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise SplineError(f"{name} must be numbers, in rows of equal length.") from None


def as_finite(values: Any, name: str) -> Array:
    array = as_numbers(values, name)
    if not np.isfinite(array).all():
        raise SplineError(f"{name} must be finite, but holds NaN or infinity.")
    return array


def as_number(value: Any, name: str) -> float:
    array = as_finite(value, name)
    if array.ndim:
        raise SplineError(f"{name} must be one number, but has shape {array.shape}.")
    return float(array)


def as_points(points: ArrayLike, name: str = "points", least: int = 2) -> Array:
    """Finite points of shape (n, 2) or (n, 3). The result may be the caller's own array."""
    array = as_numbers(points, name)
    if array.size and (array.ndim != 2 or array.shape[1] not in (2, 3)):
        raise SplineError(f"{name} must have shape (n, 2) or (n, 3), but has {array.shape}.")
    count = len(array) if array.size else 0
    if count < least:
        raise SplineError(f"{name}: at least {least} points are needed, but there are {count}.")
    if count > MAX_POINTS:
        raise SplineError(f"{name}: {count:,} points are more than the limit of {MAX_POINTS:,}.")
    if count and not (array.min() > -_LARGEST and array.max() < _LARGEST):
        index = int(np.argmin((np.abs(array) < _LARGEST).all(axis=1)))
        raise SplineError(
            f"{name}: {{point}} is {tuple(array[index].tolist())}; "
            f"coordinates must be finite and below {_LARGEST:g}.",
            point=index,
        )
    return array


def as_whole(value: Any, name: str, least: int, most: int | None = None) -> int:
    whole = isinstance(value, numbers.Real) and float(value).is_integer()
    if not whole or isinstance(value, bool) or value < least or (most and value > most):
        allowed = f"from {least} to {most}" if most else f"of at least {least}"
        raise SplineError(f"{name} must be a whole number {allowed}, but is {value!r}.")
    return int(value)


def as_degree(degree: Any) -> int:
    return as_whole(degree, "degree", 1, MAX_DEGREE)


def as_choice(value: Any, name: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise SplineError(f"{name} must be one of {listed}, but is {value!r}.")
    return value


def as_tolerance(tolerance: Any, points: Array) -> float:
    """A tolerance that floating point can keep on coordinates as large as `points`."""
    value = as_number(tolerance, "tolerance")
    # Rounding takes a few units in the last place, and must stay near a percent of the tolerance.
    least = max(MIN_TOLERANCE, 256 * EPSILON * float(np.abs(points).max()))
    if value < least:
        raise SplineError(f"tolerance must be at least {least:.2g} mm, but is {value:g}.")
    return value


def as_index(index: Any, count: int, name: str) -> int:
    """An index into `count` points; negative ones count from the end."""
    if not isinstance(index, numbers.Integral) or isinstance(index, bool):
        raise SplineError(f"{name}: {index!r} is not the index of a point.")
    if not -count <= int(index) < count:
        raise SplineError(f"{name}: there is no point at index {index}; there are {count} points.")
    return int(index) % count


def as_per_point(
    values: PerPoint, count: int, name: str, shapes: Sequence[tuple[int, ...]]
) -> dict[int, Array]:
    """`{index: value}` from such a mapping, or from one value (or None) for each point."""
    if values is None:
        return {}
    if not isinstance(values, Mapping):
        if not np.iterable(values) or len(values) != count:
            given = len(values) if np.iterable(values) else repr(values)
            raise SplineError(
                f"{name}: expected one for each of the {count} points, "
                f"or {{index: value}}, but received {given}."
            )
        values = dict(enumerate(values))
    checked: dict[int, Array] = {}
    for key, value in values.items():
        index = as_index(key, count, name)
        if value is None:
            continue
        array = as_numbers(value, name)
        if array.shape not in shapes or not np.isfinite(array).all():
            sizes = " or ".join(str(shape[0]) if shape else "1" for shape in shapes)
            raise SplineError(
                f"{name}: {{point}} needs {sizes} finite number(s), but has {array.tolist()}.",
                point=index,
            )
        if not np.array_equal(checked.setdefault(index, array), array):
            raise SplineError(f"{name}: {{point}} is given two different values.", point=index)
    return checked


def as_weights(weights: ArrayLike | Mapping[int, float] | None, count: int) -> Array:
    if weights is None or isinstance(weights, Mapping):
        array = np.ones(count)
        for index, weight in as_per_point(weights, count, "weights", [()]).items():
            array[index] = weight
    else:
        array = as_numbers(weights, "weights").copy()
    if array.shape != (count,):
        raise SplineError(
            f"weights: expected one for each of the {count} control points, "
            f"but received {array.size}."
        )
    valid = (array >= 0) & (array < _LARGEST)
    if not valid.all():
        index = int(np.argmin(valid))
        raise SplineError(
            f"weights: {{point}} has weight {array[index]:g}; "
            "a weight must be finite and not negative.",
            point=index,
        )
    return array


def as_knots(knots: ArrayLike) -> Array:
    array = as_finite(knots, "knots")
    if array.ndim != 1:
        raise SplineError(f"knots must be a flat list, but has shape {array.shape}.")
    falling = np.flatnonzero(np.diff(array) < 0)
    if len(falling):
        at = falling[0] + 1
        raise SplineError(
            f"knots must not decrease, but {array[at]:g} at index {at} follows {array[at - 1]:g}."
        )
    return array


def require_few_segments(count: float) -> None:
    if count > MAX_SEGMENTS:
        raise SplineError(
            f"tolerance: it needs more than the limit of {MAX_SEGMENTS:,} segments. "
            "Use a larger tolerance."
        )
