"""One outlet's site, asked only for what its robots.txt allows and at the pace that it sets (RFC 9309)."""

from functools import partial
from urllib.parse import urljoin, urlsplit

from protego import Protego

from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.addresses import is_web_address, mask_credentials, public_name
from newsforecast.sources.archive.sitemap import Entry, Sitemap, read_sitemap
from newsforecast.sources.failures import Failure
from newsforecast.sources.http import Service, read_body
from newsforecast.sources.options import SourceOptions
from newsforecast.sources.replies import reply_text
from newsforecast.sources.transfer import AGENT, MOST_REDIRECTS, REDIRECT_LOOP

# RFC 9309 lets a crawler stop reading at 500 KiB.
LONGEST_ROBOTS_BYTES = 2**19
LONGEST_DELAY_SECONDS = 3600

DISALLOWED = Failure("is disallowed by the site's robots.txt", "Ask the outlet for its archive.", 1)
ELSEWHERE = Failure("is on another site", "If it is the outlet's, give its address to `fetch archive`.", 1)


class Site:
    """The host of `url`, with or without www, and its subdomains."""

    def __init__(self, url: str, options: SourceOptions) -> None:
        if not is_web_address(url):
            raise InputError("Write the address of the outlet's sitemap index as https://host/path.")
        self._home = urlsplit(url)
        self._service = Service(public_name(url), options.timeout_seconds, options.archive_pause_seconds)
        self._rules: dict[str, Protego] = {}

    @property
    def pause_seconds(self) -> float:
        return self._service.pause_seconds

    def announced_sitemaps(self) -> list[str]:
        """Those that robots.txt names, or else the customary one."""
        home = self._home.geturl()
        return list(self._robots(home).sitemaps) or [urljoin(home, "/sitemap.xml")]

    def resolve(self, listed: str, listed_in: str) -> str:
        """The address to ask for. Old sitemaps list http addresses that are now served only as https."""
        try:
            parts = urlsplit(urljoin(listed_in, listed))._replace(fragment="")
        except ValueError:
            return listed
        is_secure = "https" in (self._home.scheme, urlsplit(listed_in).scheme)
        return parts._replace(
            scheme="https" if is_secure and parts.scheme == "http" else parts.scheme
        ).geturl()

    def sitemap(self, url: str) -> Sitemap | Failure:
        """Raises ServiceError if the rules for it cannot be known."""
        sitemap = self._service.retry(partial(self._follow, url))[0]
        if isinstance(sitemap, Failure) or sitemap.is_index:
            return sitemap
        return Sitemap(False, self._without_credentials(sitemap.entries, url))

    def _without_credentials(self, entries: list[Entry], url: str) -> list[Entry]:
        """A private sitemap may repeat its key in its stories' addresses, which are stored."""
        addresses = "\0".join(entry.address for entry in entries).encode()
        masked = mask_credentials(mask_credentials(addresses, url), self._home.geturl())
        if masked == addresses:
            return entries
        pairs = zip(entries, masked.decode().split("\0"), strict=True)
        return [entry._replace(address=address) for entry, address in pairs]

    def _follow(self, url: str) -> Sitemap | Failure:
        """Each step of a redirect is a request like any other, so it is checked and paced too."""
        for step in range(MOST_REDIRECTS + 1):
            if not self._holds(url):
                moved = Failure(f"redirects to another site, {public_name(url)}", ELSEWHERE.remedy, 1)
                return moved if step else ELSEWHERE
            if not self._robots(url).can_fetch(url, AGENT):
                return DISALLOWED
            reply = self._service.request(url, follow=False)
            if isinstance(reply, Failure) or not reply.moved_to:
                return read_body(reply, read_sitemap)
            url = reply.moved_to
        return REDIRECT_LOOP

    def _holds(self, url: str) -> bool:
        if not is_web_address(url):
            return False
        parts, domain = urlsplit(url), str(self._home.hostname).removeprefix("www.")
        return f".{parts.hostname}".endswith(f".{domain}") and parts.port in (None, self._home.port)

    def _robots(self, url: str) -> Protego:
        address = urljoin(url, "/robots.txt")
        if address not in self._rules:
            rules = self._rules[address] = Protego.parse(self._robots_text(address))
            rate = rules.request_rate(AGENT)
            delays = (
                rules.crawl_delay(AGENT) or 0,
                rate.seconds / rate.requests if rate and rate.requests else 0,
            )
            if max(delays) > LONGEST_DELAY_SECONDS:
                raise ServiceError(
                    f"{public_name(address)} asks for more than an hour between requests. {DISALLOWED.remedy}"
                )
            self._service.pause_seconds = max(self.pause_seconds, *delays)
        return self._rules[address]

    def _robots_text(self, address: str) -> str:
        reply, tries = self._service.retry(partial(self._service.request, address))
        if not isinstance(reply, Failure):
            return reply_text(reply.body[:LONGEST_ROBOTS_BYTES])
        if reply.status and reply.attempts == 1:  # a site without one sets no rules
            return ""
        hint = " It may be served only as https." if address.startswith("http:") and not reply.status else ""
        raise ServiceError(
            f"{reply.explain(public_name(address), tries)}{hint} No sitemap is read without the site's rules."
        )
