"""An airfoil through the points of a table, wherever their loop starts and whichever way it runs.

The tail is found from the shape alone. One cubic spline then runs from the tail round the nose
and back. Its parameter is the chord length after the map w = sqrt(z - focus), which unrolls a
parabola into a line: so the nose keeps its shape even where the table has few points.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...errors import SplineError
from ..base.arrays import Array, extent
from ..base.checks import as_points
from ..base.planes import Plane
from ..building.interpolation import through_run
from .airfoil import Airfoil

_REPEAT = 1e-7  # of the size: finer than the digits of any table
_NOMINAL = 0.002  # of the chord: a table that ends this near 0 and 1 is meant to end there
_MOST_TILT = np.radians(20)  # a steeper chord is not drawn along x, and is laid level
_MOST_NOSE_HEIGHT = 0.1  # of the chord: a table that is farther off its x axis is moved onto it
_LAST_DIGIT = 2e-4  # of the chord: how far four decimals can put a point off a line
# These three part the blunt tails of some 2,000 public tables from their rounded ones.
_CORNER = np.radians(50)
_KINK = np.radians(12)
_SHORT = 0.02  # of the chord
_MOST_FOCUS = 0.05  # of the chord: half the nose radius of an airfoil 30% thick


def tabulated_airfoil(points: ArrayLike) -> Airfoil:
    """From points (n, 2) round the section, at any scale. They may run either way."""
    loop = _levelled(_loop(points))
    if (loop.conj() * np.roll(loop, -1)).imag.sum() < 0:
        loop = loop[::-1]
    z = _from_tail_to_tail(loop)
    nose = int(z.real.argmin())
    if not 1 < nose < len(z) - 2 or not _height(z.real, z.imag, z.real.mean()):
        raise SplineError("points: they give only one side of an airfoil; both are needed.")
    z, nose_height = _of_unit_chord(z, nose)
    roots = np.sqrt(z - _focus(*z[nose - 1 : nose + 2]))
    steps = np.minimum(np.abs(roots[1:] - roots[:-1]), np.abs(roots[1:] + roots[:-1]))
    sides = through_run(np.append(0, np.cumsum(steps)), np.array([z.real, z.imag]), 3, {})
    return Airfoil(sides, nose_height)


def _loop(points: ArrayLike) -> Array:
    """As complex numbers, without repeats."""
    given = as_points(points, least=5)
    if given.shape[1] == 3:
        plane = Plane.of(given)
        if plane is None:
            raise SplineError("points: an airfoil must be flat, but these lie in no one plane.")
        given = plane.coordinates(given)[:, :2]
    z = given[:, 0] + 1j * given[:, 1]
    z = z[np.abs(z - np.roll(z, 1)) > _REPEAT * extent(given)]
    if len(z) < 4:
        raise SplineError(f"points: an airfoil needs 4 different points, but there are {len(z)}.")
    return z


def _turns(loop: Array) -> Array:
    """The angle by which the polygon turns at each point."""
    return np.angle((np.roll(loop, -1) - loop) / (loop - np.roll(loop, 1)))


def _levelled(loop: Array) -> Array:
    """With its chord along x, and its tail to the right."""
    one_end = loop[np.abs(loop - loop.mean()).argmax()]
    chord = loop[np.abs(loop - one_end).argmax()] - one_end
    if _MOST_TILT < np.abs(np.angle(chord)) < np.pi - _MOST_TILT:
        loop = loop / (chord if chord.real > 0 else -chord)
    x = (loop.real - loop.real.min()) / np.ptp(loop.real)
    turns = np.abs(_turns(loop))
    # Tables have the tail to the right. One is mirrored only if both signs say otherwise:
    # the left end has the sharper corner, and is much the thinner.
    sharper = turns[x < 0.01].max() > turns[x > 0.99].max()
    thinner = 1.5 * _height(x, loop.imag, 0.05) < _height(x, loop.imag, 0.95)
    return -loop.conj() if sharper and thinner else loop


def _height(x: Array, y: Array, station: float) -> float:
    after_x, after_y = np.roll(x, -1), np.roll(y, -1)
    cut = (x < station) != (after_x < station)
    share = (station - x[cut]) / (after_x - x)[cut]
    return float(np.ptp(y[cut] + share * (after_y - y)[cut]))


def _from_tail_to_tail(loop: Array) -> Array:
    """An anticlockwise loop, opened at its tail. A sharp tail is both first and last."""
    loop, chord = np.roll(loop, -int(loop.real.argmax())), np.ptp(loop.real)
    edges = np.roll(loop, -1) - loop
    # A blunt tail is a steep edge between two corners, perhaps in parts.
    steep, turns, lengths = (
        np.abs(edges.imag) > np.abs(edges.real),
        np.abs(_turns(loop)),
        abs(edges),
    )
    flat_back = steep & (lengths > 3 * np.maximum(np.roll(lengths, 1), np.roll(lengths, -1)))
    is_corner = (turns > _CORNER) | flat_back | np.roll(flat_back, 1)
    corners = [i for i in range(-steep[::-1].argmin(), steep.argmin() + 1) if is_corner[i]]
    # Or it slants, where one side ends a little short with the only kink that is near.
    for side in (-1, 1):
        lone = turns[side] > max(_KINK, 5 * turns[-side], 5 * turns[2 * side])
        if lone and len(corners) < 2 and abs(loop[side] - loop[0]) < _SHORT * chord:
            corners = sorted([0, side])
    for low, high in ((low, high) for low in corners for high in corners[::-1] if low < high):
        base = loop[np.arange(low, high + 1)] - loop[low]
        bulge = np.abs((base / base[-1]).imag).max() * np.abs(base[-1])
        if low <= 0 <= high and bulge <= _LAST_DIGIT * chord:
            return np.roll(loop, -high)[: len(loop) - (high - low) + 1]
    return np.append(loop, loop[0])


def _of_unit_chord(z: Array, nose: int) -> tuple[Array, float]:
    """From x = 0 to 1, and the height at which the chord line starts."""
    front, back = z.real.min(), z.real.max()
    # Tables in fractions or percentages of the chord stay as they are, to the last digit.
    nominal = [size for size in (1, 100) if max(abs(front), abs(back - size)) <= _NOMINAL * size]
    z = z / nominal[0] if nominal else (z - front) / (back - front)
    height = float(z[nose].imag)
    if abs(height) > _MOST_NOSE_HEIGHT:
        return z - 1j * height, 0.0
    # A table whose foremost point is beside the origin has its chord line start at the origin.
    return z, height if abs(height) > 5 * _NOMINAL else 0.0


def _focus(before: complex, nose: complex, after: complex) -> complex:
    """Half way from the nose to the centre of the circle through the three points."""
    a, b = before - nose, after - nose
    twice_area = 2 * (a.conjugate() * b).imag
    if twice_area == 0:
        return nose + _MOST_FOCUS
    centre = 1j * (abs(b) ** 2 * a - abs(a) ** 2 * b) / twice_area
    return nose + centre * min(0.5, _MOST_FOCUS / abs(centre))
