"""Flat sections of a loft, by their count or their spacing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...errors import SplineError
from ...limits import MAX_RIBS
from ..declarations import CurveKind, Operand, Option, Outcome, Result
from .shared import SPLIT_CLOSED, tolerance


def _ribs(operands: Sequence[Operand], spacing: float, **options: Any) -> Outcome:
    from ...engine.lofting.ribs import ribs

    found = []
    for operand in operands:
        if operand.skin is None:
            raise SplineError(f"{operand.label} is no loft of this workbench. Select one.")
        found += ribs(operand.skin, spacing=spacing or None, **options)
    curves = [curve for rib in found for curve in rib.curves]
    return Outcome(curves, {"RibCount": len(found)}, [rib.plane for rib in found])


KIND = CurveKind(
    name="Ribs",
    maker="make_ribs",
    command="Spline_Ribs",
    title="Ribs",
    tooltip="Flat sections at even distances along the selected loft",
    prompt="Select a loft.",
    source="loft",
    hides_sources=True,
    operation=_ribs,
    options=(
        Option(
            "Count",
            "IntegerConstraint",
            8,
            "Count",
            "How many ribs, from one end of the loft to the other",
            limits=(1, MAX_RIBS, 1),
            applies=lambda values: not values["Spacing"],
        ),
        Option(
            "Spacing",
            "Length",
            0.0,
            "Spacing",
            "From one rib to the next, starting at the first section. At 0 the count decides",
            vacant="By count",
        ),
        Option("Margin", "Length", 0.0, "Margin", "The length without ribs at each end"),
        tolerance("How far a rib may be from the loft"),
        SPLIT_CLOSED,
    ),
    results=(Result("RibCount", "Integer", "The number of ribs", "Ribs"),),
)
