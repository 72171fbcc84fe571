from pathlib import Path

from babel.messages.pofile import read_po

from tests.outputs.languages.folders import (
    catalogue,
    entry,
    header,
    language,
    printed,
    sheet_saying,
)


def test_a_language_can_be_added(cli):
    command = sheet_saying("Shut the gate.", "Feed the goat.")
    for ran in (cli(*command), cli("check", "home.yaml")):
        assert (ran.code, "line 16: language" in ran.err) == (2, True)
        assert "translate it" in ran.err
    assert "0 of " in cli("translate", "it", "-o", "mine").err
    path = Path("mine/locale/it.po")
    text = path.read_text(encoding="utf-8").replace('gate."\nmsgstr ""', 'gate."\nmsgstr "Giù!"')
    path.write_bytes(text.replace("\n", "\r\n").encode("cp1252"))
    assert '"Feed the goat."' in cli(*command).err.partition("left in English")[2]
    assert printed() == ["Giù!", "Feed the goat."]


def test_a_catalogue_is_never_overwritten_unasked(cli):
    path = catalogue("# my work")
    ran = cli("translate", "it", "-o", "mine")
    assert (ran.code, "--update" in ran.err, path.read_text()) == (2, True, "# my work")


def test_an_update_loses_nothing_and_gettexts_readers_open_it(cli):
    sheet_saying("Shut the gate.", "Feed the goat.", "Gate {day}")
    kept = [
        "# Translated at the ward office.\n",
        '"Last-Translator: the clerk\\n"\n',
        "# Ask about this word.\n" + entry("Shut the gate.", "Chiudi."),
        "#, fuzzy\n" + entry("Feed the goat.", "Nutri?"),
        entry("North ward", "Rione nord"),
        '#~ msgid "Old"\n#~ msgstr "Vecchio"\n',
    ]
    path = catalogue(kept[0] + header("Last-Translator: the clerk") + "".join(kept[2:]))
    assert cli("translate", "it", "-o", "mine", "--update").code == 0
    text = path.read_text(encoding="utf-8")
    assert [part for part in [*kept, entry("Gate {day}", "")] if part not in text] == []
    with path.open("rb") as file:
        assert read_po(file, abort_invalid=True)["Shut the gate."].string == "Chiudi."
    cli("translate", "it", "-o", "mine", "--update")
    assert path.read_text(encoding="utf-8") == text


def test_a_faulty_catalogue_is_left_as_it_is(cli):
    path = catalogue(text := entry("A", "b") + entry("A", "c"))
    assert (cli("translate", "it", "-o", "mine", "--update").code, path.read_text()) == (2, text)


def test_a_speakers_check_does_not_cover_sentences_added_later(cli):
    sheet_saying("Shut the gate.", "Feed the goat.")
    path = catalogue(header("X-Checked-By: the clerk") + entry("Shut the gate.", "Chiudi."))
    speaker = language()
    assert (speaker.gettext("Shut the gate."), speaker.checked_by) == ("Chiudi.", "the clerk")
    assert (speaker.gettext("Feed the goat."), speaker.checked_by) == ("Feed the goat.", "")
    cli("translate", "it", "-o", "mine", "--update")
    assert "# the clerk checked an earlier version" in path.read_text(encoding="utf-8")
    speaker = language()
    assert (speaker.gettext("Shut the gate."), speaker.checked_by) == ("Chiudi.", "")
