"""What can go wrong between a loft's sections. A few curves of constant v are looked at."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...progress import report
from ..base.arrays import Array, unit
from ..operations.crossings import crosses_itself
from .sections import SectionError
from .skin import Skin

_PROBES = np.array([0.01, 1 / 6, 1 / 2, 5 / 6, 0.99])  # of the way from a section to the next
_WARP = 0.01  # of a section's size: up to this it counts as flat
_SWELL = 1.25  # a sphere through four sections swells by 1.12 between the middle two


def require_no_fold(loft: Skin, ruled: bool) -> None:
    """A tube that turns back or cuts through itself would give a wrong solid."""
    advice = "Add a section between them" + ("." if ruled else ", or make the loft ruled.")
    side, stations = 0.0, loft.stations
    for index, (start, stop) in enumerate(pairwise(stations), 1):
        report("Checking the loft", index / len(stations))
        v = start + (stop - start) * _PROBES
        advance = _advance(loft, v)
        side = side or float(np.sign(advance.mean().round(9)))
        if (side * advance).min() < -1e-6:
            raise SectionError(
                "sections: the loft runs back through itself on its way to {section}. "
                f"Check their order, and that it does not cut the one before. {advice}",
                index,
            )
        if any(crosses_itself(loft.section_at(each)) for each in v[1:-1]):
            for end in (index - 1, index):
                if crosses_itself(loft.section_at(stations[end])):
                    raise SectionError("sections: {section} crosses itself.", end)
            raise SectionError(
                f"sections: the loft crosses itself on its way to {{section}}. {advice}", index
            )


def _advance(loft: Skin, v: Array) -> Array:
    """How fast the points of a closed section leave its plane. It is near 1 in a plain loft."""
    points = loft.samples(v)
    points -= points.mean(axis=1, keepdims=True)
    normals = unit(np.cross(points, np.roll(points, -1, axis=1)).sum(axis=1).T).T
    advance = np.einsum("vnc,vc->vn", loft.samples(v, by_v=1), normals)
    flat = np.abs(np.einsum("vnc,vc->vn", points, normals)).max() < _WARP * np.abs(points).max()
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
        if not loft.closed and index > 1 and steps[index - 2] @ steps[index - 1] < -0.9:
            sentence = "The loft turns back at {section}. Check the order of the sections."
            yield SectionError(sentence, index - 1), sections[index - 1, 0]
