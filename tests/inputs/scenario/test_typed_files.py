"""Files as people really type them: the clean file's result, or an error that says what to do."""

from dataclasses import replace
from operator import attrgetter

import pytest

from tests.samples import DRUM
from watertable import InputError, load_scenario


@pytest.fixture
def load(write):
    return lambda content: load_scenario(write("home.yaml", content))


def changed(old, new):
    assert old in DRUM
    return DRUM.replace(old, new, 1)


NAMED = changed("Drum", "Café – east")


@pytest.mark.parametrize(
    "content",
    [
        NAMED.encode("utf-8-sig"),
        NAMED.encode("utf-16"),
        NAMED.encode("utf-16-be"),
        NAMED.encode("cp1252"),
        NAMED.replace("\n", "\r\n"),
        NAMED.replace("\n", "\t# a remark\n"),
        NAMED.replace(" ", "\u00a0"),
        NAMED.replace("max_days", "Max Days"),
        NAMED.replace("max_days", "max-days"),
        NAMED.replace("max_days", "k").replace("discount", "γ").replace("lambda", "λ"),
        NAMED.replace("litres", "liters"),
        NAMED.replace("mu:", "\u00b5:"),
        NAMED.replace("mu:", "\u03bc:"),
    ],
    ids=range(13),
)
def test_reads_as_the_clean_file(load, content):
    assert replace(load(content), language_place=None) == replace(load(NAMED), language_place=None)


@pytest.mark.parametrize(
    ("old", "new", "field", "value"),
    [
        ("health: 0.03", "health: 1e-3", "household.prices.health", 0.001),
        ("max_days: 7", "max_days: 010", "household.max_days", 10),
        ("lambda: 30", 'lambda: "40"', "household.lam", 40),
        ("lambda: 30", "lambda: ४०", "household.lam", 40),
        ("water: 0.02", "water: 0,25", "household.prices.water", 0.25),
        ("water: 0.02", "water: ₹26/kL", "household.prices.water", 0.026),
        ("water: 0.02", "water: Rs. 26 per m3", "household.prices.water", 0.026),
        ("water: 0.02", "water: 0", "household.prices.water", 0),
        ("shortage: 1.5", "shortage: 40/20L", "household.prices.shortage", 2),
        ("health: 0.03", "health: [0, 0.5, 2]", "household.prices.health", (0, 0.5, 2)),
        ("litres: 200", "litres: 500 L", "household.capacity", 500),
        ("litres: 200", "litres: 1,00,000", "household.capacity", 100_000),
        ("discount: 0.98", "enough_water: 95 %", "target", 0.95),
        ("discount: 0.98", "supply: {days: [Sunday, WED]}", "household.supply.weekdays", (2, 6)),
        ("discount: 0.98", "supply: {days: Wednesday}", "household.supply.weekdays", (2,)),
        ("discount: 0.98", "supply: {reliability: 0,9}", "household.supply.reliability", 0.9),
        ("discount: 0.98", "", "household.discount", 0.99),
        ("lambda: 30\n  mu: 0.3", "litres_per_day: 160", "household.mu", 0.05),
        (
            "lambda: 30\n  mu: 0.3",
            "{people: 4, litres_per_person: 25, variation: 1}",
            "household.mu",
            0.02,
        ),
    ],
)
def test_values(load, old, new, field, value):
    assert attrgetter(field)(load(changed(old, new)).task) == value


@pytest.mark.parametrize(
    "name", ["No", "6:30", "2026-02-30", "007", "1e3", "Tank [/old]", "[north] ward", "{{ 7*7 }}"]
)
def test_a_name_stays_text(load, name):
    assert load(changed("Drum", name)).name == name


@pytest.mark.parametrize(
    ("old", "new", "line", "key", "words"),
    [
        ("litres: 200", "litres: 1,000", 14, "tank.litres", "ambiguous"),
        ("discount: 0.98", "max_days: 3", 12, "max_days", "line 11"),
        ("discount: 0.98", "k: 3", 12, "max_days", "line 11"),
        ("discount", "discont", 12, "discont", "Did you mean discount?"),
        ("discount: 0.98", "health: 1", 12, "health", "prices.health"),
        ("lambda: 30", "lambda: .nan", 3, "demand.lambda", "not a number"),
        ("water: 0.02", "water: .inf", 6, "prices.water", "not a"),
        ("water: 0.02", "water: -1", 6, "prices.water", "negative"),
        ("water: 0.02", "water: $3/kL", 6, "prices.water", "currency"),
        ("water: 0.02", "water: 3/bucket", 6, "prices.water", "not a volume"),
        ("health: 0.03", "health: [2, 1]", 9, "prices.health", "falls"),
        ("discount: 0.98", "discount: 1", 12, "discount", "over the limit"),
        ("discount: 0.98", "enough_water: 95", 12, "enough_water", "95%"),
        ("discount: 0.98", "supply: {every_days: 8}", 12, "supply.every_days", "at least 8"),
        ("discount: 0.98", "supply: {days: [wodensdag]}", 12, "supply.days", "not a weekday"),
        ("discount: 0.98", "currency: Rupees", 12, "currency", "ISO"),
        (
            "lambda: 30\n  mu: 0.3",
            "litres_per_day: 9\n  variation: 30",
            4,
            "demand.variation",
            "30%",
        ),
        ("cleaning: 5", "cleaning: 5/kL", 10, "prices.cleaning", "not by volume"),
        ("max_days: 7", "max_days: 2.5", 11, "max_days", "whole number"),
        ("max_days: 7", "max_days: 366", 11, "max_days", "365"),
        ("lambda: 30", "lambda: 10001", 3, "demand.lambda", "10000"),
        ("  shortage: 1.5\n", "", 5, "prices.shortage", "enough_water"),
        ("  lambda", "\tlambda", 3, None, "tab"),
        ("discount: 0.98", "supply: {every_days: 2", 12, None, "not valid YAML"),
        (DRUM, "", 1, None, "empty"),
        (DRUM, "extends: home.yaml", 1, "extends", "cycle"),
    ],
)
def test_errors_name_file_line_key_cause_and_mend(load, old, new, line, key, words):
    with pytest.raises(InputError) as caught:
        load(changed(old, new))
    (problem,) = caught.value.problems
    assert (problem.place.file, problem.place.line, problem.key) == ("home.yaml", line, key)
    assert words in f"{problem.cause} {problem.mend}"
    assert problem.mend


def test_every_problem_is_reported_at_once(load):
    content = changed("mu: 0.3", "mu: x").replace("1.5", "-2").replace("max_days", "days_max")
    with pytest.raises(InputError) as caught:
        load(content)
    keys = {problem.key for problem in caught.value.problems}
    assert keys == {"demand.mu", "prices.shortage", "days_max", "max_days"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("water: 0.02\n  shortage: 1.5", "water: 26\n  shortage: 99", "/kL"),
        ("shortage: 1.5", "shortage: 0.02", "no more than a bought one"),
        ("litres: 200", "litres: 50", "less than one day's use"),
        ("flush: 0.02", "flush: 10", "prices.flush is 10"),
        ("discount: 0.98", "discount: 5%", "discount is 0.05"),
        ("height_cm: 88", "height_cm: 880", "tank.height_cm is 880"),
        ("height_cm: 88", "height_cm: 3", "tank.height_cm is 3"),
    ],
)
def test_doubtful_figures_draw_a_warning(load, old, new, words):
    (warning,) = load(changed(old, new)).warnings
    assert words in str(warning)
    assert not load(DRUM).warnings
