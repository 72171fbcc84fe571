"""reworded.py accounts for every sentence of the earlier releases."""

import shutil

from tests.release.program import STORED
from watertable.outputs.languages.catalogue import load_catalogue
from watertable.outputs.languages.po import read_po
from watertable.outputs.languages.reworded import retired_sentences, rewordings
from watertable.outputs.languages.sentences import singular, source_sentences
from watertable.outputs.languages.translation import placeholders
from watertable.outputs.printing.folders import OURS

RELEASED = read_po(STORED / "catalogue/locale/it.po").entries.keys()
SECOND = read_po(STORED.parent / "second/stored/catalogue/locale/it.po").entries.keys()


def todays():
    return set(map(singular, source_sentences((OURS,))))


def test_every_released_sentence_is_still_asked_for_or_is_listed():
    assert (RELEASED | SECOND) - todays() - retired_sentences() == set()


def test_each_rewording_leads_from_the_release_to_today():
    for rewording in rewordings():
        sources, targets = (set(filter(None, side)) for side in rewording[:2])
        assert sources <= RELEASED | SECOND
        assert targets <= todays()
        given = placeholders(rewording.renamed(" ".join(sources))) | {"count"}
        assert placeholders(" ".join(targets)) <= given, targets


def test_a_stored_catalogue_translates_every_sentence_that_kept_its_meaning(tmp_path):
    shutil.copytree(STORED / "catalogue", "mine")
    found = load_catalogue("it", (tmp_path / "mine", OURS)).sentences
    successors = {text for rewording in rewordings() for text in rewording.targets if text}
    assert found.keys() & todays() == (RELEASED | successors) & todays()
