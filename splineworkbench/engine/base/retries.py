"""The one way to try again more finely. It never passes off a failed try as a success."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from ...findings import Finding, collecting, warn, warn_of_all

_Result = TypeVar("_Result")

# Shares of the tolerance, tried in turn where a fit makes the sides of a thin shape cross.
FINER = (1, 1 / 4, 1 / 16, 1 / 64, 1 / 256)


def first_within(
    tries: Iterable[_Result],
    error_of: Callable[[_Result], float],
    allowed: float,
    shortfall: Callable[[_Result, float], Finding],
) -> _Result:
    """The first try whose error is allowed. Only the warnings of the returned try are given.

    If there is none, `shortfall` gets the best and its error. It raises, or words the warning
    with which that try is returned.
    """
    failed = []
    with collecting() as found:
        for result in tries:
            error, own = error_of(result), found.copy()
            found.clear()
            if error <= allowed:
                break
            failed.append((error, result, own))
    if error > allowed:
        error, result, own = min(reversed(failed), key=lambda each: each[0])
        warn(*shortfall(result, error))
    warn_of_all(own)
    return result
