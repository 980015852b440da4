"""Each of a feature's points has a number for life, after which its corner is named.

Loading a document uses this, so numpy stays out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any


def ids_of(obj: Any, count: int) -> list[int]:
    ids: list[int] = obj.PointIds
    return ids if len(ids) == count else list(range(count))


def store_ids(obj: Any, ids: Sequence[int | None], count_before: int) -> None:
    """None is a new point. It never gets the number of one that was removed."""
    fresh, filled = max(obj.NextPointId, count_before), []
    for number in ids:
        filled.append(fresh if number is None else number)
        fresh += number is None
    obj.PointIds = [] if filled == list(range(len(filled))) else filled
    obj.NextPointId = fresh


def follow_typed_points(obj: Any, before: Sequence[Any]) -> None:
    """Points has been written to directly. It has moved points, unless it adds or reorders some."""
    then, now = [tuple(point) for point in before], [tuple(point) for point in obj.Points]
    if now != then and (len(now) != len(then) or sorted(now) == sorted(then)):
        known = dict(zip(then, ids_of(obj, len(then)), strict=True))
        store_ids(obj, [known.pop(point, None) for point in now], len(then))
