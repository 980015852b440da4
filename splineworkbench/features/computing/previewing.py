"""A curve on points while its sketch is being edited. Nothing here changes the document."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...engine import interpolate
from ...engine.base.arrays import Array
from ...engine.operations.construction import Construction
from ...findings import collecting
from ..host.containers import outer_placement
from ..host.conversions import as_array, as_matrix
from ..results import local_curves
from .on_points import PointInputs

Locator = Callable[[int, int], Any]  # from a geometry's index and a position, to a place


class Previewer:
    """Its `curves` are the last good ones, within the feature's Placement."""

    def __init__(self, obj: Any, sketch: Any) -> None:
        self._obj, self._sketch = obj, sketch
        self.curves = local_curves(obj)
        self.is_stand_in = False
        self._exact_for: Array | None = None  # the points of `curves`, in their order
        self._changed = True

    def feature_changed(self) -> None:
        self._changed = True

    def follow(self, locate: Locator, dragging: bool) -> None:
        """A fit takes many frames, so during a drag the curve through its points stands in."""
        obj, kind = self._obj, self._obj.Proxy.kind
        if self._changed:
            self._take_the_features_own()
        inputs = PointInputs(obj, kind)
        inputs.finder.look_at(self._sketch, locate)
        construction = inputs.read().construction
        if self._exact_for is not None and np.array_equal(construction.points, self._exact_for):
            return
        stand_in = dragging and kind.passes == "near"
        with collecting():  # the feature will show the warnings, once it is recomputed
            curve = (_through_its_points(construction) if stand_in else construction).curve
        into_own = outer_placement(obj).multiply(obj.PlacedAt).inverse().multiply(inputs.frame)
        self.curves, self.is_stand_in = [curve.transformed(as_matrix(into_own))], stand_in
        self._exact_for = None if stand_in else construction.points

    def _take_the_features_own(self) -> None:
        obj, self._changed, self._exact_for = self._obj, False, None
        if obj.isValid() and "Touched" not in obj.State:
            self.curves, self.is_stand_in = local_curves(obj), False
            self._exact_for = as_array(obj.Points)[obj.Sequence or slice(None)]


def _through_its_points(construction: Construction) -> Construction:
    shared = construction.arguments.keys() & {"closed", "corners", "straight"}
    arguments = {name: construction.arguments[name] for name in shared}
    return replace(construction, build=interpolate, arguments=arguments)
