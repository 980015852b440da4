"""A feature's points, with all that belongs to each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...engine.base.arrays import Array
from ...errors import SplineError
from ..declarations import Option
from ..host.conversions import as_array, as_tuples
from ..properties import values_of
from . import stored_points
from .point_ids import ids_of, store_ids
from .references import PointReference, PointReferences, Reference
from .stored_places import store_places
from .stored_points import StoredPoints


@dataclass
class PointList:
    """Read it, change it, and `store` it. Rows are points, in the order they were picked."""

    options: Sequence[Option]
    values: dict[str, Any]
    references: PointReferences
    whole: Reference | None
    points: Array
    ids: Sequence[int | None]  # see `point_ids`
    _loaded: tuple[Any, ...] = field(default=(), repr=False)

    @classmethod
    def of(cls, obj: Any) -> PointList:
        references, whole = stored_points.load(obj)
        points, options = as_array(obj.Points), obj.Proxy.kind.options
        if not references and not whole:
            references = PointReferences([PointReference()] * len(points))
        elif len(points) != len(references):  # someone has written to Points
            points = np.vstack([points, np.zeros((len(references), 3))])[: len(references)]
        ids = ids_of(obj, len(points))
        listed = cls(options, values_of(obj, options), references, whole, points, ids)
        listed._loaded = (dict(listed.values), references, whole, points.copy(), ids)
        return listed

    @property
    def sources(self) -> list[Reference]:
        return list(dict.fromkeys(filter(None, [self.whole, *self.references.sources])))

    @property
    def is_loop(self) -> bool:
        """Whether the curve runs on from the last point to the first. One half of it does not."""
        return bool(self.values["Closed"] and self.values["Symmetry"] == "none")

    def column(self, option: Option) -> list[Any]:
        """One item for each point. A list that sets nothing fits any number of points."""
        items: list[Any] = self.values[option.name]
        if len(items) == (count := len(self.references)):
            return list(items)
        if any(is_set(option, item) for item in items):
            raise SplineError(
                f"{option.name} has {len(items)} values, but there are {count} points. "
                "Give one for each point, or none."
            )
        return [option.unset] * count

    def settings(self) -> list[dict[str, Any]]:
        """What is set at each point, and its id."""
        count = len(self.references)
        rows: list[dict[str, Any]] = [{"id": number} for number in self.ids]
        for option in self.options:
            if option.unset is not None and len(self.values[option.name]) == count:
                for row, item in zip(rows, self.values[option.name], strict=True):
                    row.update({option.name: item} if is_set(option, item) else {})
            for index in self.values[option.name] if option.flags_points else ():
                if -count <= index < count:
                    rows[index][option.name] = True
        return rows

    def set_rows(
        self,
        references: Sequence[PointReference],
        points: Array,
        settings: Sequence[dict[str, Any]],
    ) -> None:
        for option in self.options:
            name, fitted = option.name, (0, len(self.references))
            if option.unset is not None and len(self.values[name]) in fitted:
                used = self.values[name] or any(name in row for row in settings)
                self.values[name] = (
                    [row.get(name, option.unset) for row in settings] if used else []
                )
            if option.flags_points:
                self.values[name] = [at for at, row in enumerate(settings) if row.get(name)]
        self.references, self.points = PointReferences(references), points
        self.ids = [row.get("id") for row in settings]

    def store(self, obj: Any) -> None:
        """Writes only what has changed."""
        values, references, whole, points, ids = self._loaded
        if (self.references, self.whole) != (references, whole):
            stored_points.save(obj, StoredPoints(self.references, self.whole))
            store_places(obj)
        if not np.array_equal(self.points, points):
            obj.Proxy.set_points(obj, as_tuples(self.points))
        if self.ids != ids:
            store_ids(obj, self.ids, len(ids))
        for option in self.options:
            if self.values[option.name] != values[option.name]:
                setattr(obj, option.name, self.values[option.name])


def is_set(option: Option, item: Any) -> bool:
    return bool(item != option.unset and item == item)  # NaN differs even from itself


def sequence_of(obj: Any, count: int) -> list[int]:
    """The rows in the order of the curve, as last computed."""
    sequence: list[int] = obj.Sequence
    return sequence if len(sequence) == count else list(range(count))
