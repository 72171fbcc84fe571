import re
from pathlib import Path

import pytest

from tests.samples import CONFIGS, DRUM, PAPER_FILE
from watertable import load_scenario, render
from watertable.outputs.languages.catalogue import load_catalogue
from watertable.outputs.languages.extract import catalogue_text
from watertable.outputs.languages.sentences import sentence_keys
from watertable.outputs.printing.folders import OURS

CODES = pytest.mark.parametrize("code", sorted(path.stem for path in OURS.glob("locale/*.po")))
HEADER = 'msgid ""\nmsgstr ""\n"X-Checked-By: {}\\n"\n\n'


def page(code, path=PAPER_FILE, **options):
    return render(load_scenario(path), language=code, pdf=False, **options)


@pytest.mark.slow
@CODES
def test_catalogues_are_complete_current_and_labelled(code):
    sentences = sentence_keys((OURS,))
    assert sentences - load_catalogue(code, (OURS,)).sentences.keys() == set()
    text = (OURS / "locale" / f"{code}.po").read_text(encoding="utf-8")
    assert text == catalogue_text(code, (OURS,))
    assert "model-written" in text


@pytest.mark.slow
@pytest.mark.parametrize("code", ["hi", "kn", "ta", "te", "ar", "ur", "ne", "bn", "mr"])
def test_no_english_is_left_not_even_in_warnings(code):
    html = page(code).html
    text = re.sub(
        r'(?s)<script>.*</script>|<span lang="en"[^>]*>.*?</span>|<[^>]*>',
        " ",
        html[html.index("<body>") :],
    )
    assert set(re.findall("[A-Za-z]{3,}", text)) == {"Paper", "example", "watertable"}


@pytest.mark.slow
def test_weekdays_money_numbers_and_plurals_follow_the_locale(write):
    assert all(word in page("sw", CONFIGS / "nairobi.yaml").html for word in ("Jumatano", "Ksh"))
    large = write("a.yaml", DRUM.replace("litres: 200", "litres: 250000"))
    assert "2,50,000" in page("hi", large).html
    assert "250,000" in page("en", large).html
    assert "ప్రతి" in page("te").html
    assert "నీళ్లు రోజూ రావాలి" in page("te").html
    assert "2 రోజులకోసారి రావాలి" in page("te", CONFIGS / "hyderabad.yaml").html


@pytest.mark.slow
def test_one_sentence_can_be_corrected_and_stays_text(write):
    write("mine/locale/hi.po", HEADER.format("") + 'msgid "Add no water."\nmsgstr "<i>सदा</i>"\n')
    pages = page("hi", templates="mine")
    assert "&lt;i&gt;सदा" in pages.html
    assert "ढक्कन लगाकर रखें" in pages.html
    assert pages.warnings == ()


@pytest.mark.slow
def test_a_catalogue_is_checked_only_if_all_its_sentences_are(cli, write):
    cli("translate", "sw", "-o", "whole")
    path = Path("whole/locale/sw.po")
    write(path, path.read_text().replace("X-Checked-By: ", "X-Checked-By: the ward office"))
    html = page("sw", templates="whole").html
    assert "imekaguliwa na the ward office" in html
    assert "No speaker" not in html
    write(
        "part/locale/sw.po",
        HEADER.format("the ward office") + 'msgid "Add no water."\nmsgstr "Daima"\n',
    )
    assert "No speaker has checked" in page("sw", templates="part").html
