"""What a program written against the first release could do. Each function returns plain data.

It uses only what that release documented, because `record.py` runs it with that release too.
"""

import contextlib
import csv
import inspect
import io
import json
import re
import shlex
import shutil
from html import unescape
from pathlib import Path

import watertable
from watertable import bids
from watertable.cli.app import run

STORED = Path(__file__).resolve().parent / "stored"
OUTCOMES = """cost enough_water litres_bought_per_day litres_short_per_day litres_discarded_per_day
money_per_month emptyings_per_month mean_age_days past_max_days"""

_LOG = """--column kitchen --unit 20L --home A --home-column flat --kind daily --date-order dmy
--decimal comma --sheet Meters --from 2026-01-03 --to 2026-02-15 --drop-spikes"""
_SCENARIO = "--set max_days=2 --strict"
_PAGES = f"--format html --templates catalogue {_SCENARIO}"
COMMANDS = {
    "version": "--version",
    "help": "--help",
    "short help": "solve -h",
    "new": "new a.yaml",
    "schema": "schema",
    "check": f"check scenarios/pot.yaml configs/delhi.yaml --templates catalogue {_SCENARIO}",
    "solve": f"solve scenarios/pot.yaml --json {_SCENARIO}",
    "solve in words": "solve scenarios/pot.yaml --method bids",
    "solve by halving": "solve scenarios/symbols.yaml --json --method bisect --cells 400 "
    "--tolerance 1e-7",
    "pamphlet": f"pamphlet scenarios/pot.yaml -o a --language en --strip {_PAGES}",
    "pamphlet as it comes": "pamphlet scenarios/pot.yaml",
    "pamphlet in languages": "pamphlet scenarios/pot.yaml --output a --format html "
    "--language hi --language sw,ta",
    "batch": f"batch scenarios/pot.yaml -o a -j 1 --force --language en --strip {_PAGES}",
    "batch with a pack": "batch scenarios/wards.xlsx --output a --jobs 1 --pack",
    "fit": "fit logs/diary.csv --json --strict",
    "fit with options": f"fit logs/meters.xlsx --json {_LOG}",
    "simulate": f"simulate scenarios/pot.yaml --json --days 30 --homes 20 --seed 3 {_SCENARIO}",
    "simulate a log": f"simulate scenarios/starter.yaml --json --log logs/meters.xlsx {_LOG}",
    "report": f"report scenarios/pot.yaml -o a {_PAGES}",
    "report as it comes": "report scenarios/pot.yaml --output reports",
    "translate": "translate gu -o a",
    "translate as it comes": "translate hi --output my-templates",
    "bad input": "solve scenarios/pot.yaml --set max_days=0",
    "a strict warning": "solve configs/paper.yaml --strict",
}
# Only the kind of these values was promised: they are timings, wording or random draws.
FREE = {"solver", "warnings", "notes", "achieved"}


def scenario_files():
    files = (path for name in ("configs", "scenarios") for path in (STORED / name).iterdir())
    return sorted(f"{p.parent.name}/{p.name}" for p in files if not p.name.startswith("_"))


def answer(scenario):
    advice = watertable.solve(scenario)
    return {
        **fields(scenario, "name title stem languages currency fingerprint"),
        **fields(advice, "shortage_price step_litres"),
        "passes_strict": not (scenario.warnings or advice.warnings),
        "optimal": fields(advice.optimal.outcomes, OUTCOMES),
        "printed": fields(advice.printed.outcomes, OUTCOMES),
        "rules": [_rule(rule) for rule in advice.printed.rules],
    }


def command(name):
    """Run a command in the current folder: its exit code, its JSON and the files it writes."""
    for folder in ("scenarios", "configs", "logs"):
        shutil.copytree(STORED / folder, folder)
    Path("catalogue").mkdir()
    before, out = set(Path().rglob("*")), io.StringIO()
    with contextlib.redirect_stdout(out):
        found = {"code": run(shlex.split(COMMANDS[name]))}
    written = {path for path in set(Path().rglob("*")) - before if path.is_file()}
    found["files"] = {p.as_posix(): True for p in sorted(written) if ".watertable" not in p.parts}
    if name == "schema":
        found["keys"] = schema_keys(json.loads(out.getvalue()))
    elif "--json" in COMMANDS[name]:
        shown = json.loads(out.getvalue())
        free = FREE | ({"enough_water"} if "achieved" in shown else set())
        found["json"] = {k: kinds(v) if k in free else v for k, v in shown.items()}
    if Path("a/summary.csv").exists():
        found["summary"] = summary("a/summary.csv")
    return found


