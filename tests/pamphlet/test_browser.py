import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.samples import CONFIGS, DRUM, pdf_text
from watertable import load_scenario, render, solve
from watertable.rules.groups import groups_of


@pytest.fixture(scope="module")
def browser():
    path = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    assert path, "Install Chromium, as `make test` does."
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def visit(browser):
    """Open a file on a small phone. Afterwards, nothing else may have been asked for."""
    faults, contexts = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(viewport={"width": 360, "height": 640}, **options))
        page, url = contexts[-1].new_page(), Path(path).resolve().as_uri()
        page.on(
            "request", lambda r: r.url == url or r.url.startswith("data:") or faults.append(r.url)
        )
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def width(page):
    return page.evaluate("document.documentElement.scrollWidth")


@pytest.mark.parametrize("name", ["paper", "chennai", "bengaluru", "delhi", "hyderabad", "nairobi"])
def test_the_lookup_gives_the_printed_action_on_both_sides_of_every_threshold(visit, write, name):
    scenario = load_scenario(CONFIGS / f"{name}.yaml")
    page = visit(write("page.html", render(scenario, pdf=False).html))
    page.select_option("[name=unit]", "litres")
    answer = page.locator("output")
    for index, run in enumerate(groups_of(solve(scenario).printed.rules)):
        page.select_option("[name=day]", index=index)
        for band in run.bands:
            for litres in (band.start, (band.end or 1e4) - 0.01):
                page.fill("[name=level]", f"{litres:.2f}")
                assert answer.get_attribute("data-action") == band.action
                assert not band.fill_to or f"{band.fill_to:,g}" in answer.inner_text()
                assert width(page) <= 360


def test_the_lookup_takes_centimetres(visit, write):
    page = visit(write("page.html", render(load_scenario(write("a.yaml", DRUM)), pdf=False).html))
    page.select_option("[name=unit]", "cm")
    for cm, action in (("69.9", "top_up"), ("70", "leave"), ("", None)):  # day 1's line: 160 L
        page.fill("[name=level]", cm)
        assert page.locator("output").get_attribute("data-action") == action


def test_the_page_is_complete_without_javascript(visit, write):
    scenario = load_scenario(write("a.yaml", DRUM), overrides=["name=" + "x" * 200])
    page = visit(write("page.html", render(scenario, pdf=False).html), java_script_enabled=False)
    assert not page.locator("form").is_visible()
    assert page.locator(".panel").first.is_visible()
    assert page.locator("table").is_visible()
    assert width(page) <= 360


def test_the_page_prints_on_one_sheet(visit, write):
    page = visit(write("page.html", render(load_scenario(write("a.yaml", DRUM)), pdf=False).html))
    page.pdf(path="page.pdf", prefer_css_page_size=True)
    assert len(pdf_text("page.pdf")) == 2


def test_the_index_can_be_searched(visit, cli):
    assert cli("batch", CONFIGS, "--format", "html").code == 0
    page = visit("pamphlets/index.html")
    page.fill("input", "ward TE")
    shown = page.locator("tbody:visible")
    assert all("Example ward" in text for text in shown.all_inner_texts())
    assert Path("pamphlets", shown.locator("a").first.get_attribute("href")).is_file()
    page.fill("input", "run short")
    assert shown.count() == 1
    assert width(page) <= 360
