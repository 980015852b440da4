"""Tells the sections of a selection from its guides, and where a further section belongs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine import Curve, join
from ...engine.base.arrays import extent
from ...engine.building.ordering import cheapest_place
from ...engine.building.pieces import polyline
from ...engine.lofting.meetings import meetings_of
from ...engine.lofting.sections import is_point
from ...engine.placing import all_control_points, spatial
from ...errors import SplineError
from ..declarations import SECTIONS
from ..host.containers import leaf_of
from .operands import operands_of
from .references import Reference
from .stored_points import load

_NEAR = 2e-3  # of the selection's size: a guide that misses by this was meant to meet


def _curves(source: Reference) -> list[Curve]:
    (operand,) = operands_of([source], np.eye(4), SECTIONS)
    if operand.point is not None:
        return [polyline(np.array([operand.point] * 2))]
    return [spatial(curve).clamped() for curve in join(operand.curves) or operand.curves]


def sections_and_guides(selected: list[Reference]) -> tuple[list[Reference], list[Reference]]:
    """Guides are open, and meet every section. If that is not plain, all are sections.

    Sections that were made from crossings then have the lines that they all cross as guides.
    """
    try:
        curves = {source: _curves(source) for source in selected}
    except SplineError:  # the feature will say what is wrong
        return selected, []
    if guides := _guides_among(curves):
        return [source for source in selected if source not in guides], guides
    lines = _crossed_lines(selected)
    offered = _guides_among(curves | {line: _curves(line) for line in lines}) if lines else []
    return selected, [line for line in lines if line in offered]


def _guides_among(curves: dict[Reference, list[Curve]]) -> list[Reference]:
    every = [curve for own in curves.values() for curve in own]
    tips = any(map(is_point, every))  # an outline through a tip may be closed
    lines = {
        s: c
        for s, c in curves.items()
        if not any(is_point(x) or (x.closed and not tips) for x in c)
    }
    if len(curves) < 3 or not lines:
        return []
    reach = _NEAR * extent(all_control_points(every))
    sections = [own[0] for own in curves.values()]
    gaps = meetings_of(sections, [own[0] for own in lines.values()]).gaps
    meets = {
        line: dict(zip(curves, column <= reach, strict=True))
        for line, column in zip(lines, gaps.T, strict=True)
    }
    # One section is enough to tell by: a closed curve, or else the shortest.
    seeds = (source for source in curves if not is_point(curves[source][0]))
    for seed in sorted(seeds, key=lambda s: (not curves[s][0].closed, curves[s][0].length())):
        guides = [line for line in lines if line != seed and meets[line][seed]]
        rest = [source for source in curves if source not in guides]
        if guides and len(rest) > 1 and all(meets[g][source] for g in guides for source in rest):
            return guides
    return []


def _crossed_lines(sections: Sequence[Reference]) -> list[Reference]:
    crossed = []
    for leaf in filter(None, (leaf_of(*section) for section in sections)):
        references = load(leaf[0]).references if hasattr(leaf[0], "Anchors") else ()
        crossed += [[each.source for each in references if each.plane and each.source]]
    crossed = [lines for lines in crossed if lines]
    common = (
        (line for line in dict.fromkeys(crossed[0]) if all(line in own for own in crossed))
        if crossed
        else ()
    )
    return [line for line in common if line.object and line not in sections]


def with_section(sections: list[Reference], new: Reference) -> list[Reference]:
    """It goes where it lengthens the row least."""
    try:
        middles = [_curves(each)[0].bounding_box().mean(axis=0) for each in (*sections, new)]
    except SplineError:
        return [*sections, new]
    at = (
        cheapest_place(np.array(middles[:-1]), middles[-1], False)
        if sections[1:]
        else len(sections)
    )
    return [*sections[:at], new, *sections[at:]]
