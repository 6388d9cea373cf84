"""`plot` and `explore` when something else is called viz."""

import shutil
import subprocess
import sys
from types import ModuleType

import pytest

from arrangement.cli.main import main
from tests.cases import ANNE_FILE, ROOT

STRANGER = "raise SystemExit('The other viz ran.')"


def run_in(folder, command, output):
    line = [sys.executable, "-m", "arrangement", command, ANNE_FILE, "-o", output]
    return subprocess.run(line, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("command", "output", "stranger"),
    [("plot", "map.png", "viz.py"), ("explore", "page.html", "viz/__init__.py")],
)
@pytest.mark.slow
def test_one_that_comes_first_on_the_path_is_not_run(tmp_path, command, output, stranger):
    (tmp_path / stranger).parent.mkdir(exist_ok=True)
    (tmp_path / stranger).write_text(STRANGER)
    done = run_in(tmp_path, command, output)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / output).stat().st_size


@pytest.mark.slow
def test_one_that_was_installed_over_ours_is_named(tmp_path):
    for package in ("arrangement", "viz"):
        shutil.copytree(ROOT / package, tmp_path / package)
    (tmp_path / "viz" / "__init__.py").write_text(STRANGER)
    done = run_in(tmp_path, "plot", "map.png")
    assert done.returncode == 2
    assert "another project's viz has overwritten it" in done.stderr


def test_one_that_is_imported_already_is_named_and_left(tmp_path, monkeypatch, capsys):
    stranger = ModuleType("viz")
    stranger.__file__ = str(tmp_path / "viz.py")
    monkeypatch.setitem(sys.modules, "viz", stranger)
    assert main(["explore", ANNE_FILE, "-o", str(tmp_path / "page.html")]) == 2
    assert f"another viz ({stranger.__file__})" in " ".join(capsys.readouterr().err.split())
    assert sys.modules["viz"] is stranger
