"""Time and memory of `ingest` on 100,000 and a million simulated headlines, and on the million again."""

import csv
import json
import random
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.measure import NEWSFORECAST, Measured, measure

SIZES = (100_000, 1_000_000)
MOST_SECONDS = 30
MOST_MB = 500
# Ten times the rows may take this many times as long.
MOST_GROWTH = 12

WORDS = (
    "Imacec inflación cobre dólar Hacienda exportaciones inversión minería empleo energía Bolsa región "
    "sube cae sorprende modera anticipa recorta según tras por el la de en más “histórico” 2,5% año"
)
# The plain form, and a scraper's: saved by a Chilean Excel, with a time and an address for each story.
FORMS = {
    "date, headline, source": (",", "utf-8", "%Y-%m-%d", False),
    "day first with times, cp1252, addresses": (";", "cp1252", "%d-%m-%Y %H:%M", True),
}


def write_archive(path: Path, rows: int, form: str) -> None:
    delimiter, encoding, date_format, with_address = FORMS[form]
    words = WORDS.split()
    chance, start, step = random.Random(0), datetime(2010, 1, 1), timedelta(days=15 * 365) / rows
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerow(["date", "headline", "source", *["url"] * with_address])
        for row in range(rows):
            headline = " ".join(chance.choices(words, k=12))
            address = [f"https://diario.example/economia/{row}"] * with_address
            writer.writerow([(start + row * step).strftime(date_format), headline, "simulated", *address])


def ingest(archive: Path, workspace: Path, added: int) -> Measured:
    measured = measure([*NEWSFORECAST, "-w", workspace, "ingest", archive, "--json"])
    if json.loads(measured.stdout)["added"] != added:
        sys.exit(f"Expected {added} headlines to be added: {measured.stdout}")
    return measured


def run(form: str) -> bool:
    print(form)
    results = []
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "headlines.csv")
        for rows in SIZES:
            workspace = Path(folder, str(rows))
            write_archive(archive, rows, form)
            measure([*NEWSFORECAST, "init", workspace])
            results.append(ingest(archive, workspace, rows))
            print(f"  {rows:>9,} new: {results[-1]} ({results[-1].cpu_seconds:.1f} s of CPU)")
        again = ingest(archive, workspace, 0)
    small, large = results
    growth = large.cpu_seconds / small.cpu_seconds
    print(f"  {rows:>9,} repeated: {again} ({again.cpu_seconds:.1f} s of CPU)")
    print(f"  {SIZES[1] // SIZES[0]} times the rows take {growth:.1f} times the CPU")
    return large.seconds <= MOST_SECONDS and large.peak_mb <= MOST_MB and growth <= MOST_GROWTH


def main() -> None:
    met = [run(form) for form in FORMS]
    if not all(met):
        sys.exit(
            f"Missed: a million in {MOST_SECONDS} s and {MOST_MB} MB, at most {MOST_GROWTH} times as long."
        )


if __name__ == "__main__":
    main()
