import json

import pandas as pd
import pytest

from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.backfill import Backfill
from newsforecast.sources.options import SourceOptions
from tests.sources.loopback import in_turn, reply, status
from tests.sources.services import Gdelt, article


@pytest.fixture
def gdelt(server):
    gdelt = Gdelt()
    server.serve("/gdelt", gdelt)
    return gdelt


class Archive:
    """Keeps what a backfill gives, as a workspace would."""

    def __init__(self):
        self.memory, self.headlines = {}, []

    def fill(self, *months, again=False, **options):
        backfill = Backfill(SourceOptions(**options), self.memory.get, *months, again=again)
        for window in backfill:
            self.headlines += [text for chunk in window.articles.chunks for text in chunk["headline"]]
            self.memory |= json.loads(json.dumps(window.memory))
        return " ".join(map(str, backfill.notes))


def stories(first, last, every):
    times = pd.date_range(first, last, freq=every)
    return [article(time, f"Titular {time:%m%d%H%M}") for time in times]


def titles(gdelt):
    return [item["title"] for item in gdelt.articles]


def test_a_quiet_search_takes_one_request_a_month_at_gdelts_pace(gdelt, waits):
    gdelt.articles = stories("2019-01-01 03:00", "2019-07-01 03:00", "12h")
    archive = Archive()
    assert archive.fill("2019-01", "2019-06") == ""
    assert archive.headlines == titles(gdelt)
    assert waits == [5] * 5
    assert max(end - start for start, end in gdelt.windows) < pd.Timedelta(days=32)


def test_a_busy_search_is_narrowed_until_nothing_is_cut(gdelt):
    gdelt.articles = stories("2019-01-01 03:00", "2019-02-28", "30min")
    archive = Archive()
    assert archive.fill("2019-01", "2019-02") == ""
    assert archive.headlines == titles(gdelt)
    assert len(gdelt.windows) <= 2.2 * len(gdelt.articles) / 250


def test_a_day_that_overflows_is_named_and_the_windows_widen_after_it(gdelt):
    gdelt.articles = stories("2019-01-02 12:00", "2019-01-02 18:00", "1min")
    archive = Archive()
    assert "may have more: 2019-01-02" in archive.fill("2019-01", "2019-01")
    assert len(archive.headlines) == 250
    assert len(gdelt.windows) <= 12


def test_a_backfill_that_fails_resumes_where_it_stopped(gdelt):
    gdelt.articles = stories("2019-01-02", "2019-06-30", "1D")
    gdelt.lasts, gdelt.fault = 2, status(500)
    archive = Archive()
    with pytest.raises(ServiceError, match=r"HTTP 500.*\nStill missing: 2019-03-04 to 2019-06-30"):
        archive.fill("2019-01", "2019-06")
    gdelt.lasts = 99
    archive.fill("2019-01", "2019-06")
    assert archive.headlines == titles(gdelt)
    assert len(gdelt.windows) == 6


def test_a_long_run_of_refusals_is_outlasted(server, gdelt):
    gdelt.articles = stories("2019-01-02", "2019-03-31", "1D")
    server.serve("/gdelt", in_turn(*[status(429)] * 30, gdelt))
    archive = Archive()
    archive.fill("2019-01", "2019-03")
    assert sorted(archive.headlines) == titles(gdelt)


def test_a_window_that_never_comes_is_listed_and_costs_no_other(server, gdelt):
    gdelt.articles = stories("2019-01-02 12:00", "2019-03-31 12:00", "1D")
    recent = reply(json.dumps({"articles": [article("2019-12-19", "Reciente")]}).encode())
    server.serve(
        "/gdelt", lambda asked: (recent if asked.query["startdatetime"] < "201902" else gdelt)(asked)
    )
    archive = Archive()
    with pytest.raises(ServiceError, match=r"other days.*\nStill missing: 2019-01-01 to 2019-01-31\."):
        archive.fill("2019-01", "2019-03")
    assert archive.headlines == titles(gdelt)[30:]
    server.serve("/gdelt", gdelt)
    archive.fill(None, "2019-03")
    assert sorted(archive.headlines) == titles(gdelt)


def test_the_estimate_follows_the_real_pace(server, gdelt, waits):
    def slowly(request):
        waits.append(22)
        gdelt(request)

    server.serve("/gdelt", slowly)
    backfill = Backfill(SourceOptions(), {}.get, "2017-01", "2018-12")
    left = [(sum(waits), backfill.seconds_left) for _ in backfill]
    elapsed, estimate = left[5]
    assert estimate == pytest.approx(sum(waits) - elapsed, rel=0.1)


def test_a_wider_range_asks_only_for_what_lies_around_the_old_one(gdelt):
    gdelt.articles = stories("2019-01-02", "2019-06-30", "1D")
    archive = Archive()
    for months in [("2019-02", "2019-02"), ("2019-04", "2019-04"), ("2019-01", "2019-06")]:
        archive.fill(*months)
    assert sorted(archive.headlines) == titles(gdelt)
    assert [["2019-01-01", "2019-06-30"]] in archive.memory.values()


def test_the_last_days_are_asked_for_again_and_no_month_need_be_named(gdelt, calendar):
    archive = Archive()
    archive.fill("2019-12")
    gdelt.articles = [article("2019-12-18 12:00", "Vista tarde"), article("2020-01-04 12:00", "Nueva")]
    calendar("2020-01-05")
    archive.fill()
    assert archive.headlines == titles(gdelt)
    assert len(gdelt.windows) == 2


def test_a_month_without_articles_is_named_and_can_be_asked_for_again(gdelt):
    archive = Archive()
    assert "found nothing in 2019-03" in archive.fill("2019-03", "2019-03")
    gdelt.articles = stories("2019-03-05", "2019-03-06", "1D")
    archive.fill("2019-03", "2019-03")
    assert archive.headlines == []
    archive.fill("2019-03", "2019-03", again=True)
    assert archive.headlines == titles(gdelt)


def test_a_new_query_gets_the_whole_history_of_the_old(server, gdelt, waits):
    archive = Archive()
    archive.fill("2019-02", "2019-03", gdelt_queries=["copper"])
    archive.fill(None, "2019-03", gdelt_queries=["copper", "lithium", "wages"])
    asked = [request.query["query"] for request in server.requests]
    assert asked == ["copper", "copper", "lithium", "lithium", "wages", "wages"]
    assert waits == [5] * 5


@pytest.mark.parametrize(("idle", "wait"), [(2, [3]), (60, []), (-3600, [5])])
def test_the_pace_is_kept_from_one_command_to_the_next(gdelt, waits, idle, wait):
    archive = Archive()
    archive.fill("2019-01", "2019-01")
    waits.append(idle)
    archive.fill("2019-02", "2019-02")
    assert waits[1:] == wait


def test_months_before_the_archive_are_skipped_with_a_note(gdelt):
    assert "archive starts in 2017-01" in Archive().fill("2015-06", "2017-01")
    assert len(gdelt.windows) == 1


@pytest.mark.parametrize(
    ("months", "words"),
    [
        ((), "such as --from 2017-01"),
        (("2020-01",), "has no day from 2020-01"),
        (("2019-05", "2019-04"), "Check --from and --to"),
        (("2015-01", "2016-12"), "runs from 2017-01"),
        (("marzo",), "is not a month"),
    ],
)
def test_a_range_without_days_is_refused_before_any_request(server, months, words):
    with pytest.raises(InputError, match=words):
        Archive().fill(*months)
    assert not server.requests
