"""Modules whose import is put off are not run by an ordinary pamphlet, and work when needed."""

import subprocess
import sys

import pytest

from tests.samples import DRUM, pdf_text

pytestmark = pytest.mark.slow
START = """
import sys
from watertable.cli.app import run
from watertable.cli.imports import defer_rare_imports
defer_rare_imports()
"""


def python(code):
    ran = subprocess.run([sys.executable, "-c", START + code], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def test_a_pamphlet_does_not_run_them(write):
    write("a.yaml", DRUM)
    loaded = python("run(['pamphlet', 'a.yaml']); print(*sys.modules)").split()
    assert "weasyprint" in loaded
    assert not {"numpy.f2py.f2py2e", "fontTools.subset.cff", "fontTools.varLib.merger"} & set(
        loaded
    )


def test_fonts_are_still_embedded_without_harfbuzz_subset(write):
    write("a.yaml", DRUM)
    python(
        "import weasyprint.pdf.fonts as fonts; fonts.harfbuzz_subset = None\n"
        "assert run(['pamphlet', 'a.yaml', '--strict']) == 0\n"
        "assert 'fontTools.subset.cff' in sys.modules"
    )
    assert "Drum" in pdf_text("pamphlets/a.en.pdf")[1]


def test_a_function_that_was_imported_by_name_is_the_real_one_when_called():
    python("""
from fontTools.varLib.instancer import instantiateVariableFont
from fontTools.fontBuilder import FontBuilder
builder = FontBuilder(1000)
builder.setupGlyphOrder([".notdef"])
builder.setupNameTable({})
builder.setupFvar([("wght", 100, 400, 900, "Weight")], [])
narrowed = instantiateVariableFont(builder.font, {"wght": (400, 700)}, inplace=True)
assert narrowed["fvar"].axes[0].maxValue == 700
""")
