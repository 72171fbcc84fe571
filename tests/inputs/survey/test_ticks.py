"""Weekdays that an export gives as one column each."""

import pytest

from tests.inputs.survey.surveys import households, rows_left_out, schedule, table

DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SPANISH = ("lunes", "martes", "miércoles", "jueves", "viernes", "sábado", "domingo")


def ticked(form, days=DAYS, yes="1", no="0"):
    titles = ["demand.people", "tank.litres", *map(form.format, days)]
    return table(titles, [4, 500, yes, no, no, yes, no, no, no], [4, 500, "maybe", *[no] * 6])


@pytest.mark.parametrize("joined", ["/{}", ".{}", "_{}", "__{}", "-{}", " - {}", ": {}", " [{}]"])
@pytest.mark.parametrize("question", ["supply_days", "On which weekdays does water come?"])
def test_any_joiner_will_do(read, question, joined):
    survey = read(ticked(question + joined))
    assert (schedule(households(survey)[0]), rows_left_out(survey)) == ("03", [3])


@pytest.mark.parametrize(
    ("yes", "no"), [("TRUE", "FALSE"), ("Yes", "No"), ("x", ""), ("1.0", "NA")]
)
def test_any_tick_will_do(read, yes, no):
    assert schedule(households(read(ticked("supply_days/{}", yes=yes, no=no)))[0]) == "03"


@pytest.mark.parametrize(
    ("form", "days", "title"),
    [
        ("Water days/{}", DAYS, "Water days"),
        ("agua.{}", SPANISH, "agua"),
        ("{}", DAYS, "+".join(DAYS)),
    ],
)
def test_another_forms_ticks_are_suggested_and_can_be_mapped(read, form, days, title):
    assert f"supply={title}" in read(ticked(form, days)).warnings[0].mend
    assert schedule(households(read(ticked(form, days), f"supply={title}"))[0]) == "03"
