"""The inputs of a curve on points, and the curve that they give."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...engine.base.arrays import Array
from ...errors import SplineError, renumbered
from ...findings import warn_of_all
from ..declarations import Operand, Outcome, PointKind
from ..sources.arguments import construction_of
from ..sources.finding_points import PointFinder
from ..sources.point_list import PointList
from ..sources.source_points import home_sketch
from .ties import contacts_of


class PointInputs:
    operands: Sequence[Operand] = ()

    def __init__(self, obj: Any, kind: PointKind, hasty: bool = False) -> None:
        self._obj, self._kind, self._hasty = obj, kind, hasty
        self.listed = PointList.of(obj)
        self.finder = finder = PointFinder(obj, self.listed)
        self.frame = finder.frame if finder.sources else None
        self.keeps_plane = self.frame is None or home_sketch(finder.sources) is not None

    def read(self) -> PointInputs:
        """Finds the points where they are now, their order, and the edges that they are tied to."""
        self.finder.follow()
        count = len(self.listed.points)
        if count < 2:
            raise SplineError(f"A curve needs at least two points, and this one has {count}.")
        self._sequence = self.finder.sequence()
        contacts = contacts_of(self.listed, self.listed.points[self._sequence], self.finder.matrix)
        self.construction = construction_of(
            self._kind, self.listed, self._sequence.tolist(), contacts
        )
        return self

    def identity(self) -> Iterator[object]:
        values = self.listed.values
        yield self.listed.points
        yield self._sequence
        yield self.construction.arguments, self.keeps_plane, self.listed.whole is None
        yield [values[o.name] for o in self._kind.options if not o.argument and not o.role]
        for end, contact in self.construction.contacts.items():
            yield from (end, *contact)

    def compute(self) -> Outcome:
        construction, values = self.construction, self.listed.values
        numbers = (self._sequence + 1).tolist()
        try:
            curve = construction.curve
        except SplineError as error:
            raise renumbered(error, numbers) from None
        joints, results = None, {}
        if not self._hasty:
            if values["SplitClosed"] and curve.closed:
                joints = construction.joints()
            guessed = self._order_was_guessed()
            warn_of_all(construction.warnings(lambda at: f"point {numbers[at]}", guessed))
        if self._kind.passes == "near":
            results = _deviation(construction.distances(), self._sequence, self.listed.points)
        if values["Reverse"]:
            curve, joints = curve.reversed(), None if joints is None else sum(curve.domain) - joints
        return Outcome([curve], results, joints=joints)

    def _order_was_guessed(self) -> bool:
        values = self.listed.values
        as_drawn = self.listed.whole is not None and not values["from_spreadsheet"]
        return values["Order"] == "shortest path" or (values["Order"] == "as picked" and as_drawn)

    def store(self) -> None:
        values = self.listed.values
        if values.get("Weights") == []:  # so that the property editor has them to edit
            values["Weights"] = [1.0] * len(self._sequence)
        self.listed.store(self._obj)
        self.finder.note_copies()
        self._obj.Sequence = [] if values["Order"] == "as picked" else self._sequence.tolist()


def _deviation(distances: Array, sequence: Array, fitted: Array) -> dict[str, Any]:
    worst = int(sequence[distances.argmax()])
    return {
        "Deviation": float(distances.max()),
        "DeviationIndex": worst,
        "DeviationAt": tuple(fitted[worst].tolist()),
    }
