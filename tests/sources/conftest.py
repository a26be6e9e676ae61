import logging
import os

import pandas as pd
import pytest

from newsforecast.sources import backfill, bank, http, transfer
from newsforecast.sources.archive import crawl
from tests.sources.loopback import Server


@pytest.fixture(autouse=True)
def server(monkeypatch):
    """Every test's services are this server, so that none can reach a real one or use a real account."""
    server = Server()
    for name in list(os.environ):
        if name.startswith("BCCH") or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", "*")
    monkeypatch.setenv("NEWSFORECAST_BCCH_URL", f"{server.url}/bank")
    monkeypatch.setenv("NEWSFORECAST_GDELT_URL", f"{server.url}/gdelt")
    monkeypatch.setattr(transfer, "MOST_REPLY_BYTES", 2**20)
    yield server
    server.close()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The pauses and back-offs, in seconds, on a clock that only they move."""
    waits = []
    monkeypatch.setattr(http, "sleep", lambda seconds: seconds and waits.append(round(seconds, 6)))
    monkeypatch.setattr(http, "monotonic", lambda: sum(waits))
    for module in (backfill, crawl):
        monkeypatch.setattr(module, "time", lambda: 1e9 + sum(waits))
    return waits


@pytest.fixture(autouse=True)
def calendar(monkeypatch):
    """Sets the day, which starts as one on which the simulated economy's last survey is the latest."""

    def set_today(day):
        for module in (bank, backfill, crawl):
            monkeypatch.setattr(module, "today", lambda: pd.Period(day, "D"))

    set_today("2019-12-20")
    return set_today


@pytest.fixture
def logs(caplog):
    caplog.set_level(logging.DEBUG)
    return caplog
