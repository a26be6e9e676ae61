import io
import json
import subprocess
import sys

import pandas as pd
import pytest

from benchmarks.direction_archives import DOWN_WORDS, UP_WORDS, noise_archive, plant
from newsforecast.cli.direction import _narrow_tables

MODELS = ["default", "text_svm", "macro", "majority", "persistence"]


@pytest.fixture(scope="module")
def run(cli, stocked):
    """Commands in a workspace with a planted signal and the default settings."""
    archive = plant(noise_archive(months=54, stems=200, volume=(20, 60), seed=3))
    folder = stocked(archive, settings="").folder
    return lambda *arguments, **options: cli("-w", folder, *arguments, **options)


def test_tokens_prints_the_stems_on_one_line(cli):
    assert cli("tokens", "El Imacec no creció", "en EE.UU.").stdout == "imacec no crec eeuu\n"


def test_tokenising_does_not_load_torch_and_leaves_it_importable():
    script = (
        "import sys; from newsforecast.cli.direction import tokens; "
        "tokens(['cae(-0,4%)'], standalone_mode=False); print('spacy' in sys.modules, 'torch' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [
        "cae",
        "True",
        "False",
    ]


def test_train_reports_each_stage_and_labels_its_inner_score(run):
    summary = json.loads(run("train", "--json").stdout)
    stages = [summary[key] for key in ("features", "after_screening", "after_filter", "after_selection")]
    assert stages == sorted(stages, reverse=True)
    assert min(stages[-1], summary["candidates"], summary["search_seconds"]) > 0
    assert "not the accuracy to expect" in summary["inner_score_is"]


def test_trains_table_names_the_leading_words(run):
    table = pd.read_csv(io.StringIO(run("train", "--as-of", "2013-01").stdout), index_col="item")
    assert table.loc["terms_up", "value"].startswith(UP_WORDS)


def test_predict_names_the_planted_words_in_json_and_in_csv(run):
    call = json.loads(run("predict", "--json").stdout)
    assert (call["as_of"], call["survey_month"]) == ("2014-07", "2014-08")
    assert {term["word"] for term in call["terms"][:3]} <= {*UP_WORDS, *DOWN_WORDS}
    table = pd.read_csv(io.StringIO(run("predict").stdout))
    assert table["word"].tolist() == [term["word"] for term in call["terms"]]
    assert table["probability_up"].to_numpy() == pytest.approx(call["probability_up"])


def test_a_call_without_terms_still_has_its_row(run):
    result = run("predict", "--as-of", "2011-06")
    assert pd.read_csv(io.StringIO(result.stdout))["survey_month"].tolist() == ["2011-07"]
    assert "Too few headlines" in result.stderr


def test_evaluate_scores_the_five_models(run):
    summary = json.loads(run("evaluate", "--from", "2012-07", "--json").stdout)
    assert (summary["months"], list(summary["models"])) == (24, MODELS)
    assert summary["models"]["text_svm"]["auc"] >= 0.85
    assert summary["headlines_add_skill"]
    for scores in summary["models"].values():
        low, high = scores["intervals"]["brier"]
        assert low <= scores["brier"] <= high


def test_evaluate_sets_the_weightings_side_by_side(run):
    result = run("evaluate", "--from", "2012-01", "--to", "2012-11", "--weightings")
    table = pd.read_csv(io.StringIO(result.stdout), index_col="model")
    assert table.loc[["text_svm_binary", "text_svm_tf", "text_svm_tfidf"], "brier"].nunique() == 3
    assert "only 11 months" in result.stderr
    assert sum(len(part.columns) for part in _narrow_tables(table)) == len(table.columns) - 4


def test_a_bad_month_is_one_line(run):
    assert run("evaluate", "--from", "mayo", ok=False).stderr.count("\n") == 1


def test_predict_gives_its_reasons(run):
    assert json.loads(run("predict", "--json").stdout)["reasons"][0].keys() == {"input", "effect", "text"}
    assert "The headlines" in run("predict").stderr.partition("Reasons")[2]


def test_a_target_has_its_own_call_and_saved_model(run, tmp_path):
    months = pd.period_range("2012-01", "2014-07", freq="M")
    pd.DataFrame({"month": months, "rate": range(90, 90 - len(months), -1)}).to_csv(
        tmp_path / "rate.csv", index=False
    )
    run("import", "series", "rate", tmp_path / "rate.csv")
    survey = run("predict", "--json").stdout
    rises, falls = (
        json.loads(run("predict", "--target", "rate", *way, "--json").stdout) for way in ([], ["--falls"])
    )
    assert (rises["direction"], falls["direction"], falls["target"]) == ("not_up", "down", "rate")
    assert "Will rate fall in 2014-08?" in run("predict", "--target", "rate", "--falls").stderr
    assert run("predict", "--json").stdout == survey
    assert "there are: rate" in run("train", "--target", "tasa", ok=False).stderr
