"""Curves in from DXF."""

from __future__ import annotations

import io
import logging
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any

from ...cutting.joining import contours_of, openings
from ...cutting.layers import Layer, place_text
from ...engine import Curve
from ...engine.base.arrays import extent
from ...engine.base.checks import as_choice, as_number
from ...errors import SplineError
from ...packages import require
from ...tolerances import GAP
from ..decoding import decoded
from ..files import FileOrPath, WatchedText, naming, read_bytes, warn_of
from ..units import DXF_SIZES, millimetres_in
from .blocks import Walk
from .entities import is_curve

ENTITIES = ("splines", "all")

_NEARLY_CLOSED = 0.01  # of an open contour's size: a gap this narrow is worth a note
_BINARY = b"AutoCAD Binary DXF"
_HEADER = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n"


@dataclass(frozen=True)
class DxfFile:
    layers: tuple[
        Layer, ...
    ]  # one for each spline; with all entities, one for each name and colour
    notes: tuple[str, ...]  # what was skipped, or is nearly closed

    @property
    def curves(self) -> list[Curve]:
        return [curve for layer in self.layers for curve in layer.curves]


def read_dxf_file(
    path: FileOrPath, *, units: str | None = None, entities: str = "splines"
) -> DxfFile:
    """The curves of model space and its blocks, in three dimensions and world millimetres.

    units: overrides what the file declares. A file that declares nothing is in millimetres.
    entities: "splines" reads each SPLINE. "all" reads lines, arcs, circles, ellipses and
        polylines too, and joins those that meet on a layer into contours.
    """
    everything = as_choice(entities, "entities", ENTITIES) == "all"
    file = read_entities(path, units, everything)
    return joined_drawing(file) if everything else file


def read_dxf(
    path: FileOrPath, *, units: str | None = None, entities: str = "splines"
) -> list[Curve]:
    """The curves of `read_dxf_file`. Its notes become warnings."""
    file = read_dxf_file(path, units=units, entities=entities)
    warn_of(path, file.notes)
    return file.curves


def joined_drawing(file: DxfFile, gap: float = GAP) -> DxfFile:
    """With one layer for each name and colour, whose curves are joined into contours."""
    if as_number(gap, "gap") <= 0:
        raise SplineError(f"gap must be greater than 0, but is {gap:g}.")
    named = defaultdict(list)
    for layer in file.layers:
        named[layer.label].append(layer)
    layers, lost, mixed = [], 0, []
    for same in named.values():
        own = [curve for layer in same for curve in layer.curves]
        colors = [layer.color for layer in same for _ in layer.curves]
        numbers = {color: number for number, color in enumerate(dict.fromkeys(colors))}
        contours = contours_of(own, [numbers[color] for color in colors], gap)
        lost += len(own) - len({source for contour in contours for source in contour.sources})
        by_color = defaultdict(list)
        for contour in contours:
            used = Counter(colors[source] for source in contour.sources)
            by_color[used.most_common(1)[0][0]].append(contour.curve)
            mixed += [contour.curve.clamped().control_points[0]] * (len(used) > 1)
        layers += [
            replace(same[0], curves=curves, color=color, native=True, continues=at > 0)
            for at, (color, curves) in enumerate(by_color.items())
        ]
    curves, notes = [curve for layer in layers for curve in layer.curves], list(file.notes)
    if mixed:
        notes.append(
            f"Contours of several colours, which now have one: {len(mixed):,}. "
            f"The first is at {place_text(mixed[0])}."
        )
    if lost:
        notes.append(f"Curves that only repeat others, or are specks, were left out: {lost:,}.")
    narrow = [
        opening
        for opening in openings(curves)
        if gap < opening.width < _NEARLY_CLOSED * extent(curves[opening.contour].control_points)
    ]
    if narrow:
        notes.append(
            f"Contours that a narrow gap leaves open: {len(narrow):,}. The narrowest is "
            f"{narrow[0].width:.3g} mm wide, at {place_text(narrow[0].place)}."
        )
    return DxfFile(tuple(layer for layer in layers if layer.curves), tuple(notes))


