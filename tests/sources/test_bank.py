import json

import pandas as pd
import pytest

from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.bank import fetch_bank, survey_code
from newsforecast.sources.options import SourceOptions
from tests.sources import services
from tests.sources.loopback import html_page, in_turn, reply, status
from tests.sources.services import ADJUSTED, EXPECTED, IMACEC, Bank, bank_reply, observation

TOKEN = "$2a$10$Zq7/Wx9+k&v.Tr"
JANUARY = pd.Period("2019-01")


@pytest.fixture
def bank(server, economy, monkeypatch):
    monkeypatch.setenv("BCCHAPI_TOKEN", TOKEN)
    bank = Bank(economy, {"token": TOKEN})
    server.serve("/bank", bank)
    return bank


def fetch():
    return fetch_bank(SourceOptions())


def left_out(figures):
    """The stand-in has no survey before 2012, so those years are always named."""
    return str(figures.notes[0]).split(": ")[1].rstrip(".").split(", ")


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-8-sig", "utf-16"])
def test_the_figures_arrive_as_the_bank_holds_them(bank, economy, encoding):
    bank.encoding = encoding
    figures = fetch()
    for name in ("imacec", "imacec_sa"):
        assert figures.series[name].to_dict() == economy.series[name].to_dict()
    pd.testing.assert_frame_equal(figures.expectations, economy.expectations)


def test_the_real_figures_come_back_whole(server, bank, chile, data, calendar):
    calendar("2026-11-20")
    real = Bank(chile, bank.account)
    real.faults[IMACEC] = reply((data / "raw/api_getseries_imacec_2026-11-03.json").read_bytes())
    server.serve("/bank", real)
    figures = fetch()
    assert figures.series["imacec"].to_dict() == pytest.approx(chile.series["imacec"].to_dict(), abs=1e-6)
    pd.testing.assert_frame_equal(figures.expectations, chile.expectations)


def test_the_survey_codes_are_those_of_the_banks_catalogue(data):
    catalogue = pd.read_csv(data / "macro/eee_series_codes.csv")
    assert catalogue["target_year"].map(survey_code).tolist() == catalogue["series_code"].tolist()


def test_requests_are_a_fifth_of_a_second_apart(server, bank, waits):
    fetch()
    assert waits == [0.2] * (len(server.requests) - 1)


def test_a_user_name_keeps_its_at_sign_and_a_password_its_symbols(server, bank, monkeypatch):
    bank.account = {"user": "ana+luz@empresa.example", "pass": "a&b=c #ñ%41"}
    monkeypatch.setenv("BCCHAPI_TOKEN", "")
    monkeypatch.setenv("BCCH_USER", bank.account["user"])
    monkeypatch.setenv("BCCH_PASSWORD", bank.account["pass"])
    assert not fetch().expectations.empty
    assert "user=ana%2Bluz@empresa.example&" in server.requests[0].path


def test_without_an_account_nothing_is_requested(server, monkeypatch):
    monkeypatch.setenv("BCCH_USER", "ana")
    with pytest.raises(InputError, match="BCCHAPI_TOKEN, or BCCH_USER and BCCH_PASSWORD"):
        fetch()
    assert not server.requests


def test_wrong_credentials_are_tried_once(server, bank):
    bank.account = {"token": "another"}
    with pytest.raises(ServiceError, match=r"refused the credentials.*activated"):
        fetch()
    assert len(server.requests) == 1


def test_a_malformed_address_names_its_variable(bank, monkeypatch):
    monkeypatch.setenv("NEWSFORECAST_BCCH_URL", "no address")
    with pytest.raises(InputError, match="NEWSFORECAST_BCCH_URL is not a web address"):
        fetch()


def test_missing_values_are_left_out(bank):
    bank.series[IMACEC].iloc[-2:] = float("nan")
    assert fetch().series["imacec"].index[-1] == bank.series[IMACEC].index[-3]


