import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))


def test_the_wheel_holds_every_file_of_the_package_and_nothing_else(tmp_path):
    expected = set()
    for package, folder in PROJECT["tool"]["setuptools"]["package-dir"].items():
        copy = shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns(".*"))
        files = (path.relative_to(copy) for path in copy.rglob("*") if path.is_file())
        expected |= {Path(*package.split("."), file) for file in files if "__pycache__" not in file.parts}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        assert {Path(name) for name in wheel.namelist() if ".dist-info/" not in name} == expected


@pytest.fixture
def make(tmp_path):
    """Runs make beside a stand-in for Python that has the version given and installs nothing."""
    if not shutil.which("make"):
        pytest.skip("needs make")
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)

    def run(target, version):
        python = tmp_path / "python"
        cases = f'-c*) echo {version};; "-m venv") mkdir -p $3/bin; cp $0 $3/bin;;'
        python.write_text(f'#!/bin/sh\ncase "$1 $2" in {cases} esac')
        python.chmod(0o755)
        return subprocess.run(
            ["make", target, f"PYTHON={python}"], cwd=tmp_path, capture_output=True, text=True
        )

    return run


@pytest.mark.parametrize("version", [f"3.{minor}" for minor in range(10, 16)])
def test_make_installs_on_the_pythons_that_the_package_claims_and_stops_first_on_others(
    make, tmp_path, version
):
    supported = version in SpecifierSet(PROJECT["project"]["requires-python"])
    result = make(".venv/product", version)
    assert (result.returncode == 0) == (tmp_path / ".venv").exists() == supported
    assert (f"is Python {version}. This needs one of: 3.11" in result.stderr) != supported


def test_make_oldest_pins_every_lower_bound(make, tmp_path):
    assert make(".venv-oldest/product", "3.12").returncode
    assert not make(".venv-oldest/product", "3.11").returncode
    project = PROJECT["project"]
    needed = map(Requirement, [*project["dependencies"], *project["optional-dependencies"]["cluster"]])
    bounds = [f"{one.name}=={end.version}" for one in needed for end in one.specifier if end.operator == ">="]
    assert (tmp_path / ".venv-oldest/bounds.txt").read_text().split() == bounds
