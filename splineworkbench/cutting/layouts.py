"""Where the cuts go on the sheet: as they are placed, spread in rows, or left in space."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..engine import Curve, nurbs
from ..engine.base.arrays import Array, in_space
from ..engine.base.planes import XY, Plane
from ..engine.converting.polygons import polygons_of
from ..engine.placing import laid_in, seen_in
from ..errors import SplineError
from ..tolerances import CONFUSION
from .cuts import Cut, Cutting, gap_for
from .joining import contours_of
from .layers import (
    Layer,
    all_curves,
    is_named,
    no_common_plane,
    own_views,
    place_text,
    seen_from,
    view_of,
)
from .nesting import nest
from .parts import SPACING, in_rows, parts_of, planes_of

LAYOUTS = ("as placed", "spread")


class Layout(NamedTuple):
    cuts: list[Cut]
    layers: list[Layer]  # moved as their cuts were
    notes: list[str]
    overlap: bool = False  # parts lie on each other, and spreading would help


def lay_out(
    layers: list[Layer], plane: str | ArrayLike, layout: str, kerf: float, tolerance: float
) -> Layout:
    view = view_of(layers, plane)
    if layout == "spread" or is_named(plane, "3D"):
        layers = [seen_from(XY, layer, 3) for layer in layers]
        cutting = Cutting(layers, kerf, tolerance)
        return _spread(cutting, layers, view) if layout == "spread" else _in_space(cutting, layers)
    view = _common_view(layers, gap_for(tolerance) / 10) if view is None else view
    return _as_placed([seen_from(view, layer, 3) for layer in layers], kerf, tolerance)


def _common_view(layers: list[Layer], flatness: float) -> Plane:
    """Of curves in parallel planes."""
    points = [in_space(curve.control_points) for curve in all_curves(layers)]
    stacked = np.concatenate([own - own[0] for own in points])
    view = Plane.of(stacked, flatness, *own_views(layers))
    if view is None:
        raise no_common_plane(', or the layout "spread" for flat parts' * (len(points) > 1))
    return view


def _as_placed(layers: list[Layer], kerf: float, tolerance: float) -> Layout:
    """For layers whose z is the height above the sheet."""
    flat = [replace(x, curves=[s for curve in x.curves for s in _shadow(curve)]) for x in layers]
    cutting = Cutting(flat, kerf, tolerance)
    if not cutting.contours:
        return Layout([], [], [])
    curves = [contour.curve for contour in cutting.contours]
    members = range(len(curves))
    nesting = cutting.nested(members, curves)
    pairs: list[tuple[int, int, Array]] = [*nesting.crossings]
    if cutting.parts and len(set(cutting.layers)) > 1 and not pairs:
        # A part may lie in another's hole, and is then cut first; but not on the other itself.
        free = cutting.nested(members, curves, free=True)
        covered = [at for at in members if (free.depths[at] - nesting.depths[at]) % 2]
        for at in sorted(covered, key=free.depths.__getitem__)[:1]:
            pairs = [(max(free.parents[at], 0), at, free.boxes[at].mean(axis=0))]
        nesting = nesting if covered else free
    cuts = cutting.cuts(members, curves, nesting)
    clashes = [(cutting.label(a), cutting.label(b), place) for a, b, place in pairs]
    clashes = clashes or _stacked([x for x in layers if not x.marked], cutting.gap)
    for first, second, place in clashes[:1]:
        names = f"Parts of {first}" if first == second else f"{first} and {second}"
        text = f"{names} overlap near {place_text(place)}."
        cutting.note("overlap", f'{text} The layout "spread" sets parts side by side.')
    if not clashes:
        cutting.check_sheet(cuts)
    return Layout(cuts, [seen_from(XY, x) for x in layers], cutting.notes, bool(clashes))


def _shadow(curve: Curve) -> list[Curve]:
    """Seen from above. A line that is seen end on is nothing, and a circle seen edge on a line."""
    points = curve.control_points
    offsets = points[:, :2] - points[0, :2]
    lengths = np.hypot(*offsets.T)
    if lengths.max() <= CONFUSION:
        return []
    if len(points) > 2 and np.ptp(points[:, 2]) > CONFUSION:
        x, y = offsets[lengths.argmax()] / lengths.max()
        if np.abs(offsets @ (-y, x)).max() <= CONFUSION:
            reach = curve.transformed([[x, y, 0], [0, 0, 1]]).bounding_box()[:, :1]
            return [nurbs(points[0, :2] + (reach - points[0, :2] @ (x, y)) * (x, y))]
    return [seen_in(XY, curve)]


def _stacked(layers: Sequence[Layer], gap: float) -> list[tuple[str, str, Array]]:
    """The parts at different heights that cover each other. A solid's two faces do not count."""
    level = [x for x in layers if all(np.ptp(c.control_points[:, 2]) <= gap for c in x.curves)]
    curves = all_curves(level)
    if not curves or np.ptp([curve.control_points[0, 2] for curve in curves]) <= gap:
        return []
    owners = [number for number, layer in enumerate(level) for _ in layer.curves]
    loops = [contour for contour in contours_of(curves, owners, gap) if contour.curve.closed]
    if len(loops) < 2:
        return []
    nesting = nest([seen_in(XY, loop.curve) for loop in loops])
    pairs = [pair for pair in enumerate(nesting.parents) if nesting.depths[pair[0]] % 2]
    pairs += [crossing[:2] for crossing in nesting.crossings]
    starts = [loop.curve.clamped().control_points[0] for loop in loops]
    labels = [level[owners[loop.sources[0]]].label for loop in loops]
    return [
        (labels[min(one, other)], labels[max(one, other)], starts[one][:2])
        for one, other in pairs
        if abs(starts[one][2] - starts[other][2]) > gap
    ]


