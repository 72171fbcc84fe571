"""Homes with each kind of store, and ways to read their sheets."""

import base64
import re
import tempfile
from functools import cache
from html import unescape
from pathlib import Path

from tests.samples import ROOT
from watertable import load_scenario, render, solve
from watertable.outputs.printing.templates import data_url

_FAMILY = "name: Test\nenough_water: best\ndemand: {people: 4, litres_per_person: %s}\n"
_SAVING = "saving: {use: 50%}\n"
_TANKER = "saving: {use: 50%, under: 600}\nbackup: {litres: 2000, price: 1500, under: 400}\n"
_VENDOR = "saving: {use: 50%, under: 300}\nbackup: {litres: 100, price: 90, under: 100}\n"
_DAILY, _IRREGULAR = "supply: {every_days: 1, reliability: 90%}\n", "supply: {every_days: 5 to 9}\n"
HOMES = {
    "pot": _FAMILY % 3 + _DAILY + "tank: {litres: 30, kind: pot}",
    "drum": _FAMILY % 10 + _DAILY + "tank: {litres: 480, kind: drum, height_cm: 110}",
    "drums": _FAMILY % 30 + _VENDOR + "supply: {every_days: 3 to 4}\ntank: {containers: 3 x 200}",
    "pots and drum": _FAMILY % 12
    + _SAVING
    + "supply: {every_days: 2, reliability: 85%, carried: yes}\nmax_days: 7\n"
    + "tank: {containers: 2 pots of 20 L + 1 drum of 150 L}",
    "roof": _FAMILY % 40
    + _DAILY
    + "tank: {litres: 2000, kind: roof, height_cm: 150}\nscrub_months: [apr, oct]",
    "sump": _FAMILY % 75
    + _IRREGULAR
    + _TANKER
    + "tank: {litres: 3000, kind: sump, height_cm: 150}",
    "sump by weekday": _FAMILY % 110
    + _SAVING
    + "backup: {litres: 2000, price: 1500}\n"
    + "supply: {days: tue, reliability: 90%}\ntank: {litres: 4000, kind: sump, height_cm: 160}",
    "sump and roof": _FAMILY % 60
    + _IRREGULAR
    + _TANKER
    + "tank: {containers: 2000 L sump + 500 L roof tank, height_cm: 100}",
    "roof and drums": _FAMILY % 50
    + _SAVING
    + "supply: {days: mon thu, reliability: 80%}\n"
    + "tank: {containers: 1100 L roof tank + 2 drums of 200 L}",
    "every kind": _FAMILY % 30
    + "saving: {use: 50%, under: 1500}\nbackup: {litres: 2000, price: 1500, under: 600}\n"
    + "supply: {days: mon wed fri, reliability: 90%}\ntank:\n  filled_by: pump\n"
    + "  containers: 1100 L roof tank + 5000 L sump + 2 drums of 200 L + 20 L pot",
}
_WEEKDAYS = "supply: {days: mon thu, reliability: 85%}\n"
HOMES |= {
    "cans": _FAMILY % 30
    + _WEEKDAYS
    + "saving: {use: 60%, under: 200}\nbackup: {kind: cans, litres: 20, price: 20}\n"
    + "tank: {containers: 3 drums of 200 L}\nscrub_day: any",
    "fetch": _FAMILY % 15
    + "supply: {every_days: 2, reliability: 85%}\ntank: {containers: 6 jerrycans of 20 L}\n"
    + "backup: {kind: fetch, litres: 20, minutes: 30, reliability: 80%}",
}
HOMES["drums"] += "\nmax_days: 7"


@cache
def solved(name, *overrides):
    """Return the scenario and the advice of one of HOMES."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "home.yaml")
        path.write_text(HOMES[name])
        scenario = load_scenario(path, overrides=overrides)
    return scenario, solve(scenario)


def sheet_of(name, *overrides, **options):
    return render(*solved(name, *overrides), **{"pdf": False, "language": "en"} | options)


def side_1(html):
    side = html[html.index("<body>") : html.index('<section class="worker"')]
    return re.sub(r"(?s)<form.*</script>", "", side)


def side_2(html):
    return html[html.index('<section class="worker"') :]


def rows(html):
    """Return the name and the HTML of each row of side 1, in order."""
    pattern = r'(?s)<div class="zone (\w+)"[^>]*>(.*?)(?=<div class="zone |<\w+ class="card)'
    return re.findall(pattern, side_1(html))


def row(html, name):
    """Return the first row of side 1 that has this name."""
    return next(found for one, found in rows(html) if one == name)


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def pictures(html):
    """Return the names of our pictograms on a page."""
    folder = ROOT / "templates" / "pictures"
    return {
        path.relative_to(folder).with_suffix("").as_posix()
        for path in folder.rglob("*.svg")
        if data_url(path.read_bytes(), "image/svg+xml") in unescape(html)
    }


def drawings(html):
    """Return each drawing of the store as SVG."""
    found = re.findall(r'<img src="[^,]*,([^"]*)"', html)
    every = (base64.b64decode(unescape(data)).decode() for data in found)
    return [svg for svg in every if "\n" not in svg]
