"""The tables of docs/performance.md: python -m tests.benchmarks [TABLE...]"""

import sys
import tempfile
from functools import partial

import numpy
import scipy

from tests.hosts.freecad import hosts

from . import clothoid_rows, engine_rows, fit_rows, sizes

_IN_FREECADCMD = """
from tests.benchmarks import engine_rows, feature_rows, offset_rows
result = [*engine_rows.rows(), *offset_rows.rows(), *feature_rows.rows()]
"""
_IN_THE_WINDOW = """
import sys, FreeCAD
loaded = [name for name in ("numpy", "scipy", "ezdxf") if name in sys.modules]
from tests.benchmarks import gui_rows, sketch_rows
result = ".".join(FreeCAD.Version()[:3]), loaded, gui_rows.rows() + sketch_rows.rows()
"""


def _cell(row):
    ratio = row["theirs"] / row["ours"]
    return f"{ratio:.{3 if ratio >= 99.5 else 2}g}× ({1000 * row['ours']:.3g} ms; {row['peer']})"


def speed_table():
    plain = [*engine_rows.rows(), *fit_rows.rows(), *clothoid_rows.rows()]
    columns = {f"numpy {numpy.__version__}, scipy {scipy.__version__}": plain}
    start = ["Libraries loaded at FreeCAD's start", ""]
    for host in hosts():
        with tempfile.TemporaryDirectory() as home:
            version, loaded, drags = host.run(_IN_THE_WINDOW, home, gui=True)[0]
            columns[f"FreeCAD {version}"] = host.run(_IN_FREECADCMD, home)[0] + drags
        start.append(", ".join(loaded) or "none")
    yield ["Work", *columns]
    for work in dict.fromkeys(row["work"] for rows in columns.values() for row in rows):
        found = [[row for row in rows if row["work"] == work] for rows in columns.values()]
        yield [work, *(_cell(rows[0]) if rows else "" for rows in found)]
    yield start


def in_the_usual(module):
    """In 1.1, which most users have, if it is among the hosts."""
    code = f"from tests.benchmarks import {module}; result = list({module}.table())"
    with tempfile.TemporaryDirectory() as home:
        return max(hosts(), key=lambda host: host.version() == (1, 1)).run(code, home)[0]


def show(table):
    head, *rows = table
    for cells in (head, ["---"] * len(head), *rows):
        print("|", " | ".join(cells), "|")
    print(flush=True)


if __name__ == "__main__":
    tables = {
        "counts": partial(in_the_usual, "counts"),
        "solids": partial(in_the_usual, "solid_rows"),
        "loft": partial(in_the_usual, "loft_rows"),
        "speed": speed_table,
        "sizes": sizes.table,
    }
    for name in sys.argv[1:] or tables:
        show(tables[name]())
