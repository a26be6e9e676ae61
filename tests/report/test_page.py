import re
from dataclasses import replace

import pytest

from newsforecast.report.page import render_page
from newsforecast.report.wording import Wording, catalogue
from newsforecast.scoring.track_record import EVALUATION

TOO_WIDE = "[...document.querySelectorAll('html, .table')].filter(e => e.scrollWidth > e.clientWidth)"
DRAWN = """selector => Object.fromEntries(
    Chart.getChart(document.querySelector(selector)).data.datasets.map(each => [each.label, each.data]))"""
ENGLISH = Wording("en", {})


def rows(page, selector):
    return [row.split("\t") for row in page.locator(f"{selector} tr").all_inner_texts()]


def number(text):
    return float(text.replace(",", "").replace("−", "-"))


@pytest.mark.parametrize(("language", "width"), [("es", 1280), ("es", 375), ("en", 375)])
def test_it_opens_with_no_request_error_or_overflow(visit, language, width):
    page, trouble = visit(language, width)
    assert (
        page.evaluate("[...document.querySelectorAll('canvas')].map(c => !!Chart.getChart(c))") == [True] * 7
    )
    assert page.evaluate(f"{TOO_WIDE}.map(e => e.innerText.slice(0, 40))") == []
    assert trouble == []


def test_the_first_screen_holds_the_decision(visit, run):
    page, _ = visit("en")
    text, energy = page.inner_text("#first-screen"), run.outlooks["energy"]
    assert page.locator("#changes").bounding_box()["y"] < 720 - 250
    assert re.search(rf"Energy in 2024: plan for\s+{energy.final('plan'):,.0f} GWh", text)
    lines = page.evaluate(DRAWN, "#first-screen canvas")
    assert [lines[label][-1] for label in ("Low", "Planning", "High", "Plan for")] == pytest.approx(
        [energy.final(scenario="low"), energy.final(), energy.final(scenario="high"), energy.final("plan")]
    )
    assert f"{run.call.probability_up:.0%} chance" in text and "Effect on the plan" in text
    assert page.locator(".reasons span").all_inner_texts() == [each.text.en for each in run.call.reasons[:3]]
    assert "Ñuñoa" in page.inner_text("#at-risk")


def test_the_change_adds_up_as_it_is_shown(visit):
    before, *causes, now = rows(visit("en")[0], "#changes tbody")
    assert [row[0] for row in causes] == [
        "New demand data",
        "IMACEC and the survey",
        "The call",
        "Planned loads",
    ]
    for column in (1, 2):
        assert sum(number(row[column]) for row in (before, *causes)) == pytest.approx(number(now[column]))


def test_a_reader_finds_a_node_opens_it_and_switches_scenario(visit, run, names):
    page, trouble = visit("en")
    page.click("#node-path button")
    assert page.inner_text("#node-name") == "Whole network"
    page.fill("#node-search", "nunoa")
    assert page.locator("#node-rows button").all_inner_texts() == ["Ñuñoa"]
    page.click("#node-rows button")
    assert page.inner_text("#node-name") == "Ñuñoa"
    years = run.network.annual.query("node == 'Ñuñoa' and measure == 'peak'")
    capacity = run.network.forecast.nodes.query("node == 'Ñuñoa'")["capacity"].item()
    for scenario, label in (("blended", "Planning"), ("high", "High"), (names["scenario"],) * 2):
        page.select_option("#scenario", scenario)
        expected, lines = years[years["scenario"] == scenario]["central"], page.evaluate(DRAWN, "#node-chart")
        assert lines[label][-5:] == pytest.approx(expected.tolist()) and set(lines["Capacity"]) == {capacity}
        assert [row[1] for row in rows(page, "#node-years")] == [
            ENGLISH.show(each, "amount") for each in expected
        ]
        assert label in page.inner_text("#demand [data-scenario]:visible caption")
        assert label in page.evaluate(DRAWN, "#demand canvas")
    assert trouble == []


def test_a_reader_sorts_the_nodes_and_goes_down_a_level(visit, run, names):
    page, trouble = visit("en")

    def listed():
        return page.locator("#node-rows button").all_inner_texts()

    assert set(listed()[:3]) == set(names["nodes"]) and len(listed()) == 15
    page.select_option("#node-order", "growth")
    page.click("#node-more")
    ranking = run.network.rankings["blended"].query("level == 'feeder'")
    assert listed() == ranking.sort_values("growth_pct", ascending=False)["node"].tolist()
    page.select_option("#node-level", label="zone")
    page.click("#node-rows >> text=Z1")
    page.click("#node-down")
    assert sorted(listed()) == [f"F{leaf}" for leaf in range(10, 20)] and trouble == []


def test_hostile_text_is_shown_and_does_nothing(visit, hostile, names):
    page, trouble = visit("en")
    page.click("#at-risk a >> text=onerror")
    assert page.inner_text("#node-name") == names["nodes"][1]
    assert page.title() == "Electricity demand outlook, December 2019"
    assert page.locator("script").count() == 2 and page.locator("[onerror], [onclick]").count() == 0
    text = page.inner_text("body")
    assert all(each in text for each in (hostile[0], names["scenario"], "{{ 7*7 }}")) and trouble == []


def test_it_prints(visit):
    page, _ = visit("es", width=700)
    page.emulate_media(media="print")
    assert page.evaluate(f"{TOO_WIDE}.map(e => e.innerText.slice(0, 40))") == []
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 6


def test_the_spanish_page_has_no_sentence_of_the_english_one(visit):
    text, spanish = visit("es")[0].inner_text("body"), catalogue("es")
    phrases = [
        part.strip()
        for table, entries in catalogue("en").items()
        for key, sentence in entries.items()
        if isinstance(sentence, str) and sentence != spanish[table][key]
        for part in re.split(r"{\w+}|`.*?`|newsforecast", sentence)
    ]
    assert [each for each in phrases if len(each) > 5 and re.search(rf"\b{re.escape(each)}\b", text)] == []


@pytest.mark.parametrize(("own_past", "evaluated"), [(True, True), (False, True), (True, False)])
def test_words_are_shown_only_where_the_text_has_shown_skill(run, own_past, evaluated):
    stored = {EVALUATION: {**run.record.stored[EVALUATION], "headlines_add_skill": evaluated}}
    call, record = replace(run.call, headlines_add_skill=own_past), replace(run.record, stored=stored)
    page = render_page(replace(run, call=call, record=record, network=None), ENGLISH).decode()
    skill = own_past and evaluated
    assert ("<q>" in page, "have shown no skill" in page, "fetch archive" in page) == (
        skill,
        not skill,
        not skill,
    )
    assert f"{ENGLISH.number(100 * run.call.text_effect, 1, signed=True)} points" in page
