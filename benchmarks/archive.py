"""Time and memory of `fetch archive` on a million simulated sitemap entries, served on loopback.

Run as `python -m benchmarks.archive`.
"""

import json
import random
import sys
import tempfile
import threading
from datetime import date, timedelta
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from benchmarks.measure import NEWSFORECAST, Measured, measure

ENTRIES = 1_000_000
MOST_SECONDS = 120
MOST_MB = 500
# The entries in each sitemap, and whether they have a news tag. The protocol allows 50,000.
FORMS = {"addresses alone": (8_000, False), "news tags": (50_000, True)}

WORDS = (
    "Imacec inflacion cobre dolar Hacienda exportaciones inversion mineria empleo energia Bolsa region "
    "sube cae sorprende modera anticipa recorta segun tras por el la de en mas historico"
)


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


def entry(number: int, words: list[str], titled: bool) -> str:
    day = date(2004, 1, 1) + timedelta(days=20 * 365 * number // ENTRIES)
    address = f"https://diario.example/noticias/Economia/{day:%Y/%m/%d}/{number}/{'-'.join(words)}.html"
    news = (
        f"<n:news><n:publication_date>{day}T12:00:00-03:00</n:publication_date>"
        f"<n:title>{' '.join(words)}: año récord</n:title></n:news>"
    )
    return f"<url><loc>{address}</loc>{news * titled}</url>\n"


def write_site(folder: Path, size: int, titled: bool) -> None:
    chance, words, listed = random.Random(0), WORDS.split(), []
    for first in range(0, ENTRIES, size):
        entries = (
            entry(number, chance.choices(words, k=12), titled) for number in range(first, first + size)
        )
        name = f"sitemap-{first // size}.xml"
        (folder / name).write_text(f"<urlset>{''.join(entries)}</urlset>", encoding="utf-8")
        listed.append(f"<sitemap><loc>/{name}</loc></sitemap>")
    (folder / "index.xml").write_text(f"<sitemapindex>{''.join(listed)}</sitemapindex>", encoding="utf-8")


def fetch(index: str, workspace: Path, added: int) -> Measured:
    measured = measure([*NEWSFORECAST, "-w", workspace, "fetch", "archive", index, "--json"])
    if json.loads(measured.stdout)["added"] != added:
        sys.exit(f"Expected {added} headlines to be added: {measured.stdout}")
    return measured


def run(form: str) -> bool:
    with (
        tempfile.TemporaryDirectory() as folder,
        ThreadingHTTPServer(("127.0.0.1", 0), partial(_QuietHandler, directory=folder)) as server,
    ):
        write_site(Path(folder), *FORMS[form])
        threading.Thread(target=server.serve_forever, daemon=True).start()
        index, workspace = f"http://127.0.0.1:{server.server_port}/index.xml", Path(folder, "workspace")
        measure([*NEWSFORECAST, "init", workspace])
        first, again = fetch(index, workspace, ENTRIES), fetch(index, workspace, 0)
        server.shutdown()
    print(f"{form}: {first} ({first.cpu_seconds:.1f} s of CPU); run again: {again}", flush=True)
    return first.seconds <= MOST_SECONDS and first.peak_mb <= MOST_MB


def main() -> None:
    met = [run(form) for form in FORMS]
    if not all(met):
        sys.exit(f"Missed: a million entries in {MOST_SECONDS} s and {MOST_MB} MB.")


if __name__ == "__main__":
    main()
