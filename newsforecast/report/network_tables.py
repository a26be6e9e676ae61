"""The network's tables for the workbook. The page builds the same ones as its reader asks for them."""

import pandas as pd

from newsforecast.report.network import NetworkTables
from newsforecast.report.tables import Table
from newsforecast.report.wording import Kind, Wording
from newsforecast.scoring.measures import LIMITS

Columns = dict[str, tuple[str, Kind]]


def ranking_columns(network: NetworkTables, words: Wording) -> Columns:
    measure = network.lead_measure

    def heading(years: pd.Series) -> str:
        name = words(f"network.short_{measure}", year=words.show(years.max(), "year"))
        return words.with_unit(name, network.forecast.units.get(measure, ""))

    past, ahead = (
        table[table["measure"] == measure] for table in (network.forecast.annual_history, network.annual)
    )
    return {
        "node": (words("column.node"), "text"),
        "observed": (heading(past["year"]), "amount"),
        "final": (heading(ahead["year"]), "amount"),
        "growth_pct": (words("column.yearly_growth"), "change"),
        "capacity": (
            words.with_unit(words("column.capacity"), network.forecast.units.get("peak", "")),
            "amount",
        ),
        "full_in": (words("column.full_in"), "year"),
        "probability": (words("column.risk"), "share"),
    }


def network_tables(network: NetworkTables, words: Wording) -> list[Table]:
    def named(**kinds: Kind) -> Columns:
        return {key: (words(f"column.{key}"), kind) for key, kind in kinds.items()}

    def table(title: str, frame: pd.DataFrame, columns: Columns) -> Table:
        worded = {"scenario": lambda name: words.name("scenario", name), "measure": measures.__getitem__}
        frame = frame.assign(**{key: frame[key].map(word) for key, word in worded.items() if key in frame})
        return Table(
            words(f"table.{title}"), list(columns.values()), frame[list(columns)].to_numpy(object).tolist()
        )

    def stacked(by_scenario: dict[str, pd.DataFrame]) -> pd.DataFrame:
        return pd.concat(by_scenario, names=["scenario"]).reset_index("scenario")

    forecast = network.forecast
    measures = {
        name: words.with_unit(words(f"outlook.{name}"), forecast.units.get(name, ""))
        for name in forecast.measures
    }
    ranking, node = ranking_columns(network, words), named(level="text", node="text")
    amounts: Columns = {key: (words(f"column.{key}"), "amount") for key in ("plan", *LIMITS)}
    figures: Columns = {
        "central": (words("column.forecast"), "amount"),
        "growth_pct": (words("column.growth"), "change"),
    }
    made = [
        table("at_risk", network.at_risk, node | ranking),
        table("nodes", stacked(network.rankings), named(scenario="text") | node | ranking),
        table(
            "network_annual",
            network.annual,
            node | named(measure="text", scenario="text", year="year") | figures | amounts,
        ),
        table(
            "network_history",
            forecast.annual_history,
            node | named(measure="text", year="year", value="amount"),
        ),
    ]
    if network.overloads:
        chance: Columns = {
            "capacity": ranking["capacity"],
            "probability": (words("column.overload"), "share"),
        }
        made.append(
            table(
                "overloads",
                stacked(network.overloads),
                named(scenario="text") | node | named(year="year") | chance,
            )
        )
    return made
