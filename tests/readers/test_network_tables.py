"""Monthly and daily tables of a network, however they are laid out."""

import numpy as np
import pandas as pd
import pytest

from newsforecast.errors import InputError
from newsforecast.readers import Hints, Source
from newsforecast.readers.tables.network.merging import merged
from newsforecast.readers.tables.network.options import NetworkOptions
from newsforecast.readers.tables.network.reader import read_network

MONTHS = pd.period_range("2022-01", periods=24, freq="M")
ZONES = {"Alfa": "Norte", "Beta": "Norte", "Ñuble": "Sur", "Delta": "Sur", "Eco": "Sur"}
WIDE = pd.DataFrame(np.random.default_rng(0).uniform(900, 1900, (24, 5)).round(1), MONTHS, list(ZONES))
WIDE = WIDE.rename_axis("month")
LONG = WIDE.melt(var_name="substation", value_name="mwh", ignore_index=False).reset_index()
LONG.insert(1, "zone", LONG["substation"].map(ZONES))
BY = ("zone", "substation")


def read(*texts, where=(), **stated):
    options = NetworkOptions(**stated)
    sources = [Source.from_bytes(text.encode(), f"{n}.csv") for n, text in enumerate(texts)]
    files = [read_network(source, Hints(where=where), options) for source in sources]
    return merged(files, options), " ".join(str(note) for file in files for note in file.notes)


def assert_same(figures, measure="energy", expected=WIDE):
    table = figures.monthly[measure]
    table = table.set_axis(table.columns.get_level_values(-1), axis="columns")
    assert sorted(table) == sorted(expected) and list(table.index) == list(expected.index)
    np.testing.assert_allclose(table[list(expected)], expected)


def csv(table, **options):
    return table.to_csv(index=False, **options)


def across():
    return LONG.pivot(index=list(BY), columns="month", values="mwh").reset_index()


def merged_cells(table, column):
    return table.assign(**{column: table[column].mask(table[column] == table[column].shift(), "")})


def split_months():
    return LONG.assign(año=LONG["month"].dt.year, mes=LONG["month"].dt.month).drop(columns="month")


LONG_FORMS = {
    "plain": lambda: csv(LONG),
    "semicolons": lambda: (
        "Ventas por subestación\n\n" + csv(LONG, sep=";", decimal=",") + "Fuente: nosotros\n"
    ),
    "shuffled": lambda: csv(LONG.sample(frac=1, random_state=0)),
    "an index": lambda: LONG.to_csv(),
    "year and month": lambda: csv(split_months()),
    "months across": lambda: csv(across()),
    "months across, merged": lambda: csv(merged_cells(across(), "zone")),
    "merged cells": lambda: csv(merged_cells(merged_cells(LONG, "zone"), "substation")),
    "a grid": lambda: csv(
        split_months()
        .assign(mes=LONG["month"].dt.strftime("%b"))
        .pivot(index=[*BY, "año"], columns="mes", values="mwh")[list(MONTHS[:12].strftime("%b"))]
        .reset_index()
    ),
    "repeated rows": lambda: csv(pd.concat([LONG, LONG[:7]])),
    "two spellings": lambda: csv(LONG).replace("2023-04,Sur,Ñuble", "2023-04,SUR ,nuble"),
    "a unit in each row": lambda: csv(
        LONG.rename(columns={"mwh": "valor"}).assign(
            valor=LONG["mwh"] * np.where(LONG["zone"] == "Sur", 1000, 1),
            unidad=np.where(LONG["zone"] == "Sur", "kWh", "MWh"),
        )
    ),
    "json": lambda: LONG.astype({"month": str}).to_json(orient="records"),
}


@pytest.mark.parametrize("form", LONG_FORMS)
def test_every_form_of_a_long_table_gives_the_same_figures(form):
    figures, _ = read(LONG_FORMS[form](), by=BY)
    assert_same(figures)
    assert ("Sur", "Ñuble") in figures.monthly["energy"]


WIDE_FORMS = {
    "plain": lambda: WIDE.to_csv(),
    "units in the names": lambda: WIDE.add_suffix(" (MWh)").to_csv(sep="\t"),
    "a row of units": lambda: WIDE.to_csv().replace("\n", "\n" + ",MWh" * 5 + "\n", 1),
    "a row of dashes": lambda: WIDE.to_csv().replace("\n", "\n-" + ",-" * 5 + "\n", 1),
    "a heading": lambda: ",Norte,,Sur,,\n" + WIDE.to_csv(),
    "on its side": lambda: WIDE.T.rename_axis("nodo").to_csv(),
    "a total": lambda: WIDE.assign(Total=WIDE.sum(axis=1)).to_csv(),
    "a total by another name": lambda: WIDE.assign(CHL=WIDE.sum(axis=1).round()).to_csv(),
    "the system, with losses": lambda: WIDE.assign(**{"Demanda SEN": 1.03 * WIDE.sum(axis=1)}).to_csv(),
    "subtotals": lambda: (
        pd.concat([WIDE.iloc[:, :2], WIDE.iloc[:, :2].sum(axis=1).rename("Norte"), WIDE.iloc[:, 2:]], axis=1)
        .assign(Sur=WIDE.iloc[:, 2:].sum(axis=1), Chile=WIDE.sum(axis=1))
        .to_csv()
    ),
    "weather": lambda: WIDE.assign(Temperatura=np.arange(24) / 2).to_csv(),
}


@pytest.mark.parametrize("form", WIDE_FORMS)
def test_every_form_of_a_wide_table_gives_the_same_figures(form):
    assert_same(read(WIDE_FORMS[form]())[0])


