"""The `make_` function of each kind, with a signature and a docstring for `help()`."""

from __future__ import annotations

import textwrap
from collections.abc import Callable
from functools import cache
from inspect import Parameter, Signature
from typing import Any

from .declarations import CurveKind, Kind, PointKind
from .making import make

_POINTS = """a document object, for all its points; or a list of `(object, "VertexN")`,
    `SketchPoint`, `Crossing`, objects and coordinates.
document: needed if there are only coordinates."""
_CURVES = 'an object, `(object, "EdgeN")`, or a list of those.'


def _docstring(kind: Kind) -> str:
    if isinstance(kind, PointKind | CurveKind):
        about = _POINTS if isinstance(kind, PointKind) else _CURVES
    else:
        about = kind.properties_from.__doc__  # type: ignore[attr-defined]
    options = (
        textwrap.fill(
            f"{option.name}={option.default!r}: {option.tooltip}"
            + (f" ({', '.join(option.choices)})." if option.choices else "."),
            width=92,
            initial_indent="    ",
            subsequent_indent="        ",
        )
        for option in kind.options
    )
    return "\n".join(
        [
            f"{kind.tooltip}. Returns the feature, computed and ready.\n",
            f"{kind.source}: {about}",
            "properties: Label, Placement, and these, in their own form or in the engine's.",
            *options,
        ]
    )


@cache
def maker_of(kind: Kind) -> Callable[..., Any]:
    if isinstance(kind, PointKind | CurveKind):  # the source has a document
        document = Parameter("document", Parameter.KEYWORD_ONLY, default=None)
    else:
        document = Parameter("document", Parameter.POSITIONAL_OR_KEYWORD)
    source = Parameter(kind.source, Parameter.POSITIONAL_OR_KEYWORD)
    signature = Signature([source, document, Parameter("properties", Parameter.VAR_KEYWORD)])

    def maker(*arguments: Any, **keywords: Any) -> Any:
        given = signature.bind(*arguments, **keywords).arguments
        return make(kind, given[kind.source], given.get("document"), given.get("properties", {}))

    maker.__name__ = maker.__qualname__ = kind.maker
    maker.__module__, maker.__doc__ = str(__package__), _docstring(kind)
    maker.__signature__ = signature  # type: ignore[attr-defined]
    return maker
