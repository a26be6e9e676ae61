"""Web addresses, and keeping the credentials inside them out of sight."""

import os
import re
from base64 import b64encode
from hashlib import sha256
from urllib.parse import unquote, unquote_plus, urlsplit

from newsforecast.errors import InputError

MASK = "***"
# A shorter secret could be an ordinary word or number, and masking that would corrupt the data.
SHORTEST_MASKED = 8

_SECRET_PARAMETER = re.compile(r"token|key$|pass|pwd|secret|auth(?!or$)|sig(nature)?$|credential|clave", re.I)
# Private feeds often hold their key in the path, as a long run of mixed letters and digits.
_PATH_KEY = re.compile(r"\b(?=\w*\d[a-z])\w{16,}|\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.I)


def is_web_address(url: str) -> bool:
    """Whether this is a well-formed http or https address."""
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def service_address(variable: str, setting: str) -> str:
    """The address in the environment variable, else the one in the settings."""
    override = os.environ.get(variable, "").strip()
    if not is_web_address(override or setting):
        origin = variable if override else "A service's address under [sources] in newsforecast.toml"
        raise InputError(f"{origin} is not a web address. Write it as https://host/path.")
    return override or setting


def with_query(url: str, query: str) -> str:
    """The address with an encoded query added to any that it has."""
    parts = urlsplit(url)
    return parts._replace(query=f"{parts.query}&{query}".lstrip("&")).geturl()


def public_name(url: str) -> str:
    """The address as it may be shown: no user, password, query or key-like part of the path.

    >>> public_name("https://ana:s3cret@diario.example/rss/economia.xml?key=abc")
    'https://diario.example/rss/economia.xml'
    """
    # A raw `/`, `?` or `#` in a password makes a parser take its start for the host.
    if not is_web_address(url) or url.count("@") > urlsplit(url).netloc.count("@"):
        return "the address"
    parts = urlsplit(url)
    path = _PATH_KEY.sub(MASK, parts.path.partition(";")[0])
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{path}"


def memory_key(kind: str, url: str) -> str:
    """What an address is remembered under, without the secret that it may hold."""
    return f"{kind} {sha256(url.encode(errors='replace')).hexdigest()[:32]}"


def mask_credentials(reply: bytes, url: str) -> bytes:
    """The reply without the address's credentials, which private feeds repeat in their links."""
    for secret in sorted(_credentials(url), key=len, reverse=True):
        if len(secret) >= SHORTEST_MASKED:
            reply = re.sub(b"".join(map(_spellings, secret)), MASK.encode(), reply)
    return reply


def _credentials(url: str) -> list[str]:
    parts = urlsplit(url)
    pairs = (pair.partition("=") for pair in parts.query.split("&"))
    secrets = [unquote_plus(value) for name, _, value in pairs if _SECRET_PARAMETER.search(name)]
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    if user or password:
        secrets += [password or user, b64encode(f"{user}:{password}".encode()).decode()]
    return secrets + _PATH_KEY.findall(parts.path)


def _spellings(character: str) -> bytes:
    """A pattern for one character as it is, percent-encoded once or more, or escaped for XML or JSON."""
    encoded = "".join(f"%(?:25)*{byte:02x}" for byte in character.encode())
    named = {"&": "|&amp;", "<": "|&lt;", ">": "|&gt;", '"': "|&quot;", "/": r"|\\/", " ": r"|\+|%2b"}
    escaped = f"{encoded}|&#0*{ord(character)};|&#x0*{ord(character):x};{named.get(character, '')}"
    return f"(?:(?i:{escaped})|{re.escape(character)})".encode()
