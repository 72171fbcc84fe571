import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest

from tests.programme.plan.following import ask, read, simulate

pytestmark = pytest.mark.slow
COSTS = ("#saving-days", "#money")
SUPPLIES = {"daily": "every day", "Mon/Thu": "Mon", "every 5 days": "every 5 days"}
KINDS = {"pot": "Pots", "drum": "Drums", "roof": "Roof"}


def household(base, **changes):
    """Return the survey's first home, with another use or store."""
    home = read(Path("survey.csv"), base).homes[0].scenario.task.household
    return replace(home, mu=home.lam / changes.pop("use"), **changes)


def rules_of(found, letter):
    sheets = found["sheets"] + found["spare_sheets"]
    return next(sheet["rules"] for sheet in sheets if sheet["code"] == letter)


def test_what_a_worker_types_gets_an_answer_or_what_to_type(plan, visit):
    plan("demand.people,tank.litres,supply\n5,400,every 5 days\n")
    page = visit("plan/finder.html")
    for plain, others in (
        (1000, ("1,000", "1.000", "1 000", "1000 L", "2 x 200 + 600", "१०००")),
        (400, ("2 x 200", "2×200 litres", "2*200")),
    ):
        answer = ask(page, 5, plain, "every 5 days")
        assert [ask(page, 5, typed) for typed in others] == [answer] * len(others)
        assert page.inner_text("#litres-sum") == f"= {plain}"
    for name, typed in (("litres", "1.5"), ("litres", "two drums"), ("people", "4,5")):
        page.fill(f"[name={name}]", typed)
        assert "Type a whole number" in page.inner_text(f"#{name}-hint")
        assert (page.is_visible(f"#{name}-hint"), page.is_visible("#found")) == (True, False)


def test_litres_a_day_with_a_limit_on_the_flow(plan, visit, base):
    base.write_text(base.read_text().replace("litres_per_person: 30, ", ""))
    titles = "demand.litres_per_day,tank.litres,supply,supply.max_litres\n"
    found = plan(titles + "120,600,every 3 days,450\n150,500,every 3 days,450\n").json
    page = visit("plan/finder.html")
    for use, litres in ((120, 600), (133, 710), (97, 330), (190, 1000)):
        letter, days = ask(page, use, litres, "every 3 days")
        seen = simulate(household(base, use=use, capacity=litres), rules_of(found, letter))
        assert days == pytest.approx(100 * seen["enough"], abs=1.2)


def test_low_lines_and_kinds_of_store_for_a_home_that_is_not_on_the_list(plan, visit, base):
    base.write_text(base.read_text() + "saving: {use: 50%}\nbackup: {litres: 2000, price: 300}\n")
    rows = "5,800,drum,every 5 days\n4,1000,roof,every 5 days\n"
    found = plan("demand.people,tank.litres,tank.kind,supply\n" + rows).json
    page = visit("plan/finder.html")
    for home, answers in zip(found["homes"], ((5, 800, "Drums"), (4, 1000, "Roof")), strict=True):
        assert ask(page, *answers, "every 5 days")[0] == home["sheet"]
        line = home["save_under"]
        assert (f"({line:.0f}" if line else "Nearly empty?") in page.inner_text("#save")
    for people, litres in ((7, 880), (3, 360)):
        letter, days = ask(page, people, litres, "Drums")
        shown = (re.match(r"(\d)/(\d)", page.inner_text(name)) for name in ("#save", "#order"))
        save, order = (line and litres * int(line[1]) / int(line[2]) for line in shown)
        home = household(base, use=30 * people, capacity=litres)
        seen = simulate(home, rules_of(found, letter), save, order or 1e-6)
        shown = [float(page.inner_text(name) or 0) for name in COSTS]
        assert days == pytest.approx(100 * seen["enough"], abs=1)
        costs = [365.25 * seen["saving"], 300 * 30.44 * seen["loads"]]
        assert shown == pytest.approx(costs, rel=0.1, abs=0.7)


def test_every_kind_of_store_has_a_sheet_under_every_supply(plan, visit, base, write):
    base.write_text(base.read_text().replace("max_days: 7\nscrub_day: any\n", ""))
    titles = "demand.people,tank.litres,tank.kind,supply\n"
    rows = "5,100,pot,daily\n5,400,drum,Mon/Thu\n1,2000,roof,every 5 days\n"
    found = plan(titles + rows).json
    kinds = {sheet["code"]: sheet["kind"] for sheet in found["sheets"] + found["spare_sheets"]}
    page = visit("plan/finder.html")
    for (kind, litres), supply in product(zip(KINDS, (120, 600, 1000), strict=True), SUPPLIES):
        letter, days = ask(page, 6, litres, KINDS[kind], SUPPLIES[supply])
        assert kinds[letter] == kind
        assert Path("plan", page.get_attribute("#open", "href")).name == f"{letter}.en.html"
        assert Path(f"plan/{letter}.en.html").is_file()
        (home,) = read(write("one.csv", f"{titles}6,{litres},{kind},{supply}\n"), base).homes
        seen = simulate(home.scenario.task.household, rules_of(found, letter), homes=400)
        assert days == pytest.approx(100 * seen["enough"], abs=1.5)
        assert page.is_visible("#often-short") == (days < 90)
    for people, labels in ((6, ["None of these"]), (40_000, ["every day"])):
        letter, _ = ask(page, people, 1000, *labels)
        assert (kinds[letter], page.is_visible("#unknown")) == ("roof", True)
        assert not any(map(page.is_visible, ("#promised", "#dry-days", "#short", "#lines")))
    assert ask(page, 6, 0) is None


def test_the_lines_and_the_storage_needed_are_those_of_the_list(plan, visit):
    titles = "demand.people,tank.litres,supply\n"
    others = plan(titles + "7,330,every 3 days\n3,170,every 3 days\n", "-o", "other").json["homes"]
    found = plan(titles + "1,1000,every 3 days\n5,200,every 3 days\n").json
    page = visit("plan/finder.html")
    homes = zip([found["homes"][1], *others], [(5, 200), (7, 330), (3, 170)], strict=True)
    for home, answers in homes:
        ask(page, *answers, "every 3 days")
        assert float(page.inner_text("#needed")) == home["needs_litres"]
    letter, _ = ask(page, 1, 1000)
    (level,) = {band["fill_to"] for rule in rules_of(found, letter) for band in rule["bands"]} - {
        None
    }
    assert f"({1000 * level:.0f}" in page.inner_text("#lines")
    assert not page.is_visible("#short")


def test_a_home_that_fetches_is_told_its_days_and_hours_of_fetching(plan, visit, base):
    base.write_text(base.read_text() + "backup: {kind: fetch, litres: 40, minutes: 30}\n")
    found = plan("demand.people,tank.litres,supply\n5,400,every 3 days\n").json
    page = visit("plan/finder.html")
    letter, _ = ask(page, 4, 350, "every 3 days")
    seen = simulate(household(base, use=120, capacity=350), rules_of(found, letter))
    shown = [float(page.inner_text(name)) for name in ("#days-without", "#hours")]
    assert shown == pytest.approx([365.25 * seen["runs_out"], 30.44 * seen["loads"] / 2], rel=0.06)
    assert not any(map(page.is_visible, ("#promised", "#order", "#money")))
