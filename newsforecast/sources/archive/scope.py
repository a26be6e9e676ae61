"""The sections and months that are wanted, and what an earlier reading of a sitemap already gave."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from newsforecast.core.months import to_month
from newsforecast.errors import InputError

# Months are ISO text, which sorts as they do. These stand for no limit.
EARLIEST, LATEST = "0000-01", "9999-12"

Months = tuple[str, str]  # the first and the last


@dataclass(frozen=True)
class Scope:
    """`sections` are plain words; none means every section."""

    sections: Sequence[str] = ()
    first: str = EARLIEST
    last: str = LATEST

    @classmethod
    def of(cls, sections: Sequence[str], first: str | None, last: str | None) -> Self:
        names = sorted(
            {_plain_words(name.lower().removeprefix("/").removeprefix("noticias/")) for name in sections}
        )
        if "" in names:
            raise InputError("--section needs a name as the addresses spell it, such as economia.")
        scope = cls(
            names, str(to_month(first)) if first else EARLIEST, str(to_month(last)) if last else LATEST
        )
        if scope.first > scope.last:
            raise InputError(f"--from {scope.first} is later than --to {scope.last}. Swap them.")
        return scope

    def has_section(self, section: str) -> bool:
        """Whether it holds a wanted name as whole words, whatever their case and accents.

        >>> scope = Scope.of(["Economía"], None, None)
        >>> scope.has_section("economia-y-negocios/bolsa"), scope.has_section("macroeconomia")
        (True, False)
        """
        return not self.sections or any(f" {name} " in f" {_plain_words(section)} " for name in self.sections)

    def overlaps(self, months: Months) -> bool:
        return self.first <= months[1] and months[0] <= self.last

    def is_covered(self, earlier: Sequence["Scope"], months: Months) -> bool:
        """Whether readings with the `earlier` scopes took all that is wanted of a sitemap of these months."""
        first, last = max(self.first, months[0]), min(self.last, months[1])
        spanning = [scope for scope in earlier if scope.first <= first and last <= scope.last]
        if first > last or any(not scope.sections for scope in spanning):
            return True
        return bool(self.sections) and set(self.sections) <= {name for s in spanning for name in s.sections}


def _plain_words(text: str) -> str:
    unaccented = unicodedata.normalize("NFKD", text.lower()).encode("ascii", "ignore").decode()
    return " ".join(re.findall(r"[a-z0-9]+", unaccented))
