"""What a program written against version 0.2.0 could do, beyond what the first release offered.

Each function returns plain data. `record_later.py` runs them with that release.
"""

import contextlib
import csv
import io
import json
import shlex
import shutil
from pathlib import Path

import openpyxl

import watertable
from tests.release import program as first
from watertable.cli.app import run

STORED = Path(__file__).resolve().parent / "stored"
SCENARIOS = sorted(path.name for path in STORED.glob("scenarios/[!_]*"))
PAGES = ("weekdays.yaml", "pots.yaml")
OUTCOMES = "enough_water enough_water_low fills_per_month water_age_days money_per_month"

_CORRECTED = "fingerprint shortage_price step_litres optimal printed rules more habit is_habit"
_BASE = "--base surveys/_base.yaml --json"
_COLUMNS = """--column demand.people=Adults+Children --column "tank.litres=Storage (L)"
--column "supply=Water comes" """
COMMANDS = {
    "solve": "solve scenarios/weekdays.yaml --json --strict",
    "solve a season": "solve scenarios/seasons.yaml --json --set season=dry",
    "solve for best": "solve scenarios/starter.yaml --json --strict",
    "schema": "schema",
    "batch": "batch scenarios/seasons.yaml -o a -j 1 --format html",
    "fit a diary": "fit logs/supply.csv --json --kind supply --date-column date",
    "fit levels": "fit logs/level.csv --json --kind level --tank scenarios/weekdays.yaml "
    "--plot a.png",
    "simulate": "simulate scenarios/weekdays.yaml --json --homes 5 --log logs/level.csv "
    "--kind level --date-column time",
    "translate": "translate it -o catalogue --update --review",
    "form": "form a.xlsx",
    "plan": f"plan surveys/homes.csv {_BASE} {_COLUMNS} --by Ward -o a -j 1 --drum-litres 100 "
    "--language es --templates templates --set max_days=8",
    "plan from Kobo": f"plan surveys/kobo.csv {_BASE} --jobs 1 --output a",
    "plan from ODK": f"plan odk.xlsx {_BASE} -j 1 --sheet Homes --strict",
}


def answer(scenario):
    """Return a scenario's code and table. Those of `best` were corrected, so have only a shape."""
    advice, household = watertable.solve(scenario), scenario.task.household
    found = first.answer(scenario) | {
        "more": first.fields(advice.printed.outcomes, OUTCOMES),
        "habit": first.fields(advice.habit, OUTCOMES),
        **first.fields(advice, "is_habit"),
        **first.fields(scenario, "containers"),
    }
    if scenario.task.best:
        found |= first.kinds({name: found[name] for name in _CORRECTED.split()})
    return found | {
        **first.fields(scenario, "carried months heights"),
        **first.fields(household, "capacity litres_per_day max_days uncertainty"),
    }


def command(name):
    """Run a command in the current folder, and return what a program could rely on."""
    shutil.copytree(STORED, ".", dirs_exist_ok=True, ignore=shutil.ignore_patterns("plan", "batch"))
    shutil.copytree(STORED / "templates/plan", "templates/plan")
    _save_as_workbook("surveys/odk.csv", "odk.xlsx")
    before, out = set(Path().rglob("*")), io.StringIO()
    with contextlib.redirect_stdout(out):
        found = {"code": run(shlex.split(COMMANDS[name]))}
    written = sorted(path for path in set(Path().rglob("*")) - before if path.is_file())
    # A plan may choose other sheets, but it always has a first one.
    kept = [p for p in written if ".watertable" not in str(p) and not p.match("[B-Z].*.pdf")]
    found["files"] = {path.as_posix(): True for path in kept}
    shown = json.loads(out.getvalue()) if out.getvalue().startswith("{") else {}
    if name == "schema":
        found["keys"] = first.schema_keys({"properties": shown["properties"]})
    elif name == "form":
        rows = openpyxl.load_workbook("a.xlsx")["survey"].values
        found["questions"] = {row[1]: [row[0], row[2]] for row in rows}
    elif name == "batch":
        found["summary"] = first.summary("a/summary.csv")
    elif name.startswith("plan") and shown:
        found |= plan_results(shown, next(path for path in written if path.name == "homes.csv"))
    elif name == "solve for best":
        found["json"] = shape(shown)
    else:
        free = first.FREE | ({"enough_water"} if name == "simulate" else set())
        found["json"] = {k: first.kinds(v) if k in free else v for k, v in shown.items()}
    return found


def plan_results(shown, homes_csv):
    """Keep the JSON's shape, the columns' order, and the figures that no choice of sheet moves."""
    workbook = openpyxl.load_workbook(homes_csv.with_suffix(".xlsx")).worksheets[0]
    titles = {"csv": list(first.summary(homes_csv)[0])}
    titles["xlsx"] = [f"{index} {title}" for index, title in enumerate(next(workbook.values))]
    return {
        "json": shape(shown),
        "columns": {kind: dict.fromkeys(names, True) for kind, names in titles.items()},
        "rows": {part: [one["row"] for one in shown[part]] for part in ("homes", "skipped")},
        "copies": sum(sheet["copies"] for sheet in shown["sheets"]),
        "habit_in_100": [round(100 * home["habit_enough_water"]) for home in shown["homes"]],
    }


def shape(value):
    """Keep the keys of JSON, with the first item standing for a list. Any value may be null."""
    if isinstance(value, dict):
        free = first.FREE - {"solver"}
        return {k: first.kinds(v) if k in free else shape(v) for k, v in value.items()}
    return {"item": shape(value[0])} if isinstance(value, list) and value else {}


def _save_as_workbook(source, target):
    book = openpyxl.Workbook()
    book.active.append(["The homes are on the next worksheet."])
    sheet = book.create_sheet("Homes")
    for row in csv.reader(Path(source).read_text().splitlines()):
        sheet.append(row)
    book.save(target)
