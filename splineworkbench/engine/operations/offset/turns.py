"""How far the source turns at each corner, and which side of a closed one is its inside.

The tangents at a cusp are opposite, and do not tell a half turn to the left from one to the right.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ....errors import SplineError
from ...base.arrays import Array
from ...base.polygons import close_pairs, cross, winding_number
from .raw import RawOffset
from .source import Source
from .winding import Loops

_CUSP = 1e-3  # radians short of a half turn: tangents next to a standstill are no surer
_NEARLY_CUSP = 0.5  # the same for a thin tail, whose two sides may have crossed by a hair
_BESIDE = 1e-3  # of the curve's length: far enough from a cusp for its branches to have parted
_AHEAD = 1e-7  # of the curve's length: nearer to a tip than any other part of the curve is


def _corners(source: Source) -> tuple[Array, Array, Array]:
    """After each smooth piece: the point, the tangent that arrives, and the lesser turn."""
    vertices, arriving = source.at(np.ceil(source.stops).astype(int) - 1, source.stops)
    leaving = source.at(source.starts.astype(int), source.starts)[1]
    return vertices, arriving, np.angle(np.roll(leaving, -1) / arriving)


def open_turns(source: Source) -> Array:
    """A cusp turns to the side on which the curve comes back."""
    _, arriving, turns = (column[:-1] for column in _corners(source))
    curve, breaks = source.curve, np.unique(source.curve.knots)
    for index in np.flatnonzero(np.abs(turns) > np.pi - _CUSP):
        reached = curve.length_at(np.interp(source.stops[index], np.arange(len(breaks)), breaks))
        step = min(_BESIDE * curve.length(), reached, curve.length() - reached)
        before, after = curve(curve.parameter_at([reached - step, reached + step])) @ [1, 1j]
        turns[index] = _towards(turns[index], bool(cross(arriving[index], after - before) > 0))
    return turns


def _towards(turn: float, left: bool) -> float:
    return turn % (2 * np.pi) if left else -(-turn % (2 * np.pi))


def closed_turns(
    source: Source, sag: float, tolerance: float, named: Callable[[complex], str]
) -> tuple[Array, bool]:
    """The turns, and whether the source runs anticlockwise. Refuses one that crosses itself.

    Sides that cross by less than the tolerance, as at a thin tail, are taken as touching.
    """
    vertices, arriving, turns = _corners(source)
    raw = RawOffset(source, np.zeros(len(turns)), sharp=False)
    polygon = raw.flattened(raw.all_segments(0), 0, sag).start
    loops = Loops(polygon, close_pairs(polygon, np.arange(len(polygon)), np.zeros(len(polygon))))
    anticlockwise = bool(loops.area.sum() >= 0)
    for index in np.flatnonzero(np.abs(turns) > np.pi - _NEARLY_CUSP):
        ahead = vertices[index] + _AHEAD * loops.perimeter.sum() * arriving[index]
        outside = abs(winding_number(polygon, ahead)) < 0.5
        turns[index] = _towards(turns[index], left=outside == anticlockwise)
    turning_number = round((source.turn + turns.sum()) / (2 * np.pi))
    wide = np.flatnonzero(loops.width > tolerance).tolist()
    right = 0 if anticlockwise else -1  # the winding number to the right of a simple curve
    faulty = [loop for loop in wide if loops.winding_beside(loops.edges(loop))[1] != right]
    if faulty or turning_number != (1 if anticlockwise else -1):
        place = named(_crossing(source, loops, faulty))
        raise SplineError(
            f"The closed curve crosses itself near {place}, so it has no inside and outside "
            "to offset to. Move its points there, or split it."
        )
    return turns, anticlockwise


def _crossing(source: Source, loops: Loops, faulty: list[int]) -> complex:
    """Where a loop at fault begins; or the tightest bend, if that is too small to be seen."""
    if len(loops.width) == 1:
        return complex(*source.curve(source.curve.least_radius().parameter))
    loop = faulty[0] if faulty else np.argsort(loops.width)[-2]
    return complex(loops.start[loops.at_crossing & (loops.loop == loop)][0])
