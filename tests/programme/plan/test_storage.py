from dataclasses import replace
from itertools import product

import openpyxl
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
    assert "Water is due on Mon, Wed, Fri: better in 2 homes, worse in 1" in page
    assert (change["worse"], "leaves these worse off: row 4." in page) == (["row 4"], True)
    *_, (title, *ended, skipped) = openpyxl.load_workbook("plan/homes.xlsx").active.columns
    assert (title.value.endswith("supply.days=mon wed fri"), skipped.value) == (True, None)
    by_home = [dry_days(old) - dry_days(new) for old, new in zip(homes, thrice, strict=True)]
    assert [cell.value for cell in ended] == pytest.approx(by_home, abs=0.2)
    assert "Left out of every figure: 1 home" in page
    printed, *_ = pdf_text("plan/storage.pdf")
    assert "Budget:2,999INR" in printed.replace(" ", "")


def test_the_worst_off_are_named_and_a_home_without_a_store_gets_the_first_drum(plan, write, base):
    titles = "id,ward,demand.people,tank.litres,supply\n"
    rows = "A-1,East,4,2000,daily\nB-2,West,4,300,Mon/Thu\nC-3,East,3,{},daily\n"
    found = plan(titles + rows.format(0), "--drums", 2, "--by", "ward").json
    assert [home["drums"] for home in found["homes"] + found["skipped"]] == [0, 1, 1]
    _, short, bare = read(write("b.csv", titles + rows.format(200)), base).homes
    before, after = (dry_days(short.scenario.task.household, drums) for drums in (0, 1))
    left = dry_days(bare.scenario.task.household)
    ended = 365.25 - left + before - after
    assert found["drums"]["dry_days_ended"] == pytest.approx(ended, abs=1)
    worst, _, deliveries = words("plan/storage.html").partition("Delivery list for 2 drums")
    assert f"C-3 East 0 365 – 1 B-2 West 300 {before:.0f} " in worst
    assert f"C-3 East 0 1 365 {left:.0f} B-2 West 300 1 {before:.0f} {after:.0f}" in deliveries
    assert "A-1" not in worst + deliveries


@pytest.mark.parametrize(
    "options",
    [
        ("--budget", 100),
        ("--budget", 100, "--drum-price", 0),
        ("--budget", "nan", "--drum-price", 5),
        ("--what-if", "supply.evry_days=2"),
        ("--what-if", "supply.every_days=soon"),
        ("--what-if", "supply.every_days=soon", "--check"),
        ("--drums", -1),
        ("--drums", 3, "--budget", 100, "--drum-price", 5),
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
