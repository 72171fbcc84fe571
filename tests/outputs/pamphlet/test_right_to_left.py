"""Arabic, read back from the PDF by where each glyph stands."""

import io
import re
import unicodedata

import pdfplumber
import pytest

from tests.samples import DRUM
from watertable import load_scenario, render
from watertable.outputs.languages.catalogue import load_catalogue
from watertable.outputs.printing.folders import OURS

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    path = tmp_path_factory.mktemp("arabic") / "a.yaml"
    path.write_text(DRUM + "contact: 0300 123 4567\n")
    scenario = load_scenario(path, overrides=["prices.health=0.001", "tank.litres=120"])
    with pdfplumber.open(io.BytesIO(render(scenario, language="ar", strip=True).pdf)) as opened:
        yield opened


def from_the_right(page):
    """Each line as a reader meets it: from the right, but each number from its left."""
    lines = {}
    for char in sorted(page.chars, key=lambda char: -char["x0"] - char["x1"]):
        lines.setdefault(round(char["matrix"][5]), []).append(char["text"])
    texts = (unicodedata.normalize("NFKC", "".join(line)) for line in lines.values())
    return [re.sub(r"\d+", lambda digits: digits[0][::-1], text) for text in texts]


def outline(text):
    """Its numbers, and the letters that no ligature or dot disturbs."""
    return " ".join(re.findall(r"\d+|[مكوهدر]", text))


@pytest.mark.parametrize(
    ("page", "sentence", "figures"),
    [
        (0, "Only when water comes.", {}),
        (1, "Days {first} to {last}", {"first": 1, "last": 6}),
        (1, "The day of emptying is day 0.", {}),
        (2, "Print at full size. This line must measure 10 cm.", {}),
    ],
)
def test_words_and_digits_stand_in_reading_order(pdf, page, sentence, figures):
    written = load_catalogue("ar", (OURS,)).sentences[sentence].forms[0].format(**figures)
    lines = [outline(line) for line in from_the_right(pdf.pages[page])]
    assert any(outline(written) in line for line in lines)
    assert outline(written) != " ".join(reversed(outline(written).split()))


def test_a_phone_number_keeps_its_order(pdf):
    for page in pdf.pages[:2]:
        left = {word["text"]: word["x0"] for word in page.extract_words()}
        assert left["0300"] < left["123"] < left["4567"]


def test_the_days_to_tick_run_from_the_right(pdf):
    rows = {}
    for char in sorted(pdf.pages[0].chars, key=lambda char: -char["x0"]):
        if char["text"].isdigit():
            rows.setdefault(round(char["matrix"][5]), []).append(char["text"])
    assert list(rows.values()).count(list("1234567")) == 1


def test_the_strip_starts_on_a_new_sheet(pdf):
    assert len(pdf.pages) == 3
    assert len(pdf.pages[2].lines) > 3
