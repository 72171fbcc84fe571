import numpy as np
import pdfplumber
import pytest

from tests.samples import DRUM

MM = 72 / 25.4


def measured(path):
    """The check line's length, and each mark's height once the pieces are joined, in mm."""
    marks, joined = [], 0
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages[2::2]:  # their backs are blank
            level = [line for line in page.lines if line["height"] < 0.01]
            check = max(line["width"] for line in level) / MM
            ends = [line for line in level if abs(line["width"] / MM - 36) < 0.1]
            for left in sorted({round(line["x0"]) for line in ends}):
                top, bottom = sorted(line["top"] for line in ends if round(line["x0"]) == left)
                marks += [
                    joined + (bottom - line["top"]) / MM
                    for line in level
                    if round(line["x0"]) == left and abs(line["width"] / MM - 8) < 0.1
                ]
                joined += (bottom - top) / MM
    return check, sorted(marks)


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["A4", "A5", "Letter"])
@pytest.mark.parametrize(
    ("shape", "litres", "cm"),
    [
        ("height_cm: 88", [0, 200], [0, 88]),
        ("marks: [[50, 40], [150, 71], [200, 133]]", [0, 50, 150, 200], [0, 40, 71, 133]),
    ],
)
def test_the_strip_is_true_to_a_millimetre(cli, write, paper, shape, litres, cm):
    write("a.yaml", DRUM.replace("height_cm: 88", shape) + f"pamphlet: {{paper: {paper}}}")
    assert cli("pamphlet", "a.yaml", "--strip", "--strict").code == 0
    bands = [
        b
        for rule in cli("solve", "a.yaml", "--json").json["printed"]["rules"]
        for b in rule["bands"]
    ]
    levels = sorted({level for band in bands for level in (band["from"], band["fill_to"]) if level})
    check, marks = measured("pamphlets/a.en.pdf")
    assert check == pytest.approx(100, abs=0.1)
    assert marks == pytest.approx(10 * np.interp(levels, litres, cm), abs=0.5)


def test_a_strip_needs_the_tanks_height(cli, write):
    ran = cli("pamphlet", write("a.yaml", DRUM.replace("  height_cm: 88\n", "")), "--strip")
    assert (ran.code, "tank.height_cm" in ran.err) == (2, True)
