"""IMACEC and the survey of expectations, from the Banco Central de Chile's statistical service.

The account's secret travels in the address, and a reply may repeat it. So no word of a reply is ever shown.
"""

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import partial
from urllib.parse import quote

import pandas as pd

from newsforecast.core.months import today
from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import InputError, ServiceError
from newsforecast.readers import Hints, read_series
from newsforecast.readers.tables.expectations import MOST_GROWTH_PCT
from newsforecast.sources.addresses import service_address, with_query
from newsforecast.sources.bank_bases import DISCONTINUED
from newsforecast.sources.failures import Failure
from newsforecast.sources.http import Service
from newsforecast.sources.options import SourceOptions
from newsforecast.sources.replies import UNEXPECTED, json_object, json_source, reply_text

BANK = "The central bank's service"
PAUSE_SECONDS = 0.2  # it allows five requests a second
EXPECTED = "imacec_expected"
# The survey has one series for each target year. From 2019 its code holds the year; before, these numbers.
EARLY_SURVEYS = dict(enumerate((16, 17, 18, 19, 20, 21, 22, 23, 31, 36, 37, 38, 39, 80, 81), start=2004))
YEARS_AHEAD = 2

_SUCCESS, _BAD_DATE, _BAD_CREDENTIALS, _UNKNOWN_SERIES = 0, -1, -5, -50
_CREDENTIALS = "BCCHAPI_TOKEN, or BCCH_USER and BCCH_PASSWORD"
_ERRORS = {
    _BAD_CREDENTIALS: Failure(
        "refused the credentials (code -5)",
        f"Check {_CREDENTIALS}, and that API access is activated for the account at "
        "https://si3.bcentral.cl: without activation the bank gives this same code.",
        attempts=1,
    ),
    _BAD_DATE: Failure("reported a bad date (code -1)", attempts=1),
}
_BY_HAND = "Try again later, or download the series from the bank's site and use `newsforecast import`."


@dataclass(frozen=True, eq=False)
class BankFigures:
    series: Mapping[str, pd.Series]
    expectations: pd.DataFrame
    notes: tuple[Note, ...]


def fetch_bank(options: SourceOptions, runner: Runner = SERIAL, stored: Collection[str] = ()) -> BankFigures:
    """Every series in full, since the bank revises the past. `stored` names those that the user already has.

    One failed request for IMACEC or the survey fails the whole: a survey that lacks one of its target years
    gives other labels.
    """
    client = _Client(options)
    series = {
        "imacec": client.series(options.imacec_code),
        "imacec_sa": client.series(options.imacec_sa_code),
    }
    if series["imacec"].empty and "imacec" not in stored:
        raise ServiceError(
            f"{BANK} has no values for IMACEC, {options.imacec_code}. If its base year has changed, set "
            f"imacec_code and imacec_sa_code under [sources] in newsforecast.toml. {_BY_HAND}"
        )
    years = range(min(EARLY_SURVEYS), today().year + YEARS_AHEAD + 1)
    codes = runner.track([survey_code(year, options.survey_code) for year in years], len(years), "Surveys")
    surveys = dict(zip(years, map(client.growth, codes), strict=True))
    expectations = _expectations(surveys)
    notes = [DISCONTINUED] if series["imacec"].empty else []
    try:
        series[EXPECTED] = client.growth(options.imacec_expected_code)
    except ServiceError as error:  # the call can be made without it
        notes.append(Note(f"{EXPECTED} was not updated. {error}", f"No se pudo actualizar {EXPECTED}."))
    # The farthest year may not have entered the survey yet; the year after the latest survey's always has.
    last_due = expectations["survey_month"].max().year + 1
    absent = [name for name, values in series.items() if values.empty]
    absent += [str(year) for year, values in surveys.items() if values.empty and year <= last_due]
    found = {name: values for name, values in series.items() if not values.empty}
    return BankFigures(found, expectations, (*([_left_out(absent)] if absent else []), *notes))


def survey_code(target_year: int, pattern: str = SourceOptions().survey_code) -> str:
    """The bank's code for the median growth expected of that year.

    >>> survey_code(2018), survey_code(2019)
    ('F089.PIB.V12.81.M', 'F089.PIB.V12.2019.M')
    """
    return pattern.replace("{year}", str(EARLY_SURVEYS.get(target_year, target_year)))


