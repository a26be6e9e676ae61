"""The [sources] table of the settings."""

from pydantic import Field

from newsforecast.core.options import Options

DEFAULT_TIMEOUT_SECONDS = 25.0


class SourceOptions(Options):
    feeds: tuple[str, ...] = Field(
        default=(), description="Addresses of the RSS feeds, Atom feeds and news sitemaps for `fetch feeds`."
    )
    gdelt_queries: tuple[str, ...] = Field(
        default=(
            "sourcecountry:CI sourcelang:spanish (imacec OR GDP OR inflation OR unemployment OR recession)",
        ),
        description="Searches for `fetch gdelt`. GDELT matches keywords against its English translations.",
    )
    gdelt_pause_seconds: float = Field(
        default=5.0,
        ge=0,
        le=600,
        description="The pause between requests to GDELT, which asks for 5 or more.",
    )
    timeout_seconds: float = Field(
        default=DEFAULT_TIMEOUT_SECONDS,
        gt=0,
        le=3600,
        description="The most that one request may take in all.",
    )
    bcch_url: str = Field(
        default="https://si3.bcentral.cl/SieteRestWS/SieteRestWS.ashx",
        description="The central bank's service. NEWSFORECAST_BCCH_URL overrides it.",
    )
    gdelt_url: str = Field(
        default="https://api.gdeltproject.org/api/v2/doc/doc",
        description="GDELT's service. NEWSFORECAST_GDELT_URL overrides it.",
    )