@pytest.mark.parametrize(("value", "code"), [("NeuN", "ND"), ("0", "ND"), ("NaN", "OK")])
def test_a_missing_value_is_known_whatever_fills_its_place(bank, value, code):
    missing = observation(JANUARY + 1, value) | {"statusCode": code}
    bank.faults[EXPECTED] = reply(bank_reply(0, [observation(JANUARY, 2.5), missing]))
    assert fetch().series["imacec_expected"].to_dict() == {JANUARY: 2.5}


def test_the_survey_comes_even_if_its_imacec_expectation_fails(bank):
    bank.faults[EXPECTED] = status(500)
    figures = fetch()
    assert not figures.expectations.empty
    assert "imacec_expected was not updated" in str(figures.notes[-1])


def test_every_code_is_a_setting(bank, economy):
    bank.series[EXPECTED] = pd.Series({JANUARY: 2.5})
    bank.series = {f"N{code}": values for code, values in bank.series.items()}
    codes = {name: f"N{code}" for name, code in SourceOptions() if name.endswith("_code")}
    figures = fetch_bank(SourceOptions(**codes))
    assert list(figures.series) == ["imacec", "imacec_sa", "imacec_expected"]
    pd.testing.assert_frame_equal(figures.expectations, economy.expectations)


@pytest.mark.parametrize("codes", [{"imacec_code": "F032&user=x"}, {"survey_code": "F089.PIB.V12.2019.M"}])
def test_a_malformed_code_is_refused(codes):
    with pytest.raises(ValueError, match=next(iter(codes))):
        SourceOptions(**codes)


def test_a_target_year_with_one_survey_is_read_as_that_month(bank):
    bank.series[services.survey_code(2021)] = pd.Series({JANUARY: 2.125})
    assert fetch().expectations.query("target_year == 2021").to_numpy().tolist() == [[JANUARY, 2021, 2.125]]


def test_years_that_have_not_entered_the_survey_pass_without_remark(bank, calendar):
    calendar("2020-01-03")
    del bank.series[services.survey_code(2021)]
    assert left_out(fetch())[-1] == "2011"


def test_any_other_absent_series_is_named(bank):
    del bank.series[ADJUSTED], bank.series[services.survey_code(2020)]
    figures = fetch()
    assert list(figures.series) == ["imacec"]
    assert {"imacec_sa", "2020"} < set(left_out(figures))


@pytest.mark.parametrize(("kept", "words"), [([ADJUSTED], "for IMACEC"), ([IMACEC], "for the survey")])
def test_imacec_and_the_survey_are_required(bank, kept, words):
    bank.series = {code: bank.series[code] for code in kept}
    with pytest.raises(ServiceError, match=f"has no values {words}"):
        fetch()


def test_passing_faults_are_outlasted(bank):
    whole = bank_reply(0, [observation(*item) for item in bank.series[IMACEC].items()])
    bank.faults[IMACEC] = in_turn(html_page, status(429), reply(whole[:-40]), reply(whole))
    assert fetch().series["imacec"].to_dict() == bank.series[IMACEC].to_dict()


def values(*texts):
    return bank_reply(0, [observation(JANUARY + step, text) for step, text in enumerate(texts)])


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (bank_reply(-1), "bad date"),
        (bank_reply(-99), "unknown kind"),
        (b"[]", "unexpected form"),
        (b'{"Codigo": [0]}', "unexpected form"),
        (b'{"Codigo": 0, "Series": {"Obs": [1]}}', "unexpected form"),
        (b'{"a":' * 10**5, "cut off or damaged"),
        (json.dumps({"Codigo": 0, "Series": {"seriesId": IMACEC}}).encode(), "another series"),
        (values(*[2.5] * 30, "much"), "cannot be read"),
        (bank_reply(0, [observation(JANUARY, 2.5), observation(JANUARY, 2.6)]), "cannot be read"),
        (values(105.1, 106.2), "not growth"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_reply_that_could_be_misread_is_refused(bank, body, words):
    bank.faults[services.survey_code(2020)] = reply(body)
    with pytest.raises(ServiceError, match=words):
        fetch()
