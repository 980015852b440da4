"""The walk through model space and the blocks that it inserts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from ...engine import Curve
from ...engine.base.arrays import Array
from ...errors import SplineError
from ...limits import MAX_BLOCK_DEPTH, MAX_BLOCK_ENTITIES, MAX_POINTS
from ...progress import report
from .appearance import Appearance, Look, why_hidden
from .entities import curves_of_entity
from .text import unescaped

Wanted = Callable[[Any], bool]

_EXTERNAL = 4 | 8  # a block's flags: a reference to another drawing, and an overlay


class Walk:
    """Finds the wanted entities of a document, and counts the rest."""

    def __init__(self, document: Any, unit: float, wanted: Wanted) -> None:
        self.found: list[tuple[Curve, Look]] = []  # in world millimetres
        self.skipped: Counter[str] = Counter()
        self.hidden: Counter[str] = Counter()  # by the reason
        self.unread: Counter[str] = Counter()  # what shows in the drawing, and not in the curves
        self.faults: list[str] = []
        self._wanted, self._seen, self._appearance = wanted, 0, Appearance(document)
        self._curves: dict[int, list[Curve]] = {}
        space = document.modelspace()
        reached: dict[str, Array] = {}
        self._total = len(space) + _expanded_size(space, reached, (), wanted)[0]
        self._through(space, np.diag([unit, unit, unit, 1]), self._appearance.of_model_space)
        for block in document.blocks:
            # The blocks of dimensions and arrowheads were never the user's drawing.
            own = not block.name.upper().startswith(("*D", "_"))
            if block.name not in reached and not block.block_record.is_modelspace:
                kinds = (entity.dxftype() for entity in block if wanted(entity))
                self.skipped.update(
                    f"{k} outside model space" for k in kinds if own or k == "SPLINE"
                )

    def _through(self, entities: Iterable[Any], matrix: Array, insert: Look) -> None:
        unmoved = np.array_equal(matrix, np.eye(4))
        for entity in entities:
            self._seen += 1
            report("Reading DXF", min(self._seen / self._total, 1))
            if not self._wanted(entity) and entity.dxftype() != "INSERT":
                self.skipped[entity.dxftype()] += 1
                continue
            look = self._appearance.of(entity, insert)
            if reason := why_hidden(entity, look):
                self.hidden[reason] += 1
            elif entity.dxftype() == "INSERT":
                self._insert(entity, matrix, look)
            else:
                curves = self._built(entity)
                self.found += [(c if unmoved else c.transformed(matrix), look) for c in curves]
                self.unread.update(self._appearance.unread(entity, look))

    def _insert(self, entity: Any, matrix: Array, look: Look) -> None:
        block = entity.block()
        if block is None:
            self.skipped["INSERT of a missing block"] += 1
        elif block.block.dxf.flags & _EXTERNAL and not len(block):
            self.skipped[f"INSERT of the external reference {unescaped(block.name)}"] += 1
        else:
            self.skipped.update("ATTRIB" for _ in entity.attribs)
            if entity.has_extension_dict and "ACAD_FILTER" in entity.get_extension_dict():
                self.unread["clipped blocks, and read whole"] += 1
            for placement in _placements(entity):
                self._through(block, matrix @ placement, look)

    def _built(self, entity: Any) -> list[Curve]:
        if id(entity) not in self._curves:
            kind, self._curves[id(entity)] = entity.dxftype(), []
            try:
                self._curves[id(entity)] = curves = curves_of_entity(entity)
                self.skipped.update([] if curves else [f"{kind} of no length"])
            except (SplineError, ZeroDivisionError) as error:
                self.faults.append(f"{kind} {entity.dxf.handle}, which is damaged: {error}")
        return self._curves[id(entity)]


def _placements(insert: Any) -> Iterator[Array]:
    for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
        yield np.array(list(copy.matrix44().rows())).T


def _expanded_size(
    layout: Any, known: dict[str, Array], path: tuple[str, ...], wanted: Wanted
) -> Array:
    """The entities and the points that a block expands to, counted without expanding it."""
    if layout.name in path:
        raise SplineError(f"block {layout.name!r} contains itself.")
    if len(path) > MAX_BLOCK_DEPTH:
        raise SplineError(f"its blocks are nested more than {MAX_BLOCK_DEPTH} deep.")
    if layout.name not in known:
        size = np.zeros(2)
        for entity in layout:
            size[0] += bool(path)
            size[1] += _point_count(entity) if wanted(entity) else 0
            if entity.dxftype() == "INSERT" and (block := entity.block()) is not None:
                copies = max(entity.dxf.row_count, 1) * max(entity.dxf.column_count, 1)
                size += copies * _expanded_size(block, known, (*path, layout.name), wanted)
                size[0] += copies - 1
        if size[0] > MAX_BLOCK_ENTITIES or size[1] > MAX_POINTS:
            raise SplineError(
                f"it expands to more than the limit of {MAX_BLOCK_ENTITIES:,} entities in blocks, "
                f"or of {MAX_POINTS:,} points."
            )
        known[layout.name] = size
    return known[layout.name]


def _point_count(entity: Any) -> int:
    if entity.dxftype() == "SPLINE":
        return len(entity.control_points) or len(entity.fit_points)
    return len(entity) if entity.dxftype().endswith("POLYLINE") else 2
