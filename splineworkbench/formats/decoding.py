"""From the bytes of a text file or a workbook to lines of text."""

from __future__ import annotations

import codecs
import io
import re
import warnings
import zipfile

from ..errors import SplineError
from ..limits import MAX_POINTS
from ..packages import require
from .files import require_small

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REPLACEMENTS = {"\ufeff": "", "\u200b": "", "\x1a": "", "\x0c": "", "\u2212": "-", "\u2013": "-"}
# So a spreadsheet saves rows that were pasted into one column.
_QUOTED_ROW = re.compile(r'^"((?:[^"\n]|"")*)"[,;\t ]*$', re.MULTILINE)
_MOST_LINES = 3 * MAX_POINTS


def lines_of(data: bytes, sheet: str | None) -> list[str]:
    """A workbook's rows come as lines of tab-separated cells."""
    if data.startswith(b"PK\x03\x04"):
        text = _sheet_text(data, sheet)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SplineError("this is an old or a protected workbook. Save it as xlsx or CSV.")
    else:
        text = decoded(data).rstrip("\0")
    if "\0" in text:
        raise SplineError("this is neither a text file nor an xlsx workbook.")
    for old, new in _REPLACEMENTS.items():
        text = text.replace(old, new)
    text = re.sub("\r\r?\n|[\r\x85\u2028]", "\n", text)
    if text.count("\n") > _MOST_LINES:
        raise SplineError(f"it has more lines than the limit of {MAX_POINTS:,} points allows.")
    return _QUOTED_ROW.sub(lambda row: row[1].replace('""', '"'), text).split("\n")


def decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Digits in a wide encoding show by where their zero bytes stand.
    head = data[:4096]
    zeros = tuple(head[place::4].count(0) > len(head) // 8 for place in range(4))
    wide = {
        (0, 1, 0, 1): "16-le",
        (1, 0, 1, 0): "16-be",
        (0, 1, 1, 1): "32-le",
        (1, 1, 1, 0): "32-be",
    }
    if zeros in wide:
        return data.decode(f"utf-{wide[zeros]}", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_code_page(data), "replace")


def _code_page(data: bytes) -> str:
    """Digits are the same in every code page, so the guess affects only names and remarks."""
    try:
        import charset_normalizer
    except ImportError:
        return "cp1252"
    common = ["cp1252", "cp1251", "cp1250", "cp932", "gb18030", "cp949", "big5", "mac_roman"]
    matches = charset_normalizer.from_bytes(data[:100_000], cp_isolation=common)
    names = [name for match in matches for name in match.could_be_from_charset]
    return "cp1252" if "cp1252" in names or not names else names[0]


def _sheet_text(data: bytes, wanted: str | None) -> str:
    """The named sheet, or else the only one that holds a table of numbers."""
    require("openpyxl")
    try:
        texts = _sheets(data, wanted)
    except SplineError:
        raise
    except Exception as error:  # openpyxl lets the errors of zip and XML through
        raise SplineError(f"this is not a readable xlsx workbook ({error}).") from error
    row = re.compile(r"^.*?\d[\t;, ]+[-+.]*\d", re.MULTILINE)
    tables = [name for name, text in texts.items() if len(row.findall(text[:100_000])) > 1]
    if len(tables) > 1:
        raise SplineError(f"several sheets hold numbers: {', '.join(tables)}. Choose with `sheet`.")
    return texts[tables[0]] if tables else next(iter(texts.values()), "")


def _sheets(data: bytes, wanted: str | None) -> dict[str, str]:
    import openpyxl

    require_small(sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        if wanted is not None and wanted not in book.sheetnames:
            raise SplineError(f"there is no sheet {wanted!r}, only {', '.join(book.sheetnames)}.")
        texts = {}
        for sheet in book.worksheets:
            if sheet.title == wanted or (wanted is None and sheet.sheet_state == "visible"):
                sheet.reset_dimensions()  # some writers state them wrongly
                rows = sheet.iter_rows(values_only=True)
                texts[sheet.title] = "\n".join("\t".join(map(_cell_text, row)) for row in rows)
        return texts


def _cell_text(value: object) -> str:
    return "" if value is None else re.sub(r"\s", " ", str(value))


def printable(text: str) -> str:
    """A user's text without the control characters that would break a file."""
    return "".join(character if character.isprintable() else " " for character in text)
