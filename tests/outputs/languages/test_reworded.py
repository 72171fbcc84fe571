"""reworded.py accounts for every sentence of the earlier releases."""

import re
import shutil
import tomllib

import pytest

from tests.outputs.pamphlet.homes import sheet_of, side_1, words
from tests.release.program import STORED
from watertable.outputs.languages.catalogue import load_catalogue
from watertable.outputs.languages.po import PoFile, placeholders
from watertable.outputs.languages.reworded import RELEASED as KEPT
from watertable.outputs.languages.reworded import REWORDED, retired_sentences
from watertable.outputs.languages.sentences import sentence_keys
from watertable.outputs.printing.folders import OURS

RELEASED = PoFile(STORED / "catalogue/locale/it.po").entries.keys()
THIRD = STORED.parent / "third/stored/catalogue"
LATER = {
    text
    for folder in (STORED.parent / "second/stored/catalogue", THIRD)
    for text in PoFile(folder / "locale/it.po").entries
}


def todays():
    return sentence_keys((OURS,))


def test_every_released_sentence_is_still_asked_for_or_is_listed():
    assert (RELEASED | LATER) - todays() - retired_sentences() == set()


def test_each_rewording_leads_from_the_release_to_today():
    for old, new in REWORDED.items():
        targets = set(filter(None, new))
        assert old in RELEASED | LATER
        assert targets <= todays() | LATER
        assert placeholders(" ".join(targets)) <= placeholders(old), targets


def test_a_stored_catalogue_translates_every_sentence_that_kept_its_meaning(tmp_path):
    shutil.copytree(STORED / "catalogue", "mine")
    found = load_catalogue("it", (tmp_path / "mine", OURS)).sentences
    successors = {text for old in RELEASED for text in REWORDED.get(old, ())}
    assert found.keys() & todays() == (RELEASED | successors) & todays()


def test_each_stand_in_is_for_a_sentence_of_today_and_quotes_released_ones():
    patterns = tomllib.loads((KEPT / "stand_ins.toml").read_text(encoding="utf-8"))
    found = load_catalogue("it", (THIRD, OURS)).stand_ins
    assert found.keys() == patterns.keys() <= todays()
    for text, translation in found.items():
        assert placeholders(translation.forms[-1]) == placeholders(text), text


@pytest.mark.slow
@pytest.mark.parametrize("home", ["pot", "drums", "sump", "sump and roof"])
def test_the_last_releases_catalogue_still_prints_side_1_in_its_language(home):
    pages = sheet_of(home, "language=it", language="it", templates=THIRD)
    # That catalogue is in capitals. No released sentence says to wash at the tap.
    text = words(side_1(pages.html)).replace("Wash clothes while the tap runs.", "")
    english = {word for sentence in todays() for word in re.findall("[a-z]{4,}", sentence)}
    assert english.isdisjoint(re.findall("[a-z]+", text)), text
    assert "said in its earlier words" in " ".join(pages.warnings)
