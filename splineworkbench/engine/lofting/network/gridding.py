"""Bicubic B-spline strips through a grid on a surface that is known as a function.

The sections and the guides are lines of the grid, so that only the other direction's lines decide
how well each is kept. Each direction's intervals are halved until that is within the tolerance.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Protocol

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.linalg import block_diag

from ....errors import SplineError
from ....limits import MAX_SECTION_SPANS
from ....progress import report
from ...base.arrays import Array, unit
from ...base.bases import spline_rows
from ...base.knots import moving_mean, subdivided
from ...surface import Surface, trusted_surface

_CHECKS = 6  # on each interval
_MARGIN = 0.85  # of the tolerance, for what lies between them
_FREE = 5e-4  # of the loft's width: how well it is kept where no section and no guide runs
_STEP = 1e-3  # of an end's interval, for the differences that give its slope
_SLIDING = 0.1  # what a miss along a curve counts: it leaves the curve only by its sag
_FINEST = 1e-9  # of a strip


class Sheet(Protocol):
    stations: Array  # the v of each section
    creases: Array  # the v between which it is smooth

    def __call__(self, u: Array, v: Array) -> Array:
        """Shape (len(v), len(u), 3)."""


def strips_of(
    sheet: Sheet, seams: Array, rails: Array, tolerances: Array, leeway: float
) -> list[Surface]:
    """One from each seam to the next. Sections have their `tolerances`, and guides `leeway`."""
    rows, columns = subdivided(sheet.stations, 2), np.union1d(subdivided(seams, 6), rails)
    width = np.ptp(sheet(columns, rows), axis=1).max()
    along = np.full(len(rows), max(tolerances.max(), _FREE * width))
    across = np.where(np.isin(columns, rails), leeway, along[0])
    along[::2] = tolerances
    v_knots, v, v_map = _joined_sites(
        [
            _sites(lambda v: sheet(columns, v), _between(ends, sheet.stations), across)
            for ends in pairwise(sheet.creases)
        ]
    )
    strips = []
    for ends in pairwise(seams):
        sites = _sites(lambda u: sheet(u, rows).swapaxes(0, 1), _between(ends, rails), along)
        u_knots, u, u_map = _interpolation(sites)
        points = sheet(u, v)
        # About each row's first point, so that a row that is one point stays exactly that.
        control = u_map @ (points - points[:, :1]) + points[:, :1]
        control = np.tensordot(v_map, control - control[:1], 1) + control[:1]
        strips.append(trusted_surface(u_knots, v_knots, control))
    return strips


def _between(ends: tuple[float, float], wanted: Array) -> Array:
    room = _FINEST * (ends[1] - ends[0])
    return np.unique([*ends, *wanted[(wanted > ends[0] + room) & (wanted < ends[1] - room)]])


def _sites(function: Callable[[Array], Array], sites: Array, allowed: Array) -> Array:
    """Those given, and as many more as the curves (parameters, curves, 3) need."""
    while len(sites) <= MAX_SECTION_SPANS and np.diff(sites).min() > _FINEST * np.ptp(sites):
        report("Fitting the loft", 1 - 8 / (len(sites) + 8))
        (knots, t, to_control), checks = _interpolation(sites), subdivided(sites, _CHECKS)[:-1]
        values, wanted = np.split(function(np.append(t, checks)), [len(t)])
        control = np.tensordot(to_control, values, 1)
        misses, tangents = (
            spline_rows(knots, control, checks) - wanted,
            spline_rows(knots, control, checks, 1),
        )
        tangents = unit(tangents.T).T
        slid = (misses * tangents).sum(axis=2, keepdims=True)
        errors = np.linalg.norm(misses - (1 - _SLIDING) * slid * tangents, axis=2) / (
            _MARGIN * allowed
        )
        errors = errors.max(axis=1).reshape(-1, _CHECKS).max(axis=1)
        if errors.max() <= 1:
            return sites
        # A spline rings beside its worst interval, and calms down once that is halved.
        beside = np.pad(errors, 1)
        worst = errors > np.maximum(1, 0.4 * np.maximum(beside[:-2], beside[2:]))
        sites = np.union1d(sites, moving_mean(sites, 2)[worst])
    raise SplineError("tolerance: too fine for a loft with so much detail; raise it.")


def _interpolation(sites: Array) -> tuple[Array, Array, Array]:
    """Knots; where to sample; and the matrix from those samples to the control points.

    The spline has the slopes of its function at both ends, so that smooth seams stay smooth.
    """
    first, last = _STEP * np.diff(sites)[[0, -1]]
    t = np.r_[sites, sites[0] + first * np.arange(1, 3), sites[-1] - last * np.arange(1, 3)]
    at, count = np.eye(len(t)), len(sites)
    start = (4 * at[count] - 3 * at[0] - at[count + 1]) / (2 * first)
    end = (3 * at[count - 1] - 4 * at[count + 2] + at[count + 3]) / (2 * last)
    spline = make_interp_spline(sites, at[:count], bc_type=([(1, start)], [(1, end)]))
    spline.c[[0, -1]] = at[[0, count - 1]]
    return spline.t, t, spline.c


def _joined_sites(pieces: list[Array]) -> tuple[Array, Array, Array]:
    """As `_interpolation`, for pieces that meet in creases."""
    knots, t, maps = zip(*map(_interpolation, pieces), strict=True)
    joined = np.concatenate([knots[0][:1], *(each[1:-4] for each in knots), knots[-1][-4:]])
    return joined, np.concatenate(t), block_diag(maps[0], *(each[1:] for each in maps[1:]))
