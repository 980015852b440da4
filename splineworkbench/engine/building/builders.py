"""What a builder of curves on points says of itself, for the code that works with any of them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeVar

from ..base.arrays import Array
from ..curve import Curve

_Build = TypeVar("_Build", bound=Callable[..., Curve])


class Traits(NamedTuple):
    passes: Literal["through", "near", "control"]  # how its curve relates to its points
    has_degree: bool = False  # the user chooses it
    # Those at which the curve meets its points, from the builder's own arguments.
    parameters: Callable[..., Array] | None = None
    # If it searches, and so would not find a symmetric curve: what builds one half of that.
    of_half: Callable[..., Curve] | None = None


_TRAITS: dict[Callable[..., Curve], Traits] = {}


def builder(*traits: Any, **more: Any) -> Callable[[_Build], _Build]:
    """Declares a function's `Traits`."""

    def declare(build: _Build) -> _Build:
        _TRAITS[build] = Traits(*traits, **more)
        return build

    return declare


def traits_of(build: Callable[..., Curve]) -> Traits:
    return _TRAITS[build]
