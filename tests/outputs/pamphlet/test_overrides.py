"""A stored template that cannot show what the sheet relies on draws a warning that names it."""

import pytest

from tests.outputs.pamphlet.homes import sheet_of
from tests.samples import ROOT

pytestmark = pytest.mark.slow
RELEASE = ROOT / "tests/release"
LACKS = {
    "scrub.html.j2": "the saving line, the order line or a scrub that suits a roof tank or sump",
    "household.html.j2": "loads beside the promise or the safety rules for this kind of store",
    "worker.html.j2": "how to mark the low lines or how to clean and disinfect safely",
    "outlook.html.j2": "what the low lines cost",
}


@pytest.mark.parametrize(
    "path", sorted(RELEASE.glob("second/stored/templates/sheet/*")), ids=lambda path: path.name
)
def test_only_a_template_that_lacks_something_is_named(write, path):
    write(f"mine/sheet/{path.name}", path.read_bytes())
    warnings = sheet_of("sump and roof", templates="mine", language="en").warnings
    assert len(warnings) == (path.name in LACKS)
    assert all(path.name in text and LACKS[path.name] in text for text in warnings)


def test_format_1_is_named_too(write):
    write("mine/pamphlet.css", (RELEASE / "stored/templates/pamphlet.css").read_bytes())
    (warning,) = sheet_of("sump", templates="mine").warnings
    assert all(x in warning for x in ("pamphlet.css", "the order line", "disinfect"))


def test_a_copy_of_todays_template_draws_no_warning(write):
    write("mine/sheet/scrub.html.j2", (ROOT / "templates/sheet/scrub.html.j2").read_bytes())
    assert sheet_of("sump and roof", templates="mine").warnings == ()
