"""Small surveys for the tests, and plain views of what was read from them."""

import csv
import io

BASE = """\
demand: {litres_per_person: 30}
supply: {reliability: 90%}
enough_water: best
max_days: 31
"""
KEYS = ("demand.people", "tank.litres", "supply")
TITLES = ",".join(KEYS) + "\n"


def table(*rows, delimiter=","):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue()


def with_column(key, title, *answers):
    """A survey with this column, and with plain answers for the other essentials."""
    section = key.partition(".")[0]
    is_essential = key.startswith(("tank.l", "tank.c", "demand.p", "demand.litres_per_day"))
    is_essential |= key in ("supply", "supply.days", "supply.every_days", "supply.days_a_week")
    pairs = zip(KEYS, ("4", "500", "daily"), strict=True)
    rest = {k: v for k, v in pairs if not (is_essential and k.startswith(section))}
    return table([title, *rest], *([answer, *rest.values()] for answer in answers))


def households(survey):
    return [home.scenario.task.household for home in survey.homes]


def schedule(household):
    """Its weekdays as text, like "03"; or else its mean days between supplies."""
    supply = household.supply
    if 0 < len(supply.weekdays) < 7:
        return "".join(map(str, supply.weekdays))
    return round(sum(days * share for days, share in supply.irregular) or supply.every_days, 2)


def rows_left_out(survey):
    return [one.row.number for one in survey.left_out]


def warnings(survey):
    return "\n".join(map(str, survey.warnings))
