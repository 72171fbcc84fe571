import re
from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.colors import to_rgb

from tests.households import NAMED, advice_for
from tests.samples import CONFIGS, DRUM, PAPER_FILE, pdf_text
from watertable.evidence.collect import collect_evidence
from watertable.report.plots import as_svg, figures


def test_the_report_has_every_part_and_the_same_bytes_each_time(cli):
    ran = cli("report", PAPER_FILE, "--set", "name=<b>$x^$</b>")
    assert (ran.code, ran.out) == (0, "reports/paper.report.pdf\nreports/paper.report.html\n")
    assert ran.err.count("warning") == 1
    text = " ".join(pdf_text("reports/paper.report.pdf"))
    for part in (
        "<b>$x^$</b>",
        "only about 39 days in 100",
        "None of three common habits",
        "Demand 20% higher",
        "A month in the life",
        "optimal cost is 30.1577",
        "What the model leaves out",
    ):
        assert part in text
    cli("report", PAPER_FILE, "--set", "name=<b>$x^$</b>", "-o", "again")
    for path in Path("reports").iterdir():
        assert path.read_bytes() == Path("again", path.name).read_bytes()


def test_a_habit_that_is_as_good_is_said_to_be(cli):
    cli("report", CONFIGS / "nairobi.yaml", "--format", "html")
    assert "habit is as good as this table" in Path("reports/nairobi.report.html").read_text()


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
    evidence = collect_evidence(advice_for(replace(NAMED["twice-weekly"], max_days=50)))
    for name, drawn in figures(evidence, "INR").items():
        assert drawn, name
        for figure in drawn:
            for axes in figure.axes:
                assert re.search(r"\(.+\)", axes.get_xlabel() or figure.get_supxlabel()), name
                if name != "policy" or axes.get_subplotspec().is_first_col():
                    assert re.search(r"\(.+\)|Zone", axes.get_ylabel()), name
            colours = set(re.findall(r"(?:fill|stroke)[:=] ?\"?(#\w{6})", as_svg(figure).decode()))
            assert {len(set(to_rgb(colour))) for colour in colours} == {1}
