import shutil
from importlib.resources import files

import pytest

from newsforecast.core import fingerprint
from newsforecast.planner.direction import METHOD


@pytest.mark.parametrize("edited", ["stopwords/spanish.txt", "corpora/tone.toml", "text/tokens.py"])
def test_an_edited_word_list_or_module_changes_the_classifiers_fingerprint(edited, tmp_path, monkeypatch):
    for package in METHOD:
        shutil.copytree(str(files(f"newsforecast.{package}")), tmp_path / package)
    monkeypatch.setattr(fingerprint, "files", lambda name: tmp_path / name.removeprefix("newsforecast."))
    digest = fingerprint.code_fingerprint.__wrapped__
    before = digest(METHOD)
    with (tmp_path / edited).open("a") as file:
        file.write("\n# one more line\n")
    assert digest(METHOD) != before
