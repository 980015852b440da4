"""Finds the rows of points among the lines of a file."""

from __future__ import annotations

import math
import re
from array import array
from itertools import islice

import numpy as np

from ...engine.base.arrays import Array, extent
from ...errors import SplineError
from ...limits import MAX_POINTS
from ...progress import report
from ..units import SPELLINGS
from .airfoils import is_airfoil, is_two_sided
from .columns import Columns, chosen_columns, guessed_columns, is_axis, named_axes, unit_in
from .dialects import Dialect, Number, doubtful_cell, is_comment, sniff
from .remarks import SUMMARY, WORD, Block, skipped, usual_step

_SAMPLE = 150  # lines from the start, and as many again from all over the file
_SHORTEST_RUN = 3  # fewer rows than this, set apart from the rest, may be a remark
# A label such as #2, *A or !, whose sign could also start a remark. That would go on with a space.
_SIGNED_LABEL = re.compile(r"\s*(?:[#%!*]+|//)(?![-+]?\d*\.\d)(?:[^\s#%!*/]|\t)")
_STATED_UNIT = re.compile(r"\bunits?\b\W+(?:are |in (?=\w))?(\w+)", re.IGNORECASE)


class Table:
    """Reads `points`, in millimetres, and keeps `notes` on what it skipped or assumed."""

    def __init__(
        self, lines: list[str], columns: Columns | None, unit: float | None, decimal: str | None
    ) -> None:
        self._lines = lines
        self.notes: list[str] = []
        sample = _sample(lines)
        self._dialect, self._numeric = sniff(sample, decimal)
        rows = {
            line: cells
            for line, text in sample.items()
            if self._dialect.numeric_columns(cells := self._dialect.cells(text)) == self._numeric
        }
        self._width = min(map(len, rows.values()))
        self._labelled = any(next(iter(rows.values()))[: self._numeric[0]])
        self._stems = {_stem(cells[0]) for cells in rows.values()} - {""}
        self._plain_labels = self._labelled and not any(is_comment(sample[n]) for n in rows)
        if (
            not decimal
            and self._dialect == Dialect(";", ".")
            and (found := doubtful_cell(self._dialect, sample, self._numeric))
        ):
            self.notes.append(
                f"Line {found[0]}: the point in {found[1]} is read as a decimal point."
            )
        self.first_line = next(iter(rows))
        self._header_line, header = self._find_header()
        if columns is not None:
            self._columns = chosen_columns(columns, header)
        else:
            self._columns = named_axes(header, self._header_line) or self._guess(header, rows)
        self._named = bool(named_axes(header, self._header_line)) if columns is None else True
        self._headings = len(header)
        self._units = [unit] * len(self._columns) if unit else self._stated_units(header)
        if unit is None and any(size not in (None, 1) for size in self._units):
            self.notes.append("The file states its unit; the points were converted to millimetres.")
        self._suffixed: set[float] = set()
        self._first_bare: int | None = None
        self._first_bracketed: int | None = None
        self.points = self._read()

    def _find_header(self) -> tuple[int, list[str]]:
        """The nearest line above the data that could head its columns, and its cells."""
        fallback: tuple[int, list[str]] = (0, [])
        for line in range(self.first_line - 1, max(self.first_line - 30, 0), -1):
            text = self._lines[line - 1]
            commented = is_comment(text) and not re.match(r"\s*#\s*[,;\t|]", text)
            cells = self._dialect.cells(text.lstrip(" #/%!*") if commented else text)
            if self._dialect.delimiter is None and len(cells) == self._width - 1:
                cells.insert(0, "")  # a row label has no heading
            fits = len(cells) == self._width or (self._dialect.delimiter and len(cells) >= 2)
            if not fits or self._dialect.numeric_columns(cells):
                continue
            if (axes := named_axes(cells, line)) and len(set(axes) & set(self._numeric)) >= 2:
                return line, cells
            plausible = self._dialect.delimiter and len(cells) >= self._width and not commented
            if plausible and line == self.first_line - 1 and not re.search(r"\d", cells[-1][:1]):
                fallback = line, cells
        return fallback

    def _guess(self, header: list[str], rows: dict[int, list[str]]) -> list[int]:
        first = islice(rows.values(), _SAMPLE // 2)
        numbers = [list(filter(None, map(self._dialect.number, cells))) for cells in first]
        columns, note = guessed_columns(self._numeric, header, numbers, self.first_line)
        self.notes += [note] if note else []
        return columns

    def _stated_units(self, header: list[str]) -> list[float | None]:
        """From the columns' headings, a row of units below them, or a remark above the data."""
        below = self._dialect.cells(self._lines[self._header_line]) if header else []
        sizes = [
            unit_in("".join(header[c : c + 1])) or unit_in(" ".join(["unit", *below[c : c + 1]]))
            for c in self._columns
        ]
        stated = _STATED_UNIT.search("\n".join(self._lines[: self.first_line - 1])[:100_000])
        common = SPELLINGS.get(stated[1].lower()) if stated else None
        if all(sizes):
            return sizes
        if not all(is_axis("".join(header[c : c + 1])) for c in self._columns):
            return [common] * len(sizes)  # a title that happens to end in a unit
        return [size or common or next(filter(None, sizes), None) for size in sizes]

    def _read(self) -> Array:
        values, numbers, others = array("d"), array("q"), {}
        scales = [size or 1.0 for size in self._units]
        for line in range(self._header_line + 1, len(self._lines) + 1):
            if line % 50_000 == 0:
                report("Reading points", line / len(self._lines))
                if len(numbers) > MAX_POINTS:
                    raise SplineError(f"it has more than the limit of {MAX_POINTS:,} points.")
            text = self._lines[line - 1]
            point = self._plain_point(text, scales) if self._first_bare else None
            if point is None and is_comment(text) and not self._has_signed_label(text):
                self._note_if_a_row(line, text)
            elif point := point or self._point(line, cells := self._dialect.cells(text)):
                values.extend(point)
                numbers.append(line)
                self._note_if_struck_out(line, text)
            elif cells:
                others[line] = text
        if not numbers:
            raise SplineError(f"line {self.first_line}: the chosen `columns` hold no numbers.")
        points, lines = np.array(values).reshape(-1, len(scales)), np.array(numbers)
        kept = self._block(points, lines)
        for line in np.delete(lines, kept).tolist():
            self.notes.append(skipped(line, self._lines[line - 1], "is not like the points"))
        points, lines = points[kept], lines[kept]
        self.first_line = int(lines[0])
        headed = bool(self._header_line)
        block = Block(points / scales, lines, self._dialect, self._columns, self._width, headed)
        self.notes += block.notes_on(others)
        self._refuse_doubts(points)
        return points

    def _block(self, points: Array, lines: Array) -> slice:
        """The rows without a title or closing remarks that happen to begin with numbers."""
        ends = np.flatnonzero(np.diff(lines, prepend=-np.inf, append=np.inf) > usual_step(lines))
        runs = np.flatnonzero(np.diff(ends) >= _SHORTEST_RUN)
        if len(runs) == 0 or is_airfoil(points) or is_two_sided(points):
            return slice(None)
        start, stop = int(ends[runs[0]]), int(ends[runs[-1] + 1])
        if is_two_sided(points[1:stop]):
            return slice(stop)  # the first row counts the two sides
        start = start or int(not self._header_line and not (points[0] % 1).any())
        core = points[start:stop]
        far = np.abs(points - core.mean(axis=0)).max(axis=1) > 2 * extent(core)
        if is_airfoil(core) or is_two_sided(core):
            return slice(start if ends[runs[0]] or far[0] else 0, stop)

        def is_text(row: int) -> bool:
            extra = self._dialect.cells(self._lines[lines[row] - 1])[self._width :]
            return bool(far[row] and WORD.search(" ".join(extra)))

        head, tail = (all(map(is_text, rows)) for rows in (range(start), range(stop, len(lines))))
        return slice(start if head else 0, stop if tail else None)

    def _has_signed_label(self, text: str) -> bool:
        """Whether the sign that starts a line belongs to its label, where the rows have labels.

        Among P1 and P3, #P2 is no label: that row has been struck out.
        """
        if not (self._labelled and _SIGNED_LABEL.match(text)):
            return False
        cells = self._dialect.cells(text)
        struck = _stem(cells[0].lstrip("#%!*/")) in self._stems
        return not struck and self._dialect.numeric_columns(cells) == self._numeric

    def _note_if_struck_out(self, line: int, text: str) -> None:
        if self._plain_labels and is_comment(text) and not re.match(r"\s*#\d", text):
            self.notes.append(
                f"Line {line} is read as a point: {text.strip()[:60]!r}. To make it a remark, put "
                "a space after its sign."
            )

    def _note_if_a_row(self, line: int, comment: str) -> None:
        for text in (comment, comment.lstrip(" \t#/%!*")):
            cells = self._dialect.cells(text)
            if len(cells) == self._width and self._dialect.numeric_columns(cells) == self._numeric:
                self.notes.append(skipped(line, comment, "is marked as a comment"))
                return

    def _plain_point(self, text: str, scales: list[float]) -> list[float] | None:
        """The quick way, for a row of nothing but ordinary numbers."""
        dialect = self._dialect
        if dialect.decimal == "," and dialect.delimiter != "," and "." not in text:
            text = text.replace(",", ".")
        elif dialect.decimal == ",":
            return None
        cells = text.split(dialect.delimiter)
        if len(cells) != self._width or self._labelled or "_" in text or '"' in text:
            return None
        try:
            float(cells[self._numeric[0]])
            point = [
                float(cells[c]) * scale for c, scale in zip(self._columns, scales, strict=True)
            ]
        except (ValueError, IndexError):
            return None
        return point if math.isfinite(sum(point)) else None

    def _numbers(self, cells: list[str]) -> list[Number | None]:
        return [self._dialect.number(cells[c]) if c < len(cells) else None for c in self._columns]

    def _point(self, line: int, cells: list[str]) -> list[float] | None:
        numbers = [number for number in self._numbers(cells) if number]
        if len(numbers) < len(self._columns) or SUMMARY.match(cells[0]):
            return None
        numeric = self._dialect.numeric_columns(cells)
        if numeric != self._numeric:
            surplus = not self._named and numeric[-1] > max(self._numeric[-1], self._headings - 1)
            title = (
                line < self.first_line
                and self._dialect.delimiter is None
                and len(cells) > self._width + 1
            )
            if surplus or title:
                return None
        point = []
        for number, size in zip(numbers, self._units, strict=True):
            point.append(number.value * (number.unit or size or 1))
            if number.unit:
                self._suffixed.add(number.unit)
            elif number.value:
                self._first_bare = self._first_bare or line
            if number.bracketed:
                self._first_bracketed = self._first_bracketed or line
        if not math.isfinite(sum(point)):
            raise SplineError(f"line {line}: a coordinate is too large to be a number.")
        return point

    def _refuse_doubts(self, points: Array) -> None:
        if self._first_bare and self._suffixed - {1.0} and not all(self._units):
            raise SplineError(
                f"line {self._first_bare}: this number has no unit, while others have. "
                "Give the unit of bare numbers with `units`."
            )
        if self._first_bracketed and points.min() >= 0:
            raise SplineError(
                f"line {self._first_bracketed}: brackets may mean a negative number. "
                "Remove them, or write a minus sign."
            )


def _stem(label: str) -> str:
    return label.rstrip("0123456789")


def _sample(lines: list[str]) -> dict[int, str]:
    def candidates(indices: range) -> dict[int, str]:
        found = (i for i in indices if re.search(r"\d", lines[i]) and not is_comment(lines[i]))
        return {index + 1: lines[index] for index in islice(found, _SAMPLE)}

    head = candidates(range(len(lines)))
    signed = ((line, text) for line, text in enumerate(lines, 1) if _SIGNED_LABEL.match(text))
    if len(head) < _SHORTEST_RUN and len(labelled := dict(islice(signed, _SAMPLE))) > len(head):
        return dict(sorted((head | labelled).items()))
    return head | candidates(
        range(max(head, default=len(lines)), len(lines), len(lines) // _SAMPLE + 1)
    )
