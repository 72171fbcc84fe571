"""What `solve` and the report say about low lines, the outage case and the habit."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

import watertable
from tests.samples import ROOT, SHIPPED
from watertable.outputs.explanation import Explanation

pytestmark = pytest.mark.slow

BOTH = """
demand: {litres_per_day: 100}
tank: {litres: 3000}
supply: {every_days: 2, reliability: 80%}
prices: {water: 20/kL, cleaning: 30}
max_days: 8
enough_water: 97%
saving: {use: 50%, under: 150}
backup: {litres: 200, price: 100, under: 100}
"""


def words(ran):
    assert ran.code == 0, ran.err
    return " ".join(ran.out.split())


def row(ran, label):
    line = next(line for line in ran.out.splitlines() if f"│ {label}" in line)
    return [float(cell.replace(",", "")) for cell in line.split("│")[2:-1]]


def test_the_gains_of_the_fill_table_and_of_the_low_lines_are_kept_apart(cli, write):
    ran, found = cli("solve", write("a.yaml", BOTH)), cli("solve", "a.yaml", "--json").json
    lines = [{"weekday": None, "save_under": 150, "order_under": 100}]
    assert found["printed"]["dry_day_rules"] == lines
    sheet, fill_only, habit = row(ran, "Dry days a year")
    assert habit < fill_only > sheet
    assert row(ran, "Saving days a year") == [
        round(365.25 * found["printed"]["saving_days"], 1),
        0,
        0,
    ]
    assert row(ran, "Loads a month")[0] == round(found["printed"]["loads_per_month"], 2)
    lost = re.search(r"the fill table gains: .*? It loses: ([\d.]+) more dry days", words(ran))
    gained = re.search(r"for dry days gains: ([\d.]+) fewer dry days", words(ran))
    assert float(lost[1]) == pytest.approx(fill_only - habit, abs=0.11)
    assert float(gained[1]) == pytest.approx(fill_only - sheet, abs=0.11)
    assert "after filling │ Under 150 L │ Save water. │" in words(ran)
    assert "No water today │ Under 100 L │ Save water. Order cans." in words(ran)


def test_a_sump_leads_with_the_waters_age_and_says_what_is_assumed(cli):
    ran, found = (
        cli("solve", SHIPPED / "sump.yaml"),
        cli("solve", SHIPPED / "sump.yaml", "--json").json,
    )
    assert re.search(r"gains: water [\d.]+ days younger; ", words(ran))
    assert "both sides scrub equally often, about every 180 days" in words(ran)
    assert "lasts 8.0 days at the 2200 L line and 18.2 days at the brim" in words(ran)
    assert (row(ran, "Days in 100")[1], row(ran, "Dry days")[1]) == (100, 0)
    assert "the fill table has 3.5 dry days a year, and filling to the top has 0.1" in words(ran)
    assert 365.25 * (1 - found["outage"]["printed"]["enough_water"]) == pytest.approx(3.5, abs=0.1)
    assert found["printed"]["dry_day_rules"] == []


def test_a_table_that_scrubs_more_does_not_claim_to_scrub_equally(cli):
    said = words(cli("solve", SHIPPED / "paper.yaml", "--set", "tank.litres=40"))
    assert "equally often" not in said
    assert "the family scrubs every 6 days by habit" in said


def test_the_report_shows_the_low_lines_and_names_a_template_that_does_not(cli, write):
    ran = cli("report", write("a.yaml", BOTH), "--format", "html")
    html = Path("reports/a.report.html").read_text(encoding="utf-8")
    assert "template" not in ran.err
    for part in ("under 150 L", "Never saving", "Ordering when empty", "at a quarter full"):
        assert part in html
    Path("own").mkdir()
    stored = ROOT / "tests/release/stored/templates/report.html.j2"
    Path("own/report.html.j2").write_bytes(stored.read_bytes())
    ran = cli("report", "a.yaml", "--format", "html", "--templates", "own")
    assert ran.code == 0
    assert "report.html.j2 does not show the lines" in " ".join(ran.err.split())


def test_a_sheet_without_a_low_line_claims_no_advice_for_dry_days(cli, write):
    dear = """
