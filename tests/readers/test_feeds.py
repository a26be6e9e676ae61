import pytest

from newsforecast.readers import read_headlines
from tests.readers.samples import headline_table, headlines, notes, refusal, source

DATE = "<pubDate>Wed, 31 Jan 2024 23:30:00 -0300</pubDate>"


def rss(*items, before=""):
    inside = "".join(f"<item>{item}</item>\n" for item in items)
    return f"{before}<rss><channel><title>Diario</title><image><url>x</url></image>\n{inside}</channel></rss>"


def first_row(content):
    return headline_table(content)[0].iloc[0].to_dict()


def test_rss_gives_every_field_and_keeps_a_late_headline_in_its_month():
    item = (
        f"<media:title>Foto</media:title><title><![CDATA[ Sube el d&oacute;lar ]]></title>{DATE}"
        "<link>https://a.cl/1?a=1&b=2</link><category>Economía</category><category>Otra</category>"
        '<description>&lt;p&gt;Uno &lt;img src="a"&gt;&lt;b&gt;dos&lt;/b&gt;&lt;/p&gt;</description>'
    )
    assert first_row(rss(item)) == {
        **{"date": "2024-01-31", "headline": "Sube el dólar", "source": "Diario", "section": "Economía"},
        **{"url": "https://a.cl/1?a=1&b=2", "body": "Uno dos"},
    }


def test_atom_prefers_the_day_of_publication_and_the_story_own_link():
    atom = """<feed xmlns="http://www.w3.org/2005/Atom"><title>Diario</title><entry>
        <title type="xhtml"><div>Sube <b>el</b> cobre</div></title><link rel="edit" href="x"/><link href="https://a.cl"/>
        <updated>2024-05-01T12:00:00Z</updated><published>2024-02-01T01:00:00Z</published>
        <category term="Minería"/></entry></feed>"""
    assert list(first_row(atom).values()) == [
        "2024-01-31",
        "Sube el cobre",
        "Diario",
        "Minería",
        "https://a.cl",
    ]


def test_a_news_sitemap_gives_the_story_title_not_the_picture():
    sitemap = """<urlset><url><loc>https://a.cl/1</loc><image:image><image:title>Foto</image:title></image:image>
        <n:news><n:publication><n:name>Diario</n:name></n:publication><n:title>Sube</n:title>
        <n:publication_date>2024-03-15</n:publication_date></n:news></url></urlset>"""
    assert list(first_row(sitemap).values()) == ["2024-03-15", "Sube", "Diario", "https://a.cl/1"]


def test_rss_1_has_its_items_outside_the_channel():
    rdf = "<rdf:RDF><channel/><item><title>Sube</title><dc:date>05-03-2024 10:00</dc:date></item></rdf:RDF>"
    assert headlines(rdf) == [("2024-03-05", "Sube")]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_the_bytes_decide_the_encoding_not_the_declaration(encoding):
    content = rss(f"<title>Irán</title>{DATE}", before='\n<?xml version="1.0" encoding="ISO-8859-1"?>')
    assert headlines(content.encode(encoding))[0][1] == "Irán"


def test_common_breaches_of_xml_are_mended():
    item = f"<title>S&P:\x0b IPC < 3%&nbsp;en a&#241;o</title><description>a<br>b</description>{DATE}"
    assert headlines(rss(item) + "<p>Cached") == [("2024-01-31", "S&P: IPC < 3% en año")]


def test_an_item_without_a_date_is_rejected_with_its_line():
    _, reading = headline_table(rss(f"<title>Uno</title>{DATE}", "<title>Dos</title>", before="<?xml?>\n"))
    assert "line 4, no readable date" in notes(reading)


def test_a_feed_with_no_items_is_no_error():
    assert list(read_headlines(source(rss())).values) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (rss(f"<title>Uno</title>{DATE}", "<title>Dos</title>")[:-30], "cut off"),
        ("<!DOCTYPE html><html><body>503</body></html>", "web page"),
        ("<sitemapindex><sitemap><loc>x</loc></sitemap></sitemapindex>", "index of sitemaps"),
        ("<urlset><url><loc>x</loc><lastmod>2024-03-15</lastmod></url></urlset>", "no titles"),
    ],
)
def test_what_is_not_a_whole_feed_is_refused(content, cause):
    assert cause in refusal(headlines, content)


@pytest.mark.parametrize("entity", ['"ja ja"', 'SYSTEM "notes.txt"'])
def test_entities_are_never_expanded(entity):
    content = rss(f"<title>&a;</title>{DATE}", before=f"<!DOCTYPE rss [<!ENTITY a {entity}>]>")
    assert "entities" in refusal(headlines, content)


@pytest.mark.parametrize("order", ["{loc}{other}", "{other}{loc}"])
def test_a_translations_link_does_not_replace_the_address(order):
    links = order.format(
        loc="<loc>https://a.cl/1</loc>",
        other='<xhtml:link rel="alternate" hreflang="en" href="https://a.cl/en"/>',
    )
    news = "<n:news><n:title>Sube</n:title><n:publication_date>2024-03-15</n:publication_date></n:news>"
    assert first_row(f"<urlset><url>{links}{news}</url></urlset>")["url"] == "https://a.cl/1"


def test_atom_0_3_is_dated_by_its_issue_and_else_by_its_last_change():
    changed = "<modified>2024-05-01T12:00:00Z</modified>"
    atom = f"""<feed version="0.3" xmlns="http://purl.org/atom/ns#">
        <entry><title>Uno</title>{changed}<issued>2024-03-05T12:00:00-03:00</issued></entry>
        <entry><title>Dos</title>{changed}</entry></feed>"""
    assert headlines(atom) == [("2024-03-05", "Uno"), ("2024-05-01", "Dos")]
