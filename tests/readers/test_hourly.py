import pandas as pd
import pytest

from newsforecast.readers import Hints, read_hourly
from tests.readers.samples import notes, refusal, series, source, workbook

HOURS = pd.date_range("2024-03-14", periods=48, freq="h")


def load(content, **hints):
    return read_hourly(source(content), Hints(**hints)).values


def rows(header, form):
    lines = (
        form.format(t=t, end=t.hour + 1, mw=100 + n, utc=t + pd.Timedelta(hours=3))
        for n, t in enumerate(HOURS)
    )
    return "\n".join([header, *lines])


def day_of(day, count):
    return "fecha;hora;mw\n" + "".join(f"{day};{hour};{hour}\n" for hour in range(1, count + 1))


FORMS = {
    "hours 1 to 24": rows("fecha;dia;hora;mw", "{t:%m/%d/%Y};{t.day};{end};{mw}"),
    "hours 0 to 23": rows("fecha;hora;mw", "{t:%d-%m-%Y};{t.hour};{mw}"),
    "clock": rows("fecha;hora;mw", "{t:%Y-%m-%d};{t:%H:%M};{mw}"),
    "clock to 24:00": rows("fecha;hora;mw", "{t:%Y-%m-%d};{end:02}:00;{mw}"),
    "ranges": rows("fecha;bloque;mw", "{t:%Y-%m-%d};{t:%H:%M} - {end:02}:00;{mw}"),
    "date and time": rows("timestamp,mw", "{t:%Y-%m-%dT%H:%M},{mw}"),
    "date and time to 24:00": rows("timestamp,mw", "{t:%Y-%m-%d} {end:02}:00,{mw}"),
    "UTC": rows("time,mw", "{utc:%Y-%m-%dT%H:%M:%SZ},{mw}"),
    "date in parts": rows("año;mes;día;hora;mw", "{t.year};{t.month};{t.day};{end};{mw}"),
    "date once a day": rows("fecha;hora;mw", "{t:%Y-%m-%d};{end};{mw}").replace("2024-03-14;2;", ";2;"),
    "hours across": pd.DataFrame([range(100, 124), range(124, 148)], HOURS[::24], range(1, 25)).to_csv(),
    "xlsx": workbook(a=[["Fecha", "MW"], *([t.to_pydatetime(), 100 + n] for n, t in enumerate(HOURS))]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_start_of_each_hour(form):
    assert load(FORMS[form]).to_dict() == dict(zip(HOURS, range(100, 148), strict=True))


def test_the_25th_hour_repeats_23_00():
    reading = read_hourly(source(day_of("2024-04-06", 25)))
    assert reading.values["2024-04-06 23:00"].tolist() == [24, 25] and "2024-04-06" in notes(reading)


def test_the_23_hours_of_the_day_the_clock_goes_forward_start_at_01_00():
    read = load(day_of("2024-09-07", 24) + day_of("2024-09-08", 23))
    assert (read["2024-09-08 01:00"], read["2024-09-08 23:00"]) == (1, 23)


def test_quarter_hours_fall_in_their_hour():
    times = pd.date_range("2024-03-14", periods=96, freq="15min")
    read = load(pd.Series(range(96), times, name="mw").to_csv())
    assert read["2024-03-14 01:00"].tolist() == [4, 5, 6, 7]


def test_several_systems_ask_which():
    content = rows("fecha;hora;sistema;mw", "{t:%Y-%m-%d};{end};SIC;{mw}\n{t:%Y-%m-%d};{end};SING;1{mw}")
    assert "--where 'sistema=SIC'" in refusal(load, content)
    assert load(content, where=(("sistema", "SING"),)).iloc[0] == 1100


def test_two_values_for_many_hours_are_refused():
    assert "two values" in refusal(load, rows("time,mw", "{t},{mw}\n{t},1{mw}"))


def test_hourly_and_daily_files_are_not_taken_for_each_other():
    assert "hourly values" in refusal(series, FORMS["hours 1 to 24"])
    assert "no hours" in refusal(load, "fecha,mw\n2024-03-14,1\n2024-03-15,2\n")


@pytest.mark.parametrize("offset", ["+10:00", "Z"])
def test_another_countrys_clock_stays_as_written(offset):
    reading = read_hourly(source(rows("time,mw", "{t:%Y-%m-%dT%H:%M}" + offset + ",{mw}")), country="AU")
    assert reading.values.index.tolist() == HOURS.tolist()
    assert any("in UTC" in note.en for note in reading.notes) == (offset == "Z")
