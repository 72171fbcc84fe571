"""A plan's shared sheet shows shares of the store, and no figure of any one home."""

import re
from dataclasses import replace

import pytest

from tests.outputs.pamphlet.homes import pictures, row, side_1, side_2, solved, words
from watertable.model.household import Supply
from watertable.model.table import Band, Rule
from watertable.outputs.pamphlet.content import SharedSheet
from watertable.outputs.pamphlet.maker import PamphletMaker


def one_line(share, days):
    keep = (Band(0.0, share, "top_up", share), Band(share, 1.0, "leave", None))
    rules = [Rule(None, age, False, keep) for age in range(1, days)]
    scrub = Rule(None, days, True, (Band(0.0, 1.0, "empty", share),))
    return SharedSheet((*rules, scrub), Supply(), days)


def test_the_code_changes_with_what_is_printed_and_with_nothing_else():
    sheet = one_line(5 / 8, 7)
    changes = {"kind": "roof", "carried": True, "saving": True, "backup": True, "filled_by": "pump"}
    changes["at_tap"] = True
    others = [one_line(4 / 8, 7), one_line(5 / 8, 6)]
    others += [replace(sheet, backup=True, backup_kind=kind) for kind in ("cans", "fetch")]
    others += [replace(sheet, **{name: value}) for name, value in changes.items()]
    assert len({one.code for one in (sheet, *others)}) == len(others) + 1
    assert replace(sheet, supply=Supply(reliability=0.8), filled_by="hand").code == sheet.code


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "days", "load"),
    [(None, 7, "tanker"), ("pot", 3, "cans"), ("drum", 7, "cans"), ("sump", 180, "tanker")],
)
def test_each_kind_has_its_line_in_eighths_and_blanks_for_the_low_lines(kind, days, load):
    sheet = replace(one_line(5 / 8, days), kind=kind, saving=True, backup=True)
    pages = PamphletMaker().make_shared(sheet, "B", solved("pot")[0], "en")
    assert "5/8 full" in words(row(pages.html, "top_up"))
    assert all('class="blank"' in row(pages.html, name) for name in ("save", "order"))
    assert "Dry days a year: . Saving days: . Cost: a month." in words(side_1(pages.html))
    assert f"call-{load}" in pictures(pages.html)
    assert "Cross out a row" in words(side_2(pages.html))
    assert set(re.findall(r"(\d+/\d+) full", words(pages.html).partition("Ask:")[0])) <= {
        "5/8",
        "1/2",
    }
    assert not re.search(r"\d L\b", words(side_1(pages.html)))
    assert pages.warnings == ()


def test_codes_that_version_0_3_printed_stay():
    sump = replace(one_line(1.0, 180), kind="sump", saving=True, backup=True, scrub_months=(4, 10))
    assert (one_line(5 / 8, 7).code, sump.code) == ("0c7a114d", "b827a80b")
