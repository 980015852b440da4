"""`make demo`: builds a wing and its ribs in FreeCAD, and opens it if there is a display."""

import os
import subprocess
import tempfile

from tests.hosts.freecad import PROJECT, Host, program

FOLDER = PROJECT / "build" / "demo"

_BUILD = f"""
from tools import staging
staging.save_example("wing", {str(FOLDER)!r})
staging.photograph({str(FOLDER / "wing.png")!r})
"""

if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        Host().run(_BUILD, home, gui=True)
    for name in ("wing.FCStd", "ribs.dxf", "wing.png"):
        print("Wrote", (FOLDER / name).relative_to(PROJECT))
    if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        # As root, the web page with which FreeCAD 0.20 starts aborts in its sandbox.
        as_root = {"QTWEBENGINE_DISABLE_SANDBOX": "1"} if os.geteuid() == 0 else {}
        files = [FOLDER / "wing.FCStd", PROJECT / "tools" / "show_workbench.FCMacro"]
        # FreeCAD 0.20 crashes on a -M that comes before the files.
        subprocess.run([program("freecad"), *files, "-M", PROJECT], env=os.environ | as_root)
