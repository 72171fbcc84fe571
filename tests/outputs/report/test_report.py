import re
from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.colors import to_rgb

from tests.households import NAMED, advice_for
from tests.samples import CONFIGS, DRUM, PAPER_FILE, pdf_text
from watertable import load_scenario, solve
from watertable.advice.evidence.collect import collect_evidence
from watertable.model.household import Backup, Saving
from watertable.outputs.report.plots import as_svg, figures

pytestmark = pytest.mark.slow


def test_the_report_has_every_part_and_the_same_bytes_each_time(cli):
    ran = cli("report", PAPER_FILE, "--set", "name=<b>$x^$</b>")
    assert (ran.code, ran.out) == (0, "reports/paper.report.pdf\nreports/paper.report.html\n")
    assert ran.err.count("warning") == 1
    text = " ".join(pdf_text("reports/paper.report.pdf"))
    for part in (
        "<b>$x^$</b>",
        "only about 39 days in 100",
        "no habit to compare with",
        "Demand 20% higher",
        "A month in the life",
        "optimal score is 30.1577",
        "What the model leaves out",
    ):
        assert part in text
    cli("report", PAPER_FILE, "--set", "name=<b>$x^$</b>", "-o", "again")
    for path in Path("reports").iterdir():
        assert path.read_bytes() == Path("again", path.name).read_bytes()


def test_the_first_page_answers_three_questions_in_a_familys_terms(cli):
    solved = cli("solve", CONFIGS / "sump.yaml", "--json").json
    cli("report", CONFIGS / "sump.yaml", "--format", "pdf")
    first = pdf_text("reports/sump.report.pdf")[0]
    assert len(re.findall(r"(its habit|the promise|help more)\?", first)) == 3
    ours, habit = solved["printed"], solved["habit"]
    saved = habit["litres_discarded_per_day"] - ours["litres_discarded_per_day"]
    assert f"{saved:.1f} L a day less tipped out" in first
    assert f"days {ours['water_age_days']:.1f} {habit['water_age_days']:.1f}" in first
    assert "No. A tank of 10,000 L would end less than one dry day" in first
    assert not re.search(r"[λμγ*=]|[Cc]ost|[Ss]core", first)


def test_where_the_habit_is_the_answer_the_report_says_so(cli):
    cli("report", CONFIGS / "hyderabad.yaml", "--format", "html")
    html = Path("reports/hyderabad.report.html").read_text()
    assert "Nothing needs marking." in html
    assert "Yes, against dry days." in html


def test_tanks_are_compared_at_the_same_target(write):
    text = "demand: {litres_per_day: 200}\ntank: {litres: 900}\nsupply: {every_days: 4}\n"
    advice = solve(load_scenario(write("a.yaml", f"{text}enough_water: 95%\nmax_days: 7")))
    now, *larger = collect_evidence(advice).tanks
    assert now.outcomes.enough_water < 0.95
    assert [0.95 <= tank.outcomes.enough_water < 0.97 for tank in larger] == [True, True]


def test_the_trade_off_runs_from_the_thriftiest_table_to_the_habit():
    advice = solve(load_scenario(CONFIGS / "roof-tank.yaml"))
    curve = collect_evidence(advice).tradeoff
    for name in ("enough_water", "litres_discarded_per_day"):
        values = [getattr(point, name) for point in curve]
        assert values == sorted(values)
        assert values[0] < getattr(advice.printed.outcomes, name) < getattr(advice.habit, name)
    assert curve[-1].enough_water == pytest.approx(advice.habit.enough_water, abs=0.001)


@pytest.mark.parametrize(
    "override",
    [
        "prices.shortage=0",
        "k=1",
        "discount=0",
        "demand.lambda=0.1",
        "supply.max_litres=20",
        "prices={water: 0, shortage: 0, health: 0, flush: 0, cleaning: 0}",
    ],
)
def test_odd_scenarios_have_a_report(cli, write, override):
    assert cli("report", write("a.yaml", DRUM), "--set", override, "--format", "html").code == 0
    assert not re.search(
        r"\b(nan|inf)\b", re.sub(r"data:\S+", "", Path("reports/a.report.html").read_text())
    )


def test_every_plot_has_units_and_no_colour():
    options = {"saving": Saving(0.5), "backup": Backup(300, 100)}
    advice = advice_for(replace(NAMED["twice-weekly"], max_days=50, **options), "best")
    for name, drawn in figures(advice, collect_evidence(advice), "INR").items():
        assert drawn, name
        for figure in drawn:
            for axes in figure.axes:
                assert re.search(r"\(.+\)", axes.get_xlabel() or figure.get_supxlabel()), name
                if name != "policy" or axes.get_subplotspec().is_first_col():
                    assert re.search(r"\(.+\)|Zone", axes.get_ylabel()), name
            colours = set(re.findall(r"(?:fill|stroke)[:=] ?\"?(#\w{6})", as_svg(figure).decode()))
            assert {len(set(to_rgb(colour))) for colour in colours} == {1}
