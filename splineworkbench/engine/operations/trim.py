"""The part of a curve between two parameters, two lengths along it, or two cutters."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import SplineError
from ...tolerances import CONFUSION, SAME_PARAMETER
from ..base.checks import as_number
from ..base.planes import Plane
from ..building.pieces import joined
from ..curve import Curve
from .crossings import intersections, plane_crossings


class Cutter(NamedTuple):
    name: str
    curves: Sequence[Curve]
    plane: Plane | None  # it goes before the curves


def cut(
    curve: Curve,
    start: float,
    end: float,
    start_cutter: Cutter | None = None,
    end_cutter: Cutter | None = None,
) -> Curve:
    """A `start` below 0, and an `end` from 0 down, count back from the curve's end.

    A cutter cuts where it first meets the curve from that length on; at the end, that is
    also after the start. The part of a closed curve may run over its seam.
    """
    total = curve.length()
    for name, length in (("Start", start), ("End", end)):
        if abs(length) > total + CONFUSION:
            raise SplineError(f"{name} is {length:g} mm, but the curve is only {total:g} mm long.")
    first, last = start + total * (start < 0), end + total * (end <= 0)
    if start_cutter is not None:
        first = _next_meeting(curve, start_cutter, first - CONFUSION)
    if end_cutter is not None:
        after = first + CONFUSION if end == 0 else last - CONFUSION
        last = _next_meeting(curve, end_cutter, after, or_before=start_cutter is not None)
        if start_cutter is not None and not curve.closed:  # whichever of the two comes first
            first, last = sorted([first, last])
    if first <= CONFUSION and last >= total - CONFUSION:
        return curve
    if last <= first + CONFUSION and not (
        curve.closed and (last < first - CONFUSION or end_cutter)
    ):
        raise SplineError(
            f"Nothing is left: the part would start at {first:g} mm and end at {last:g} mm."
        )
    return part_between(curve, *curve.parameter_at(np.clip([first, last], 0, total)))


def _next_meeting(curve: Curve, cutter: Cutter, after: float, or_before: bool = False) -> float:
    """The length along the curve at which the cutter first meets it, after a given one."""
    if cutter.plane is not None:
        t = plane_crossings(curve, cutter.plane.origin, cutter.plane.normal)
    else:
        t = np.concatenate([[], *(intersections(curve, other)[:, 0] for other in cutter.curves)])
    lengths = np.sort(curve.length_at(t))
    if len(lengths) == 0:
        raise SplineError(f"{cutter.name} does not meet the curve. Move it, or extend it.")
    if lengths[-1] > after:
        return float(lengths[lengths > after][0])
    if curve.closed or or_before:
        return float(lengths[0])
    raise SplineError(f"{cutter.name} does not meet the curve after {max(after, 0):.6g} mm of it.")


def part_between(curve: Curve, start: float, stop: float) -> Curve:
    """The part from one parameter forwards to another, clamped.

    On a closed curve it runs over the seam if `stop` comes first, and all the way round if
    the two are one place. On an open curve `start` must come first.
    """
    start, stop = as_number(start, "start"), as_number(stop, "stop")
    if not curve.closed:
        return curve.trimmed(start, stop)
    first, last = curve.domain
    rounding = SAME_PARAMETER * (last - first)
    start, stop = (
        t if first <= t <= last else first + (t - first) % (last - first) for t in (start, stop)
    )
    start = first if start >= last - 2 * rounding else start
    stop = last if stop <= first + 2 * rounding else stop
    if stop - start > 2 * rounding:
        return curve.trimmed(start, stop)
    return joined([curve.trimmed(start, last), curve.trimmed(first, stop)])
