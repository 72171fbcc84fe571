"""Optional answers, the two forms, and what a later visit reports."""

import pytest
from pyxform.xls2xform import convert

from tests.inputs.survey.surveys import KEYS, households, table, warnings, with_column
from watertable.errors import InputError
from watertable.inputs.survey.follow_up import read_follow_up
from watertable.inputs.survey.form import BACKUP_CHOICES, FOLLOW_UP_QUESTIONS, QUESTIONS
from watertable.inputs.survey.options import reading_options
from watertable.model.household import Backup, Reported

TANKER = ["backup={litres: 2000, price: 900, wait_days: 2, budget: 200%}"]


@pytest.mark.parametrize(
    ("key", "answer", "cause"),
    [
        ("supply.hours", 25, "over the limit of 24"),
        ("supply.hours", "sometimes", "not a length of time"),
        ("reported.dry_days", 31, "more than the 28"),
        ("reported.dry_days", -1, "not a count"),
        ("demand.at_tap", "70%", "over the limit"),
        ("supply.reliability", "often", "not a number"),
        ("backup.kind", "pray", "not one kind"),
        ("backup.budget", -5, "not known"),
        ("backup.minutes", 30, "only for a backup of the kind fetch"),
        ("saving.under", 9000, "more than the store"),
    ],
)
def test_a_bad_optional_answer_is_skipped_and_the_home_is_planned(read, key, answer, cause):
    survey = read(with_column(key, key, answer, ""), overrides=[*TANKER, "saving.use=50%"])
    bad, blank = (home.scenario.task for home in survey.homes)
    [warning] = [one for one in survey.warnings if one.key == key]
    assert (bad, warning.place.line, cause in warning.cause) == (blank, 2, True)


@pytest.mark.parametrize(
    ("key", "title", "answers", "hours"),
    [
        ("supply", "Hours of supply per day", (2, "3-4", "90 min"), [2, 3, 1.5]),
        ("supply.hours", "Horas de agua al día", ("less than 1", "6+", "24/7"), [0, 6, 24]),
        ("supply.hours", "Minutes of supply", (30, "2 hours", ""), [0.5, 2, 0]),
    ],
)
def test_a_column_of_hours(read, key, title, answers, hours):
    survey = read(with_column(key, title, *answers), f"{key}={title}")
    assert [one.supply.hours for one in households(survey)] == hours


@pytest.mark.parametrize(
    ("title", "days"),
    {
        "Dry days": 28,
        "Dry days, last 2 weeks": 14,
        "Days dry per month": 30,
        "Of 7 days": 7,
    }.items(),
)
def test_a_title_gives_the_period_of_its_dry_days(read, title, days):
    survey = read(with_column("x", title, "2 to 4"), f"reported.dry_days={title}")
    assert survey.homes[0].scenario.task.reported == Reported(3, days)


def test_a_homes_own_kind_of_backup_takes_nothing_from_the_bases_tanker(read):
    rows = [["tanker", ""], ["vendor", 5], ["vendor", ""], ["handpump", ""], ["none", ""], ["", ""]]
    text = table([*KEYS, "backup.kind", "backup.price"], *([4, 3000, 5, *row] for row in rows))
    survey = read(text, overrides=TANKER, forced=["backup.budget=300%"])
    load = Backup(2000, 900, 2, budget_share=3)
    cans, fetch = Backup(20, 5, kind="cans"), Backup(20, 0, kind="fetch")
    assert [one.backup for one in households(survey)] == [load, cans, None, fetch, None, load]
    assert any("backup.price is not known in 1 of" in note for note in survey.reading.notes)


@pytest.mark.parametrize(("part", "choice"), [("name", 0), ("label", 1)])
def test_the_forms_export_gives_hours_dry_days_backups_and_phones(read, part, choice):
    rows = [
        [f"H{n}", "", 4, 500, "roof", "", 3, 1.5, n, kind[choice], *figures, consent, "+254 700 1"]
        for n, (kind, figures, consent) in enumerate(
            zip(
                BACKUP_CHOICES,
                ([400, 90, ""], [20, 5, ""], [40, 0, 30], ["", "", ""]),
                ("yes", "Yes", "No", "yes"),
                strict=True,
            )
        )
    ]
    survey = read(table([getattr(q, part) for q in QUESTIONS], *rows), phone="phone")
    assert [one.backup for one in households(survey)] == [
        *(Backup(400, 90), Backup(20, 5, kind="cans")),
        *(Backup(40, 0, kind="fetch", minutes=30), None),
    ]
    assert [home.scenario.task.reported for home in survey.homes] == list(map(Reported, range(4)))
    assert {one.supply.hours for one in households(survey)} == {1.5}
    assert [bool(home.phone) for home in survey.homes] == [True, True, False, True]
    assert (warnings(survey), survey.shown_titles) == ("", ())


def test_phone_numbers_name_no_home(read):
    text = table(["Contact no", *KEYS], ["0700 1", 4, 500, 2], ["0700 2", 4, 0, 2])
    survey = read(text, phone="Contact no", show=["Contact no"], drum_litres=150)
    drum = survey.left_out[0].with_drum
    assert (survey.id_title, survey.shown_titles, survey.homes[0].phone) == (None, (), "0700 1")
    assert (drum.phone, drum.scenario.vessels[0][:2]) == ("0700 2", (150, "drum"))
    with pytest.raises(InputError, match="kept off the lists"):
        read(text, phone="Contact no", id_title="Contact no")


def test_pyxform_converts_the_follow_up_form_with_no_warning(cli):
    assert cli("form", "--follow-up", "later.xlsx").code == 0
    assert convert("later.xlsx").warnings == []


@pytest.mark.parametrize("part", ["name", "label"])
def test_the_follow_up_forms_export_needs_no_mapping(write, part):
    rows = [["H1", 3, "Rs 40", "yes"], ["H2", 40, "nothing", "No"], ["H3", "", "lots", ""]]
    path = write("a.csv", table([getattr(q, part) for q in FOLLOW_UP_QUESTIONS], *rows))
    found = read_follow_up(path, reading_options())
    assert [one[1:] for one in found.answers] == [
        ("H1", Reported(3), 40, True),
        ("H2", None, 0, False),
        ("H3", None, None, None),
    ]
    assert [(w.place.line, w.key) for w in found.warnings] == [
        (3, "reported.dry_days"),
        (4, "spent"),
    ]


def test_a_follow_up_under_other_titles_is_told_its_mapping(write):
    path = write("a.csv", "House no,Days the tank ran out last week\n7,2\n")
    with pytest.raises(InputError, match=r'"reported\.dry_days=Days the tank ran out last week"'):
        read_follow_up(path, reading_options())
    options = reading_options(columns=["reported.dry_days=Days the tank ran out last week"])
    assert read_follow_up(path, options).answers[0][1:3] == ("7", Reported(2, 7))


def test_hours_in_place_of_days_draw_a_warning_unless_the_base_gives_the_days(read):
    text, mapping = with_column("supply", "Hours a day", 2), "supply=Hours a day"
    assert "nothing gives days" in warnings(read(text, mapping))
    assert read(text, mapping, overrides=["supply=2"]).warnings == []


def test_a_follow_up_with_no_rows_says_so(write):
    with pytest.raises(InputError, match="No home has answered"):
        read_follow_up(write("a.csv", "id,reported.dry_days\n"), reading_options())
