"""A translator's work is printed, reported or refused, and never dropped in silence."""

import pytest

from tests.outputs.languages.folders import catalogue, counted, entry, header, printed, sheet_saying

GATE = entry("Shut the gate.", "Chiudi.")
HENS = "{count} hen", "{count} hens"


@pytest.fixture
def run(cli):
    command = sheet_saying("Shut the gate.", "Gate {day}")

    def with_catalogue(text, *options):
        catalogue(text)
        return cli(*command, *options)

    return with_catalogue


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (GATE + entry("Shut the gate.", "Serra."), 4),
        (GATE + 'msgid ""\n"Shut the "\n"gate."\nmsgstr "Serra."', 4),
        (GATE + entry("Shut the\u00a0gate.", "Serra."), 4),
        (GATE + "#, fuzzy\n" + entry("Shut the gate.", "Serra."), 5),
        (GATE + 'msgctxt "side 1"\n' + entry("Shut the gate.", "Serra."), 5),
        (GATE.strip() + '\nmsgstr "Serra."', 3),
        (counted(*HENS, "{count} a", "{count} b") + counted(*HENS, "{count} a", "{count} c"), 6),
        (counted(*HENS, "{count} a", "{count} b") + 'msgstr[1] "{count} c"', 6),
    ],
)
def test_a_second_translation_is_refused_with_both_lines(run, text, line):
    ran = run(text)
    assert (ran.code, f"it.po, line {line}:" in ran.err, "at line 1." in ran.err) == (2, True, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#, fuzzy\n" + GATE, "fuzzy"),
        ("#,python-brace-format, fuzzy\n" + GATE, "fuzzy"),
        ("\n" + entry("Shut teh gate.", "Chiudi."), 'Is it "Shut the gate."?'),
        ("\n" + entry("shut the gate", "Chiudi."), 'Is it "Shut the gate."?'),
        ("\n" + entry("Shut the gate. ", "Chiudi."), 'Is it "Shut the gate."?'),
    ],
)
def test_an_unused_translation_draws_a_warning_with_its_line(cli, run, text, cause):
    for ran in (run(text), cli("check", "home.yaml", "--templates", "mine")):
        assert (ran.code, "it.po, line 2:" in ran.err, cause in ran.err) == (0, True, True)
    assert "Shut the gate." in printed()[0]
    assert cli("check", "home.yaml", "--templates", "mine", "--strict").code == 1


def test_a_translation_typed_over_the_english_is_reported(cli, write):
    write("other/locale/it.po", entry("Chiudi il cancello.", "Chiudi il cancello."))
    sheet_saying()
    assert "line 1: " in cli("check", "home.yaml", "--templates", "other").err


@pytest.mark.parametrize(
    "line",
    [
        'msgstr "A" # was "B"',
        'msgstr "A" # better',
        'msgstr "A"#"B"',
        'msgstr "A" "B"',
        'msgstr "A" or "B"',
        'msgstr "A", "B"',
        'msgstr "A',
        'msgstr "A\\"',
        "msgstr A",
        "msgstr “A”",
        "msgstr 'A'",
        'msgtsr "A"',
        'msgstr[1] "A"',
    ],
)
def test_a_line_that_could_be_misread_is_refused(run, line):
    ran = run(f'msgid "Shut the gate."\n{line}\n')
    assert (ran.code, "it.po, line 2:" in ran.err) == (2, True)


@pytest.mark.parametrize("text", ["Porta", "Porta {giorno}", "Porta {day.__class__}"])
def test_a_lost_or_misnamed_figure_is_refused(run, text):
    ran = run(GATE + entry("Gate {day}", text))
    assert (ran.code, "line 4:" in ran.err, "exactly these: {day}" in ran.err) == (2, True, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        header("POT-Creation-Date: ", "PO-Revision-Date: ") + GATE,
        header("PO-Revision-Date: 2026-03-01") + GATE,
        header("PO-Revision-Date: YEAR-MO-DA HO:MI+ZONE", "Language: ") + GATE,
        header("Content-Type: text/plain; charset=CHARSET") + GATE,
        header("Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;") + GATE,
        "#, fuzzy\n" + header("X-Generator: Poedit 3.4") + GATE,
        GATE + GATE,
        entry("Shut the gate.", "") + GATE,
        '#, fuzzy\n#~ msgid "Old"\n#~ msgstr "Vecchio"\n\n' + GATE,
        'msgid ""\n"Shut the "\n"gate."\n  msgstr\t""\n"Chi"\n"udi."  ',
        GATE.replace("\n", "\r\n").encode("utf-8-sig"),
        GATE.encode("utf-16"),
    ],
)
def test_what_editors_write_opens(run, text):
    assert "it.po" not in run(text).err
    assert printed()[0] == "Chiudi."


def test_a_translation_is_text_and_never_markup(run):
    run(entry("Shut the gate.", '<b>\\"Chiudi\\"</b> & via'))
    assert printed()[0] == "&lt;b&gt;&#34;Chiudi&#34;&lt;/b&gt; &amp; via"
