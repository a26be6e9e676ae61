import gzip
import json

import pytest

from tests.sources.conftest import calendar, server, waits  # noqa: F401
from tests.sources.loopback import html_page, reply, status
from tests.sources.services import (
    STORY,
    atom,
    rss,
    sitemap,
)
from tests.sources.workspaces import configure

# ruff: noqa: F811


@pytest.mark.parametrize(
    "body",
    [rss(STORY), atom(*STORY), sitemap(*STORY), gzip.compress(sitemap(*STORY))],
    ids=["rss", "atom", "sitemap", "gzip"],
)
def test_a_late_story_keeps_its_santiago_day_and_is_stored_once(cli, workspace, server, body):
    configure(workspace, feeds=[server.serve("/feed", reply(body))])
    counts = [json.loads(cli("fetch", "feeds", "--json").stdout) for _ in range(2)]
    assert counts == [
        {"read": 1, "added": 1, "repeated": 0, "rejected": 0},
        {"read": 1, "added": 0, "repeated": 1, "rejected": 0},
    ]
    stored = workspace.snapshot().headlines
    assert (str(stored["date"].item().date()), stored["headline"].item()) == ("2019-03-31", STORY[1])


@pytest.mark.parametrize("broken", [status(404), html_page, reply(rss(STORY, STORY)[:-60])])
def test_a_broken_feed_fails_the_command_after_the_others_are_stored(cli, workspace, server, broken):
    other = ("2019-04-02T10:00:00-03:00", "Sube el cobre", "https://otro.example/cobre")
    configure(workspace, feeds=[server.serve("/broken", broken), server.serve("/rss", reply(rss(other)))])
    assert f"{server.url}/broken" in cli("fetch", "feeds", ok=False).stderr
    assert workspace.snapshot().headlines["headline"].tolist() == ["Sube el cobre"]


@pytest.mark.parametrize(
    ("header", "condition", "value"),
    [
        ("ETag", "If-None-Match", 'W/"7"'),
        ("Last-Modified", "If-Modified-Since", "Mon, 01 Apr 2019 02:30:00 GMT"),
    ],
)
def test_an_unchanged_feed_is_not_sent_again(cli, workspace, server, header, condition, value):
    def feed(request):
        if request.headers[condition] == value:
            request.begin(304)
        else:
            request.answer(rss(STORY), headers={header: value})

    configure(workspace, feeds=[server.serve("/rss", feed)])
    assert "1 added" in cli("fetch", "feeds").stdout
    for _ in range(2):
        assert "1 unchanged: 0 read" in cli("fetch", "feeds").stdout
    server.serve("/rss", reply(rss((STORY[0], "Sube el cobre", "https://diario.example/cobre"))))
    assert "1 added" in cli("fetch", "feeds").stdout


def test_a_feed_that_could_not_be_read_is_asked_for_in_full(cli, workspace, server):
    configure(workspace, feeds=[server.serve("/rss", reply(rss(STORY)[:-40], ETag='"7"'))])
    for _ in range(2):
        cli("fetch", "feeds", ok=False)
    assert [request.headers["If-None-Match"] for request in server.requests] == [None, None]


@pytest.mark.parametrize("order", [1, -1])
def test_an_aggregators_ending_does_not_make_one_story_two(cli, workspace, server, order):
    copy = (STORY[0], f"{STORY[1]} - El Diario", "https://agregador.example/articles/CBMi")
    feeds = [server.serve(f"/{name}", reply(rss(story))) for name, story in (("a", STORY), ("b", copy))]
    configure(workspace, feeds=feeds[::order])
    assert "2 read, 1 added, 1 repeated" in cli("fetch", "feeds").stdout
    assert "2 read, 0 added, 2 repeated" in cli("fetch", "feeds").stdout
    assert workspace.snapshot().headlines["headline"].tolist() == [STORY[1]]


def test_a_feed_without_stories_is_a_warning(cli, workspace, server):
    configure(workspace, feeds=[server.serve("/rss", reply(rss()))])
    assert "lists no stories" in cli("fetch", "feeds").stderr


def test_a_short_password_that_an_error_text_repeats_is_not_shown(cli, workspace, server):
    configure(
        workspace, feeds=[server.serve("/rss", reply(b"titular,error\nmala clave,abc12")) + "?pass=abc12"]
    )
    output = cli("fetch", "feeds", ok=False).output
    assert "sent no RSS" in output
    assert "abc12" not in output


def test_without_feeds_the_setting_is_named(cli, workspace):
    assert "feeds = [" in cli("fetch", "feeds", ok=False).stderr
