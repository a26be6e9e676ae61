"""The size of the report for a simulated network of 2,000 nodes, and how soon Chromium has it ready.

python -m benchmarks.report_page
"""

import shutil
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.measure import NEWSFORECAST, measure
from benchmarks.network_scale import LEVELS, UNITS, simulate
from newsforecast import Workspace
from newsforecast.corpora import simulated_economy

LEAVES = (50, 2_000)
LAST_MONTH = "2019-12"


def stock(folder: Path, leaves: int) -> None:
    """With a survey and an index, so that every node has all seven scenarios."""
    workspace, economy = Workspace.create(folder), simulated_economy.simulate(seed=1).as_of(LAST_MONTH)
    workspace.put_expectations(economy.expectations)
    workspace.put_series("imacec", economy.series["imacec"])
    figures = simulate(leaves // 50, 50, faults=True)
    workspace.put_network(figures, LEVELS, units=UNITS)
    recent = figures[figures["feeder"] != ""].groupby("feeder").tail(12)
    capacities = 1.15 * recent.groupby("feeder")["peak"].max()
    workspace.put_nodes(capacities.rename_axis("node").reset_index(name="capacity"))


def timings(browser: Browser, path: Path) -> tuple[float, float]:
    """Seconds until the nodes are listed and drawn, and then to find one, open it and switch scenario."""
    page, start = browser.new_page(), time.perf_counter()
    page.goto(path.as_uri())
    page.wait_for_selector("#node-years tr")
    ready = time.perf_counter()
    page.fill("#node-search", "F42")
    page.click("#node-rows button")
    page.select_option("#scenario", "high")
    return ready - start, time.perf_counter() - ready


def main() -> None:
    with tempfile.TemporaryDirectory() as root, sync_playwright() as playwright:
        browser, waits = playwright.chromium.launch(executable_path=shutil.which("chromium")), []
        browser.new_page().set_content("<p>The browser's own start is not the page's.</p>")
        for leaves in LEAVES:
            stock(folder := Path(root, str(leaves)), leaves)
            run = measure([*NEWSFORECAST, "-w", folder, "run"])
            reports = folder / "reports" / LAST_MONTH
            sizes = ", ".join(f"{path.name} {path.stat().st_size / 1e6:.1f} MB" for path in reports.iterdir())
            ready, used = timings(browser, reports / "report.html")
            print(f"{leaves:,} leaves: run {run}; ready in {ready:.2f} s, then {used:.2f} s; {sizes}")
            waits.append(ready)
        print(
            f"{LEAVES[1] // LEAVES[0]} times the leaves take {waits[1] / waits[0]:.1f} times as long to open."
        )


if __name__ == "__main__":
    main()
