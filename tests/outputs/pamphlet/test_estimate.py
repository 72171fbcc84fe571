"""The estimated height of each side is near the height that it is laid out to."""

import pytest

from tests.outputs.pamphlet.homes import sheet_of
from watertable.outputs.pamphlet.estimate import estimated_heights
from watertable.outputs.printing.pdf import Layout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "language"), [("drums", "en"), ("sump", "ta"), ("pot", "hi"), ("roof", "ar")]
)
def test_the_estimate_is_within_a_tenth(name, language):
    html = sheet_of(name, language=language).html
    boxes = Layout(html.replace("size: A4", "size: 210mm 900mm")).boxes()
    margin = 10
    measured = {"household": boxes["household-end"][1] - margin, "worker": boxes["end"][1] - margin}
    assert estimated_heights(html) == pytest.approx(measured, rel=0.1)