demand: {litres_per_day: 100}
tank: {litres: 300}
supply: {every_days: 2, reliability: 80%}
prices: {water: 20/kL, shortage: 0.2, health: 0.001}
max_days: 8
backup: {litres: 200, price: 5000}
"""
    said = words(cli("solve", write("a.yaml", dear)))
    assert "advice for dry days" not in said
    assert re.search(r"never ordering a load gains: .*? It loses: [\d.]+ more dry days", said)
    assert "score is not money" in said


def test_figures_that_round_to_nothing_are_not_called_nothing(write):
    scenario = watertable.load_scenario(write("a.yaml", BOTH))
    say = Explanation(scenario, watertable.solve(scenario))
    got = say.printed
    rarely = replace(got, loads_per_month=0.003)
    cheaper = replace(got, money_per_month=1.0)
    riskier = replace(cheaper, runs_out=got.runs_out + 0.03 / 365)
    assert say.trade(cheaper, got).endswith("loses: nothing noticeable.")
    assert say.trade(riskier, got).endswith("loses: under 0.1 more dry days a year.")
    assert "under 0.01 loads" in say.effort(rarely)


def test_solve_leads_with_the_outcomes_and_shows_the_model_only_where_it_was_given(cli, write):
    plain = "tank: {litres: 300}\nmax_days: 7\nenough_water: best\n"
    said = words(cli("solve", write("a.yaml", plain + "demand: {litres_per_day: 100}")))
    assert said.index("Enough water on") < said.index("Dry days") < said.index("The sheet says")
    assert not re.search("[λμγ]|score", said)
    assert "λ = 8, μ = 0.08" in words(
        cli("solve", write("a.yaml", plain + "demand: {λ: 8, μ: .08}"))
    )
    assert "λ = 8, μ = 0.08" in words(cli("solve", write("a.yaml", BOTH)))


def test_the_screen_the_json_and_the_report_show_what_more_money_buys(cli):
    home = SHIPPED / "kathmandu.yaml"
    ran, found = cli("solve", home), cli("solve", home, "--json").json
    choices = found["choices"]
    assert [one["name"] for one in choices] == ["habit", "same_money", "twice_the_money", "aim"]
    assert choices[1]["runs_out"] == found["printed"]["runs_out"]
    assert row(ran, "Loads a year") == [round(12 * one["loads_per_month"], 1) for one in choices]
    assert f"Twice that: --set {choices[2]['settings'][0]}" in ran.out
    assert (found["remedies"], found["calibration"]) == ([], None)
    assert cli("report", home, "--format", "html").code == 0
    html = Path("reports/kathmandu.report.html").read_text(encoding="utf-8")
    assert 'alt="Burden and dry days against the money spent on loads"' in html


@pytest.mark.parametrize(("name", "then"), [("cans", "buys cans"), ("handpump", "fetches water")])
def test_cans_and_trips_lead_with_the_days_on_which_the_store_runs_out(cli, name, then):
    home = SHIPPED / f"{name}.yaml", "--set", "reported.dry_days=4"
    said, found = words(cli("solve", *home)), cli("solve", *home, "--json").json
    days = re.search(rf"runs out on ([\d.]+) days a year, and the family then {then}", said)
    assert float(days[1]) == pytest.approx(365.25 * found["printed"]["runs_out"], abs=0.5)
    assert "days in 100" not in said.lower()
    use = re.search(r"taken as ([\d.]+) L a day, not ([\d.]+) L", said).groups()
    fit = found["calibration"]
    assert [*map(float, use)] == pytest.approx([fit["litres_after"], fit["litres_before"]], abs=0.5)
    drum = re.search(r"one more drum of 200 L, the store would run out on ([\d.]+) days", said)
    assert float(drum[1]) == pytest.approx(found["remedies"][-1]["dry_days_per_year"], abs=0.5)
    assert cli("report", *home, "--format", "html").code == 0
