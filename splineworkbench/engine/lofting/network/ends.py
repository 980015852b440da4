"""A loft without guides whose ends are shaped: one cubic spline across the sections at each u."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline

from ...base.arrays import Array, norm, unit
from ..skin import section_plane
from ..skinning import stations_of
from .profiles import Profiles

END_SHAPES = ("natural", "square", "round")


class ShapedEnds:
    def __init__(
        self, profiles: Profiles, shapes: Sequence[str], ruled: bool, tolerance: float
    ) -> None:
        self._profiles, self._shapes, self._ruled = profiles, shapes, ruled
        self._samples = samples = profiles.samples
        self.stations = stations_of(samples, tolerance)
        if "round" in shapes:  # a dome hardly advances at first, so v goes by distance
            self.stations = np.append(0, norm(np.diff(samples, axis=0).T).mean(axis=0).cumsum())
        self.creases = self.stations if ruled else self.stations[[0, -1]]

    def __call__(self, u: Array, v: Array) -> Array:
        """Shape (len(v), len(u), 3)."""
        points, count = self._profiles(u), len(self.stations)
        if self._ruled or set(self._shapes) == {"natural"}:
            return make_interp_spline(
                self.stations, points, 1 if self._ruled else min(3, count - 1)
            )(v)
        ends = [self._condition(points, end, step) for end, step in ((0, 1), (-1, -1))]
        return make_interp_spline(self.stations, points, bc_type=ends)(v)

    def _condition(self, points: Array, end: int, inwards: int) -> list[tuple[int, Any]]:
        own, beside = self._samples[end], self._samples[end + inwards]
        travel = inwards * (beside - own).mean(axis=0)
        if self._shapes[end] == "natural":
            return [(2, 0 * points[end])]
        if self._shapes[end] == "square":
            return [(1, 0 * points[end] + section_plane(own, travel).normal)]
        # It leaves the tip across the axis, at the speed with which a cubic follows a circle.
        axis, spokes = section_plane(beside, travel).normal, points[end + inwards] - points[end]
        offset = travel * inwards - axis * (axis @ travel) * inwards
        spokes = spokes - np.outer(spokes @ axis, axis) - offset
        radius = np.sqrt(max((norm((beside - own).T) ** 2).mean() - travel @ travel, 0))
        sweep = min(2 * np.arctan2(abs(unit(axis) @ travel), radius), np.pi / 2)
        speed = 1 / (np.cos(sweep / 4) ** 2 * np.cos(sweep / 2))
        return [(1, spokes * speed / (self.stations[end + inwards] - self.stations[end]))]
