"""Fixtures that open a page in Chromium."""

from pathlib import Path

import pytest

from watertable.outputs.printing.browser import installed_browsers


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    programs = installed_browsers()
    assert programs, "Install Chromium, as `make test` does."
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=programs[0], args=quiet)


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
