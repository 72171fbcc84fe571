from dataclasses import replace
from itertools import product

import pytest

from tests.programme.plan.following import read, words
from tests.samples import pdf_text
from watertable.model.outcomes.evaluate import Evaluator

pytestmark = pytest.mark.slow
SURVEY = "demand.people,tank.litres,supply\n4,200,Mon\n6,400,Mon/Thu\n3,300,daily\n5,,daily\n"


def dry_days(household, drums=0):
    larger = replace(household, capacity=household.capacity + 200 * drums)
    return Evaluator(larger).habit().dry_days_per_year


def test_one_page_compares_the_sheets_the_budgets_drums_and_a_change(plan, write, base):
    options = "--budget", 2999, "--drum-price", 1000, "--what-if", "supply.days=mon wed fri"
    found = plan(SURVEY, *options, "--set", "saving.use=50%", "--format", "pdf,html").json
    homes = [h.scenario.task.household for h in read(write("b.csv", SURVEY), base).homes]
    habit = sum(map(dry_days, homes))
    shares = (some for some in product(range(3), repeat=3) if sum(some) == 2)
    best = min(shares, key=lambda drums: sum(map(dry_days, homes, drums)))
    by_drums = habit - sum(map(dry_days, homes, best))
    thrice = [replace(h, supply=replace(h.supply, weekdays=(0, 2, 4)), scrub_day=0) for h in homes]
    by_supply = habit - sum(map(dry_days, thrice))
    by_lines = habit - sum(365.25 * (1 - home["enough_water"]) for home in found["homes"])
    assert tuple(home["drums"] for home in found["homes"]) == best
    assert found["drums"]["dry_days_ended"] == pytest.approx(by_drums, abs=0.2)
    (change,) = found["what_if"]
    assert change["dry_days_ended"] == pytest.approx(by_supply, abs=0.2)
    assert (change["homes_better"], change["homes_worse"]) == (2, 1)
    page = words("plan/storage.html")
    for ended in (found["drums"]["dry_days_ended"], change["dry_days_ended"], by_lines):
        assert f" {ended:.0f} " in page
    assert "2,000 INR once" in page
    assert "Left out of every figure: 1 home" in page
    (printed,) = pdf_text("plan/storage.pdf")
    assert "Budget:2,999INR" in printed.replace(" ", "")


@pytest.mark.parametrize(
    "options",
    [
        ("--budget", 100),
        ("--budget", 100, "--drum-price", 0),
        ("--budget", "nan", "--drum-price", 5),
        ("--what-if", "supply.evry_days=2"),
        ("--what-if", "supply.every_days=soon"),
        ("--most-sheets", 0),
    ],
)
def test_a_bad_option_is_refused(plan, options):
    assert plan(SURVEY, *options).code == 2


def test_a_budget_too_small_for_a_drum_or_larger_than_the_need(plan):
    none, all_needed = (
        plan(SURVEY, "--budget", budget, "--drum-price", 10).json["drums"] for budget in (9, 1e9)
    )
    assert none["count"] == none["dry_days_ended"] == 0
    assert 10 < all_needed["count"] < 100
    assert "no more are worth giving" in words("plan/storage.html")
