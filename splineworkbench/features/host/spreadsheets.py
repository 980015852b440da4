"""Points from the cells of a spreadsheet, read as a point file would be."""

from __future__ import annotations

import re
from typing import Any

import FreeCAD

from ...engine.base.arrays import Array
from ...errors import SplineError
from ...formats.points.tables import Table

_CELL = r"\$?([A-Z]{1,2})\$?([1-9]\d{0,4})"


def _column(letters: str) -> int:
    return sum(
        (ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])
    )


def points_in(sheet: Any, cells: str) -> Array:
    """`cells` is a range such as "A2:B20", or empty for all."""
    corners = re.fullmatch(f"{_CELL}:{_CELL}", cells.replace(" ", "").upper() or "A1:ZZ99999")
    if corners is None:
        raise SplineError(f"Range must name cells, as A2:B20 does, but is {cells!r}.")
    left, right = sorted(map(_column, corners.group(1, 3)))
    top, bottom = sorted(map(int, corners.group(2, 4)))
    rows: dict[int, dict[int, str]] = {}
    for address in re.findall(r'address="(\w+)"[^>]*? content=', sheet.cells.Content):
        letters, row = address.rstrip("0123456789"), int(re.sub(r"\D", "", address))
        if left <= _column(letters) <= right and top <= row <= bottom:
            rows.setdefault(row, {})[_column(letters)] = _text(sheet, address)
    used = sorted({column for row in rows.values() for column in row})
    lines = [
        "\t".join(rows.get(row, {}).get(column, "") for column in used)
        for row in range(1, max(rows, default=0) + 1)
    ]
    try:
        return Table(lines, None, None, ".").points
    except SplineError as error:
        cause = str(error).replace("line", "row").split(" Mend the")[0].split(" Choose the")[0]
        raise SplineError(
            f"{sheet.Label}: {cause} The Range must hold two or three columns of coordinates."
        ) from error


def _text(sheet: Any, address: str) -> str:
    value = getattr(sheet, address, "#ERROR!")
    if isinstance(value, FreeCAD.Units.Quantity):
        return f"{value.Value!r}mm" if value.Unit == FreeCAD.Units.Length else repr(value.Value)
    # As floats, whole numbers are never taken for a column that counts the rows.
    return repr(float(value)) if isinstance(value, int | float) else " ".join(str(value).split())
