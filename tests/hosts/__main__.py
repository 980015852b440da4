"""Runs tests inside FreeCAD: python -m tests.hosts [FOLDER_OR_FILE [PYTEST_OPTIONS...]]

Without arguments: the features in freecadcmd, the commands in the GUI, and the engine and the
formats once more, on the numpy, scipy and ezdxf that this FreeCAD has. `freecad.hosts` says how to
choose the FreeCADs.
"""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from .freecad import PROJECT, hosts

_WINDOW = [["tests/gui/panels"], ["tests/gui/commands"], ["tests/gui/view"]]
_LIBRARIES = ["tests/engine", "tests/cutting", "tests/formats"]

_OPTIONS = ["-q", "--tb=short", "--show-capture=stderr", "-pno:cacheprovider", "-pno:faulthandler"]
# ezdxf calls pyparsing by deprecated names.
_OPTIONS += ["-Wignore:::ezdxf.queryparser", "-Wignore:'parse"]

_INSIDE = """
import contextlib, faulthandler, importlib.util, os, platform, sys
os.chdir({project!r})
if importlib.util.find_spec("pytest") is None:
    sys.path.append({fallback!r})
import pytest
with open({log!r}, "a") as log, contextlib.redirect_stdout(log):
    faulthandler.enable(log, all_threads=False)  # if FreeCAD crashes, this says where
    status = pytest.main({given})
names = [name for name in ("numpy", "scipy", "ezdxf") if name in sys.modules]
used = ["Python " + platform.python_version()]
used += [name + " " + sys.modules[name].__version__ for name in names]
result = int(status), ", ".join(used)
"""


def run_level(host, arguments):
    fallback = str(Path(pytest.__file__).parents[1])
    with tempfile.TemporaryDirectory() as home:
        log, given = Path(home, "pytest.log"), _OPTIONS + arguments
        log.touch()
        code = _INSIDE.format(project=str(PROJECT), fallback=fallback, given=given, log=str(log))
        try:
            (status, used), _ = host.run(code, home, gui="tests/gui" in arguments[0])
            report = log.read_text()
        except RuntimeError as error:
            status, used, report = 1, "crashed", f"{log.read_text()}\n{error}"
    print(f"== FreeCAD {host.release()} ({used}): {' '.join(arguments)}\n{report}", flush=True)
    return status


def levels_of(host):
    """1.0 and 26.3 have about the libraries of 1.1, so the engine would show nothing new there.

    Nor would the panels on 1.0, which lie between those of 0.20 and of 1.1.
    """
    window = [level for level in _WINDOW if host.name != "1.0" or "panels" not in level[0]]
    return [*window, ["tests/features"], *[_LIBRARIES] * (host.name in ("native", "1.1"))]


if __name__ == "__main__":
    given = [sys.argv[1:]] if sys.argv[1:] else None
    jobs = [(host, level) for host in hosts() for level in given or levels_of(host)]
    # A window waits for half of its time, so more jobs than there are cores keep them busy.
    with ThreadPoolExecutor(os.cpu_count() + 1) as pool:
        sys.exit(any(list(pool.map(run_level, *zip(*jobs, strict=True)))))
