"""What `solve` and the report say about low lines, the outage case and the habit."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

import watertable
from tests.samples import ROOT, SHIPPED
from watertable.model.household import Backup
from watertable.outputs.verdict import trade_in_words
from watertable.outputs.words import effort_in_words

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
    assert "Under 150 L, on any day: save water" in words(ran)
    assert "Under 100 L, on a day without supply: order a load." in words(ran)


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
    for part in ("Under 150 L", "Never saving", "Ordering when empty", "at a quarter full"):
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
    got = watertable.solve(watertable.load_scenario(write("a.yaml", BOTH))).printed.outcomes
    rarely = replace(got, loads_per_month=0.003)
    cheaper = replace(got, money_per_month=1.0)
    riskier = replace(cheaper, runs_out=got.runs_out + 0.03 / 365)
    assert trade_in_words(cheaper, got, None, "INR").endswith("loses: nothing noticeable.")
    assert trade_in_words(riskier, got, None, "INR").endswith("loses: under 0.1 more dry days a year.")
    assert "under 0.01 loads" in effort_in_words(rarely, Backup(200, 100), "INR")
