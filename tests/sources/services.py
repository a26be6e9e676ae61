"""Stand-ins for the central bank, GDELT and an outlet's feeds, as their documents describe them."""

import json
from email.utils import format_datetime
from xml.sax.saxutils import escape

import pandas as pd

IMACEC = "F032.IMC.IND.Z.Z.EP18.Z.Z.0.M"
ADJUSTED = "F032.IMC.IND.Z.Z.EP18.Z.Z.1.M"
EXPECTED = "F089.IMC.V12.10.M"
STORY = ("2019-03-31T23:30:00-03:00", "Imacec: economía crece 2,5%", "https://diario.example/imacec")
EARLY_SURVEYS = {2010: 22, 2011: 23, 2012: 31, 2013: 36, 2014: 37, 2015: 38, 2016: 39, 2017: 80, 2018: 81}


def survey_code(year):
    return f"F089.PIB.V12.{EARLY_SURVEYS.get(year, year)}.M"


def bank_reply(code=0, observations=None, description="Success", encoding="latin-1"):
    series = {"descripEsp": "Serie simulada (índice 2018=100)", "seriesId": None, "Obs": observations}
    envelope = {"Codigo": code, "Descripcion": description, "Series": series, "SeriesInfos": []}
    return json.dumps(envelope, ensure_ascii=False).encode(encoding)


def observation(month, value):
    missing = pd.isna(value)
    return {
        "indexDateString": f"01-{month.month:02d}-{month.year}",
        "value": "NaN" if missing else str(value),
        "statusCode": "ND" if missing else "OK",
    }


class Bank:
    """Serves a snapshot to one account. `faults` holds behaviours that replace single series."""

    def __init__(self, snapshot, account):
        self.account = account
        self.encoding = "latin-1"
        self.faults = {}
        self.series = {
            IMACEC: snapshot.series["imacec"].copy(),
            ADJUSTED: snapshot.series["imacec_sa"].copy(),
        }
        for year, rows in snapshot.expectations.groupby("target_year"):
            self.series[survey_code(year)] = rows.set_index("survey_month")["growth_pct"]

    def __call__(self, request):
        query = dict(request.query)
        code = query.pop("timeseries", None)
        if code in self.faults:
            self.faults[code](request)
        elif query != {"function": "GetSeries", **self.account}:
            request.answer(bank_reply(-5, description=f"Invalid username or password: {request.echo}"))
        elif code not in self.series:
            request.answer(bank_reply(-50, description=f"An internal error has occurred: {request.echo}"))
        else:
            observations = [observation(*item) for item in self.series[code].items()]
            request.answer(bank_reply(0, observations, encoding=self.encoding))


def article(seen, title, url=None):
    seen = pd.Timestamp(seen).strftime("%Y%m%dT%H%M%SZ")
    return {
        "url": url or f"https://diario.example/{seen}",
        "url_mobile": "",
        "title": title,
        "seendate": seen,
        "socialimage": "",
        "domain": "diario.example",
        "language": "Spanish",
        "sourcecountry": "Chile",
    }


class Gdelt:
    """Searches a list of articles by time alone. After `lasts` requests it answers with `fault`."""

    def __init__(self, articles=()):
        self.articles = list(articles)
        self.windows = []
        self.lasts, self.fault = float("inf"), None

    def __call__(self, request):
        if len(self.windows) >= self.lasts:
            return self.fault(request)
        query = request.query
        start, end = (pd.Timestamp(query[name]) for name in ("startdatetime", "enddatetime"))
        self.windows.append((start, end))
        if (query["mode"], query["format"]) != ("artlist", "json") or int(query["maxrecords"]) > 250:
            return request.answer(b"Invalid mode, format or number of records.\n")
        if start < pd.Timestamp("2017-01-01"):
            return request.answer(b"Invalid query start date.\n")
        if end - start < pd.Timedelta(hours=1):
            return request.answer(b"Timespan is too short.\n")
        first, last = (moment.strftime("%Y%m%dT%H%M%SZ") for moment in (start, end))
        found = [item for item in self.articles if first <= item["seendate"] <= last]
        return request.answer(
            json.dumps({"articles": found[: int(query["maxrecords"])]} if found else {}).encode()
        )


def rss(*stories):
    """Each story is a time with its zone, a title and a link."""
    items = "".join(
        f"<item><title>{escape(title)}</title><link>{escape(link)}</link>"
        f"<pubDate>{format_datetime(pd.Timestamp(time))}</pubDate></item>"
        for time, title, link in stories
    )
    return f'<rss version="2.0"><channel><title>Diario</title>{items}</channel></rss>'.encode()


def atom(time, title, link):
    entry = f'<entry><title>{title}</title><link href="{link}"/><updated>{time}</updated></entry>'
    return f'<feed xmlns="http://www.w3.org/2005/Atom"><title>Diario</title>{entry}</feed>'.encode()


def sitemap(time, title, link):
    return (
        '<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" '
        f'xmlns:news="http://www.google.com/schemas/sitemap-news/0.9"><url><loc>{link}</loc><news:news>'
        f"<news:publication_date>{time}</news:publication_date><news:title>{title}</news:title>"
        "</news:news></url></urlset>"
    ).encode()


def urlset(*addresses):
    """An archive's sitemap, rebuilt long after its stories."""
    entries = "".join(f"<url><loc>{url}</loc><lastmod>2019-12-19</lastmod></url>" for url in addresses)
    return f'<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">{entries}</urlset>'.encode()


def sitemap_index(*addresses, modified=None):
    modified = modified or {}
    entries = "".join(
        f"<sitemap><loc>{url}</loc><lastmod>{modified.get(url, '2019-12-19')}</lastmod></sitemap>"
        for url in addresses
    )
    return f"<sitemapindex>{entries}</sitemapindex>".encode()
