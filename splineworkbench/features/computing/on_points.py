"""The inputs of a curve on points, and the curve that they give."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...engine import Curve
from ...engine.base.arrays import Array
from ...errors import SplineError, renumbered
from ..declarations import Operand, Outcome, PointKind
from ..sources.arguments import construction_of
from ..sources.following import Follower
from ..sources.locating import home_sketch
from ..sources.point_list import PointList
from ..sources.ties import contacts_of


class PointInputs:
    operands: Sequence[Operand] = ()

    def __init__(self, obj: Any, kind: PointKind, hasty: bool = False) -> None:
        self._obj, self._kind, self._hasty = obj, kind, hasty
        self.listed = PointList.of(obj)
        self.follower = follower = Follower(obj, self.listed)
        self.frame = follower.frame if follower.sources else None
        self.keeps_plane = self.frame is None or home_sketch(follower.sources) is not None

    def read(self) -> PointInputs:
        """Finds the points where they are now, their order, and the edges that they are tied to."""
        self.follower.follow()
        count = len(self.listed.points)
        if count < 2:
            raise SplineError(f"A curve needs at least two points, and this one has {count}.")
        self._sequence = self.follower.sequence()
        contacts = contacts_of(
            self.listed, self.listed.points[self._sequence], self.follower.matrix
        )
        self.construction = construction_of(
            self._kind, self.listed, self._sequence.tolist(), contacts
        )
        return self

    def identity(self) -> Iterator[object]:
        values = self.listed.values
        yield self.listed.points
        yield self._sequence
        yield self.construction.arguments, self.keeps_plane, self.listed.whole is None
        yield [values[o.name] for o in self._kind.options if not o.argument and not o.is_link]
        for end, contact in self.construction.contacts.items():
            yield from (end, *contact)

    def compute(self) -> Outcome:
        construction, values = self.construction, self.listed.values
        numbers = (self._sequence + 1).tolist()
        try:
            curve = construction.curve
        except SplineError as error:
            raise renumbered(error, numbers) from None
        joints, warnings = None, []
        if not self._hasty:
            joints = construction.joints() if values["SplitClosed"] and curve.closed else None
            warnings = construction.warnings(
                lambda at: f"point {numbers[at]}", self._order_was_guessed()
            )
        if values["Reverse"]:
            curve, joints = curve.reversed(), None if joints is None else sum(curve.domain) - joints
        return Outcome(
            [curve],
            _deviation(curve, self.listed.points) if self._kind.passes == "near" else {},
            warnings,
            joints=joints,
            primitives=bool(values.get("Straight")),
        )

    def _order_was_guessed(self) -> bool:
        values = self.listed.values
        as_drawn = self.listed.whole is not None and not values["from_spreadsheet"]
        return values["Order"] == "shortest path" or (values["Order"] == "as picked" and as_drawn)

    def store(self) -> None:
        values = self.listed.values
        if values.get("Weights") == []:  # so that the property editor has them to edit
            values["Weights"] = [1.0] * len(self._sequence)
        self.listed.store(self._obj)
        self.follower.note_copies()
        self._obj.Sequence = [] if values["Order"] == "as picked" else self._sequence.tolist()


def _deviation(curve: Curve, fitted: Array) -> dict[str, Any]:
    distances = np.linalg.norm(curve(curve.project(fitted)) - fitted, axis=1)
    worst = int(distances.argmax())
    return {
        "Deviation": float(distances[worst]),
        "DeviationIndex": worst,
        "DeviationAt": tuple(fitted[worst].tolist()),
    }
