"""The solid or the surface through a row of sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ...errors import SplineError
from ...findings import warn
from ..declarations import FACES, SECTIONS, CurveKind, Operand, Option, Outcome, Result
from .shared import contours_of, tolerance

if TYPE_CHECKING:
    from ...engine import Curve


def _sections(operands: Sequence[Operand]) -> Iterator[tuple[str, Curve]]:
    """Each with its name. Edges of one object that meet are one section."""
    from ...engine.base.planes import Plane
    from ...engine.placing import all_control_points

    for _, same in groupby(operands, lambda each: (each.object, str(each.matrix))):
        group = list(same)
        contours, label = contours_of(group), group[0].label
        if len(contours) <= 1:
            yield label, (contours or group[0].curves)[0]
        elif len(contours) == len(group):
            yield from zip((operand.label for operand in group), contours, strict=True)
        elif Plane.of(all_control_points(contours)) is None:
            yield from ((f"curve {at} of {label}", each) for at, each in enumerate(contours, 1))
        else:
            raise SplineError(
                f"{label} has {len(contours)} contours, but a section is one. "
                "Close its gaps, or take the others out."
            )


def _loft(operands: Sequence[Operand], tolerance: float, ruled: bool, solid: bool) -> Outcome:
    from ...engine.lofting.checking import surprises
    from ...engine.lofting.sections import SectionError
    from ...engine.lofting.skinning import skin
    from ..host.lofts import shape_of_skin, volume_text

    names, curves = zip(*_sections(operands), strict=True)
    try:
        surface = skin(curves, tolerance=tolerance, ruled=ruled)
    except SectionError as error:
        raise error.named(names) from None
    shape = shape_of_skin(surface, solid)
    for surprise, place in surprises(surface):
        warn(str(surprise.named(names)), place)
    around = sum(len(strip.control_points) - 1 for strip in surface.strips) + 1
    words = volume_text(shape)
    results = {"SectionCount": len(curves), "PointsAround": around, "VolumeInWords": words}
    return Outcome(results=results, skin=surface, shape=shape)


KIND = CurveKind(
    name="Loft",
    maker="make_loft",
    command="Spline_Loft",
    title="Loft",
    tooltip="The solid or the surface through the selected sections, in their order",
    prompt="Select two or more sections, in order.",
    source="sections",
    role=SECTIONS,
    product=FACES,
    operation=_loft,
    options=(
        Option("Ruled", "Bool", False, "Ruled", "Run straight from each section to the next"),
        Option("Solid", "Bool", True, "Solid", "Close the ends, if the sections are closed"),
        tolerance("How far the surface may pass from a section"),
    ),
    results=(
        Result("SectionCount", "Integer", "The number of sections", "Sections"),
        Result("PointsAround", "Integer", "Control points along a section", "Control points each"),
        Result("VolumeInWords", "String", "The volume, for the panel", "Volume", hidden=True),
    ),
)
