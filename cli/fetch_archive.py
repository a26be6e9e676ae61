"""Headlines from an outlet's sitemaps."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from newsforecast.errors import ServiceError

from . import flags
from .fetching import counted, open_for_real_data, remembering, tell, tell_progress
from .output import inform, progress_runner

if TYPE_CHECKING:
    from newsforecast.sources.archive.crawl import Tally

MOST_SECTIONS_NAMED = 12


@click.command()
@click.argument("url")
@click.option(
    "--section",
    "sections",
    metavar="NAME",
    multiple=True,
    help="Only addresses in this section, such as economia.",
)
@click.option("--from", "first", metavar="YYYY-MM", help="The first month. [default: the archive's]")
@click.option("--to", "last", metavar="YYYY-MM", help="The last month. [default: the archive's]")
@click.option("--again", is_flag=True, help="Read also the sitemaps that were read before.")
@flags.as_json
def archive(
    url: str, sections: tuple[str, ...], first: str | None, last: str | None, again: bool, as_json: bool
) -> None:
    """Years of headlines from an outlet's sitemaps. Check the outlet's terms first.

    URL is its sitemap index or its robots.txt. No article is opened, and robots.txt is obeyed. Stop whenever
    you like: the same command resumes.
    """
    from newsforecast.sources.archive.crawl import Crawl
    from newsforecast.sources.archive.scope import Scope
    from newsforecast.store.archive import ArchiveStore

    scope = Scope.of(sections, first, last)
    store = ArchiveStore(open_for_real_data().folder)
    counts: Counter[str] = Counter()
    stopped = None
    with progress_runner() as runner:
        crawl = Crawl(url, scope, store.settings.sources, store.recall, again, runner)
        try:
            for done, batch in enumerate(crawl, start=1):
                with remembering(store, batch.memory):
                    counts += counted(store.add_stories(batch.stories), batch.rejected)
                latest = f"Sitemap {done} of {done + crawl.sitemaps_left}, {batch.name}"
                tell_progress(done, latest, counts, crawl.seconds_left)
        except ServiceError as error:
            if not crawl.tally.read and not crawl.tally.skipped:
                raise
            stopped = error
    tally = crawl.tally
    _tell_of_the_unread(tally)
    more = {"sitemaps": tally.read, "unwanted": tally.unwanted.total(), "skipped": list(tally.skipped)}
    tell(f"{tally.read} sitemap(s)", counts, _warnings(tally, counts), as_json, **more)
    if stopped:
        raise stopped
    if not tally.read and not tally.known and not tally.other_months:
        raise ServiceError("No sitemap of stories could be read. Check the address and any warnings above.")


def _tell_of_the_unread(tally: "Tally") -> None:
    reasons = {
        "read before (--again reads them once more)": tally.known,
        "named for other months": tally.other_months,
        f"of photos or videos, such as {''.join(tally.pictures[:1])}": len(tally.pictures),
    }
    if told := [f"{count} {reason}" for reason, count in reasons.items() if count]:
        inform(f"Sitemaps passed over: {'; '.join(told)}.")


def _warnings(tally: "Tally", counts: Counter[str]) -> Iterator[str]:
    for name, failure in tally.skipped.items():
        yield f"Skipped: {failure.explain(name)}"
    if counts["rejected"]:
        yield (
            f"{counts['rejected']} address(es) have no date or no headline, such as {tally.first_rejected}. "
            "A date comes from the address or the news tag, never from lastmod."
        )
    if tally.unwanted and not counts["read"]:
        commonest = tally.unwanted.most_common(MOST_SECTIONS_NAMED)
        named = ", ".join(f"{section or 'no section'} ({count})" for section, count in commonest)
        yield f"No address read has the sections and months asked for. Their sections are: {named}."