class _Client:
    def __init__(self, options: SourceOptions) -> None:
        self._account = _account()
        self._address = service_address("NEWSFORECAST_BCCH_URL", options.bcch_url)
        self._service = Service(BANK, options.timeout_seconds, PAUSE_SECONDS)

    def series(self, code: str) -> pd.Series:
        """Monthly values; none if the bank does not have the series."""
        url = with_query(self._address, f"{self._account}&function=GetSeries&timeseries={code}")
        return self._service.get(url, partial(_read_reply, code))

    def growth(self, code: str) -> pd.Series:
        values = self.series(code)
        if (values.abs() > MOST_GROWTH_PCT).any():
            raise ServiceError(f"{BANK} sent values for {code} that are not growth. {_BY_HAND}")
        return values


def _account() -> str:
    token = os.environ.get("BCCHAPI_TOKEN", "").strip()
    user, password = os.environ.get("BCCH_USER", "").strip(), os.environ.get("BCCH_PASSWORD", "")
    if token:
        return f"token={quote(os.fsencode(token), safe='')}"
    if user and password:
        # The service is reported not to decode %40 in a user name.
        return f"user={quote(os.fsencode(user), safe='@')}&pass={quote(os.fsencode(password), safe='')}"
    raise InputError(
        f"{BANK} needs an account, which is free at https://si3.bcentral.cl. "
        f"Set {_CREDENTIALS}, in the environment."
    )


def _read_reply(code: str, body: bytes) -> pd.Series | Failure:
    reply = json_object(reply_text(body))
    if isinstance(reply, Failure):
        return reply
    status, series = reply.get("Codigo"), reply.get("Series")
    if status == _UNKNOWN_SERIES:
        return _read_values(code, [])
    if isinstance(status, int) and status != _SUCCESS:
        return _ERRORS.get(status, Failure("reported an error of an unknown kind", attempts=1))
    if status != _SUCCESS or not isinstance(series, dict):
        return UNEXPECTED
    if series.get("seriesId") not in (None, "", code):
        return Failure(f"sent another series in place of {code}", _BY_HAND, attempts=1)
    observations = series.get("Obs") or []
    if not isinstance(observations, list) or not all(isinstance(item, dict) for item in observations):
        return UNEXPECTED
    return _read_values(code, [item for item in observations if not _is_missing(item)])


def _is_missing(observation: Mapping[str, object]) -> bool:
    """The value of a missing observation may be any filler, a zero included."""
    status = str(observation.get("statusCode") or "OK").strip().upper()
    return status != "OK" or observation.get("value") in ("NaN", "NeuN", "", None)


def _read_values(code: str, observations: list[dict[str, object]]) -> pd.Series | Failure:
    if not observations:
        return pd.Series(index=pd.PeriodIndex([], freq="M"), dtype=float)
    unreadable = Failure(f"sent dates or values for {code} that cannot be read", _BY_HAND, attempts=1)
    source = json_source({"Codigo": _SUCCESS, "Series": {"seriesId": code, "Obs": observations}}, code)
    try:
        reading = read_series(source, Hints(date_order="dmy", decimal="."))
    except InputError:
        return unreadable
    # A target year's first survey is one date, which shows no frequency.
    values = reading.values.set_axis(reading.values.index.asfreq("M", how="start"))
    return unreadable if reading.account.rejected or values.index.has_duplicates else values


def _expectations(surveys: Mapping[int, pd.Series]) -> pd.DataFrame:
    growth = pd.concat(surveys, names=["target_year", "survey_month"]).swaplevel().sort_index()
    if growth.empty:
        raise ServiceError(f"{BANK} has no values for the survey of expectations. {_BY_HAND}")
    return growth.reset_index(name="growth_pct")


def _left_out(absent: list[str]) -> Note:
    names = ", ".join(absent)
    return Note(
        f"The bank has no values for these series or target years, which were left out: {names}.",
        f"El banco no tiene valores de estas series o años objetivo, que se omitieron: {names}.",
    )
