import re
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from newsforecast.report.files import render_files
from newsforecast.scoring.track_record import EVALUATION

QUIET = "gpu quic background-networking component-update sync"
TOO_WIDE = "[...document.querySelectorAll('html, .table')].filter(e => e.scrollWidth > e.clientWidth)"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("needs chromium on PATH")
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET.split())]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture(scope="module")
def pages(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    for language in ("es", "en"):
        (folder / f"{language}.html").write_bytes(render_files(run, language)["report.html"])
    return folder


def visit(browser, path, width=1280):
    page, requests, messages = browser.new_page(viewport={"width": width, "height": 720}), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: messages.append(message.text))
    page.on("pageerror", messages.append)
    page.goto(path.as_uri())
    return page, [url for url in requests if not url.startswith("data:")], messages


@pytest.mark.parametrize(("language", "width"), [("es", 1280), ("es", 375), ("en", 375)])
def test_it_opens_with_no_request_error_or_overflow(browser, pages, language, width):
    page, requests, messages = visit(browser, pages / f"{language}.html", width)
    assert (requests, messages) == ([(pages / f"{language}.html").as_uri()], [])
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4
    assert page.evaluate(f"{TOO_WIDE}.map(e => e.innerText.slice(0, 40))") == []


def test_the_first_screen_answers_the_three_questions(browser, pages, run):
    page, *_ = visit(browser, pages / "es.html")
    screen = page.locator("#first-screen")
    box, text = screen.bounding_box(), screen.inner_text()
    assert box["y"] + box["height"] < 720
    assert f"{run.call.probability_up:.0%} de probabilidad" in text
    assert re.search(r"Energía en 2024\s+\d\d\.\d{3} GWh", text) and "Demanda máxima en 2024" in text
    assert re.search(r"Qué cambió desde octubre de 2019.*Energía en 2023: [+−]\d,\d\d%", text, re.S)


def test_hostile_text_is_shown_and_does_nothing(browser, pages, hostile):
    page, *_ = visit(browser, pages / "en.html")
    assert page.title() == "Electricity demand outlook, December 2019"
    assert page.locator("script, [onerror]").count() == 0
    assert hostile[0] in page.inner_text("body") and "{{ 7*7 }}" in page.inner_text("body")


def test_it_prints(browser, pages):
    page, *_ = visit(browser, pages / "es.html", width=700)
    page.emulate_media(media="print")
    assert page.evaluate(f"{TOO_WIDE}.length") == 0
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 6


@pytest.mark.parametrize(("own_past", "evaluated"), [(True, True), (False, True), (True, False)])
def test_skill_is_claimed_only_when_the_latest_evaluation_agrees(run, own_past, evaluated):
    scores = {EVALUATION: {**run.record.evaluation, "headlines_add_skill": evaluated}}
    call, record = replace(run.call, headlines_add_skill=own_past), replace(run.record, scores=scores)
    page = render_files(replace(run, call=call, record=record, forecasts={}), "en")["report.html"].decode()
    first_screen = page.partition("<section")[0]
    assert ("have shown no skill" not in first_screen) == (own_past and evaluated)
