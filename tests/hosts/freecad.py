"""Starts real FreeCADs, each in a home folder of its own."""

import functools
import json
import os
import shutil
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import conda

PROJECT = Path(__file__).resolve().parents[2]

_ABOUT = """
import os, FreeCAD
folder = os.path.relpath(FreeCAD.getUserAppDataDir(), os.environ["HOME"])
result = ".".join(FreeCAD.Version()[:3]), folder
"""

_SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences">
  <FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
  <FCParamGroup Name="View"><FCBool Name="UseNavigationAnimations" Value="0"/></FCParamGroup>
  <FCParamGroup Name="Mod"><FCParamGroup Name="Start">
    <FCBool Name="ShowOnStartup" Value="0"/>
  </FCParamGroup></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""

# FreeCAD exits with 0 whatever a script does, so the script reports through a file.
_WRAPPER = """
import json, os, sys, traceback
def run():
    scope = {{"__name__": "script", "result": None}}
    try:
        exec(compile({code!r}, "script", "exec"), scope)
        report = {{"result": scope["result"]}}
    except BaseException:
        report = {{"error": traceback.format_exc()}}
    with open({report!r}, "w") as file:
        json.dump(report, file)
    sys.__stdout__.flush()
    os._exit(0)
if {gui}:
    from PySide import QtCore
    QtCore.QTimer.singleShot(500, run)
else:
    run()
"""


@dataclass(frozen=True)
class Host:
    name: str = "native"  # the FreeCAD on the PATH; or one of `conda.RELEASES`
    bare: bool = False  # of conda-forge's: with no more packages than a bundle has

    def run(
        self, code, home, *, gui=False, addon=PROJECT, site=None, env=None, timeout=1500, scale=1
    ):
        """Runs Python code and returns its variable `result`, and all that FreeCAD printed.

        `addon` is linked into the Mod folder; None starts a FreeCAD without it.
        `site` is a folder for its Python's path. `scale` 2 is a screen scaled to 200%.
        """
        home = Path(home)
        link = self.user_folder(home) / "Mod/SplineWorkbench"
        link.parent.mkdir(parents=True, exist_ok=True)
        if link.is_symlink():
            link.unlink()
        if addon:
            link.symlink_to(addon)
        return self._run(code, home, gui, site, env, timeout, scale)

    def _run(self, code, home, gui=False, site=None, env=None, timeout=300, scale=1):
        report, script, settings = home / "report.json", home / "job.py", home / "user.cfg"
        report.unlink(missing_ok=True)
        script.write_text(_WRAPPER.format(code=code, report=str(report), gui=gui))
        settings.write_text(_SETTINGS)
        variables = {
            "HOME": home,
            "XDG_DATA_HOME": home / ".local/share",
            "XDG_CONFIG_HOME": home / ".config",
            "XDG_CACHE_HOME": home / ".cache",
            "XDG_RUNTIME_DIR": home,
            "TMPDIR": home,  # FreeCAD locks its settings there, by the name of their file alone
            "LC_ALL": "C.UTF-8",
            "QT_QPA_PLATFORM": "xcb",
            "OPENBLAS_NUM_THREADS": 1,  # several FreeCADs run side by side
            "LP_NUM_THREADS": 0,  # and so Mesa draws without threads too
            **({"QT_SCALE_FACTOR": scale} if scale != 1 else {}),
            **({"PATH": f"{self.prefix}/bin:{os.environ['PATH']}"} if self.prefix else {}),
            **(env or {}),
        }
        options = ["-u", str(settings), *(["-P", str(site)] if site else [])]
        if self.prefix and not self.bare:
            options += ["-P", str(conda.added_packages(self.prefix))]
        command = [*self._start(gui, variables, scale), *options, str(script)]
        output = _run_with_children(command, timeout)
        shutil.rmtree(home / "__pycache__", ignore_errors=True)
        if not report.exists():
            raise RuntimeError(f"{self.name} ended without a result:\n{output}")
        outcome = json.loads(report.read_text())
        if "error" in outcome:
            raise RuntimeError(f"{self.name}:\n{output}\n{outcome['error']}")
        return outcome["result"], output

    @functools.cached_property
    def prefix(self):
        return None if self.name == "native" else conda.installed(self.name)

    def release(self):
        """Such as "1.1.3"."""
        return self._about()[0]

    def version(self):
        """Such as (1, 1)."""
        return tuple(int(part) for part in self.release().split(".")[:2])

    def user_folder(self, home):
        """Where Mod lies. From 1.1 on, each release has its own."""
        return Path(home, self._about()[1])

    @functools.cache  # noqa: B019 (there are only a few hosts)
    def _about(self):
        with tempfile.TemporaryDirectory() as home:
            return self._run(_ABOUT, Path(home))[0]

    def _screen(self, scale):
        """A small laptop's; but from 1.1 on, the task panel would cover half of its 3D view."""
        width, height = (1366, 768) if self.version() < (1, 1) else (1920, 1080)
        size = f"-screen 0 {scale * width}x{scale * height}x24 -dpi 96"
        return ["xvfb-run", "-n", str(_free_display()), "-a", "-s", size]

    def _start(self, gui, variables, scale):
        settings = [f"{name}={value}" for name, value in variables.items()]
        name = "freecad" if gui else "freecadcmd"
        start = str(self.prefix / "bin" / name) if self.prefix else program(name)
        return ["env", *settings, *(self._screen(scale) if gui else []), start]


def _free_display():
    """Where xvfb-run starts looking: two that start together would race for the same number."""
    return 100 + int.from_bytes(os.urandom(2), "big") % 5000


def program(name):
    path = shutil.which(name) or shutil.which({"freecad": "FreeCAD"}.get(name, "FreeCADCmd"))
    if path is None:
        raise RuntimeError(f"{name} is not on the PATH. On Debian, `make test` installs it.")
    return path


def _run_with_children(command, timeout):
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            return process.communicate(timeout=timeout)[0]
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return f"{process.communicate()[0]}\nStopped after {timeout} s."


def hosts():
    """Those that FREECADS names, such as "1.1", "native,26.3" or "all". By default the native."""
    known = ["native", *conda.RELEASES]
    wanted = os.environ.get("FREECADS") or "native"
    names = known if wanted == "all" else wanted.split(",")
    if unknown := set(names) - set(known):
        raise RuntimeError(f"FREECADS names {min(unknown)}. Choose from: all, {', '.join(known)}.")
    return [Host(name) for name in names]
