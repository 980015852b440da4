import os
import re
import subprocess
import sys

import pytest

from splineworkbench import engine
from splineworkbench.features.kinds import KINDS
from tests.hosts.freecad import PROJECT
from tests.manual import PAGES, code_blocks


def test_the_python_that_needs_no_freecad_runs(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    for block in code_blocks("python"):
        if "import FreeCAD" not in block:
            exec(block, {})
    assert capsys.readouterr().out and (tmp_path / "curve.dxf").exists()


def test_the_commands_run(tmp_path):
    program = f'splineworkbench() {{ "{sys.executable}" -m splineworkbench "$@"; }}\n'
    script = program + "".join(code_blocks("sh"))
    env = os.environ | {"PYTHONPATH": str(PROJECT)}
    subprocess.run(["bash", "-eo", "pipefail", "-c", script], cwd=tmp_path, env=env, check=True)
    assert {"cam.dxf", "cam.png", "cam-fitted.dxf"} <= {path.name for path in tmp_path.iterdir()}


@pytest.mark.parametrize("page", [PROJECT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_option_and_function_is_described():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    declared = [option for kind in KINDS.values() for option in kind.options]
    names = [option.name for option in declared] + [n for n in engine.__all__ if n.islower()]
    assert [name for name in names if f"`{name}`" not in text] == []
