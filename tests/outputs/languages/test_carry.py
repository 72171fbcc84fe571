"""A stored catalogue under reworded sentences, and stored templates under a later catalogue."""

import pytest

from tests.outputs.languages.folders import (
    catalogue,
    counted,
    entry,
    language,
    printed,
    sheet_saying,
)
from watertable.outputs.languages import reworded

REWORDED = {
    "Shut the gate.": ("Close the gate.",),
    "Rain? Stay in.": ("Is it raining?", "Stay indoors."),
    "Snow? Dig.": (None, "Dig a path."),
    "{count} hen": ("{count} chicken",),
}
CARRIED = [
    ({"Shut the gate.": "Chiudi."}, {"Close the gate.": "Chiudi."}),
    ({"Rain? Stay in.": "Piove? Resta."}, {"Is it raining?": "Piove?", "Stay indoors.": "Resta."}),
    ({"Rain? Stay in.": "بارش؟ رکیں۔"}, {"Is it raining?": "بارش؟", "Stay indoors.": "رکیں۔"}),
    ({"Snow? Dig.": "Neve? Scava."}, {"Dig a path.": "Scava."}),
    ({"Is it raining?": "Piove?", "Stay indoors.": "Resta."}, {"Rain? Stay in.": "Piove? Resta."}),
    ({"Close the gate.": "Chiudi."}, {"Shut the gate.": "Chiudi."}),
    ({"Shut the gate.": "Vecchio.", "Close the gate.": "Nuovo."}, {"Close the gate.": "Nuovo."}),
]


@pytest.fixture(autouse=True)
def _reworded(monkeypatch):
    monkeypatch.setattr(reworded, "REWORDED", REWORDED)
    monkeypatch.setattr(reworded, "DROPPED", ["Feed the goat."])


def store(translations):
    return catalogue("".join(entry(*pair) for pair in translations.items()))


@pytest.mark.slow
@pytest.mark.parametrize(("stored", "wanted"), CARRIED)
def test_a_translation_follows_its_sentence(cli, stored, wanted):
    command = sheet_saying(*wanted)
    store(stored)
    ran = cli(*command)
    assert (ran.code, printed()) == (0, list(wanted.values()))
    assert "it.po" not in ran.err


def test_plural_forms_follow_too():
    catalogue(counted("{count} hen", "{count} hens", "{count} gallina", "{count} galline"))
    said = [language().ngettext("{count} chicken", "{count} chickens", n) for n in (1, 4)]
    assert said == ["1 gallina", "4 galline"]


@pytest.mark.parametrize(
    ("stored", "today"),
    [
        ({"Feed the goat.": "Nutri la capra."}, "Never feed the goat."),
        ({"Rain? Stay in.": "Se piove, resta."}, "Stay indoors."),
    ],
    ids=["another meaning", "cannot be split"],
)
def test_a_translation_that_may_not_fit_is_reported_and_not_reused(cli, stored, today):
    command = sheet_saying(today)
    store(stored)
    ran = cli(*command)
    assert today in printed()[0]
    assert f'"{today}"' in ran.err.partition("left in English")[2]
    assert "it.po, line 1: The sheet says this differently" in ran.err


def test_a_retired_sentence_still_serves_a_stored_template(cli):
    command = sheet_saying("Feed the goat.")
    store({"Feed the goat.": "Nutri la capra."})
    assert "it.po" not in cli(*command).err
    assert printed() == ["Nutri la capra."]


def test_an_update_carries_what_fits_and_puts_the_rest_aside(cli):
    command = sheet_saying("Close the gate.", "Never feed the goat.")
    path = store({"Shut the gate.": "Chiudi.", "Feed the goat.": "Nutri la capra."})
    assert cli("translate", "it", "-o", "mine", "--update").code == 0
    text = path.read_text(encoding="utf-8")
    assert entry("Close the gate.", "Chiudi.") in text
    assert "“Nutri la capra.”.\n" + entry("Never feed the goat.", "") in text
    assert '#~ msgid "Feed the goat."\n#~ msgstr "Nutri la capra."' in text
    assert "it.po" not in cli(*command).err
    cli("translate", "it", "-o", "mine", "--update")
    assert '#~ msgstr "Nutri la capra."' in path.read_text(encoding="utf-8")
