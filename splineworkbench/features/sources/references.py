"""What a feature refers to: an object, an element of it, or one of its points."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

from ..host.containers import leaf_of
from ..host.sketch_points import is_sketch


class Reference(NamedTuple):
    """An object, or with `sub` an element of it or an object inside it."""

    object: Any  # None once it has been deleted
    sub: str = ""

    @property
    def sketch(self) -> Any:
        """The sketch that it leads to, through links and containers; or None."""
        leaf = self.object and leaf_of(*self)
        return leaf[0] if leaf and is_sketch(leaf[0]) else None


class PointReference(NamedTuple):
    """A free point has no source. `key` is a sketch's `Key`, or the number of a vertex or a row.

    With a `plane`, the point is where the source's curves cross it. `key` then tells it from
    their other crossings.
    """

    source: Reference | None = None
    key: Any = None
    plane: Reference | None = None


class Share(NamedTuple):
    """The points that a feature takes from one source."""

    rows: list[int]
    keys: list[Any]


class PointReferences(tuple[PointReference, ...]):
    """One for each of a feature's points."""

    @cached_property
    def by_source(self) -> dict[Reference, Share]:
        shares: dict[Reference, Share] = {}
        for row, (source, key, plane) in enumerate(self):
            if source is not None and plane is None:
                rows, keys = shares.setdefault(source, Share([], []))
                rows.append(row)
                keys.append(key)
        return shares

    @cached_property
    def crossings(self) -> list[int]:
        """The rows that are crossings."""
        return [row for row, reference in enumerate(self) if reference.plane]

    @cached_property
    def sources(self) -> list[Reference]:
        crossed = [s for row in self.crossings for s in (self[row].source, self[row].plane) if s]
        return list(dict.fromkeys([*self.by_source, *crossed]))