def summary(path):
    """Each row's cells by their position and title."""
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{f"{i} {k}": _number(v) for i, (k, v) in enumerate(row.items())} for row in rows]


def library():
    path = STORED / "scenarios" / "full.yaml"
    scenario = watertable.load_scenario(path, overrides=["tank.litres=640"])
    advice = watertable.solve(scenario, method="bisect", cells=320, tolerance=1e-7)
    pages = watertable.render(scenario, advice, language="en", pdf=False, strip=True, templates=".")
    rule = advice.printed.rule_for(age=3, weekday="wed")
    classes = (watertable.Scenario, watertable.Advice, watertable.Policy, watertable.Pages)
    return {
        "names": {f"{m.__name__}.{n}": _use(m, n) for m in (watertable, bids) for n in m.__all__},
        "kinds": list(map(isinstance, (scenario, advice, advice.optimal, pages), classes)),
        "rule": _rule(rule),
        "band": fields(rule.band_at(litres=100), "start end action fill_to"),
        "solver": kinds(fields(advice.solver, "method sweeps cells error_bound seconds")),
        "pages": kinds(fields(pages, "html pdf warnings")),
        "demand": _demand(),
        "error": _error(path),
        "bids": _bids(),
    }


def page_words(file, templates, language="en"):
    """The words of a pamphlet, and its warnings."""
    scenario = watertable.load_scenario(STORED / file)
    options = {"language": language, "strip": bool(scenario.heights), "templates": templates}
    pages = watertable.render(scenario, pdf=False, **options)
    body = pages.html[pages.html.index("<body") :].replace(watertable.__version__, "")
    text = unescape(re.sub(r"(?s)<script>.*?</script>|<[^>]*>", " ", body))
    return re.findall(r"[^\s.,;:()]+", text), pages.warnings


def _demand():
    demand, litres = watertable.Demand(lam=8, mu=0.04), [50.0, 300.0]
    curves = ("pdf", "cdf", "leftover", "shortage")
    return {
        **fields(demand, "lam mu mean sd atom"),
        **{name: getattr(demand, name)(litres=litres).tolist() for name in curves},
        "quantile": demand.quantile(probability=[0.5, 0.95]).tolist(),
        "over": demand.over(days=3).sd,
        "sample": demand.sample(size=3, seed=1).tolist(),
    }


def _error(path):
    try:
        watertable.load_scenarios(path, overrides=["max_days=0"])
    except watertable.InputError as error:
        parts = fields(error.problems[0], "place key cause mend")
        return [isinstance(error, watertable.WatertableError), parts["key"], all(parts.values())]


def _bids():
    problem = bids.ResetProblem(
        states=[0, 1, 2],
        controls=[0, 1],
        noise=[0, 1],
        probabilities=[0.6, 0.4],
        dynamics=lambda x, t, u, w: (x + w * (1 - u)).clip(0, 2),
        stage_cost=lambda x, t, u, w: x * x + 0.7 * u + 0.1 * t,
        reset_cost=lambda x, t, w: 2.0,
        reset_state=0,
        max_age=4,
        discount=0.9,
    )
    solution = bids.solve(problem, tolerance=1e-9, method="bids")
    found = bids.search(
        lambda v: bids.Sweep(value=1 + v / 2, slope=0.5),
        upper=10,
        modulus=0.5,
        tolerance=1e-9,
        method="bisect",
    )
    return {
        "kinds": [isinstance(solution, bids.ResetSolution), isinstance(found, bids.FixedPoint)],
        **{name: getattr(solution, name).tolist() for name in ("values", "resets", "controls")},
        "reset_value": solution.reset_value,
        "value": found.value.tolist(),
        "solution": kinds(fields(solution, "sweeps error_bound")),
        "search": kinds(fields(found, "sweeps error_bound brackets")),
    }


def _use(module, name):
    """A function's parameters, or an exception's bases."""
    thing = getattr(module, name)
    if inspect.isfunction(thing):
        return dict.fromkeys(inspect.signature(thing).parameters, True)
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return {base.__name__: True for base in thing.__mro__}
    return {}


def schema_keys(schema):
    return {name: schema_keys(part) for name, part in schema.get("properties", {}).items()}


def _rule(rule):
    bands = [[band.start, band.end, band.action, band.fill_to] for band in rule.bands]
    return [rule.weekday, rule.age, rule.or_more, bands]


def fields(thing, names):
    return {name: getattr(thing, name) for name in names.split()}


def kinds(value):
    if isinstance(value, dict):
        return {key: kinds(part) for key, part in value.items()}
    return "number" if isinstance(value, int | float) else type(value).__name__


def _number(cell):
    return float(cell) if re.fullmatch(r"\d+\.\d+|\d{1,7}", cell) else cell
