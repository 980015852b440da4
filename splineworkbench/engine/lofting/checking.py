"""What can go wrong between a loft's sections. A few curves of constant v are looked at."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...progress import report
from ...tolerances import CONFUSION
from ..base.arrays import Array, extent, unit, written
from ..base.knots import subdivided
from ..base.planes import Plane
from ..base.polygons import self_crossing_sides
from ..operations.crossings import crosses_itself
from ..surface import on_grid
from .sections import SectionError
from .skin import WARP, Skin, section_plane

_PROBES = np.array([0.01, 1 / 6, 1 / 2, 5 / 6, 0.99])  # of the way from a section to the next
_DENT = 0.03  # of a section's size, beyond what the sections on both sides lead up to
_WAYS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(16) * np.pi / 8])
_WING_PROBES = 24  # from a section to the next
_TAIL_SAMPLES = 0.5 ** np.arange(6, 16, 0.5)  # of a wing's u, from each end
_LEANING = 0.1  # of the fastest point's speed
_SWELL = 1.25  # a sphere through four sections swells by 1.12 between the middle two


def require_no_fold(loft: Skin, ruled: bool, guided: bool = False) -> None:
    """A tube that turns back or cuts through itself would give a wrong solid."""
    advice = "Add a section between them" + ("." if ruled else ", or make the loft ruled.")
    side, stations = 0.0, loft.stations
    for index, (start, stop) in enumerate(pairwise(stations), 1):
        report("Checking the loft", index / len(stations))
        v = start + (stop - start) * _PROBES
        advance = _advance(loft, v)
        side = side or float(np.sign(advance.mean().round(9)))
        # Guides may well lean backwards, as they do round a dimple. A fold runs straight back.
        speed = np.linalg.norm(loft.samples(v, by_v=1), axis=2).max() if guided else 0
        if (side * advance).min() < -1e-6 - _LEANING * speed:
            raise SectionError(
                "sections: the loft runs back through itself on its way to {section}. "
                f"Check their order, and that it does not cut the one before. {advice}",
                index,
            )
        if any(crosses_itself(loft.section_at(each)) for each in v[1:-1]):
            for end in (index - 1, index):
                pointed = end in (0, len(stations) - 1) and loft.is_pointed(-bool(end))
                if not pointed and crosses_itself(loft.section_at(stations[end])):
                    raise SectionError("sections: {section} crosses itself.", end)
            raise SectionError(
                f"sections: the loft crosses itself on its way to {{section}}. {advice}", index
            )


def crossing_of_sides(wing: Skin) -> Array | None:
    """Of a wing: on fine polygons, and at many more places than `require_no_fold` can afford."""
    if len(wing.noses) != 1 or len(wing.strips) > 2:
        return None
    strip = max(wing.strips, key=lambda each: np.ptp(each.domain[0]))
    (start, stop), v = strip.domain[0], subdivided(wing.stations, _WING_PROBES)
    near = (stop - start) * _TAIL_SAMPLES
    u = np.union1d(subdivided(strip.knots[0], 16), np.append(start + near, stop - near))
    u = u[np.diff(u, prepend=-np.inf) > near.min() / 100]  # a speck of a side has no direction
    for done, points in enumerate(on_grid(strip, u, v)):
        report("Checking the loft", done / len(v))
        flat = Plane.nearest(points).coordinates(points)[:, :2] @ [1, 1j]
        has_blunt_tail = wing.closed and abs(flat[-1] - flat[0]) > CONFUSION
        for side in self_crossing_sides(np.append(flat, flat[: int(has_blunt_tail)]))[0]:
            return points[side]
    return None


def _advance(loft: Skin, v: Array) -> Array:
    """How fast the points of a closed section leave its plane. It is near 1 in a plain loft."""
    points = loft.samples(v)
    points -= points.mean(axis=1, keepdims=True)
    normals = unit(np.cross(points, np.roll(points, -1, axis=1)).sum(axis=1).T).T
    advance = np.einsum("vnc,vc->vn", loft.samples(v, by_v=1), normals)
    flat = np.abs(np.einsum("vnc,vc->vn", points, normals)).max() < WARP * np.abs(points).max()
    # A section that is not flat may well move backwards in places, but not as a whole.
    return advance if flat else advance.mean(axis=1)


def surprises(loft: Skin) -> Iterator[tuple[SectionError, Array]]:
    """What is valid but hardly meant, each with its place."""
    v = loft.stations
    sections, middles = loft.samples(v), loft.samples((v[1:] + v[:-1]) / 2)
    sizes, between = (np.linalg.norm(each.std(axis=1), axis=1) for each in (sections, middles))
    steps = unit(np.diff(sections.mean(axis=1), axis=0).T).T
    for index in range(1, len(v)):
        least, most = sorted(sizes[index - 1 : index + 1])
        if not least / _SWELL < between[index - 1] < most * _SWELL:
            sentence = (
                "The loft swells or narrows on its way to {section}. "
                "Add a section before it, or space the sections more evenly."
            )
            yield SectionError(sentence, index), middles[index - 1, 0]
        elif (place := _dent(loft, sections, index)) is not None:
            sentence = (
                f"The loft is dented or bulges near {written(place)}, on its way to {{section}}. "
                "Add a section there, or make the loft ruled."
            )
            yield SectionError(sentence, index), place
        if not loft.closed and (place := _fold(loft, sections, index)) is not None:
            sentence = (
                f"The loft folds over near {written(place)}, as {{section}} cuts through the one "
                "before it. Move them apart, or turn it less."
            )
            yield SectionError(sentence, index), place
        if not loft.closed and index > 1 and steps[index - 2] @ steps[index - 1] < -0.9:
            sentence = "The loft turns back at {section}. Check the order of the sections."
            yield SectionError(sentence, index - 1), sections[index - 1, 0]


def _dent(loft: Skin, sections: Array, index: int) -> Array | None:
    """Where it overshoots before this section, as a spline does ahead of a sudden change.

    Its reach in any direction may pass those of the two sections by as much as the sections on
    both sides lead up to it: so a ball and a waist are no surprise. Round a bend it may swing
    out, and only its width counts.
    """
    (before, after), (start, stop) = sections[index - 1 :][:2], loft.stations[index - 1 :][:2]
    plane = section_plane(before, (after - before).mean(axis=0))
    ways, shares = _WAYS @ plane.axes[:2], np.linspace(0, 1, 7)
    points = loft.samples(start + (stop - start) * shares)
    ruled = before + shares[:, None, None] * (after - before)
    around = sections[max(index - 2, 0) : index], sections[index : index + 2]
    measure = np.max if plane.is_parallel_to(after, WARP * extent(after)) else np.ptp
    reach, plain, behind, ahead = (measure(p @ ways.T, axis=1) for p in (points, ruled, *around))
    for sign in (1, -1):
        most = (sign * plain).max(axis=0)
        lead = most - np.maximum((sign * behind).min(axis=0), (sign * ahead).min(axis=0))
        excess = sign * reach - most - lead
        if excess.max() > _DENT * np.ptp(ruled @ ways.T, axis=1).mean(axis=1).min():
            row, way = divmod(int(excess.argmax()), len(ways))
            return points[row, (points[row] @ ways[way]).argmax()]
    return None


def _fold(loft: Skin, sections: Array, index: int) -> Array | None:
    """Where an open section passes through the one before, so that the shell turns over."""
    before, after = sections[index - 1 : index + 1]
    moves, middle = after - before, (before + after) / 2
    slack = WARP * np.linalg.norm(moves, axis=1).max()
    advances = [moves @ section_plane(each, moves.mean(axis=0)).normal for each in (before, after)]
    if all(each.min() < -slack and each.max() > slack for each in advances):
        return middle[np.diff(np.sign(advances[0])).nonzero()[0][0]]
    # Within one plane it shows by its normal alone.
    normals = np.cross(np.diff(middle, axis=0), moves[1:] + moves[:-1])
    flat = Plane.of(np.vstack([before, after]), slack)
    sides = normals @ flat.normal if flat else np.zeros(1)
    if min(sides.max(), -sides.min()) > WARP * np.abs(sides).max():
        return middle[np.diff(np.sign(sides)).nonzero()[0][0]]
    return None
