"""Sheets, strips, packs, plans and reports printed through a real browser."""

import io
import os
import re
import unicodedata
from collections import Counter
from pathlib import Path

import pdfplumber
import pytest
from pypdf import PdfReader

from tests.samples import DRUM, ROOT, SHIPPED, in_a_process, pdf_text
from watertable import WatertableError
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.picture import text_of

pytestmark = pytest.mark.slow
MM = 72 / 25.4


@pytest.fixture
def through_a_browser(monkeypatch):
    monkeypatch.setenv("WATERTABLE_PRINTER", "browser")


@pytest.fixture
def without_weasyprint(write):
    """Run a command on a machine where WeasyPrint fails as it does without Pango."""
    write("broken/weasyprint.py", "raise OSError('cannot load library libgobject-2.0-0')")
    path = os.pathsep.join((str(Path("broken").absolute()), str(ROOT)))

    def run(*arguments):
        ran = in_a_process(*arguments, env=os.environ | {"PYTHONPATH": path}, encoding="utf-8")
        assert ran.returncode == 0, ran.stderr
        assert ran.stderr.count("note: PDFs are printed through") == 1
        return ran

    return run


def letters(path):
    """Count each page's letters and digits, as the engines break lines at different places.

    Indic and Arabic letters come out of a PDF as shaped glyphs, which each engine names in its own
    way. On pages in those scripts only the digits are counted.
    """
    counts = []
    for page in pdf_text(path):
        text = unicodedata.normalize("NFKC", re.sub(r"\(cid:\d+\)", "", page))
        is_shaped = len(re.findall("[\u0600-\u0dff]", text)) > 20
        counts.append(Counter(re.findall("[0-9]" if is_shaped else r"\w", text)))
    return counts


def test_every_config_has_two_pages_and_the_same_text(without_weasyprint, cli):
    ran = without_weasyprint("batch", SHIPPED, "-o", "browser", "--pack")
    assert "does not fit" not in ran.stderr
    assert cli("batch", SHIPPED, "-o", "weasyprint").code == 0
    expected = sorted(Path("weasyprint").glob("*.pdf"))
    assert len(expected) >= 20
    for path in expected:
        printed = Path("browser", path.name)
        assert "Skia" in PdfReader(printed).metadata.producer
        assert len(letters(printed)) == 2, path.name
        assert letters(printed) == letters(path), path.name
    assert len(PdfReader("browser/pack.pdf", strict=True).pages) == 2 * len(expected)


def test_a_plan_is_made(without_weasyprint, write):
    write("homes.csv", "name,demand.people,tank.litres\nAsha,4,500\nBen,5,1000\n")
    write(
        "base.yaml",
        "demand: {litres_per_person: 30, uncertainty: 30%}\nsupply: {every_days: 2}\n"
        "enough_water: best\nmax_days: 7\n",
    )
    without_weasyprint("plan", "homes.csv", "--base", "base.yaml", "-o", "plan")
    assert len(pdf_text("plan/pack.pdf")) == 4
    assert any("Asha" in text_of(path.read_bytes()) for path in Path("plan").rglob("*.pdf"))


def test_a_report_is_made(without_weasyprint, write):
    without_weasyprint("report", write("a.yaml", DRUM))
    pages = pdf_text("reports/a.report.pdf")
    assert f"page {len(pages)} of {len(pages)}" in pages[-1]


@pytest.mark.parametrize("paper", ["A4", "A5"])
def test_strips_are_true_to_scale_and_have_blank_backs(through_a_browser, cli, write, paper):
    write("own/custom.css", "h1 { width: 400mm }")  # which must not shrink the pages
    write("a.yaml", DRUM.replace("88", "190") + f"pamphlet: {{paper: {paper}}}")
    assert cli("pamphlet", "a.yaml", "--strip", "--strict", "--templates", "own").code == 0
    with pdfplumber.open("pamphlets/a.en.pdf") as pdf:
        assert len(pdf.pages) >= 5
        assert not any(page.chars for page in pdf.pages[3::2])
        for page in pdf.pages[2::2]:
            widths = [line["width"] / MM for line in page.lines if line["height"] < 0.01]
            assert max(widths) == pytest.approx(100, abs=0.3)


def test_each_anchor_is_found_on_its_page(through_a_browser):
    html = '<p id="a">1</p><p id="b c" style="break-before: page">2</p><div id=end></div>'
    layout = Layout(html)
    assert {name: box[0] for name, box in layout.boxes().items()} == {"a": 0, "b c": 1, "end": 1}
    assert layout.write() == Layout(html).write()


def test_no_script_runs_as_under_weasyprint(through_a_browser):
    layout = Layout("<p>Fill</p><script>document.body.append('Empty')</script>")
    assert pdf_text(io.BytesIO(layout.write())) == ["Fill"]


@pytest.mark.parametrize(
    ("html", "words"),
    [
        ("<p>Fill \U00016fe4</p>", r"No installed font has .*U\+16FE4"),
        ('<p style="background: url(logo.png)">Fill</p>', "incomplete: logo.png"),
    ],
)
def test_what_would_be_missing_on_paper_is_an_error(through_a_browser, html, words):
    with pytest.raises(WatertableError, match=words):
        Layout(html)


def test_a_damaged_font_is_remarked_on(through_a_browser):
    face = "@font-face { font-family: Own; src: url(data:font/ttf;base64,AAAAAAAA) }"
    assert (
        "sound font" in Layout(f'<style>{face}</style><p style="font-family: Own">a</p>').remarks[0]
    )
