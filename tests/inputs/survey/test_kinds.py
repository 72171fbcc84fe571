from tests.programme.plan.following import read

BASE = "demand: {people: 4, litres_per_person: 30}\nsupply: {every_days: 2}\nenough_water: best\n"


def test_two_tanks_are_told_apart_and_an_unknown_kind_goes_by_size(write):
    rows = "2000+500,sump + overhead\n2500,sump + overhead\n3000,UG tank\n200,\n900,Sintex\n"
    survey = read(write("a.csv", "tank.litres,tank.kind\n" + rows), write("b.yaml", BASE))
    assert [[vessel[:2] for vessel in home.scenario.vessels] for home in survey.homes] == [
        [(500, "roof"), (2000, "sump")],
        [(2500, "sump")],
        [(3000, "sump")],
        [(200, "drum")],
        [(900, "roof")],
    ]
    assert any(
        "not known in 2 of the homes, first in row 5" in note for note in survey.reading.notes
    )
    assert any("Sintex" in warning.cause for warning in survey.warnings)


def test_a_check_shows_every_rare_answer_in_words(cli, write):
    rows = "".join(f"{litres}\n" for litres in range(200, 250)) + "3 drums\n"
    base = write("b.yaml", BASE + "max_days: 7")
    shown = cli("plan", write("a.csv", "tank.litres\n" + rows), "--base", base, "--check").out
    assert ("3 drums" in shown, "other answers in 30 rows" in shown) == (True, True)
