import gzip
import io
import json
import unicodedata
from datetime import datetime

import pandas as pd
import pytest

from newsforecast.readers import read_headlines
from tests.readers.samples import headline_table, headlines, notes, refusal, source, workbook

EXPECTED = [
    ("2024-03-15", "Inflación cede: “SÍ” al recorte, según él"),
    ("2024-03-16", "Año récord en Ñuñoa y Perú"),
]
FRAME = pd.DataFrame(EXPECTED, columns=["Fecha", "TÍTULO"])
DATED = FRAME.astype({"Fecha": "datetime64[ms]"})
CSV = FRAME.to_csv(index=False, sep=";")
RECORDS = [{"date": day, "title": text} for day, text in EXPECTED]

FORMS = {
    **{
        encoding: CSV.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")
    },
    "old Mac": CSV.replace("\n", "\r").encode("mac-roman"),
    "a stray Windows byte": CSV.encode().replace("é".encode(), b"\xe9"),
    "decomposed": unicodedata.normalize("NFD", CSV),
    "doubly encoded": CSV.encode().decode("latin-1"),
    "entities": FRAME.to_csv().encode("ascii", "xmlcharrefreplace").replace(b"&#243;", b"&amp;oacute;"),
    "gzip": gzip.compress(CSV.encode()),
    "bars": FRAME.to_csv(sep="|"),
    "no header": FRAME.to_csv(index=False, header=False, sep="\t"),
    "titles and notes": f"Título;Archivo de prensa\nFecha;01-04-2024\n\n{CSV}\nTotal;2\nFuente: Emol\nFin\n",
    "two files joined": "".join("\ufeff" + part.to_csv(index=False) for part in (FRAME[:1], FRAME[1:])),
    "date in parts": "año;mes;día;titular\n"
    + "".join(f"2024;marzo;{day[8:]};{text}\n" for day, text in EXPECTED),
    "xlsx": workbook(
        Léame=[["Notas"]],
        a=[
            [],
            ["", "fecha", "titular"],
            *(["", datetime.fromisoformat(day), text] for day, text in EXPECTED),
        ],
    ),
    "Parquet": DATED.to_parquet(),
    "Parquet, indexed and categorical": DATED.astype({"TÍTULO": "category"}).set_index("Fecha").to_parquet(),
    "JSON": json.dumps(RECORDS, indent=1),
    "JSON in an envelope": json.dumps({"status": "ok", "tags": ["a"], "data": {"items": RECORDS}}),
    "JSON edited by hand": f"```json\n// marzo\n{json.dumps(RECORDS)[:-1]},\n]\n```\n",
    "JSON by key": json.dumps(dict(zip(("ab", "cd"), RECORDS, strict=True))),
    "JSON Lines": "\n".join(map(json.dumps, RECORDS)),
    **{
        f"pandas {way}": FRAME.to_json(orient=way) for way in ("columns", "index", "split", "table", "values")
    },
    "Unix dates": json.dumps([{"date": day.value // 10**6, "title": text} for day, text in DATED.to_numpy()]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_headlines_and_no_warning(form):
    table, reading = headline_table(FORMS[form])
    assert list(zip(table["date"], table["headline"], strict=True)) == EXPECTED
    assert notes(reading) == "" and reading.account.rows == 2


def test_a_dos_file_is_recognised_and_another_script_asks_for_its_encoding():
    text = "fecha;titular\n2024-03-15;Según él, Piñera habló de más países\n"
    assert headlines(text.encode("cp850"))[0][1] == "Según él, Piñera habló de más países"
    russian = "date;title\n2024-03-15;Инфляция растет\n".encode("cp1251")
    assert "--encoding" in refusal(headlines, russian)
    assert headlines(russian, encoding="cp1251")[0][1] == "Инфляция растет"


def test_the_other_columns_are_kept_under_our_names():
    content = 'Medio,Sección,Enlace,Cuerpo,Fecha,Titular\nEmol,País,http://a.cl/?a=1&copy=2,"Uno.\n\nDos.",2024-03-15,T\n'
    row = headline_table(content)[0].iloc[0]
    assert row[["source", "section", "url", "body"]].tolist() == [
        "Emol",
        "País",
        "http://a.cl/?a=1&copy=2",
        "Uno.\nDos.",
    ]


@pytest.mark.parametrize(
    "text", ["NA", "1984", "I&D y S&P", "Dólar < $900 y cobre > US$4", "<script>x</script>"]
)
def test_text_stays_text(text):
    assert headlines(f"date;headline\n2024-03-15;{text}\n") == [("2024-03-15", text)]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('"Vamos bien" dice el ministro', '"Vamos bien" dice el ministro'),
        ('"Vamos bien dice el ministro', '"Vamos bien dice el ministro'),
        ('"Dijo "no" ayer; hoy no"', 'Dijo "no" ayer; hoy no'),
        (r'"Dijo \"no\"; hoy no"', 'Dijo "no"; hoy no'),
    ],
)
def test_a_stray_quotation_mark_does_not_swallow_the_next_rows(cell, text):
    read = headlines(f'fecha;titular\n2024-03-15;{cell}\n2024-03-16;Dos\n2024-03-17;"Tres"\n')
    assert [headline for _, headline in read] == [text, "Dos", "Tres"]


def test_rejected_rows_are_counted_with_their_lines_in_the_file():
    content = 'date,headline\n2024-03-15,"Dos\nlíneas"\n\nayer,Uno\n2024-03-16,\n'
    content += "2024-03-17,Sube 2,5%\n2024-03-18,Bien\n"
    table, reading = headline_table(content)
    assert (len(table), reading.account.rows, reading.account.rejected) == (2, 5, 3)
    assert all(
        part in notes(reading) for part in ("line 5, no readable date", "line 6, no headline", "line 7")
    )


def test_a_broken_json_line_is_rejected_alone():
    _, reading = headline_table("\n".join([json.dumps(RECORDS[0]), '{"date": "2024', json.dumps(RECORDS[1])]))
    assert [rejection.line for rejection in reading.account.rejections] == [2]


def test_a_file_that_mostly_fails_is_refused():
    assert "9 of its 10 rows" in refusal(headlines, "date,headline\n2024-03-15,Uno\n" + "ayer,Dos\n" * 9)


@pytest.mark.parametrize(
    "name", ["a_2025-01-27_16-39.csv", "20250127.csv", "2020/a 27-01-2025.csv", "27012025.csv"]
)
def test_the_name_dates_a_file_that_has_no_dates(name):
    assert headlines("id,titular\n45000,Uno\n", name) == [("2025-01-27", "Uno")]


def test_a_file_with_no_date_anywhere_asks_for_one():
    assert "--date" in refusal(headlines, "titular\nSube, baja\n")
    assert headlines("titular\nSube, baja\n", date="2024-03-15") == [("2024-03-15", "Sube, baja")]


def test_a_dated_text_file_is_a_headline_a_line():
    lines = ["Sube el cobre, baja el dólar", "Imacec sorprende, y el mercado celebra", "Cae el desempleo"]
    assert [text for _, text in headlines("\n".join(lines), "2024-03-15.txt")] == lines


def test_flags_name_unknown_columns_and_filter_rows():
    content = "cuando;bajado;qué;tema\n2024-03-15;2024-05-01;Uno;economía\n2024-03-16;2024-05-01;Dos;fútbol\n"
    assert "--column" in refusal(headlines, content)
    assert "--date-column" in refusal(headlines, content, column="que")
    chosen = headlines(content, column="que", date_column="cuando", where=(("tema", "Economia"),))
    assert chosen == [("2024-03-15", "Uno")]


def test_the_day_of_scraping_is_not_taken_for_the_date():
    assert headlines("fecha_scraping,fecha_nota,titulo\n2024-05-01,2024-03-15,Uno\n") == [
        ("2024-03-15", "Uno")
    ]


def test_a_gdelt_reply_gives_source_and_address_and_may_be_empty():
    article = {"url": "https://df.cl/a", "title": "Sube", "seendate": "20260121T083000Z", "domain": "df.cl"}
    table, _ = headline_table(json.dumps({"articles": [article]}))
    assert table.iloc[0].tolist() == ["2026-01-21", "Sube", "df.cl", "https://df.cl/a"]
    assert [list(read_headlines(source(empty)).values) for empty in ("{}", '{"articles": []}')] == [[], []]


def test_one_story_as_a_json_object_is_not_its_list_of_tags():
    assert headlines(json.dumps({**RECORDS[0], "tags": [], "authors": [{"name": "Ana"}]})) == EXPECTED[:1]


def test_a_comma_file_that_a_semicolon_excel_saved_again():
    content = 'date,headline\n2024-03-15,Uno\n"2024-03-16,""Sube, y baja"""\n'
    assert headlines(content) == [("2024-03-15", "Uno"), ("2024-03-16", "Sube, y baja")]


def test_a_long_file_comes_in_several_frames():
    rows = io.StringIO()
    pd.DataFrame({"date": "2024-03-15", "headline": [f"Titular {n}" for n in range(20_000)]}).to_csv(rows)
    sizes = [len(frame) for frame in read_headlines(source(rows.getvalue())).values]
    assert sum(sizes) == 20_000 and len(sizes) > 1
