import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newsforecast.sources.archive.listing import list_sitemaps
from newsforecast.sources.archive.scope import EARLIEST, LATEST, Scope
from newsforecast.sources.archive.site import Site
from newsforecast.sources.archive.sitemap import Entry, Sitemap, read_sitemap
from newsforecast.sources.archive.stories import read_story
from newsforecast.sources.failures import Failure
from newsforecast.sources.options import SourceOptions
from tests.sources.services import urlset

SITE = "https://www.diario.example"
ADDRESS = f"{SITE}/economia/2017/01/27/sube-el-ipc.html"


@pytest.mark.parametrize(
    ("path", "day", "headline", "section"),
    [
        ("/noticias/Economia/2017/01/27/842148/Sube-el-IPC.html", "2017-01-27", "Sube el IPC", "Economia"),
        (
            "/noticias/economia/negocios-y-empresas/2020/01/06/cae-cobre.shtml",
            "2020-01-06",
            "cae cobre",
            "economia/negocios-y-empresas",
        ),
        ("/2018/3/5/mercados/el-d%C3%B3lar-sube/amp/", "2018-03-05", "el dólar sube", "mercados"),
        ("/pais/20180305/sube_el_cobre_123456.html?ref=a", "2018-03-05", "sube el cobre", "pais"),
        ("/pais/2018-03-05-sube-el-cobre", "2018-03-05", "sube el cobre", "pais"),
        (
            "/economia/sube-el-precio-del-cobre/2018-03-05/1024.html",
            "2018-03-05",
            "sube el precio del cobre",
            "economia",
        ),
        ("/2018/03/sube-el-cobre.html", "2018-03-01", "sube el cobre", ""),
        ("/pulso/noticia/presupuesto-2019-sube/ABC123/", "None", "presupuesto 2019 sube", "pulso"),
        ("/economia/2018/02/30/sube-el-cobre", "None", "sube el cobre", "economia"),
        ("/economia/2018/03/05/842148/index.html", "2018-03-05", "", "economia"),
    ],
)
def test_an_address_gives_the_day_the_words_and_the_section(path, day, headline, section):
    story = read_story(Entry(SITE + path, modified="2019-12-19"))
    assert (str(story.date), story.headline, story.section) == (day, headline, section)


@pytest.mark.parametrize(
    ("published", "day"),
    [
        ("2019-04-01T02:30:00Z", "2019-03-31"),
        ("2019-04-01T00:00:00Z", "2019-04-01"),
        ("2019-04-01", "2019-04-01"),
        ("ayer", "None"),
    ],
)
def test_a_news_tag_gives_the_title_and_santiagos_day(published, day):
    story = read_story(Entry(f"{SITE}/pulso/sube-el-dolar", "2019-12-19", "Sube el d&oacute;lar", published))
    assert (str(story.date), story.headline, story.titled) == (day, "Sube el dólar", True)


@given(st.text(), st.text(), st.text())
def test_any_entry_gives_a_story_of_one_line(path, title, published):
    assert "\n" not in read_story(Entry(f"{SITE}/{path}", "", title, published)).headline


def test_pictures_and_translations_lend_an_entry_nothing():
    body = (
        '<urlset><url><xhtml:link rel="alternate" hreflang="en" href="https://diario.example/en"/>'
        "<image:image><image:loc>https://diario.example/a.jpg</image:loc><image:title>Foto</image:title>"
        f"</image:image><loc> {ADDRESS} </loc><n:news><n:publication_date>2017-01-27</n:publication_date>"
        "<n:title><![CDATA[S&P: año]]> & más</n:title></n:news></url></urlset>"
    )
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
        entries = read_sitemap(body.encode(encoding)).entries
        assert entries == [Entry(ADDRESS, "", "S&P: año & más", "2017-01-27")]


@pytest.mark.parametrize(
    "body", [gzip.compress(urlset(ADDRESS)), urlset(ADDRESS) + b"0.2 s <br>", f"{ADDRESS}\r\n".encode()]
)
def test_a_sitemap_may_be_gzipped_signed_off_or_plain_text(body):
    assert [entry.address for entry in read_sitemap(body).entries] == [ADDRESS]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (urlset(ADDRESS, ADDRESS)[:-30], "broken or cut off"),
        (gzip.compress(urlset(ADDRESS))[:-20], "cannot be decompressed"),
        (gzip.compress(b" " * 2**21), "limit of 1 MB"),
        (b'<!DOCTYPE urlset [<!ENTITY a "b">]><urlset/>', "entities"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (b"<rss/>", "not a sitemap"),
        (b"<urlset>" + b"<a>" * 99, "not a sitemap"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_what_is_no_whole_sitemap_gives_no_entries(body, words):
    assert words in read_sitemap(body).cause


@given(st.binary(), st.sampled_from([b"", b"<urlset><url>", b"\x1f\x8b", b"\xff\xfe"]))
def test_any_bytes_are_read_or_refused(rest, start):
    assert isinstance(read_sitemap(start + rest), Sitemap | Failure)


@pytest.mark.parametrize(
    ("names", "months"),
    [
        (["sitemap1_2017.xml", "sitemap2_2018.xml"], ("2017-01", "2017-12")),
        (["sitemap-2020-01.xml", "sitemap-2020-02.xml"], ("2020-01", "2020-01")),
        (["sitemap-2017-01.xml", "sitemap-2017-13.xml"], ("2017-01", "2017-12")),
        (["sitemap-2017.xml", "sitemap-1.xml"], (EARLIEST, LATEST)),
        (["20191219/sitemap-1.xml", "20191219/sitemap-2.xml"], (EARLIEST, LATEST)),
    ],
)
def test_a_number_in_a_name_is_a_date_only_if_its_neighbours_agree(names, months):
    assert list_sitemaps([Entry(f"{SITE}/{name}") for name in names])[0].months == months


def test_a_site_served_as_https_is_never_asked_over_http():
    index = f"{SITE}/sitemap/index.xml"
    site = Site(index, SourceOptions())
    assert site.resolve("http://www.diario.example/a.xml", index) == f"{SITE}/a.xml"
    assert site.resolve("b.xml", index) == f"{SITE}/sitemap/b.xml"


@pytest.mark.parametrize("name", ["Economía", "/noticias/economia/", "economia/negocios-y-empresas"])
def test_a_section_may_be_written_as_it_is_read_or_copied(name):
    scope = Scope.of([name], None, None)
    assert scope.has_section("Economia/negocios-y-empresas")
    assert not scope.has_section("deportes")
