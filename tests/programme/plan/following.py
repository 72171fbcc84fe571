"""Follow a plan's sheet day by day as a family would, apart from the package's own evaluation."""

import html
import re
from dataclasses import replace
from pathlib import Path

from tests import oracles
from watertable.inputs.survey.homes import read_base
from watertable.inputs.survey.options import ReadingOptions
from watertable.inputs.survey.read import read_survey
from watertable.programme.plan.assign import make_plan
from watertable.programme.pool import Pool


def read(survey, base, *overrides):
    return read_survey(survey, read_base(base, overrides), ReadingOptions({}), lambda _: None)


def planned(survey, base, *overrides, **options):
    return make_plan(read(survey, base, *overrides), Pool(0), **options)


def simulate(household, rules, save_under=None, order_under=None, homes=1000, days=588):
    """`rules` are a sheet's JSON rules, in fractions of the store. The low lines are in litres."""
    litres, weekdays = household.capacity, household.supply.weekdays

    def in_litres(band):
        return band | {"from": band["from"] * litres, "fill_to": (band["fill_to"] or 0) * litres}

    rules = [rule | {"bands": list(map(in_litres, rule["bands"]))} for rule in rules]
    if weekdays and not rules[0]["weekday"]:
        rules = [rule | {"weekday": day} for day in oracles.WEEKDAYS for rule in rules]
    elif rules[0]["weekday"] and not weekdays:
        household = replace(household, supply=replace(household.supply, weekdays=tuple(range(7))))
    low_lines = [(None, save_under, order_under)]
    seen = oracles.simulate(household, rules, homes, days, low_lines=low_lines)
    return {name: values.mean() for name, values in seen.items()}


def words(path):
    """Return a page's text, with single spaces."""
    body = Path(path).read_text().partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>|[\u2066-\u2069]", " ", body)).split())


def ask(page, people, litres, *labels):
    """Fill in the finder. Return the letter and the promise, or None if no sheet fits."""
    page.fill("[name=people]", str(people))
    page.fill("[name=litres]", str(litres))
    for label in labels:
        page.get_by_label(label).check()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.is_visible("#found") != page.is_visible("#none")
    if page.is_visible("#found"):
        return page.inner_text("#letter"), float(page.text_content("#promise"))
    return None
