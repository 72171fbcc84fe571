import re
from html import unescape
from pathlib import Path

import pytest

from tests.outputs.languages.folders import catalogue, entry
from tests.samples import ROOT, pdf_text
from watertable.outputs.languages.catalogue import load_catalogue
from watertable.outputs.languages.review import PICTURES, review_sheet
from watertable.outputs.languages.sentences import sentence_keys, source_sentences
from watertable.outputs.printing.folders import OURS


def rows(html):
    """Each as its cells' text."""
    return [
        [unescape(re.sub("<.*?>", "", cell)) for cell in re.findall("<td.*?>(.*?)</td>", row)]
        for row in re.findall(r"(?s)<tr>\n(.*?)</tr>", html)
    ]


def test_every_sentence_of_side_1_has_its_picture():
    sentences = sentence_keys((OURS,))
    names = ("household", "fill", "counter", "scrub", "dry", "row")
    files = [ROOT / f"templates/sheet/{name}.html.j2" for name in names]
    files += [ROOT / f"watertable/outputs/{name}.py" for name in ("zones", "pamphlet/panels")]
    side_1 = "".join(path.read_text() for path in files)
    shown = {x for x in sentences if re.search(rf'(_|gettext)\(\s*"{re.escape(x)}"', side_1)}
    assert shown == set(PICTURES)


def test_each_sentence_stands_beside_its_english_in_every_plural_form():
    html = review_sheet(load_catalogue("ar", (OURS,)), (OURS,), pdf=False).html
    assert len(rows(html)) == len(source_sentences((OURS,)))
    assert "{" not in "".join(map("".join, rows(html)))
    english, arabic = next(row[1:3] for row in rows(html) if row[1].startswith("It comes about"))
    assert re.findall(r"about (\d+)", english) == ["0", "1", "2", "5", "11", "100"]
    assert "11" in arabic


@pytest.mark.slow
def test_a_users_own_words_are_shown_as_text_and_the_catalogue_is_left_alone(cli):
    path = catalogue(text := entry("Keep the lid on.", "Chiudi <b>bene</b>."))
    assert cli("translate", "it", "-o", "mine", "--review").code == 0
    assert "Chiudi <b>bene</b>." in " ".join(pdf_text("mine/review.it.pdf"))
    found = {row[2]: row[3] for row in rows(Path("mine/review.it.html").read_text())}
    assert (found["Never climb in."], path.read_text()) == ("—", text)


def test_a_language_with_no_translation_is_refused(cli):
    ran = cli("translate", "it", "--review")
    assert (ran.code, "watertable translate it" in ran.err) == (2, True)
