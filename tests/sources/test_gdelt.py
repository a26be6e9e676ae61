import json

import pandas as pd
import pytest

from newsforecast.errors import ServiceError
from newsforecast.sources.failures import Failure
from newsforecast.sources.gdelt import Gdelt
from newsforecast.sources.options import SourceOptions
from tests.sources import services
from tests.sources.loopback import html_page, in_turn, reply, status
from tests.sources.services import article

QUERY = 'sourcecountry:CI ("banco central" OR imacec)'


def search(first="2019-03-01", last="2019-03-31"):
    return Gdelt(SourceOptions()).search(QUERY, pd.Period(first), pd.Period(last))


def listing(*articles):
    return json.dumps({"articles": articles}).encode()


def test_a_window_is_whole_santiago_days(server):
    times = ["2019-03-01 02:45", "2019-03-01 03:00", "2019-04-01 02:45", "2019-04-01 03:00"]
    server.serve("/gdelt", services.Gdelt(article(time, f"Titular {time}") for time in times))
    assert pd.concat(search().chunks)["date"].astype(str).tolist() == ["2019-03-01", "2019-03-31"]
    assert server.requests[0].query["query"] == QUERY


def test_a_day_without_a_midnight_starts_when_the_clocks_do(server):
    gdelt = services.Gdelt()
    server.serve("/gdelt", gdelt)
    search("2019-09-08", "2019-09-08")
    assert gdelt.windows == [(pd.Timestamp("2019-09-08 03:59:59"), pd.Timestamp("2019-09-09 02:59:59"))]


def test_a_window_never_reaches_into_the_future(server):
    gdelt = services.Gdelt()
    server.serve("/gdelt", gdelt)
    search(last="2199-01-01")
    assert gdelt.windows[0][1] <= pd.Timestamp.now("UTC").tz_localize(None)


@pytest.mark.parametrize("body", [b"{}", b"{ }\n", b'{"articles": []}'])
def test_an_empty_object_means_no_articles(server, body):
    server.serve("/gdelt", reply(body))
    assert search().listed == 0


def test_stray_backslashes_and_control_characters_in_a_title_lose_no_article(server):
    body = listing(article("2019-03-05 12:00", 'Un "alza" de X')).replace(
        b"X", b"\t\\'cobre\\' y d\\u00f3lar"
    )
    server.serve("/gdelt", reply(body))
    assert search().chunks[0]["headline"].tolist() == ["Un \"alza\" de 'cobre' y dólar"]


@pytest.mark.parametrize("titles", [[""], [" ", "Sube el cobre"]])
def test_an_article_without_a_title_is_counted_and_passed_over(server, titles):
    server.serve("/gdelt", reply(listing(*(article("2019-03-05 12:00", title) for title in titles))))
    articles = search()
    assert (articles.listed, articles.rejected) == (len(titles), 1)


def test_a_plain_text_error_is_quoted_and_not_retried(server):
    server.serve("/gdelt", reply(b"The specified phrase is too short.\n"))
    with pytest.raises(ServiceError, match=r'"The specified phrase is too short\.".*gdelt_queries'):
        search()
    assert len(server.requests) == 1


def test_the_wait_grows_with_each_failure_in_a_row_and_ends_with_them(server, waits):
    plea = reply(b"Please limit requests to one every 5 seconds.")
    server.serve("/gdelt", in_turn(*[plea] * 6, status(429, **{"Retry-After": 200}), reply(b"{}")))
    gdelt, day = Gdelt(SourceOptions()), pd.Period("2019-03-01")
    outcomes = [gdelt.search(QUERY, day, day) for _ in range(9)]
    assert [isinstance(outcome, Failure) for outcome in outcomes] == [True] * 7 + [False] * 2
    assert waits == [5, 10, 20, 40, 60, 60, 200, 5]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ('Marcel : " no hay recesión "', 'Marcel : " no hay recesión "'),
        ('Entre "alza", "baja" y {nada}', 'Entre "alza", "baja" y {nada}'),
        ("Cae el dólar \\", "Cae el dólar"),
    ],
)
@pytest.mark.parametrize("indent", [None, 1])
def test_a_title_that_breaks_the_json_costs_no_article(server, written, read, indent):
    articles = [article(f"2019-03-0{day} 12:00", title) for day, title in enumerate(["Año", "X", "PIB"], 1)]
    body = json.dumps({"articles": articles}, indent=indent).replace("X", written)
    server.serve("/gdelt", reply(body.encode()))
    assert search().chunks[0]["headline"].tolist() == ["Año", read, "PIB"]


def test_a_stray_article_of_another_day_is_counted_and_left_out(server):
    days = ["2019-03-05", "2019-03-06", "2019-12-19"]
    server.serve("/gdelt", reply(listing(*(article(f"{day} 12:00", f"Titular {day}") for day in days))))
    articles = search()
    assert (len(articles.chunks[0]), articles.rejected) == (2, 1)


@pytest.mark.parametrize(
    "behaviour",
    [
        html_page,
        reply(b""),
        reply(b'{"error": "busy"}'),
        reply(b'{"articles": [1]}'),
        reply(listing({"name": "no title"})),
        reply(listing(article("2019-03-05", "Sube el cobre"))[:-3]),
        reply(listing(article("2019-12-19", "Reciente"))),
        reply(listing(article("2019-04-01 12:00", "Del día siguiente"))),
    ],
)
def test_a_broken_reply_is_never_taken_for_no_articles(server, behaviour):
    server.serve("/gdelt", behaviour)
    assert isinstance(search(), Failure)


def test_a_real_reply_is_read(server, data):
    body = (data / "raw/gdelt_artlist.json").read_bytes()
    server.serve("/gdelt", reply(body))
    seen = sorted(item["seendate"][:8] for item in json.loads(body)["articles"])
    assert sum(map(len, search(*pd.to_datetime([seen[0], seen[-1]]).astype(str)).chunks)) == len(seen)
