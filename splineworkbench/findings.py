"""The one way to warn: of a result that is valid but surely not meant, or is not what was asked."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class Finding(NamedTuple):
    message: str  # a sentence that names the place, and what to try
    place: Any  # a point, in the coordinates of the result


_collected: ContextVar[list[Finding] | None] = ContextVar("collected", default=None)


def warn(message: str, place: Any) -> None:
    """A feature shows it, and the command line prints it. For a script it is a Python warning."""
    if (found := _collected.get()) is None:
        warnings.warn(message, stacklevel=2)
    else:
        found.append(Finding(message, place))


def warn_of_all(findings: Iterable[Finding]) -> None:
    for finding in findings:
        warn(*finding)


@contextmanager
def collecting() -> Iterator[list[Finding]]:
    """Gathers the warnings of the block, in place of giving them."""
    found: list[Finding] = []
    token = _collected.set(found)
    try:
        yield found
    finally:
        _collected.reset(token)
