"""An airfoil as a document keeps it: its name or its points, and the fits that are still good."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Sequence
from typing import Any

from ...engine.airfoils.airfoil import Airfoil
from ...engine.airfoils.naca import is_naca_code, naca_airfoil
from ...engine.airfoils.tabulated import tabulated_airfoil
from ...engine.curve import trusted_curve
from ...errors import SplineError
from ...formats import read_points
from ...formats.files import as_path, naming
from .conversions import as_tuples
from .packing import packed, unpacked


def airfoil_properties(code_or_path: Any) -> dict[str, Any]:
    """A file is read and tried at once, so that a bad one replaces nothing."""
    if not isinstance(code_or_path, str | os.PathLike):
        raise SplineError(
            f'Expected a code as text, as "2412", or a path, but got {code_or_path!r}.'
        )
    if isinstance(code_or_path, str) and is_naca_code(code_or_path):
        name = f"NACA {re.sub('[^0-9]', '', code_or_path)}"
        naca_airfoil(name)
        return {"Section": name, "Points": [], "File": ""}
    path = as_path(code_or_path).expanduser()
    if not path.is_file():
        raise SplineError(
            f"{str(code_or_path)!r} is neither a file nor a NACA code of four or five digits."
        )
    points = read_points(path)
    with naming(path):
        tabulated_airfoil(points)
    return {
        "Section": path.name,
        "Points": as_tuples(points),
        "File": path.name,
    }


def airfoil_of(section: str, points: Sequence[Any], file: str) -> Airfoil:
    if points and section == file:
        return tabulated_airfoil(points)
    if not is_naca_code(section):
        raise SplineError(
            f"Section must be a NACA code of four or five digits, but is {section!r}. "
            "To read a file, edit the airfoil and browse for it."
        )
    return naca_airfoil(section)


def oddities_of(airfoil: Airfoil, section: str, tolerance: float) -> list[str]:
    """`tolerance` is a fraction of the chord."""
    if is_naca_code(section) and re.search("6[3-5][0-9]{3}", section):
        return [f"{section} is taken as a five-digit section. For the 6-series, read its file."]
    if airfoil.parted > tolerance:
        return [
            f"The sides cross in {section}, and were parted by {airfoil.parted:.2%} of the chord."
        ]
    return []


def fit_key(section: str, points: Sequence[Any], tolerance: float) -> float:
    """Equal as long as a fit may be kept. A coarser tolerance asks for fewer control points."""
    return float(zlib.crc32(repr((section, points, tolerance)).encode()))


def fit_data(airfoil: Airfoil, key: float) -> list[float]:
    fits = airfoil.fits.items()
    parts = [([closing, kept], fit.knots, fit.control_points) for closing, (kept, fit) in fits]
    return [key, *packed([array for part in parts for array in part])]


def restore_fits(airfoil: Airfoil, key: float, data: Sequence[float]) -> None:
    arrays = unpacked(data[1:]) if data and data[0] == key else []
    for (closing, kept), knots, points in zip(*(arrays[i::3] for i in range(3)), strict=True):
        airfoil.fits[bool(closing)] = (
            kept,
            trusted_curve(len(knots) - len(points) - 1, knots, points),
        )
