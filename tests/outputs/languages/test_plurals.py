"""The forms expected here are those of the languages' grammars, as CLDR's charts give them."""

from pathlib import Path

import pytest

from tests.outputs.languages.folders import catalogue, counted, header, language
from watertable.errors import InputError
from watertable.outputs.languages.locales import rule_for
from watertable.outputs.languages.po import PoFile

HENS = "{count} hen", "{count} hens"
ONLY_ONE = {0: 1, 1: 0, 2: 1, 11: 1, 100: 1, 2.5: 1}
ZERO_AND_ONE = ONLY_ONE | {0: 0, 0.5: 0}
FORMS = {
    "ar": {0: 0, 1: 1, 2: 2, 3: 3, 10: 3, 11: 4, 99: 4, 100: 5, 102: 5, 103: 3, 111: 4, 1.5: 5},
    **dict.fromkeys(("ur", "ne", "mr", "es"), ONLY_ONE | {1.5: 1}),
    "bn": ZERO_AND_ONE | {1.5: 1},
    **dict.fromkeys(("fr", "pt"), ZERO_AND_ONE | {1.5: 0}),
}


@pytest.mark.slow
@pytest.mark.parametrize("code", FORMS)
def test_each_number_takes_its_form(cli, code):
    count = max(FORMS[code].values()) + 1
    assert cli("translate", code, "-o", "fresh").code == 0
    rule = "Plural-Forms: " + PoFile(Path(f"fresh/locale/{code}.po")).field("Plural-Forms")
    assert f"nplurals={count};" in rule
    catalogue(header(rule) + counted(*HENS, *(f"{{count}}#{i}" for i in range(count))), code)
    speaker = language(code)
    found = {n: int(speaker.ngettext(*HENS, n).striptags()[-1]) for n in FORMS[code]}
    assert found == FORMS[code]


def test_arabic_may_spell_out_one_and_two():
    forms = "{count} يوم", "يوم واحد", "يومان", "{count} أيام", "{count} يومًا", "{count} يوم"
    catalogue(counted(*HENS, *forms), "ar")
    said = [language("ar").ngettext(*HENS, n) for n in (1, 2, 7, 30, 1.5)]
    assert said == ["يوم واحد", "يومان", "7 أيام", "30 يومًا", "1.5 يوم"]


def test_a_form_that_spells_out_one_is_not_used_for_a_fraction():
    catalogue(counted(*HENS, "un seau", "{count} seaux"), "fr")
    said = [language("fr").ngettext(*HENS, n) for n in (1, 1.5, 0)]
    assert said == ["un seau", "1,5 seaux", "0 seaux"]


def test_missing_forms_are_reported_and_never_guessed(write):
    write("mine/logo.html.j2", '{{ ngettext("{count} hen", "{count} hens", 2) }}')
    catalogue(header(f"Plural-Forms: {rule_for('ar').header}") + counted(*HENS, "{count}"), "ar")
    speaker = language("ar")
    assert speaker.ngettext(*HENS, 5).striptags() == "5 hens"
    assert "lacks some of its 6 plural forms" in speaker.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        header("Plural-Forms: nplurals=2; plural=n/0;"),
        header("Plural-Forms: two"),
        counted(*HENS, "una gallina", "galline"),
        header("Plural-Forms: nplurals=1; plural=0;") + counted(*HENS, "{count} a", "{count} b"),
    ],
)
def test_plurals_that_would_misstate_a_number_are_refused(text):
    catalogue(text)
    with pytest.raises(InputError, match=r"it\.po, line"):
        language()