def _in_space(cutting: Cutting, layers: list[Layer]) -> Layout:
    curves = [contour.curve for contour in cutting.contours]
    planes, twisted = planes_of(curves, lambda _: [], CONFUSION)
    batches = {}
    for view, members in planes:
        flat = [seen_in(view, curves[member]) for member in members]
        cuts = cutting.cuts(members, flat, cutting.nested(members, flat))
        cutting.check_sheet(cuts)
        batches[members[0]] = [cut._replace(curve=laid_in(view, cut.curve)) for cut in cuts]
    for index in twisted:
        if cutting.kerf and curves[index].closed:
            raise _not_flat(cutting.label(index))
        moved_by = cutting.contours[index].moved
        batches[index] = [Cut(curves[index], cutting.layers[index], moved_by, index)]
    return Layout([cut for key in sorted(batches) for cut in batches[key]], layers, cutting.notes)


def _not_flat(label: str) -> SplineError:
    return SplineError(f"{label} is not flat. Choose a plane to project it onto: XY, XZ or YZ.")


def _spread(cutting: Cutting, layers: list[Layer], chosen: Plane | None) -> Layout:
    """`chosen` is the view for what faces it, and for what is not flat."""

    def views_for(contour: int) -> list[Plane]:
        own = own_views([layers[cutting.layers[contour]]])
        return own if chosen is None else [*own, chosen]

    curves = [contour.curve for contour in cutting.contours]
    planes, twisted = planes_of(curves, views_for, cutting.gap / 10)
    if twisted:
        if chosen is None:
            raise _not_flat(cutting.label(twisted[0]))
        planes += [(chosen, [index]) for index in twisted]
    parts, views = defaultdict(list), {}
    for view, members in _parts_apart(planes, cutting, layers):
        flat = [seen_in(view, curves[member]) for member in members]
        cuts = cutting.cuts(members, flat, nesting := cutting.nested(members, flat))
        groups = [cutting.layers[member] for member in members]
        leaders = dict(zip(members, parts_of(nesting, groups), strict=True))
        for cut in cuts:
            parts[members[leaders[cut.contour]]].append(cut)
        views.update(dict.fromkeys(members, view))
        for first, second, place in nesting.crossings:
            if groups[first] == groups[second]:
                text = f"Contours of {cutting.label(members[first])} cross near {place_text(place)}"
                cutting.note("cross", f"{text}, so they were taken for two parts.")
    ordered = [parts[leader] for leader in sorted(parts)]
    if not ordered:
        return Layout([], [], [])
    placed = []
    for part, shift in zip(ordered, in_rows(_boxes(ordered), SPACING + cutting.kerf), strict=True):
        placed += [cut._replace(curve=cut.curve.transformed(offset=shift)) for cut in part]
        for contour in {cut.contour for cut in part}:
            view = views[contour]
            views[contour] = Plane(view.axes, view.origin - shift @ view.axes[:2])
    cutting.check_sheet(placed)
    return Layout(placed, _following(layers, cutting, views), cutting.notes)


def _parts_apart(
    planes: list[tuple[Plane, list[int]]], cutting: Cutting, layers: list[Layer]
) -> Iterator[tuple[Plane, list[int]]]:
    """A plane that holds only known parts gives each by itself, seen as that part is.

    They are often all modelled at the origin, where comparing each with each would take long.
    """
    for plane, members in planes:
        if not cutting.parts.issuperset(cutting.layers[member] for member in members):
            yield plane, members
            continue
        for number, own in groupby(members, cutting.layers.__getitem__):
            views = own_views([layers[number]])
            parallel = (view for view in views if abs(view.normal @ plane.normal) > 1 - 1e-12)
            yield next(parallel, plane).through(plane.origin), list(own)


def _boxes(parts: list[list[Cut]]) -> Array:
    polygons = iter(polygons_of([cut.curve for part in parts for cut in part], SPACING / 1000))
    points = [np.concatenate([next(polygons) for _ in part]) for part in parts]
    return np.array([(own.min(axis=0), own.max(axis=0)) for own in points])


def _following(layers: list[Layer], cutting: Cutting, views: dict[int, Plane]) -> list[Layer]:
    """Each curve goes where its contour went, and a layer's points with its first curve."""
    of_curve = {s: views[n] for n, contour in enumerate(cutting.contours) for s in contour.sources}
    followed, first = [], 0
    for layer in layers:
        own = [(of_curve[n], c) for n, c in enumerate(layer.curves, first) if n in of_curve]
        first += len(layer.curves)
        points = seen_from(own[0][0], replace(layer, curves=[])).points if own else None
        followed.append(replace(layer, curves=[seen_in(*pair) for pair in own], points=points))
    return followed
