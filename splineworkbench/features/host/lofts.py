"""The engine's skins as OpenCASCADE's shells and solids, and as a document keeps them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import FreeCAD
import numpy as np
import Part

from ...engine import Curve
from ...engine.base.arrays import Array, extent
from ...engine.base.knots import moving_mean
from ...engine.base.planes import FLATNESS, plane_frame
from ...engine.lofting.surface import Patch, Skin
from ...errors import SplineError
from ...progress import report
from .conversions import as_tuples, transformed
from .packing import packed, unpacked
from .shapes import geometry_of

_VOLUME_ERROR = 2.5e-3  # what FreeCAD's Volume may be off by before faces are cut smaller
PARTS = (1, 2, 4, 8, 16)  # that each face is cut into, each way, until the volume is right


def skin_data(skin: Skin) -> list[float]:
    patches = [array for p in skin.patches for array in (p.u_knots, p.v_knots, p.control)]
    return packed([[skin.closed], skin.noses, skin.stations, skin.creases, *patches])


def skin_from(data: Sequence[float], matrix: Array) -> Skin:
    (closed,), noses, stations, creases, *rest = unpacked(data)
    triples = zip(rest[::3], rest[1::3], rest[2::3], strict=True)
    patches = [Patch(u, v, transformed(control, matrix)) for u, v, control in triples]
    return Skin(patches, noses.tolist(), stations, creases, bool(closed))


def shape_of_skin(skin: Skin, solid: bool) -> Any:
    """A solid, if that is wanted and the sections are closed. Otherwise a shell."""
    try:
        return _solid(skin) if solid and skin.closed else _sewn(_sides(skin.faces()))
    except Part.OCCError as error:
        raise SplineError(f"FreeCAD cannot make a shape of this loft ({error}).") from error


def volume_text(shape: Any) -> str:
    """In the user's units."""
    volume = FreeCAD.Units.Quantity(shape.Volume, FreeCAD.Units.Volume)
    return str(volume.UserString) if shape.Solids else "none, as it is a shell"


def _solid(skin: Skin) -> Any:
    """FreeCAD integrates each face with one Gauss rule, so a wavy face must be cut smaller."""
    ends = [skin.section_at(v).control_points for v in skin.stations[[0, -1]]]
    flat = [plane_frame(points) is not None for points in ends]
    volume = abs(skin.volume()) if all(flat) else None
    if volume is not None and volume <= FLATNESS * extent(np.vstack(ends)) ** 2:
        raise SplineError("The sections lie in one plane. Move them apart, or turn Solid off.")
    for parts in PARTS:
        rows = skin.faces(parts)
        caps = [_cap(rows[end], end, flat[end]) for end in (0, -1)]
        shell = _sewn([*caps, *_sides(rows)])
        shape = Part.Solid(shell)
        if shape.Volume < 0:
            shape = Part.Solid(shell.reversed())
        if volume is None or abs(shape.Volume - volume) <= _VOLUME_ERROR * volume:
            break
    if not (shape.Shells[0].isClosed() and shape.isValid()):
        cause = "Look for sections that cross" if all(flat) else "Make its end sections flat"
        raise SplineError(f"FreeCAD cannot close this loft. {cause}, or turn Solid off.")
    return shape


def _sewn(faces: list[Any]) -> Any:
    shape = Part.makeCompound(faces)
    shape.sewShape()
    return shape.Shells[0] if len(shape.Shells) == 1 else Part.Shell(shape.Faces)


def _sides(rows: list[list[Patch]]) -> list[Any]:
    faces: list[Any] = []
    for done, row in enumerate(rows):
        report("Making faces", done / len(rows))
        faces += map(_face, row)
    return faces


def _face(patch: Patch) -> Any:
    if plane_frame(patch.control.reshape(-1, 3)) is not None:  # a true plane, to sketch on
        return Part.Face(Part.Wire(_edges(patch.boundary())))
    (u, u_counts), (v, v_counts) = (
        np.unique((knots - knots[0]) / np.ptp(knots), return_counts=True)
        for knots in (patch.u_knots, patch.v_knots)
    )
    poles = [list(map(FreeCAD.Vector, as_tuples(row))) for row in patch.control.swapaxes(0, 1)]
    knots = [array.tolist() for array in (u_counts, v_counts, u, v)]
    surface = Part.BSplineSurface()
    surface.buildFromPolesMultsKnots(poles, *knots, False, False, patch.u_degree, patch.v_degree)
    return surface.toShape()


def _cap(row: list[Patch], end: int, flat: bool) -> Any:
    wire = Part.Wire(_edges(patch.curve_at(patch.v_knots[end]) for patch in row))
    return Part.Face(wire) if flat else Part.makeFilledFace(wire.Edges)


def _edges(curves: Iterable[Curve]) -> list[Any]:
    """Sewing wants a face's edge on the same parameters, so only an even pace makes a line."""
    edges = []
    for curve in curves:
        points, paces = curve.control_points, moving_mean(curve.knots[1:-1], curve.degree)
        even = points[0] + np.outer((paces - paces[0]) / np.ptp(paces), points[-1] - points[0])
        if np.abs(points - even).max() > FLATNESS / 2:
            edges += [geometry.toShape() for geometry in geometry_of(curve)]
        elif extent(points) > FLATNESS:
            edges.append(Part.makeLine(*as_tuples(points[[0, -1]])))
    return edges
