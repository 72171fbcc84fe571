"""Reading a survey under its own headings, and the form's exports."""

from pathlib import Path

import pytest
from pyxform.xls2xform import convert

from tests.samples import workbook
from watertable.inputs.survey.form import QUESTIONS, STORE_CHOICES
from watertable.inputs.survey.table import MOST_ROWS

TITLES = "demand.people,tank.litres,supply\n"
DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def figures(survey):
    homes = (home.scenario.task.household for home in survey.homes)
    return [(h.litres_per_day, h.capacity, h.supply.weekdays, h.supply.longest_gap) for h in homes]


def test_supply_may_be_typed_in_words(read):
    words = ("daily", "Alternate days", "Mon/Thu", "5 to 8", "weekly", "3")
    homes = figures(read(TITLES + "".join(f"4,500,{supply}\n" for supply in words)))
    assert [(len(days), gap) for _, _, days, gap in homes] == [
        (0, 1),
        (0, 2),
        (2, 4),
        (0, 8),
        (0, 7),
        (0, 3),
    ]


def test_columns_are_mapped_and_added_up_in_a_workbook(read):
    rows = [["Survey of March"], ["Adults", "Aged 5+", "Store"], [2, 3, 400]]
    survey = read(
        workbook("a.xlsx", homes=rows), "demand.people=Adults+Aged 5+", "tank.litres=store"
    )
    assert [home[:2] for home in figures(survey)] == [(150, 400)]


@pytest.mark.parametrize("supply", ["Water comes", "Supply"])
def test_the_suggested_mappings_are_those_that_work(cli, base, write, supply):
    write("a.csv", f"Adults,Children,Storage (L),{supply}\n2,1,500,daily\n")
    ran = cli("plan", "a.csv", "--base", base)
    assert ran.code == 2
    assert '--column demand.people=Adults+Children --column "tank.litres=Storage (L)"' in ran.err
    assert not Path("plan").exists()


def test_a_bad_row_is_skipped_and_no_figure_is_guessed_for_it(read):
    rows = ["4,500,daily", "4,0,daily", "4,NA,daily", ",500,daily", "4,500,", "x,500,daily"]
    rows += ["4,500,sometimes", "4,-5,daily", "4,1,500,daily", "5,200,Mon/Thu"]
    survey = read(TITLES + "\n".join(rows))
    assert [home.row.number for home in survey.homes] == [2, 11]
    assert [one.row.number for one in survey.left_out] == list(range(3, 11))
    assert [one.stores_nothing for one in survey.left_out] == [True, *[False] * 7]


def test_rows_that_share_a_fault_share_a_message(cli, base, write):
    write("a.csv", TITLES + "".join(f"{people},0,daily\n" for people in range(1, 31)))
    ran = cli("plan", "a.csv", "--base", base)
    assert (ran.code, ran.err.count("stores no water")) == (2, 1)
    assert "30 rows: 2 to 31" in ran.err


def test_too_many_rows_are_refused(cli, base, write):
    ran = cli("plan", write("a.csv", TITLES + "4,500,daily\n" * (MOST_ROWS + 1)), "--base", base)
    assert (ran.code, f"limit of {MOST_ROWS:,}" in ran.err) == (2, True)


def test_pyxform_converts_the_form_with_no_warning(cli):
    assert cli("form", "form.xlsx").code == 0
    converted = convert("form.xlsx")
    assert converted.warnings == []
    assert all(f"<{question.name}/>" in converted.xform for question in QUESTIONS)
    assert cli("form", "form.xlsx").code == 2


def export(titles, choices, separator, *, group="", summary=True):
    """Two homes, as a server writes them: one with Monday and Thursday, one with a range."""
    *first, days, every = (group + title for title in titles)
    ticks = [f"{days}/{choice}" for choice in choices]
    ticked = ["1" if day in (0, 3) else "0" for day in range(len(choices))]
    both = " ".join(choices[:4:3]) or "mon thu"
    rows = [
        ["start", *first, *[days] * summary, *ticks, every, "_uuid", "meta-instanceName"],
        ["2026-03-01", "H1", "Hill", "4", "500", *[both] * summary, *ticked, "", "a1", "H1"],
        ["2026-03-01", "H2", "", "2", "900", *[""] * (summary + len(ticks)), "5 to 8", "b2", "H2"],
    ]
    return "".join(separator.join(f'"{cell}"' for cell in row) + "\n" for row in rows)


WITHOUT_KIND = [question for question in QUESTIONS[:7] if question.name != "tank_kind"]
NAMES, LABELS = ([getattr(q, part) for q in WITHOUT_KIND] for part in ("name", "label"))
CODES = [day[:3].lower() for day in DAYS]
EXPORTS = {
    "Kobo, labels": export(LABELS, DAYS, ";"),
    "Kobo, labels in a group": export(LABELS, DAYS, ";", group="The home/"),
    "Kobo, names in a group": export(NAMES, CODES, ";", group="group_ab12/"),
    "Kobo, a column a choice": export(LABELS, DAYS, ";", summary=False),
    "ODK": export(NAMES, [], ","),
    "ODK, in a group and split": export(NAMES, CODES, ",", group="home-"),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_of_the_form_without_the_kind_of_store_needs_no_mapping(read, name):
    survey = read(EXPORTS[name])
    assert figures(survey) == [(120, 500, (0, 3), 4), (60, 900, (), 8)]
    assert survey.left_out == []


@pytest.mark.parametrize(("part", "choice"), [("name", 0), ("label", 1)])
def test_the_forms_export_gives_the_kind_of_store(read, part, choice):
    titles = ";".join(getattr(question, part) for question in QUESTIONS)
    rows = [f"H{n};Hill;4;500;{kind[choice]};;3" for n, kind in enumerate(STORE_CHOICES)]
    kinds = [home.scenario.vessels[0].kind for home in read("\n".join([titles, *rows])).homes]
    assert kinds == ["pot", "drum", "roof", "sump"]


def test_a_heading_over_the_titles_is_not_taken_for_them(read):
    text = ",,,Supply\nHome,demand.people,tank.litres,supply.days\nA,4,500,Mon/Thu\n"
    assert figures(read(text)) == [(120, 500, (0, 3), 4)]


def test_a_forced_key_overrules_its_column(read):
    assert figures(read(TITLES + "4,500,Mon/Thu", forced=["supply=3"])) == [(120, 500, (), 3)]


def test_one_message_lists_the_distinct_answers_of_its_rows(cli, base, write):
    answers = ["varies"] * 3 + ["at night", "when it suits", "daily"]
    write("a.csv", TITLES + "".join(f"4,500,{answer}\n" for answer in answers))
    ran = cli("plan", "a.csv", "--base", base, "--strict")
    assert 'They have "varies" (3 rows), "at night", "when it suits".' in ran.err


@pytest.mark.parametrize("order", ["{titles}\n{units}", "{units}\n{titles}"])
def test_units_may_stand_in_a_row_of_their_own(read, order):
    head = order.format(titles="Home,demand.people,Tank,Water", units=",,m3,days per week")
    survey = read(f"{head}\nA,4,2,1\n", "tank.litres=Tank", "supply=Water")
    assert (figures(survey), survey.left_out) == ([(120, 2000, (), 7)], [])


def test_a_first_row_of_answers_in_words_is_no_row_of_units(read):
    assert figures(read(TITLES + "4 people,approx 500 L,once a week")) == [(120, 500, (), 7)]
