"""The [sources] table of the settings."""

import re

from pydantic import Field, field_validator

from newsforecast.core.options import Options

DEFAULT_TIMEOUT_SECONDS = 25.0

_CODE = r"^[A-Za-z0-9._-]+$"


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
    archive_pause_seconds: float = Field(
        default=0.2,
        ge=0,
        le=3600,
        description="The pause between the requests of `fetch archive`, unless robots.txt asks for more.",
    )
    timeout_seconds: float = Field(
        default=DEFAULT_TIMEOUT_SECONDS,
        gt=0,
        le=3600,
        description="The most that one request may take in all.",
    )
    imacec_code: str = Field(
        default="F032.IMC.IND.Z.Z.EP18.Z.Z.0.M",
        pattern=_CODE,
        description="The bank's code for IMACEC. It changes with the base year: EP18 is 2018.",
    )
    imacec_sa_code: str = Field(
        default="F032.IMC.IND.Z.Z.EP18.Z.Z.1.M",
        pattern=_CODE,
        description="The bank's code for the seasonally adjusted IMACEC, on the same base.",
    )
    imacec_expected_code: str = Field(
        default="F089.IMC.V12.10.M",
        pattern=_CODE,
        description="The bank's code for the yearly growth of IMACEC that the survey expects.",
    )
    survey_code: str = Field(
        default="F089.PIB.V12.{year}.M",
        description="The bank's code for the GDP growth that the survey expects; {year} is the target year.",
    )
    bcch_url: str = Field(
        default="https://si3.bcentral.cl/SieteRestWS/SieteRestWS.ashx",
        description="The central bank's service. NEWSFORECAST_BCCH_URL overrides it.",
    )
    gdelt_url: str = Field(
        default="https://api.gdeltproject.org/api/v2/doc/doc",
        description="GDELT's service. NEWSFORECAST_GDELT_URL overrides it.",
    )

    @field_validator("survey_code")
    @classmethod
    def _check_survey_code(cls, code: str) -> str:
        if "{year}" not in code or not re.fullmatch(_CODE, code.replace("{year}", "2019")):
            raise ValueError("write it with {year} in the target year's place, as in F089.PIB.V12.{year}.M")
        return code
