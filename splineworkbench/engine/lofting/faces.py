"""A skin as the faces of a boundary representation: smooth patches, in rows and columns."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ...tolerances import CONFUSION
from ..base.arrays import Array
from ..base.knots import subdivided
from ..surface import Surface, part_of, rows_of
from .skin import Skin


def face_borders(skin: Skin, parts: int = 1) -> tuple[Array, Array]:
    """The u and the v at which faces end: at corners, noses and creases, and between them.

    OpenCASCADE needs a plain loop in four faces, and each side of an airfoil in three, to
    find their volume. Each face that is curved is then cut into `parts` each way.
    """
    plain_loop, first = skin.closed and len(skin.strips) == 1, skin.strips[0]
    bent = len(rows_of(first)) > 2 and first.degree[1] > 1
    borders = [np.array(skin.seams[:1])]
    for strip, (start, stop) in zip(skin.strips, pairwise(skin.seams), strict=True):
        ends = [start, *(u for u in skin.noses if start < u < stop), stop]
        count = 3 if len(ends) > 2 else 4 if plain_loop else 1
        count *= parts if len(strip.control_points) > 4 else 1
        borders.append(subdivided(np.array(ends), count)[1:])
    return np.concatenate(borders), subdivided(skin.creases, parts if bent else 1)


def faces_of(skin: Skin, parts: int = 1) -> list[list[Surface]]:
    """Rows of smooth patches between the `face_borders`, from the first section on."""
    u, v = face_borders(skin, parts)
    strips = [skin.strips[at] for at in np.searchsorted(skin.seams[1:], u[1:])]
    rows = (
        (part_of(strip, own, row) for strip, own in zip(strips, pairwise(u), strict=True))
        for row in pairwise(v)
    )
    return [[p for p in row if np.ptp(p.control_points, axis=0).max() > CONFUSION] for row in rows]
