import gzip
import json

import pandas as pd
import pytest

from tests.sources.conftest import calendar, logs, server, waits  # noqa: F401
from tests.sources.loopback import Server, html_page, reply, status
from tests.sources.services import sitemap, sitemap_index, urlset

# ruff: noqa: F811

MONTHS = ("2019-01", "2019-02", "2019-03")


def address(day, words, section="economia"):
    return f"https://diario.example/noticias/{section}/{day.replace('-', '/')}/{words}.shtml"


def month_of_stories(month):
    return urlset(address(f"{month}-06", "sube-el-dolar"), address(f"{month}-07", "gana-la-roja", "deportes"))


@pytest.fixture
def index(server):
    months = [server.serve(f"/sitemap-{month}.xml", reply(month_of_stories(month))) for month in MONTHS]
    return server.serve("/index.xml", reply(sitemap_index(*months)))


@pytest.fixture
def fetch(cli, workspace, server):
    """Gives the command's JSON, with its warnings and the paths that it asked for."""

    def run(*arguments, ok=True):
        server.requests.clear()
        result = cli("fetch", "archive", *arguments, "--json", ok=ok)
        asked = [request.path for request in server.requests]
        return json.loads(result.stdout or "{}") | {"stderr": result.stderr, "asked": asked}

    return run


def stored(workspace):
    headlines = workspace.snapshot().headlines
    return list(zip(headlines["date"].astype(str), headlines["headline"], strict=True))


def robots(server, *lines):
    return server.serve("/robots.txt", reply("\n".join(lines).encode()))


def test_the_wanted_sections_and_months_are_stored_from_sitemaps_alone(fetch, workspace, index):
    result = fetch(index, "--section", "Economía", "--from", "2019-02")
    assert stored(workspace) == [("2019-02-06", "sube el dolar"), ("2019-03-06", "sube el dolar")]
    assert result["asked"] == ["/robots.txt", "/index.xml", "/sitemap-2019-02.xml", "/sitemap-2019-03.xml"]
    assert (result["sitemaps"], result["added"], result["unwanted"]) == (2, 2, 2)
    assert "Sitemap 1 of 2" in result["stderr"]


def test_robots_txt_leads_to_the_index_and_not_to_the_photos(fetch, server, index):
    result = fetch(robots(server, f"Sitemap: {server.url}/sitemapFotos.xml", f"Sitemap: {index}"))
    assert result["added"] == 6
    assert "/sitemapFotos.xml" not in result["asked"]


def test_robots_txt_and_its_delay_are_obeyed_through_redirects_too(fetch, server, index, waits):
    robots(server, "User-agent: *", "Crawl-delay: 7", "Disallow: /*-02.xml", "Disallow: /private")
    server.serve("/sitemap-2019-03.xml", status(301, Location="/private/03.xml"))
    result = fetch(index)
    assert result["asked"] == ["/robots.txt", "/index.xml", "/sitemap-2019-01.xml", "/sitemap-2019-03.xml"]
    assert waits == [7] * 3
    assert result["stderr"].count("disallowed by the site's robots.txt") == 2


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        (reply(b"User-agent: newsforecast\nDisallow: /\n\nUser-agent: *\nAllow: /"), "disallowed"),
        (reply(b"User-agent: *\nCrawl-delay: 86400"), "more than an hour"),
        (status(503), "without the site's rules"),
    ],
)
def test_nothing_is_read_against_the_rules_or_without_them(fetch, server, index, rules, words):
    server.serve("/robots.txt", rules)
    result = fetch(index, ok=False)
    assert words in result["stderr"]
    assert set(result["asked"]) == {"/robots.txt"}


def test_another_site_is_never_asked(fetch, server):
    other = Server()
    elsewhere = other.serve("/a.xml", reply(month_of_stories("2019-01")))
    moved = server.serve("/b.xml", status(302, Location=elsewhere))
    result = fetch(server.serve("/index.xml", reply(sitemap_index(elsewhere, moved))), ok=False)
    other.close()
    assert result["stderr"].count("another site") == 2
    assert not other.requests


@pytest.mark.parametrize(
    "damage", [reply(month_of_stories("2019-02")[:-40]), reply(b""), html_page, status(404), status(500)]
)
def test_a_damaged_sitemap_is_skipped_by_name_and_asked_for_next_time(fetch, server, index, damage):
    damaged = server.serve("/sitemap-2019-02.xml", damage)
    result = fetch(index)
    assert (result["added"], result["skipped"]) == (4, [damaged])
    assert f"Skipped: {damaged} " in result["stderr"]
    server.serve("/sitemap-2019-02.xml", reply(gzip.compress(month_of_stories("2019-02"))))
    result = fetch(index)
    assert (result["added"], result["asked"][2:]) == (2, ["/sitemap-2019-02.xml"])


