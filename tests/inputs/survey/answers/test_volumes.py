"""Stores and use, in the words of answers and in the units of titles."""

import pytest

from tests.inputs.survey.surveys import households, rows_left_out, table, with_column
from watertable.errors import InputError

US, UK = 3.785411784, 4.54609
MEANT = {
    **dict.fromkeys(("500 lts", "500Ltrs.", "approx 500", "~500", "five hundred", "५०० लीटर"), 500),
    **dict.fromkeys(("lita 500", "500 L tank", "tank 500", "0.5 m3", "500-600", "2.5 drums"), 500),
    **dict.fromkeys(
        ("2 drums", "two barrels", "2 x 200", "200L x 2", "2*200", "mapipa mawili"), 400
    ),
    **dict.fromkeys(("two 200 L drums", "2 drums (200 L each)", "2 drums of 200", "drum x2"), 400),
    **dict.fromkeys(("1000+500", "1,500", "1.500", "1 500", "1.5k", "1000 L & 500 L"), 1500),
    **dict.fromkeys(("one thousand five hundred litres", "1½ kL", "1,5 m³"), 1500),
    "1000 L overhead tank + 2 drums": 1400,
    "1 drum, 3 jerrycans": 260,
    **dict.fromkeys(("1000 (500+500)", "500 L - 2 nos", "5 drums (1000 L)", "1000 ltres"), 1000),
    **dict.fromkeys(("200 x 5", "Tank: 600L; drums: 2", "1000L sintex tank on roof"), 1000),
    "2 drums, 220 L each": 440,
    "a drum": 200,
    "half drum": 100,
    "250 gallons": 250 * US,
    "100 imperial gallons": 100 * UK,
    "3 buckets of 15 L": 45,
}
REFUSED = (
    *("1 tank", "5 buckets", "big", "200-1000", "more than 1000", "<500", "2", "1 500 L tank"),
    *(
        "2 tanks 1000 L",
        "500 kg",
        "3 ft",
        "2-3 drums or more",
        "1000 (broken)",
        "drums",
        "2 drums, 500 L",
        "1000 + 2",
        "1000,500",
        "1000 (500)",
        "20 x 5",
    ),
)


def test_everyday_answers_are_read_and_vague_ones_are_not(read):
    survey = read(with_column("tank.litres", "tank.litres", *MEANT, *REFUSED, *["750"] * 5))
    found = zip(survey.homes, households(survey), strict=True)
    litres = {home.row.cells[0]: household.capacity for home, household in found}
    assert not litres.keys() & set(REFUSED)
    assert litres == pytest.approx(MEANT | {"750": 750})


@pytest.mark.parametrize(
    ("title", "answer", "litres"),
    [
        ("Tank size (gallons)", 250, 250 * US),
        ("storage_gal", 250, 250 * US),
        ("TankGallons", 250, 250 * US),
        ("Storage (imp. gal)", 250, 250 * UK),
        ("Capacity in gallons (UK)", 250, 250 * UK),
        ("Capacidad del tinaco (galones)", 250, 250 * US),
        ("Tank (m3)", 2, 2000),
        ("tank_m3", "1.500", 1500),
        ("Volume, cubic metres", 0.5, 500),
        ("Sump kL", 3, 3000),
        ("Storage (cu ft)", 10, 283.16846592),
        ("Storage ('000 litres)", 2, 2000),
        ("Storage in thousands of litres", 2, 2000),
        ("Storage (1,000 litres)", 2, 2000),
        ("Storage (x100 L)", 7, 700),
        ("Number of 20 L jerrycans", 6, 120),
        ("Number of drums", 3, 600),
        ("Storage in drums (1 drum = 220 L)", 2, 440),
        ("Drums", 400, 400),
        ("Tank 2 litres", 500, 500),
        ("Q12 litres in tanks", 500, 500),
        ("Litres stored (e.g. a 200 L drum)", 500, 500),
        ("How much water can you store?", 500, 500),
        ("Tank (m3)", "500 L", 500),
    ],
)
def test_the_unit_of_a_title_counts(read, title, answer, litres):
    survey = read(with_column("tank.litres", title, answer), f"tank.litres={title}")
    assert households(survey)[0].capacity == pytest.approx(litres)


@pytest.mark.parametrize(
    "title",
    ["Number of tanks", "Storage", "Storage (buckets)", "Tank height (m)", "Litres or gallons"],
)
def test_numbers_of_an_unknown_unit_are_refused_until_it_is_given(read, title):
    survey, mapping = with_column("tank.litres", title, 1, 2), f"tank.litres={title}"
    with pytest.raises(InputError, match="--unit"):
        read(survey, mapping)
    for unit, litres in (("m3", 2000), ("15 L", 30), ("litres", 2), ("drums", 400)):
        assert households(read(survey, mapping, units=[f"{title}: {unit}"]))[1].capacity == litres


@pytest.mark.parametrize(
    ("title", "answer", "litres"),
    [
        ("Use (litres per day)", 120, 120),
        ("Weekly use, L", 840, 120),
        ("Monthly consumption (m3)", 3.65, 120),
        ("kl_per_month", 3.65, 120),
        ("Gallons/day", 30, 30 * US),
        ("Jerrycans used per day", 6, 120),
        ("Use", "840 L a week", 120),
    ],
)
def test_use_is_brought_to_litres_a_day(read, title, answer, litres):
    key = "demand.litres_per_day"
    survey = read(with_column(key, title, answer), f"{key}={title}")
    assert households(survey)[0].litres_per_day == pytest.approx(litres)


def test_each_persons_use_is_not_taken_for_the_homes(read):
    with pytest.raises(InputError, match="litres_per_person"):
        read(with_column("demand.litres_per_day", "lpcd", 40), "demand.litres_per_day=lpcd")


def test_sizes_of_vessels_can_be_given_and_are_noted(read):
    text = with_column("tank.litres", "tank.litres", "2 drums", "4 buckets", "10 gallons")
    survey = read(text, drum_litres=220, recode=["tank.litres: bucket=15 L, gallon=4.546 L"])
    assert [home.capacity for home in households(survey)] == pytest.approx([440, 60, 45.46])
    assert "A drum is taken to hold 220 L" in survey.reading.notes[0]


def test_columns_in_different_units_are_added_up(read):
    text = table(["demand.people", "Tank (m3)", "Drums"], [4, 1, 2], [4, 0, 1], [4, 2, ""])
    survey = read(text, "tank.litres=Tank (m3)+Drums")
    assert ([h.capacity for h in households(survey)], rows_left_out(survey)) == ([1400, 200], [4])
    survey = read(text, "tank.litres=Tank (m3)+Drums", recode=["Drums: blank=0"])
    assert households(survey)[2].capacity == 2000


def test_a_unit_may_stand_in_the_next_column(read):
    rows = [[4, 100, "gallons"], [4, 2, "m3"], [4, 300, "Litres"], [4, 5, "other"]]
    survey = read(table(["demand.people", "Size", "Unit"], *rows), "tank.litres=Size")
    assert [h.capacity for h in households(survey)] == pytest.approx([100 * US, 2000, 300])
