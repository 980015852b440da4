"""The surface through a network of sections and guides, as a function of u and v.

The sections are blended as shapes: each of unit size, in a frame of its own. At each v the blend is
carried to the guides by the similarity that fits best, as in a two-rail sweep, and stretched as far
as they plainly ask for. What it still misses them by is spread along u, which is the term that
Gordon's surface (1969) adds to a plain loft.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator, make_interp_spline
from scipy.spatial.transform import Rotation, RotationSpline

from ...base.arrays import Array, angle_between, ratio, unit
from ...base.planes import Plane
from ..skin import WARP, section_plane
from .meetings import Network
from .profiles import Profiles
from .rails import Rails, require_apart

_CLOSE = 0.02  # of a section's size: guides this close together say little about its scale
_STIFFNESS = 0.01  # against tilting and stretching across a line of guides, which fixes neither
_HALF_TURN = np.radians(120)  # sections that turn more ask the guides which way round


class Sweep:
    """`whole` are the indices of the sections that are no points and no stems."""

    def __init__(
        self,
        network: Network,
        profiles: Profiles,
        whole: Sequence[int],
        ruled: bool,
        tolerance: float,
    ) -> None:
        self._profiles = profiles
        samples, on_rails = profiles.samples, profiles(profiles.rails)
        first = section_plane(samples[whole[0]], (on_rails[-1] - on_rails[0]).mean(axis=0))
        slants = np.ptp(samples @ first.normal, axis=1) / np.ptp(samples, axis=1).max()
        parallel = first.normal if slants[list(whole)].max() <= WARP else None
        self._rails = rails = Rails(network, on_rails, parallel, tolerance)
        require_apart(network, profiles.rails, profiles.closed, rails, tolerance)
        self.stations = v = rails.stations
        self.creases = np.union1d(rails.creases, v if ruled else [])
        self._distinct = np.unique(profiles.rails, return_index=True)[1]
        self._flat = rails.normal is not None and slants.max() <= 1e-9

        self._centres = samples.mean(axis=1, keepdims=True)
        sizes = _size(samples - self._centres) * np.ptp(samples, axis=1).any(axis=1)
        self._size_at = make_interp_spline(v, sizes, 1) if ruled else PchipInterpolator(v, sizes)
        # A point has the shape of the section beside it.
        rows = np.arange(len(v))
        self._shapes = np.where(sizes > 0, rows, rows.clip(whole[0], whole[-1]))
        self._frame_at = _frames(samples, whole, rails)
        self._into_shape = self._frame_at(v).as_matrix() * ratio(1.0, sizes)[:, None, None]
        local = _centred((on_rails - self._centres) @ self._into_shape)[self._shapes]
        twists = np.cumsum([0, *_twists(local[1:], local[:-1])])
        self._into_shape = self._into_shape @ _about_z(twists)
        self._on_rails = self._shaped(on_rails)[:, self._distinct]
        self._blend = make_interp_spline(
            self._progress(v, on_rails), np.eye(len(v)), 1 if ruled else min(3, len(v) - 1)
        )

    def __call__(self, u: Array, v: Array) -> Array:
        """Shape (len(v), len(u), 3)."""
        wanted, frames = self._rails(v)[:, self._distinct], self._frame_at(v).as_matrix()
        weights = self._blend(self._progress(v, wanted))
        marks, targets = np.tensordot(weights, self._on_rails, 1), _centred(wanted) @ frames
        shapes = np.tensordot(weights, self._shaped(self._profiles(u)), 1)
        shapes, marks = shapes - marks.mean(axis=1, keepdims=True), _centred(marks)
        carry = _best_map(marks, targets, self._size_at(v))
        local = shapes @ carry + self._spreading(u) @ (targets - marks @ carry)
        if self._flat:  # only rounding has left the plane
            local[..., 2] = 0
        return local @ frames.swapaxes(1, 2) + wanted.mean(axis=1, keepdims=True)

    def _shaped(self, points: Array) -> Array:
        return ((points - self._centres) @ self._into_shape)[self._shapes]

    def _progress(self, v: Array, on_rails: Array) -> Array:
        """What the sections are blended by: the height, if they are parallel."""
        normal = self._rails.normal
        return v if normal is None else (on_rails @ normal).mean(axis=1)

    def _spreading(self, u: Array) -> Array:
        """Each guide's share at each u. It is smooth, but starts afresh at a guide on a corner."""
        rails, corners = self._profiles.rails[self._distinct], self._profiles.corners
        count = len(rails)
        if self._profiles.closed:  # once round, from a guide on a corner if there is one
            turned = np.arange(count + 1) + np.isin(rails, corners).argmax()
            own, kinks = np.eye(count)[turned % count], np.isin(rails, corners)[turned % count]
            rails = np.append(rails, rails + 1)[turned]
            u = np.where(u < rails[0], u + 1, u)
            if not kinks.any():
                return CubicSpline(rails, own, bc_type="periodic")(u)
        else:  # an end without a guide goes with the nearest
            ended = np.union1d(rails, [0, 1])
            own = np.eye(count)[rails.searchsorted(ended).clip(max=count - 1)]
            rails, kinks = ended, np.isin(ended, corners)
        shares = np.zeros((len(u), own.shape[1]))
        for first, last in pairwise(np.flatnonzero(kinks)):
            spline = CubicSpline(rails[first : last + 1], own[first : last + 1], bc_type="natural")
            shares[u >= rails[first]] = spline(u[u >= rails[first]])
        return shares


