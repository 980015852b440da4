"""A curve on points with all that shapes it: its builder, its symmetry and its tied ends."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ...errors import SplineError
from ...findings import Finding
from ..base.arrays import Array
from ..base.planes import XY, Plane
from ..building.builders import Traits, traits_of
from ..building.nodes import parameterize
from ..building.ties import Contact, match_start
from ..curve import Curve, spans_of
from . import symmetry
from .crossings import self_crossings
from .diagnosis import Namer, doubtful_order, swings

_BESIDE_THE_AXIS = 0.02  # of the last leg: a few pixels, when the half fills the view
_STEERING = ("tangents", "angles", "magnitudes")


@dataclass(frozen=True)
class Construction:
    build: Callable[..., Curve]
    points: Array  # (n, dimension), in the order of the curve
    arguments: Mapping[str, Any]  # of `build`
    axis: str = "none"  # of symmetry, in the plane of the points
    contacts: Mapping[int, Contact] = field(default_factory=dict)  # by end: 0 or -1

    @cached_property
    def curve(self) -> Curve:
        if self.axis != "none":
            curve = self._of_whole(symmetry.symmetric)
            return curve if self._plane is None else curve.transformed(self._plane.T)
        curve = self.build(self._points, **self._arguments)
        for end, contact in self.contacts.items():
            curve = self._matched(curve, end, contact)
        return curve

    def parameters(self) -> Array:
        """Those at which a curve through the points meets them."""
        if self.axis != "none":
            return self._of_whole(symmetry.half_parameters)
        if parameters := self._traits.parameters:
            return parameters(self._points, **self._arguments)
        scheme = self.arguments.get("parameterization", "chord")
        return parameterize(self._points, scheme, closed=self.arguments.get("closed", False))

    def joints(self) -> Array:
        """The parameter that stands for each point of the whole curve, in order."""
        if self._traits.passes == "control":
            return spans_of(self.curve).breaks
        if not self._interpolates:
            return self._foot_points
        whole = self.axis != "none"
        return self._of_whole(symmetry.whole_parameters) if whole else self.parameters()

    def distances(self) -> Array:
        """Of each given point from the curve."""
        whole = np.linalg.norm(self.curve(self._foot_points) - self._whole_points, axis=1)
        distances = np.zeros(len(self.points))
        np.maximum.at(distances, self._origins, whole)
        return distances

    @cached_property
    def _foot_points(self) -> Array:
        return self.curve.project(self._whole_points)

    def fixes_direction_at(self, index: int) -> bool:
        """A tied end follows its edge, and on the axis the curve is square to it."""
        tied = any(index == end % len(self.points) for end in self.contacts)
        return tied or (self.axis != "none" and bool((self._origins == index).sum() == 1))

    def warnings(self, name: Namer, order_was_guessed: bool = False) -> list[Finding]:
        """What is valid about the curve, but surely not meant. `name` takes a point's index."""
        found = self._ends_beside_the_axis(name) + self_crossings(self.curve)
        if order_was_guessed:
            loop = self.curve.closed and self.axis == "none"
            found += doubtful_order(self.points, loop, name)
        if self._traits.passes != "control":
            found += swings(
                self.curve,
                self._whole_points,
                lambda index: name(int(self._origins[index])),
                steered=self._steered(),
                degree_is_free=self._traits.has_degree,
                tolerance=self.arguments.get("tolerance", 0.0),
            )
        return found

    @property
    def _interpolates(self) -> bool:
        return self._traits.passes == "through"

    @property
    def _traits(self) -> Traits:
        return traits_of(self.build)

    def _steered(self) -> list[int]:
        """The points of the whole at which the user has asked for a direction, or for a pull."""
        own = [*self.contacts, *(index for key in _STEERING for index in self._indices(key))]
        ends = self.arguments.get("ends")
        if ends == "anticyclic" or (ends == "cyclic" and not self.curve.closed):
            own += [0, -1]
        if not own:
            return []
        return np.flatnonzero(np.isin(self._origins, np.mod(own, len(self.points)))).tolist()

    def _indices(self, argument: str) -> list[int]:
        given = self.arguments.get(argument)
        if isinstance(given, Mapping) or given is None:
            return list(given or ())
        return [at for at, value in enumerate(given) if value is not None]

    # Symmetry

    @property
    def mirror_normal(self) -> Array:
        """Of the plane, through the origin, in which the points are mirrored."""
        frame = np.eye(self.points.shape[1]) if self._plane is None else self._plane
        return frame[int(self.axis == "x axis")]

    def _ends_beside_the_axis(self, name: Namer) -> list[Finding]:
        """An end that just misses the axis makes a tiny bridge, a loop or a gap."""
        found = []
        for end in (0, len(self.points) - 1) if self.axis != "none" else ():
            gap = abs(self.points[end] @ self.mirror_normal)
            leg = np.linalg.norm(self.points[end] - self.points[end - 1 if end else 1])
            if gap < _BESIDE_THE_AXIS * leg and (self._origins == end).sum() > 1:
                message = (
                    f"The axis of symmetry is {gap:.2g} mm from {name(end)}. "
                    "Put the point on the axis, or farther from it."
                )
                found.append(Finding(message, self.points[end]))
        return found

    @cached_property
    def _plane(self) -> Array | None:
        """The frame in which the axis lies, if that is not XY."""
        if (plane := Plane.of(self.points)) is None or (frame := plane.axes) is XY.axes:
            return None
        # Any three points lie in a plane. A skew one is theirs by chance, and is not meant.
        upright = np.abs(frame[int(self.axis == "x axis")]).max() > 1 - 1e-9
        return frame if upright or len(self.points) > 3 else None

    def _of_whole(self, function: Callable[..., Any]) -> Any:
        points, arguments = self.points, dict(self.arguments)
        if (plane := self._plane) is not None:
            points = points @ plane.T
            if isinstance(tangents := arguments.get("tangents"), Mapping):
                arguments["tangents"] = {at: plane @ vector for at, vector in tangents.items()}
        return function(self.build, points, self.axis, **arguments)

    @cached_property
    def _whole_points(self) -> Array:
        if self.axis == "none":
            return self._points
        points: Array = self._of_whole(symmetry.whole_points)
        return points if self._plane is None else points @ self._plane

    @cached_property
    def _origins(self) -> Array:
        """For each point of the whole, the index of the given point that it is, or mirrors."""
        if self.axis == "none":
            return np.arange(len(self.points))
        from scipy.spatial import cKDTree

        def folded(points: Array) -> Array:
            height = points @ self.mirror_normal
            return points + np.outer(np.abs(height) - height, self.mirror_normal)

        return cKDTree(folded(self.points)).query(folded(self._whole_points))[1]

    # Tied ends

    @cached_property
    def _points(self) -> Array:
        moved = self.points.copy() if self.contacts else self.points
        for end, contact in self.contacts.items():
            moved[end] = contact.point
        return moved

    @cached_property
    def _arguments(self) -> Mapping[str, Any]:
        """A tied end takes its direction from the contact, and keeps the user's length."""
        if not self.contacts or not self._interpolates:
            return self.arguments
        points, arguments = self._points, dict(self.arguments)
        tangents = arguments["tangents"] = dict(arguments.get("tangents") or {})
        steps = np.diff(np.unique(parameterize(points, arguments.get("parameterization", "chord"))))
        for end, contact in self.contacts.items():
            at, usual = end % len(points), np.diff(points, axis=0)[end] / steps[end]
            speed = np.linalg.norm(tangents.get(at, usual)) or 1.0
            tangents[at] = contact.direction * speed * (1 if end == 0 else -1)
            if at in arguments.get("angles", ()):
                arguments["angles"] = {k: v for k, v in arguments["angles"].items() if k != at}
        return arguments

    def _matched(self, curve: Curve, end: int, contact: Contact) -> Curve:
        keep_from = None
        if self._interpolates:  # it passes through its points, and must go on doing so
            if contact.curvature is None:
                return curve
            t = np.unique(self.parameters())
            keep_from = t[1] if end == 0 else t[0] + t[-1] - t[-2]
        forwards = curve if end == 0 else curve.reversed()
        if forwards.knots[0] != forwards.domain[0]:
            raise SplineError("Clamp: an end that is tied must touch its control point.")
        matched = match_start(forwards, contact, keep_from)
        return matched if end == 0 else matched.reversed()
