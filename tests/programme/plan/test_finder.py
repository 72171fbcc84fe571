import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.programme.plan.following import ask, read, simulate

pytestmark = pytest.mark.slow
COSTS = ("#saving-days", "#loads", "#money")


def household(base, **changes):
    """Return the survey's first home, with another use or store."""
    home = read(Path("survey.csv"), base).homes[0].scenario.task.household
    return replace(home, mu=home.lam / changes.pop("use"), **changes)


def rules_of(found, letter):
    return next(sheet["rules"] for sheet in found["sheets"] if sheet["code"] == letter)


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
        assert f"({home['order_under']:.0f}" in page.inner_text("#order")
    for people, litres in ((7, 880), (3, 360)):
        letter, days = ask(page, people, litres, "Drums")
        shown = (re.match(r"(\d)/(\d)", page.inner_text(name)) for name in ("#save", "#order"))
        lines = [line and litres * int(line[1]) / int(line[2]) for line in shown]
        home = household(base, use=30 * people, capacity=litres)
        seen = simulate(home, rules_of(found, letter), *lines)
        shown = [float(page.inner_text(name).replace("\u2013", "0")) for name in COSTS]
        assert days == pytest.approx(100 * seen["enough"], abs=1)
        costs = [365.25 * seen["saving"], 30.44 * seen["loads"], 300 * 30.44 * seen["loads"]]
        assert shown == pytest.approx(costs, rel=0.1, abs=0.7)
