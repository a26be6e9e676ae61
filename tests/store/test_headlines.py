import pandas as pd
import pytest


def frame(*rows):
    table = pd.DataFrame(list(rows), columns=["date", "headline", "url"])
    return table.astype({"date": "datetime64[s]"})


def stored(workspace):
    return workspace.snapshot().headlines


def test_a_repeat_of_day_and_text_is_stored_once(workspace):
    rows = frame(("2024-03-01", "Sube el cobre", ""), ("2024-03-02", "Sube el cobre", ""))
    first, again = workspace.add_headlines([rows]), workspace.add_headlines([rows])
    assert (first.added, first.repeated, again.added, again.repeated) == (2, 0, 0, 2)


def test_headlines_that_differ_in_a_sign_are_both_kept(workspace):
    rows = frame(("2024-03-01", "Imacec varía 0,4%", ""), ("2024-03-01", "Imacec varía -0,4%", ""))
    assert workspace.add_headlines([rows]).added == 2


@pytest.mark.parametrize("order", [1, -1])
def test_a_story_seen_a_day_later_by_an_aggregator_keeps_its_first_day(workspace, order):
    copies = [
        frame(
            (
                "2024-03-31",
                "Imacec: economía crece 2,5%",
                "https://www.diario.example/a?ref=rss&utm_source=feed",
            )
        ),
        frame(("2024-04-01", "Imacec : economía crece 2 , 5 % - El Diario", "http://diario.example/a")),
    ]
    workspace.add_headlines(copies[::order])
    assert stored(workspace)["date"].tolist() == [pd.Timestamp("2024-03-31")]


def test_a_repeat_fills_in_what_the_stored_copy_lacks(workspace):
    rows = frame(("2024-03-01", "Sube el cobre", ""))
    workspace.add_headlines([rows.assign(source="A")])
    workspace.add_headlines([rows.assign(source="B", body="El metal subió.")])
    assert stored(workspace)[["source", "body"]].to_numpy().tolist() == [["A", "El metal subió."]]


def test_the_order_of_ingestion_does_not_show(workspace, tmp_path):
    other = type(workspace).create(tmp_path / "other")
    rows = frame(*(("2024-03-01", f"Titular {number}", "") for number in range(20)))
    workspace.add_headlines([rows])
    other.add_headlines([rows.iloc[::-1]])
    assert stored(workspace).equals(stored(other))


def test_sql_in_a_headline_is_text(workspace):
    text = "'); DROP TABLE headlines; --"
    workspace.add_headlines([frame(("2024-03-01", text, ""))])
    assert stored(workspace)["headline"].tolist() == [text]


def test_a_failure_half_way_stores_nothing(workspace):
    def chunks():
        yield frame(("2024-03-01", "Sube el cobre", ""))
        raise ValueError

    with pytest.raises(ValueError):
        workspace.add_headlines(chunks())
    assert stored(workspace).empty


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("ending", [" - La Tercera", " | df.cl", " — El Mostrador"])
def test_an_outlets_name_at_the_end_makes_no_second_story(workspace, ending, together, order):
    rows = [("2024-03-01", "Sube el cobre", ""), ("2024-03-01", f"Sube el cobre{ending}", "")][::order]
    for batch in [rows] if together else [[row] for row in rows]:
        workspace.add_headlines([frame(*batch)])
    assert workspace.add_headlines([frame(*rows)]).added == 0
    assert stored(workspace)["headline"].tolist() == ["Sube el cobre"]


@pytest.mark.parametrize(
    "headlines",
    [
        ("Resultados del año - Falabella", "Resultados del año - Cencosud"),
        ("Sube el cobre", "Sube el cobre - pero cae el litio"),
        ("Informe de política monetaria", "Informe de política monetaria - Parte 2"),
    ],
)
def test_other_endings_part_two_stories(workspace, headlines):
    assert workspace.add_headlines([frame(*(("2024-03-01", text, "") for text in headlines))]).added == 2
