import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

HEAVY = {"gensim", "matplotlib", "nltk", "pandas", "scipy", "sklearn", "spacy", "statsmodels", "torch"}


def in_a_new_process(*arguments, python=(), **environment):
    command = [sys.executable, *python, "-m", "newsforecast.cli", *map(str, arguments)]
    return subprocess.run(
        command, env={**os.environ, **environment}, capture_output=True, encoding="utf-8", check=True
    )


@pytest.mark.parametrize("command", ["--help", "status"])
def test_the_quick_commands_import_nothing_heavy(workspace, command):
    log = in_a_new_process(command, python=["-X", "importtime"]).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported and not imported & HEAVY


def test_one_seed_gives_one_run_in_any_process_and_with_any_jobs(economy, stocked):
    def run(hash_seed, jobs):
        folder = stocked(replace(economy, headlines=economy.headlines.iloc[::3]).as_of("2015-06")).folder
        in_a_new_process("-w", folder, "run", "--jobs", jobs, PYTHONHASHSEED=hash_seed)
        return {path.name: path.read_bytes() for path in folder.glob("reports/*/*")}

    alone = run(hash_seed="1", jobs=1)
    assert len(alone) == 5 and alone == run(hash_seed="2", jobs=2)


def test_a_table_is_utf_8_whatever_the_code_page(workspace, economy):
    workspace.add_headlines([economy.headlines.iloc[:1].assign(headline="Año −1")])
    assert "Año −1" in in_a_new_process("export", "headlines", PYTHONIOENCODING="cp1252").stdout


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk_gives_one_line(workspace):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "newsforecast.cli", "export", "headlines"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (
        1,
        "Error: The disk is full. Free some space and try again.\n",
    )