def test_a_site_that_asks_us_to_go_away_is_left_and_the_crawl_resumes(fetch, workspace, server, index):
    server.serve("/sitemap-2019-02.xml", status(429, **{"Retry-After": 3600}))
    result = fetch(index, ok=False)
    assert "2 sitemap(s) to go" in result["stderr"]
    assert len(stored(workspace)) == 2
    server.serve("/sitemap-2019-02.xml", reply(month_of_stories("2019-02")))
    assert fetch(index)["read"] == 4


def test_a_sitemap_is_read_again_only_for_what_it_has_not_given(fetch, index):
    fetch(index, "--section", "economia", "--to", "2019-02")
    assert fetch(index, "--section", "economia")["sitemaps"] == 1
    assert fetch(index)["added"] == 3
    assert fetch(index, "--section", "deportes")["sitemaps"] == 0
    assert fetch(index, "--again")["repeated"] == 6


def test_a_recent_or_changed_sitemap_is_read_again(fetch, server, index, calendar):
    calendar("2019-03-20")
    months = [f"{server.url}/sitemap-{month}.xml" for month in MONTHS]
    server.serve("/index.xml", reply(sitemap_index(*months, modified={months[0]: "2019-01-31"})))
    fetch(index)
    assert fetch(index)["asked"][2:] == ["/sitemap-2019-03.xml"]
    server.serve("/index.xml", reply(sitemap_index(*months, modified={months[0]: "2019-03-19"})))
    assert fetch(index)["asked"][2:] == ["/sitemap-2019-01.xml", "/sitemap-2019-03.xml"]


def test_an_index_that_lists_itself_ends(fetch, server, index):
    top = f"{server.url}/top.xml"
    assert fetch(server.serve("/top.xml", reply(sitemap_index(top, index, index))))["read"] == 6


def test_lastmod_dates_no_story_and_no_story_is_of_the_future(fetch, workspace, server):
    body = urlset("https://diario.example/economia/sube-el-dolar", address("2091-01-01", "sube-el-cobre"))
    result = fetch(server.serve("/sitemap.xml", reply(body)))
    assert (result["rejected"], stored(workspace)) == (2, [])
    assert "never from lastmod" in result["stderr"]


def test_a_section_that_does_not_exist_is_answered_with_those_that_do(fetch, index):
    assert "economia (3), deportes (3)" in fetch(index, "--section", "pulso")["stderr"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["--from", "2019-03", "--to", "2019-01"], "Swap them"), (["--section", "/"], "needs a name")],
)
def test_bad_flags_are_refused_before_any_request(fetch, index, arguments, words):
    result = fetch(index, *arguments, ok=False)
    assert words in result["stderr"]
    assert result["asked"] == []


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("day", "title", "url"),
    [
        ("2019-01-06", "¡Sube el dólar!", ""),
        ("2019-01-06", "El dólar sube con fuerza", address("2019-01-06", "sube-el-dolar") + "?ref=rss"),
        ("2019-01-07", "El dólar sube con fuerza", address("2019-01-06", "sube-el-dolar")),
    ],
    ids=["same words", "same address", "seen a day later"],
)
def test_a_real_title_takes_the_place_of_the_address(fetch, workspace, index, order, day, title, url):
    titled = pd.DataFrame({"date": pd.to_datetime([day]), "headline": title, "url": url})
    steps = [
        lambda: fetch(index, "--section", "economia", "--to", "2019-01", "--again"),
        lambda: workspace.add_headlines([titled]),
    ]
    for step in steps[::order] * 2:
        step()
    assert [headline for _, headline in stored(workspace)] == [title]


def test_a_story_in_several_sitemaps_is_stored_once_with_its_title(fetch, workspace, server):
    url = address("2019-01-06", "sube-el-dolar")
    bodies = {"a": urlset(url), "news": sitemap("2019-01-06", "El dólar sube 2%", url), "b": urlset(url)}
    listed = [server.serve(f"/{name}.xml", reply(body)) for name, body in bodies.items()]
    assert fetch(server.serve("/index.xml", reply(sitemap_index(*listed))))["added"] == 1
    assert stored(workspace) == [("2019-01-06", "El dólar sube 2%")]


def test_a_key_in_the_address_is_neither_shown_nor_stored(fetch, workspace, server, logs):
    key = "?key=Zq7Wx9KpvTr"
    good = server.serve("/a.xml", reply(urlset(address("2019-01-06", "sube-el-dolar") + key)))
    listed = sitemap_index(good + key, f"{server.url}/gone.xml{key}")
    result = fetch(server.serve("/index.xml", reply(listed)) + key)
    assert result["added"] == 1
    assert "Wx9Kp" not in f"{result['stderr']} {result['skipped']} {logs.text}"
    assert b"Wx9Kp" not in b"".join(path.read_bytes() for path in workspace.folder.glob("*.db*"))
