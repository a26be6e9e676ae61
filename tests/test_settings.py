import re

import pytest

from newsforecast.errors import InputError
from newsforecast.settings import Settings, read_settings, settings_template


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "newsforecast.toml").write_text(text, encoding=encoding)
        return read_settings(tmp_path / "newsforecast.toml")

    return read


def test_the_template_gives_the_defaults_commented_or_not(read):
    template = settings_template({"country": "CL"})
    uncommented, count = re.subn(r"(?m)^# (\w+ = )", r"\1", template)
    assert count > 20
    assert read(template) == read(uncommented) == Settings()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_it_reads_as_notepad_saves_it(read, encoding):
    assert list(read('[direction]\nsections = ["economía"]', encoding).direction.sections) == ["economía"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[demand]\nhorizont = 12", "Did you mean 'demand.horizon'"),
        ("[demand]\nhorizon = 0", "demand.horizon"),
        ('[report]\nlanguage = "fr"', "report.language"),
        ("[direction]\nindicators = { imacec = 0 }", "lag of imacec is 1"),
        ("country = CL", "not valid TOML"),
    ],
)
def test_a_mistake_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_refused_value_is_not_quoted(read):
    with pytest.raises(InputError) as refusal:
        read('[sources]\nfeeds = "https://me:hunter2@feeds.example/rss"')
    assert "hunter2" not in str(refusal.value)


def test_scenarios_and_lags_can_be_appended_to_the_template(read):
    settings = read(
        settings_template({"country": "CL", "demand.scenario": "recesión 2027"})
        + '[scenarios."recesión 2027"]\ngrowth = { 2027 = -1.5, 2028 = 1 }\n[lags]\nimacec = 2\n'
    )
    assert settings.scenarios["recesión 2027"].growth == {2027: -1.5, 2028: 1.0}
    assert {"blended", "low", "trend", "custom", "recesión 2027"} <= set(settings.scenario_names)
    assert settings.changed(country="PE").scenarios == settings.scenarios
    assert settings.publication_lags["imacec"] == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[scenarios.low]", "'low' is a built-in path"),
        ("[scenarios.Custom]", "'Custom' is a built-in path"),
        ("[scenarios.month]", "'month' is a heading"),
        ('[scenarios.""]', "cannot name a scenario"),
        ('[scenarios."a\\nb"]', "cannot name a scenario"),
        ("[scenarios.boom]\n[scenarios.Boom]", "differ only in their capitals"),
        ("[scenarios.boom]\ngrowht = { 2027 = 5 }", "scenarios.boom.growht: unknown setting.*growth = "),
        ("[scenarios.boom]\ngrowth = 5", "scenarios.boom.growth: .*per cent by year"),
        ("[scenarios.boom]\ngrowth = { 27 = 5 }", "scenarios.boom.growth.27: .*1900"),
        ("[scenarios.boom]\ngrowth = { 2027 = 105 }", "scenarios.boom.growth.2027: .*50"),
        ("[scenarios.boom]\ngrowth = { 2027 = nan }", "scenarios.boom.growth.2027"),
        ('[scenarios.boom]\n[demand]\nscenario = "bust"', "toml: demand.scenario: .*high, boom"),
        ("[demand]\nshortfall_cost = 0", "demand.shortfall_cost: .*greater than 0"),
        ("[demand]\nlong_run_growth = 102", "demand.long_run_growth"),
        ("[lags]\nimacec = -1", "lags.imacec"),
        ("[lags]\nimacec = 1.5", "lags.imacec"),
    ],
)
def test_a_bad_scenario_cost_or_lag_is_refused_by_name(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_plan_is_the_median_unless_a_shortfall_costs_more(read):
    assert Settings().demand.plan_quantile == 0.5
    assert read("[demand]\nshortfall_cost = 3").demand.plan_quantile == 0.75


def test_a_lag_overrides_an_indicators_and_the_adjusted_index_shares_the_originals(read):
    text = "[direction]\nindicators = { copper = 0, ipec = 1 }\n[lags]\ncopper = 3\nimacec = 2\n"
    assert read(text).publication_lags == {"copper": 3, "ipec": 1, "imacec": 2, "imacec_sa": 2}
    assert read(text + "imacec_sa = 3").publication_lags["imacec_sa"] == 3
