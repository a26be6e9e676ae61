"""The envelope of a reply. What it carries is left to the readers."""

import json
from collections.abc import Mapping
from typing import Any

from newsforecast.readers import Source
from newsforecast.sources.failures import CUT_OFF, Failure

WEB_PAGE = Failure("sent a web page in place of data", "Try again later, and check the address.", attempts=2)
UNEXPECTED = Failure("sent a reply of an unexpected form", "Check the address.", attempts=1)

GZIP_MARK = b"\x1f\x8b"  # sitemaps are often .xml.gz files


def reply_text(body: bytes) -> str:
    """UTF-8 or UTF-16. The bank's Latin-1 loses the accents of its descriptions, which are not used."""
    return body.decode(json.detect_encoding(body), errors="replace").strip()


def json_object(text: str) -> dict[str, Any] | Failure:
    if not text.startswith("{"):
        return WEB_PAGE if text.startswith("<") else UNEXPECTED
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError):
        return CUT_OFF


def json_source(content: Mapping[str, Any], name: str) -> Source:
    return Source.from_bytes(json.dumps(content).encode(), name)
