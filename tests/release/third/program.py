"""What a program written against version 0.3.0 could do, beyond what earlier releases offered.

Each function returns plain data. `record_later.py` runs them with that release.
"""

import contextlib
import io
import json
import re
import shlex
import shutil
from pathlib import Path

import openpyxl

import watertable
from tests.release import program as first
from tests.release.second import program as second
from watertable.cli.app import run

STORED = Path(__file__).resolve().parent / "stored"
SCENARIOS = sorted(path.name for path in STORED.glob("scenarios/*"))
PAGES = ("priced.yaml", "fixed.yaml")
OUTCOMES = f"{second.OUTCOMES} saving_days loads_per_month"

_READING = """surveys/homes.csv --base surveys/_plain.yaml --json --id House --show Phone
--column demand.people=People --column tank.litres=Storage --column "supply=Water comes"
--unit "Storage: m3" --recode "Water comes: 1=daily, 2=mon thu" --missing 99
--set max_days=7"""
COMMANDS = {
    "solve": "solve scenarios/priced.yaml --json",
    "solve with fixed lines": "solve scenarios/fixed.yaml --json",
    "schema": "schema",
    "form": "form a.xlsx",
    "pamphlet": "pamphlet scenarios/priced.yaml -o a --format png,txt",
    "batch": "batch scenarios/priced.yaml scenarios/fixed.yaml -o a -j 1 --format html,txt",
    "simulate": "simulate scenarios/priced.yaml --json --homes 5 --log logs/distance.csv "
    "--kind level --sensor-height 120 --no-check --where sensor=tank "
    "--set tank.containers=600 --set tank.kind=drum --set tank.height_cm=100",
    "fit a pressure log": "fit logs/pressure.csv --json --kind supply --where pipe=east "
    "--dry-up-to 0.5 --unrecorded-dry",
    "fit distances": "fit logs/distance.csv --json --kind level --tank '600 L, 100 cm' "
    "--sensor-height 120 --no-check",
    "check a survey": f"plan {_READING} --check",
    "plan": f"plan {_READING} -o a -j 1 --format html,txt --most-sheets 3 --previous plan "
    "--budget 1000 --drum-price 500 --what-if supply.reliability=99%",
    "plan with lines": "plan surveys/lines.csv --base surveys/_plain.yaml --json -o a -j 1 "
    "--format html",
}


def answer(scenario):
    """Return a scenario's code, its table, its low lines, and the outcomes of following them."""
    advice = watertable.solve(scenario)
    return first.answer(scenario) | {
        "more": first.fields(advice.printed.outcomes, OUTCOMES),
        "habit": first.fields(advice.habit, OUTCOMES),
        "low_lines": [
            first.fields(rule, "weekday save_under order_under")
            for rule in advice.printed.dry_day_rules
        ],
    }


def shared_codes(folder):
    """Return the code that is printed on each of a plan's sheets, by its letter."""
    pages = sorted(Path(folder).glob("[A-Z].en.html"))
    texts = (re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", " ", p.read_text()) for p in pages)
    codes = (re.search(r"\b[0-9a-f]{8}\b", text)[0] for text in texts)
    return {page.name[0]: code for page, code in zip(pages, codes, strict=True)}


def command(name):
    """Run a command in the current folder, and return what a program could rely on."""
    for folder in ("scenarios", "surveys", "logs", "plan"):
        shutil.copytree(STORED / folder, folder)
    before, out = set(Path().rglob("*")), io.StringIO()
    with contextlib.redirect_stdout(out):
        found = {"code": run(shlex.split(COMMANDS[name]))}
    written = sorted(path for path in set(Path().rglob("*")) - before if path.is_file())
    found["files"] = {path.as_posix(): True for path in written if ".watertable" not in str(path)}
    shown = json.loads(out.getvalue()) if out.getvalue().startswith("{") else {}
    if name == "schema":
        found["keys"] = first.schema_keys({"properties": shown["properties"]})
    elif name == "form":
        rows = openpyxl.load_workbook("a.xlsx")["survey"].values
        found["questions"] = {row[1]: [row[0], row[2]] for row in rows}
    elif name == "batch":
        rows = first.summary("a/summary.csv")  # A warning's wording may change.
        found["summary"] = [{k: v for k, v in row.items() if "warnings" not in k} for row in rows]
    elif name.startswith("plan"):
        found |= second.plan_results(shown, Path("a/homes.csv"))
        codes = shared_codes("a")
        found["codes"] = [codes[home["sheet"]] for home in shown["homes"]]
    elif name == "check a survey":
        found["json"] = second.shape(shown)
    else:
        free = first.FREE | ({"enough_water"} if name == "simulate" else set())
        found["json"] = {k: first.kinds(v) if k in free else v for k, v in shown.items()}
    return found
