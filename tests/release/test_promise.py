"""A program written against a release keeps working. Each JSON file here is the surface of one commit."""

import inspect
import json
import re
from pathlib import Path

import pytest

import newsforecast
from tests.release.surface import METHODS, surface

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
PUBLIC = [
    *newsforecast.__all__,
    *(f"{name}.{method}" for name, methods in METHODS.items() for method in methods.split()),
]


def resolve(name):
    thing = newsforecast
    for part in name.split("."):
        thing = getattr(thing, part)
    return thing


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    return surface(tmp_path_factory.mktemp("surface"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text("utf-8"))


@pytest.mark.parametrize("part", ["commands", "settings", "python", "outputs"])
def test_nothing_that_was_released_is_gone(released, today, part):
    assert released[part] and sorted(set(released[part]) - set(today[part])) == []


def test_no_released_function_requires_a_new_argument(released, today):
    functions = {line for line in released["python"] if "(" not in line}
    added = set(today["python"]) - set(released["python"])
    arguments = [line for line in added if line.endswith(")") and line.partition("(")[0] in functions]
    assert [line for line in arguments if f"{line} optional" not in added] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_parameter_is_documented(name):
    thing = resolve(name)
    parameters = set(inspect.signature(thing).parameters) - {"self"}
    listed = re.findall(r"^\*{0,2}(\w+(?:, \w+)*) : ", inspect.getdoc(thing) or "", re.M)
    assert (
        inspect.getdoc(thing) and parameters - {each for line in listed for each in line.split(", ")} == set()
    )