def _centred(points: Array) -> Array:
    return points - points.mean(axis=1, keepdims=True)


def _size(points: Array) -> Array:
    return np.sqrt((points**2).sum(axis=2).mean(axis=1))


def _twists(points: Array, targets: Array) -> Array:
    """The angles about z that take each set of points nearest to its targets."""
    sums = ((points[..., :2] @ [1, -1j]) * (targets[..., :2] @ [1, 1j])).sum(axis=1)
    return np.angle(sums + 1e-10)


def _about_z(angles: Array) -> Array:
    """For points that are rows."""
    return Rotation.from_rotvec(np.outer(-angles, [0, 0, 1])).as_matrix()


def _best_map(marks: Array, targets: Array, sizes: Array) -> Array:
    """At each v, the matrix that takes the shape's marks near to the guides. Both are centred."""
    scales = np.hypot(_size(targets), _CLOSE * sizes) / np.hypot(_size(marks), _CLOSE)
    scaled = ratio(targets, scales[:, None, None])
    stiffness = _STIFFNESS * marks.shape[1] * np.eye(3)
    turn = _about_z(_twists(marks, scaled))
    # The tilt, by Kabsch's method.
    left, _, right = np.linalg.svd((marks @ turn).swapaxes(1, 2) @ scaled + stiffness)
    left[..., 2] *= np.linalg.det(left @ right)[:, None]
    similarity, across = scales[:, None, None] * turn @ left @ right, marks.swapaxes(1, 2)
    missed = targets - marks @ similarity
    return similarity + np.linalg.solve(across @ marks + stiffness, across @ missed)


def _frames(samples: Array, whole: Sequence[int], rails: Rails) -> RotationSpline:
    """Their z goes from each section's normal to the next, with the least turn."""

    def travel(v: float) -> Array:
        near = np.clip(v + 1e-3 * rails.stations[-1] * np.array([-1, 1]), 0, rails.stations[-1])
        return unit(np.diff(rails(near).mean(axis=1), axis=0)[0])

    def normal_of(index: int) -> Array:
        if rails.normal is not None:
            return rails.normal
        points, ahead = samples[index], travel(rails.stations[index])
        plane = section_plane(points, ahead)
        flat = plane.is_parallel_to(points, WARP * np.ptp(points, axis=0).max())
        return plane.normal if flat else ahead

    normals = {index: normal_of(index) for index in whole}
    areas = np.cross(spokes := _centred(samples), np.roll(spokes, -1, axis=1)).sum(axis=1)
    for before, index in pairwise(whole):
        # Guides that double back, as round a lip, do not turn the sections over with them.
        handedness = (areas[before] @ normals[before]) * (areas[index] @ normals[index])
        if normals[before] @ normals[index] < 0 and handedness < 0:
            normals[index] = -normals[index]
    keys = [(v, normals[min(max(at, whole[0]), whole[-1])]) for at, v in enumerate(rails.stations)]
    for (start, first), (stop, last) in list(pairwise(keys)):
        if angle_between(first, last) > _HALF_TURN:
            keys.append(((start + stop) / 2, travel((start + stop) / 2)))
    keys.sort(key=lambda key: key[0])
    frames = [Plane.across(keys[0][1], np.zeros(3)).axes.T]
    for (_, first), (_, last) in pairwise(keys):
        turn = Rotation.from_rotvec(unit(np.cross(first, last)) * angle_between(first, last))
        frames.append(turn.as_matrix() @ frames[-1])
    return RotationSpline([v for v, _ in keys], Rotation.from_matrix(frames))
