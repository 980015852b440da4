"""The inputs of a feature that is made from the edges of others, or from its properties alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...engine.base.arrays import Array
from ...errors import SplineError
from ..declarations import CurveKind, Operand, Outcome, StandaloneKind
from ..host.containers import leaf_of, outer_placement
from ..host.conversions import as_matrix, rigid_placement
from ..properties import plain, sources_of, values_of
from ..sources.anchors import Source
from ..sources.operands import cutter_of, has_own_plane, operands_of, sources_from, with_curves


def _arguments(obj: Any, kind: CurveKind | StandaloneKind) -> dict[str, Any]:
    values = values_of(obj, kind.options)
    passed = (option for option in kind.options if option.argument and option.applies(values))
    return {option.argument: option.in_effect(values) for option in passed}


def _earlier_results(obj: Any, kind: CurveKind | StandaloneKind) -> dict[str, Any]:
    return {r.passed_as: plain(r.type, getattr(obj, r.name)) for r in kind.results if r.passed_as}


class CurveInputs:
    keeps_plane = False

    def __init__(self, obj: Any, kind: CurveKind) -> None:
        self._obj, self._kind = obj, kind
        sources = [Source(*link) for link in sources_of(obj)]
        if not sources:
            raise SplineError(kind.prompt)
        # In the coordinates of the first source, the result lies and pads as that source does.
        leaf = None if kind.solid else leaf_of(*sources[0])
        own = rigid_placement(leaf[1]) if leaf and has_own_plane(leaf[0]) else None
        self.frame = outer_placement(obj) if own is None else own
        matrix = as_matrix(self.frame)
        self.operands = [with_curves(operand) for operand in operands_of(sources, matrix)]
        self._arguments = _arguments(obj, kind)
        for option in kind.options:
            if option.is_link and (link := self._arguments.get(option.argument)):
                self._arguments[option.argument] = cutter_of(sources_from(link)[0], matrix)

    def identity(self) -> Iterator[object]:
        for item in (*self.operands, *self._arguments.values()):
            yield from _numbers_of(item) if isinstance(item, Operand) else [item]

    def compute(self) -> Outcome:
        earlier = _earlier_results(self._obj, self._kind)
        return self._kind.operation(self.operands, **self._arguments, **earlier)

    def store(self) -> None:
        """Reading them has changed nothing."""


def _numbers_of(operand: Operand) -> Iterator[Array | str | None]:
    yield from (operand.normal, *(operand.plane or ()))
    yield getattr(operand.object, "Fingerprint", None)  # a loft is more than its edges
    for curve in operand.curves:
        yield from (curve.knots, curve.control_points, curve.weights)


class StandaloneInputs:
    frame = None
    operands: Sequence[Operand] = ()
    keeps_plane = True

    def __init__(self, obj: Any, kind: StandaloneKind) -> None:
        self._obj, self._kind, self._arguments = obj, kind, _arguments(obj, kind)

    def identity(self) -> Iterator[object]:
        yield self._arguments

    def compute(self) -> Outcome:
        return self._kind.operation(**self._arguments, **_earlier_results(self._obj, self._kind))

    def store(self) -> None:
        self._obj.positionBySupport()
