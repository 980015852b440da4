"""One run of the command line: its files, its messages, and whether anything failed."""

from __future__ import annotations

import argparse
import glob
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import SplineError
from ..findings import collecting
from ..formats.files import FileOrPath, as_path, name_of

UNITS = ("mm", "cm", "m", "in", "ft")


class Job:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.files = [file for name in options.files for file in _files_named(name)]
        self._next_progress = time.monotonic() + 1
        self.failed = False

    def attempt(self, work: Callable[..., Any], *arguments: Any) -> Any:
        """The result, or None after an error has been reported."""
        try:
            return work(*arguments)
        except (SplineError, MemoryError) as error:
            self.tell(f"splineworkbench: {str(error) or 'out of memory'}", always=True)
            self.failed = True
            return None

    def tell(self, message: str, always: bool = False) -> None:
        if always or not getattr(self.options, "quiet", False):
            print("\r\033[K" * sys.stderr.isatty() + message, file=sys.stderr)

    @contextmanager
    def warning_about(self, file: FileOrPath) -> Iterator[None]:
        """Prints the block's warnings, even if the user has asked for quiet."""
        with collecting() as warnings:
            yield
        for sentence in dict(warnings):
            self.tell(f"{name_of(file)}: warning: {sentence}", always=True)

    def show_progress(self, activity: str, fraction: float) -> None:
        if time.monotonic() >= self._next_progress and not getattr(self.options, "quiet", False):
            live = sys.stderr.isatty()
            self._next_progress = time.monotonic() + (0.1 if live else 2)
            print(f"{activity}: {fraction:.0%}", end="\033[K\r" if live else "\n", file=sys.stderr)


def _files_named(name: str) -> list[FileOrPath]:
    """Windows leaves it to the program to expand *.csv. What matches nothing fails when read."""
    if name == "-":
        return [sys.stdin.buffer]
    path = str(as_path(name).expanduser())
    pattern = path.replace("[", "[[]")  # brackets are common in names, and rare in patterns
    found = [] if os.path.lexists(path) else glob.glob(pattern)  # noqa: PTH207
    return [*sorted(filter(os.path.isfile, found))] or [path]


def add_verb(
    verbs: Any, name: str, summary: str, files: str, run: Callable[[Job], None]
) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = verbs.add_parser(
        name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help=f"{files}; - is standard input")
    parser.set_defaults(run=run)
    return parser
