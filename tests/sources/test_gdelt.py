import json

import pandas as pd
import pytest

from newsforecast.errors import ServiceError
from newsforecast.sources.gdelt import Gdelt
from newsforecast.sources.options import SourceOptions
from tests.sources import services
from tests.sources.loopback import html_page, in_turn, reply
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


def test_a_plain_text_plea_to_slow_down_is_heeded(server, waits):
    server.serve("/gdelt", in_turn(reply(b"Please limit requests to one every 5 seconds."), reply(b"{}")))
    assert search().listed == 0
    assert waits == [5]


@pytest.mark.parametrize(
    "behaviour",
    [
        html_page,
        reply(b""),
        reply(b'{"error": "busy"}'),
        reply(b'{"articles": [1]}'),
        reply(listing({"name": "no title"})),
        reply(listing(article("2019-03-05", "Sube el cobre"))[:-3]),
    ],
)
def test_a_broken_reply_is_never_taken_for_no_articles(server, behaviour):
    server.serve("/gdelt", behaviour)
    with pytest.raises(ServiceError):
        search()


def test_a_real_reply_is_read(server, data):
    body = (data / "raw/gdelt_artlist.json").read_bytes()
    server.serve("/gdelt", reply(body))
    assert sum(map(len, search().chunks)) == len(json.loads(body)["articles"])