def read_entities(path: FileOrPath, units: str | None, everything: bool) -> DxfFile:
    """A layer for each entity: of every kind that is a curve, or only for each SPLINE."""
    require("ezdxf")
    unit = None if units is None else millimetres_in(units)
    with naming(path):
        data = read_bytes(path)
        chatter = logging.getLogger("ezdxf")
        level = chatter.level
        chatter.setLevel(logging.CRITICAL)
        try:
            return _read(data, unit, everything)
        except SplineError:
            raise
        except Exception as error:  # ezdxf reports damage with errors of many kinds
            reason = " ".join(str(error).split())[:120] or "it ends too early"
            raise SplineError(f"this is not a DXF file, or it is damaged ({reason}).") from error
        finally:
            chatter.setLevel(level)


def _read(data: bytes, unit: float | None, everything: bool) -> DxfFile:
    document, first_notes = _document(data)
    stated = data.replace(b"\0", b"")  # ezdxf makes up what the header leaves out
    code = document.header.get("$INSUNITS", 0) if b"$INSUNITS" in stated else 0
    if unit is None and code not in DXF_SIZES:
        if b"$MEASUREMENT" in stated and document.header.get("$MEASUREMENT") == 0:
            first_notes.append(
                "It states no unit, and is read as millimetres. It may be in inches."
            )
        elif code:
            first_notes.append(f"Its unit, number {code}, is unknown. It is read as millimetres.")
    wanted = is_curve if everything else lambda entity: entity.dxftype() == "SPLINE"
    walk = Walk(document, unit or DXF_SIZES.get(code, 1.0), wanted)
    if walk.faults and not walk.found:
        raise SplineError(walk.faults[0])
    counts = {
        "Skipped": walk.skipped,
        "Left out what the drawing does not show:": walk.hidden,
        "Check these entities:": walk.unread,
    }
    notes = [
        f"{words} {', '.join(f'{count} {kind}' for kind, count in sorted(counted.items()))}."
        for words, counted in counts.items()
        if counted
    ]
    notes += [f"Skipped {fault}" for fault in walk.faults]
    layers = (Layer([curve], look.layer.name, look.color) for curve, look in walk.found)
    return DxfFile(tuple(layers), (*first_notes, *notes))


def _document(data: bytes) -> tuple[Any, list[str]]:
    """And a note, if it had to be repaired."""
    from ezdxf import DXFStructureError, recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    if data.startswith(_BINARY):
        return Drawing.load(binary_tags_loader(data)), []
    page = re.search(rb"\$DWGCODEPAGE\s+3\s+ANSI_(125\d|9\d\d|874)", data[:100_000], re.IGNORECASE)
    try:
        text = data.decode("utf-8-sig") if b"\0" not in data[:8] else decoded(data)
    except UnicodeDecodeError:
        text = data.decode(f"cp{int(page[1])}", "replace") if page else decoded(data)
    text = text.lstrip()
    if re.search(r"SECTION[ \t]", text[:1000]):  # ezdxf knows no entity whose name is padded
        text = "\n".join(line.rstrip(" \t\r") for line in text.split("\n"))
    # Without a version ezdxf assumes R12, and drops the degree and the flags of every spline.
    if "AcDbSpline" in text and "$ACADVER" not in text:
        text, found = re.subn(
            r"(SECTION\s+2\s+HEADER\s*\n)", r"\g<1>9\n$ACADVER\n1\nAC1015\n", text, count=1
        )
        text = text if found else _HEADER + text
    try:
        return Drawing.read(WatchedText("Reading DXF", text)), []
    except DXFStructureError as error:
        # Old programs misplace the ends of sections. A file that is cut short stays an error.
        if "ENDSEC" not in str(error) or not text.rstrip().endswith("EOF"):
            raise
        repaired, _ = recover.read(io.BytesIO(data))
        return repaired, ["Its sections are out of order, and were repaired. Check what came in."]