def test_a_node_that_only_happens_to_equal_the_others_is_kept():
    table = pd.DataFrame({name: size * WIDE["Alfa"] for name, size in zip("abcd", (1, 2, 3, 6), strict=True)})
    figures, notes = read(table.to_csv())
    assert_same(figures, expected=table)
    assert "'d' is about the sum of the others" in notes


def test_keep_and_skip_take_whole_names():
    table = WIDE.rename(columns={"Eco": "Total Gas"})
    assert "'Total Gas' was taken as a total" in read(table.to_csv())[1]
    assert_same(read(table.to_csv(), keep=("total gas",), skip=("ALFA",))[0], expected=table.iloc[:, 1:])
    with pytest.raises(InputError, match="No file has a column or node 'Alf'"):
        read(table.to_csv(), skip=("Alf",))


def test_a_totals_peak_is_kept_as_coincident_and_its_energy_is_a_check():
    rows = LONG.assign(mw=LONG["mwh"] / 500)
    zones = rows.groupby(["month", "zone"])[["mwh", "mw"]].sum().reset_index().assign(substation="Total")
    whole = rows.groupby("month")[["mwh", "mw"]].sum().reset_index().assign(zone="TOTAL", substation="TOTAL")
    whole.loc[3, "mwh"] *= 2
    figures, notes = read(csv(pd.concat([rows, zones, whole])), by=BY)
    assert_same(figures)
    assert {("Norte", ""), ("Sur", ""), ("", "")} < set(figures.monthly["peak"])
    assert figures.units == {"energy": "MWh", "peak": "MW"}
    assert "its total is not the sum of its nodes in 2022-04" in notes


def test_a_wide_table_may_hold_both_measures_or_peaks_alone():
    both = pd.concat({"Energía (MWh)": WIDE, "Punta (MW)": WIDE / 500}, axis=1).rename_axis(None)
    figures, _ = read(both.to_csv())
    assert_same(figures)
    assert_same(figures, "peak", WIDE / 500)
    assert "taken as energy" in read(WIDE.to_csv())[1]
    assert list(read(WIDE.to_csv(), units=("kw",))[0].monthly) == ["peak"]


def test_days_are_summed_and_a_few_missing_ones_do_not_lower_a_month():
    days = pd.DataFrame({"a": 10.0, "b": 25.0}, pd.period_range("2024-01-01", "2024-03-10")).rename_axis(
        "day"
    )
    figures, notes = read(days.drop(days.index[[5, 40]]).add_suffix(" MWh").to_csv())
    assert figures.monthly["energy"].dropna().to_numpy().tolist() == [[310, 775], [290, 725]]
    assert "4 missing day(s)" in notes and "got no energy: 2024-03" in notes


def test_files_are_joined_in_one_unit_and_one_spelling():
    later = (WIDE[10:] / 1000).rename(columns=str.upper).add_suffix(" (GWh)")
    figures, notes = read(WIDE[:12].add_suffix(" (MWh)").to_csv(), later.to_csv())
    assert_same(figures)
    assert "was read as 'Alfa'" in notes


def test_what_is_not_stored_is_counted_and_named():
    text = csv(LONG.assign(clientes=7)).replace("2022-02,Norte,Alfa", "2022-02,Norte,")
    text = text.replace("2022-03,Norte,Alfa", "2022-33,Norte,Alfa").replace(str(WIDE.iloc[4, 0]), "doce")
    figures, notes = read(text, by=BY)
    assert figures.monthly["energy"].count().sum() == WIDE.size - 3
    for words in (
        "1 row(s) name no node, and were not read: line 3",
        "line 4, no readable date",
        "'clientes'",
    ):
        assert words in notes
    assert "line 6, not a number" in notes


@pytest.mark.parametrize(
    ("texts", "stated", "message"),
    [
        ([csv(LONG)], {}, "long table.*--by 'zone' --by 'substation'"),
        (
            [csv(LONG)],
            {"by": ("zone",)},
            "two values for 'Norte' in 2022-01.*line 2 and line 26.*--by 'substation'",
        ),
        ([csv(LONG)], {"by": ("region",)}, "no column 'region'"),
        ([csv(LONG.assign(gwh=1))], {"by": BY}, "--energy and --peak"),
        ([csv(LONG)], {"by": BY, "units": ("therms",)}, "--unit takes"),
        ([csv(LONG)], {"by": BY, "peak": "mwh"}, "a unit of energy"),
        ([WIDE.to_csv(), (WIDE + 1).to_csv()], {}, "1.csv: it has .* an earlier file has"),
        ([WIDE.to_csv().replace("Beta", "Alfa")], {}, "two columns for 'Alfa'"),
        ([WIDE[::3].to_csv()], {}, "quarterly"),
        (["year,a,b\n2020,1,2\n2021,2,3\n2022,3,5\n"], {}, "each year"),
        (["mes;a;b\n2024-01;1.200;987\n2024-02;1.300;1.002\n"], {}, "ambiguous"),
    ],
)
def test_refusals_name_the_cause_and_the_remedy(texts, stated, message):
    with pytest.raises(InputError, match=message):
        read(*texts, **stated)


def test_nodes_may_be_named_like_hours_or_row_numbers():
    table = WIDE.round().astype(int).set_axis(["NO", "HR", "HE", "N", "ES"], axis="columns")
    assert_same(read(table.reset_index().assign(year=MONTHS.year).to_csv())[0], expected=table)
