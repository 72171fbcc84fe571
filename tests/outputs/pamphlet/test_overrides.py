"""A stored template that cannot show what the sheet relies on draws a warning that names it."""

from dataclasses import replace

import pytest

from tests.outputs.pamphlet.homes import sheet_of, side_1, solved, words
from tests.samples import ROOT
from watertable import render
from watertable.outputs.results import sheet_code

pytestmark = pytest.mark.slow
RELEASE = ROOT / "tests/release"
LACKS = {
    "household.html.j2": "loads beside the promise or the safety rules for this kind of store",
    "worker.html.j2": "how to clean and disinfect safely or the cleaning months",
    "outlook.html.j2": "what the low lines cost",
    "scrub.html.j2": "a scrub that suits a roof tank or sump",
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


@pytest.mark.parametrize("names", [["scrub"], ["dry"], ["scrub", "dry"], ["household"]])
def test_files_of_version_0_3_show_the_saving_line_once(write, names):
    for name in names:
        stored = RELEASE / f"third/stored/templates/sheet/{name}.html.j2"
        write(f"mine/sheet/{stored.name}", stored.read_bytes())
    pages = sheet_of("drums", templates="mine")
    assert words(side_1(pages.html)).count("Drink and wash hands as usual.") == 1
    assert pages.warnings == ()


def test_a_folder_of_version_0_3_cannot_show_cans():
    (warning,) = sheet_of("cans", templates=RELEASE / "third/stored/templates").warnings[:1]
    assert "dry.html.j2 does not show what to do when the water runs out" in warning


@pytest.mark.parametrize("release", [None, "stored", "third/stored"])
def test_templates_of_every_age_print_the_code_of_a_corrected_table(release):
    scenario, advice = solved("drum")
    advice = replace(advice, is_corrected=True)
    templates = release and RELEASE / release / "templates"
    pages = render(scenario, advice, pdf=False, txt=True, strip=True, templates=templates)
    assert sheet_code(scenario, advice) in pages.html
    assert scenario.fingerprint not in pages.html + pages.txt
