"""Files as their publishers and users saved them."""

import pandas as pd
import pytest

from benchmarks.real_data import column
from newsforecast.errors import InputError
from newsforecast.readers import (
    Hints,
    Source,
    check_series,
    read_columns,
    read_expectations,
    read_headlines,
    read_hourly,
    read_series,
)


@pytest.fixture
def raw(data):
    def read(name, reader=read_series, **hints):
        reading = reader(Source.from_path(data / "raw" / name), Hints(**hints))
        values = pd.concat(reading.values) if reader is read_headlines else reading.values
        assert not reading.account.rejected
        return values

    return read


def ends(values):
    return [(str(values.index[at]), round(values.iloc[at], 6)) for at in (0, -1)]


@pytest.mark.parametrize(
    ("name", "count", "first_day"),
    [
        ("cl_regional_bom_semicolon.csv", 500, "2011-04-26"),
        ("elmostrador_spanish_dates.json", 20, "2018-06-28"),
        ("latercera_noticias-lo-ultimo_2025-01-27_16-39.csv", 15, "2025-01-27"),
        ("rss_ambito_2017.xml", 9, "2017-06-07"),
        ("rss_elpais_2017.xml", 14, "2017-08-02"),
        ("rss_minutouno_2017.xml", 6, "2017-06-07"),
    ],
)
def test_headlines_are_all_read_with_their_accents(raw, name, count, first_day):
    table = raw(name, read_headlines)
    text = " ".join(table["headline"])
    assert (len(table), f"{table['date'].iloc[0]:%Y-%m-%d}") == (count, first_day)
    assert "ó" in text and not set(text) & set("ÃÂ\ufffd")


def test_a_gdelt_reply(raw):
    assert raw("gdelt_artlist.json", read_headlines)["url"].nunique() == 250


def test_the_bank_workbook_of_one_series(raw):
    assert ends(raw("F032IMCINDZZEP18ZZ0M.xlsx")) == [("1996-01", 42.487431), ("2025-08", 110.739982)]


def test_the_bank_workbook_of_three_series_asks_for_one(raw):
    with pytest.raises(InputError, match=r"3 columns.*--column"):
        raw("Cuadro_28032024141018.xlsx")
    assert ends(raw("Cuadro_28032024141018.xlsx", column="desestacionalizado"))[1] == ("2024-01", 109.571965)


@pytest.mark.parametrize(
    ("name", "first"), [("EXE_BCCH_01.xlsx", ("2010-01", -0.1)), ("EXE_EOF_1.xlsx", ("2009-12", -0.35))]
)
def test_surveys_of_inflation_are_series_but_not_expectations(raw, name, first):
    assert ends(raw(name)) == [first, ("2025-10", 0.3)]
    with pytest.raises(InputError, match=r"nflación.*not GDP"):
        raw(name, read_expectations)


def test_the_bank_reply_equals_the_clean_file(raw, data):
    expected = column(data / "macro/imacec.csv", "imacec").to_dict()
    assert raw("api_getseries_imacec_2026-11-03.json").to_dict() == pytest.approx(expected, rel=1e-14)


def test_growth_rates_are_refused_as_imacec(raw):
    with pytest.raises(InputError, match="growth rates"):
        check_series("imacec", raw("IMACEC_yoy_indicadores_diarios.xls"))


def test_the_operator_workbook_and_its_change_of_scope(raw):
    sales = raw("CEN-hist_ventas_de_energia.xlsx", sheet="Mensual", column="Total (GWh)")
    assert ends(sales["2003-01":]) == [("2003-01", 3499.9), ("2025-12", 6992.495641)]
    assert "jumps at 2003-01 (+32%)." in str(check_series("energy", sales)[0])


def test_several_systems_a_day_ask_which(raw):
    with pytest.raises(InputError, match=r"'SEN', 'SIC', 'SING'.*--where"):
        raw("se_demanda_diaria(in).csv")
    peaks = raw("se_demanda_diaria(in).csv", column="dmax", where=(("sistema", "SIC"),))
    assert ends(peaks)[0] == ("2006-01-01", 4221.86)


def test_hours_1_to_25_with_the_month_first(raw):
    load = raw("sen.csv", read_hourly)
    assert ends(load)[0] == ("2024-01-01 00:00:00", 8728.29) and len(load) == 366 * 24 + 1


@pytest.mark.parametrize(("name", "clean"), [("soi.txt", "soi_std"), ("nina34.data", "nino34_ersst5_c")])
def test_noaa_grids_agree_with_the_clean_file(raw, data, name, clean):
    assert raw(name).to_dict() == column(data / "water/climate_indices_monthly.csv", clean).to_dict()


def test_mangled_numbers_are_refused(raw):
    with pytest.raises(InputError, match="mangled"):
        raw("banco_central.csv", column="Generacion")


@pytest.mark.parametrize(
    "pattern", ["energy/*monthly.csv", "energy/*daily.csv", "macro/i*.csv", "water/*.csv", "reference/*.csv"]
)
def test_clean_files_read_as_pandas_reads_them(data, pattern):
    paths = sorted(data.glob(pattern))
    assert paths
    for path in paths:
        reading = read_columns(Source.from_path(path))
        expected = pd.read_csv(path, index_col=0).dropna(how="all").astype(float).rename_axis(None)
        pd.testing.assert_frame_equal(reading.values.set_axis(reading.values.index.astype(str)), expected)
        assert not reading.notes
