"""How a table of numbers is spelled: what parts its cells, and what marks its decimals."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import SplineError
from ..units import SPELLINGS

_UNIT = "|".join(sorted(map(re.escape, SPELLINGS), key=len, reverse=True))
_NUMBERS = {
    decimal: re.compile(
        rf"(?P<open>\()?'?(?P<sign>[-+]?)(?=[{decimal}]?\d)"
        rf"(?P<whole>[1-9]\d{{0,2}}(?P<grouped>(?:[{group}'’\s]\d{{3}})+)|\d*)"
        rf"(?:[{decimal}](?P<fraction>\d*))?(?:[ed](?P<exponent>[-+]?\d+))?"
        rf"\s*(?P<unit>{_UNIT})?(?(open)\))",
        re.IGNORECASE,
    )
    for decimal, group in (".,", ",.")
}
_COMMENT = re.compile(r"\s*(#(?![A-Z/0]{3,}[!?]?([,;\t]|$))|//|%|!|\*|--\s|;\s*[^\W\d][^;]*$)")
_REMARK = re.compile(r"(?<=[\d\s])(#\s|#[a-z]|//|!\s|%\s+\w)[^,;\t]*$|\s(#|//|!)\s.*$")
_BRACKETED = re.compile(r"\s*[(\[{]+([^()\[\]{}]*)[)\]}]+\s*[,;]?\s*")
_LOOSE_UNIT = re.compile(
    rf"(?<=\d)\s+(?=({_UNIT})(\s|$))|(?<=\w)\s+(?=[(\[][^\W\d])", re.IGNORECASE
)
_WORDS = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_LONGEST_CELL = 80


class Number(NamedTuple):
    value: float
    unit: float | None  # in millimetres, if the cell names one
    whole: bool  # written without decimals
    grouped: bool  # written with thousands separators
    bracketed: bool


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


@dataclass(frozen=True)
class Dialect:
    delimiter: str | None  # None for any white space
    decimal: str

    def cells(self, line: str) -> list[str]:
        """Without quotes, padding, a closing remark, or empty cells at the end."""
        line = _REMARK.sub("", line[:100_000]) if len(line) < 2000 else line[:100_000]
        if bracketed := _BRACKETED.fullmatch(line):
            line = bracketed[1]
        if self.delimiter is None:
            return [quoted or bare for quoted, bare in _WORDS.findall(_LOOSE_UNIT.sub("", line))]
        reader = csv.reader([line], delimiter=self.delimiter, skipinitialspace=True)
        cells = [cell.strip() for cell in next(reader)]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def number(self, cell: str) -> Number | None:
        if len(cell) > 2 and cell[0] == cell[-1] == "'":
            cell = cell[1:-1]
        match = _NUMBERS[self.decimal].fullmatch(cell) if len(cell) < _LONGEST_CELL else None
        if match is None:
            return None
        whole, fraction = re.sub(r"\D", "", match["whole"]), match["fraction"]
        value = float(f"{match['sign']}0{whole}.{fraction or 0}e{match['exponent'] or 0}")
        unit = SPELLINGS.get((match["unit"] or "").lower())
        plain = fraction is None and match["exponent"] is None
        return Number(value, unit, plain, bool(match["grouped"]), bool(match["open"]))

    def numeric_columns(self, cells: Sequence[str]) -> tuple[int, ...]:
        return tuple(column for column, cell in enumerate(cells) if self.number(cell))


def sniff(sample: dict[int, str], decimal: str | None) -> tuple[Dialect, tuple[int, ...]]:
    """The dialect under which most lines are alike rows of numbers, and their numeric columns.

    `sample` holds lines by their number.
    """
    text = "".join(sample.values())
    delimiters = [mark for mark in "\t;,|" if mark in text]
    decimals = decimal or (".," if "," in text else ".")
    rated = [
        (*_rating(dialect, list(sample.values())), dialect)
        for dialect in (Dialect(mark, point) for mark in [*delimiters, None] for point in decimals)
    ]
    _, columns, dialect = max(rated, key=lambda entry: entry[0])
    if not columns:
        raise SplineError("no line holds two or three numbers, so there are no points to read.")
    if (
        not decimal
        and dialect.decimal == ","
        and (found := doubtful_cell(dialect, sample, columns))
    ):
        raise SplineError(
            f"line {found[0]}: in {found[1]}, the comma may mark decimals or thousands. "
            'Say which with `decimal`: "," or ".".'
        )
    return dialect, columns


def _rating(dialect: Dialect, lines: list[str]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    patterns: Counter[tuple[int, ...]] = Counter()
    alike: Counter[tuple[int, ...]] = Counter()
    odd = grouped = 0
    for cells in map(dialect.cells, lines):
        numbers = [dialect.number(cell) for cell in cells]
        pattern = tuple(column for column, number in enumerate(numbers) if number)
        if len(pattern) >= 2:
            patterns[pattern] += 1
            alike[pattern] += len(pattern) == len(cells)
            grouped += sum(number.grouped for number in numbers if number)
            # A wrong dialect leaves cells that are scraps of several numbers.
            odd += sum(
                not number and bool(re.fullmatch(r"[-+\d\s.,;|eE]+", cell))
                for cell, number in zip(cells, numbers, strict=True)
            )
    if not patterns:
        return (-(10**9),), ()
    # On a tie the later pattern wins: what is odd in a short file is its first line.
    columns = max(reversed(patterns), key=lambda pattern: (patterns[pattern], alike[pattern]))
    return (patterns.total() + patterns[columns] - odd, -grouped), columns


def doubtful_cell(
    dialect: Dialect, sample: dict[int, str], columns: Sequence[int]
) -> tuple[int, str] | None:
    """With its line. Among whole numbers, 1,250 may be one and a quarter or over a thousand."""
    rows = {line: dialect.cells(text) for line, text in sample.items()}
    cells = [
        (line, cells[column])
        for line, cells in rows.items()
        if dialect.numeric_columns(cells) == columns
        for column in columns
    ]
    marked = [(line, cell) for line, cell in cells if dialect.decimal in cell]
    grouped = re.compile(rf"\D*[1-9]\d{{0,2}}[{dialect.decimal}]\d{{3}}\D*")
    doubtful = 0 < len(marked) < len(cells) and all(grouped.fullmatch(cell) for _, cell in marked)
    return marked[0] if doubtful else None
