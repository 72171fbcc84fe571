"""PDFs without an engine or fonts, from several threads, and with a template's font."""

import io
import os
import subprocess
import sys
from pathlib import Path

import matplotlib
import pdfplumber
import pytest

from tests.samples import DRUM, ROOT, in_a_process, pdf_text
from watertable import InputError
from watertable.outputs.printing.folders import search_path
from watertable.outputs.printing.pdf import Layout
from watertable.outputs.printing.templates import Templates
from watertable.outputs.printing.weasy import load_weasyprint

pytestmark = pytest.mark.slow
TWO = DRUM + "for_each: {name: [A, B]}"
FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")


@pytest.fixture(params=["engines", "fonts"])
def lacking(request, write):
    """An environment that lacks one thing, and what the message must say."""
    if request.param == "fonts":
        if sys.platform != "linux":
            pytest.skip("Elsewhere a browser has fonts of its own.")
        empty = write("fonts.conf", "<fontconfig><dir>/nowhere</dir></fontconfig>").absolute()
        return os.environ | {"FONTCONFIG_FILE": str(empty)}, ["fonts-noto-core"]
    write("broken/weasyprint.py", "print('its advice')\nraise OSError('wrong ELF class')")
    path = os.pathsep.join((str(Path("broken").absolute()), str(ROOT)))
    environment = os.environ | {"PYTHONPATH": path, "WATERTABLE_BROWSER": "./no-browser"}
    return environment, ["wrong ELF class", "no-browser does not start", "Install Edge"]


@pytest.mark.parametrize("command", [["pamphlet"], ["batch", "--pack"]], ids=" ".join)
def test_one_message_and_the_html_is_written(write, lacking, command):
    environment, words = lacking
    command = [*command, "--format", "pdf,png"]
    ran = in_a_process(*command, write("a.yaml", TWO), env=environment, text=True)
    assert (ran.returncode, ran.stderr.count("error:")) == (1, 1), ran.stderr
    assert [ran.stderr.count(word) for word in words] == [1] * len(words)
    assert not {"advice", "ugly"} & set((ran.stdout + ran.stderr).split())
    assert len(list(Path("pamphlets").glob("*.en.html"))) == 2
    assert not list(Path("pamphlets").glob("*.pdf"))
    if "batch" in command:
        assert ".pdf" not in Path("pamphlets/index.html").read_text()
        assert in_a_process(*command, "a.yaml", text=True).stdout.startswith("2 built")
        assert len(list(Path("pamphlets").glob("*.pdf"))) == 3


THREADS = """
import gc, os, sys, threading
from concurrent.futures import ThreadPoolExecutor
import watertable

scenario, out = watertable.load_scenario("a.yaml"), sys.stdout
advice, codes, start = watertable.solve(scenario), ["en", "hi", "ta", "en"], threading.Barrier(4)

def make(code):
    start.wait()
    return watertable.render(scenario, advice, language=code).pdf

with ThreadPoolExecutor(4) as pool:
    together = list(pool.map(make, codes))
assert together == [watertable.render(scenario, advice, language=code).pdf for code in codes]
assert sys.stdout is out and gc.isenabled() and "SOURCE_DATE_EPOCH" not in os.environ
"""


def test_advice_on_installing_harfbuzz_is_no_remark_about_the_page(monkeypatch):
    load_weasyprint()
    monkeypatch.setattr("weasyprint.pdf.fonts.harfbuzz_subset", None)
    layout = Layout("<p>Fill</p>")
    assert (pdf_text(io.BytesIO(layout.write())), layout.remarks) == (["Fill"], [])


def test_threads_make_what_one_thread_makes(write, monkeypatch):
    write("a.yaml", DRUM)
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    ran = subprocess.run([sys.executable, "-c", THREADS], capture_output=True, check=False)
    assert (ran.returncode, ran.stderr) == (0, b"")


def page_in(write, font):
    write("mine/own.ttf", font)
    face = '@font-face { font-family: Own; src: url({{ asset("own.ttf") }}) }'
    write("mine/page.html", f'<style>{face}</style><p style="font-family: Own">iiii</p>')
    return Layout(Templates(search_path(Path("mine"))).render("page.html", {}))


def test_each_page_gets_its_own_font(write):
    widths = []
    for name in ("DejaVuSansMono.ttf", "DejaVuSans.ttf"):
        layout = page_in(write, (FONTS / name).read_bytes())
        with pdfplumber.open(write("a.pdf", layout.write())) as pdf:
            widths.append(pdf.chars[0]["width"] / pdf.chars[0]["size"])
        assert layout.remarks == []
    assert widths == pytest.approx([0.602, 0.278], abs=0.002)  # their widths of "i"


def test_a_damaged_font_is_remarked_on_every_time(write):
    for _ in range(2):
        assert "sound font file" in page_in(write, b"not a font").remarks[0]


def test_an_asset_of_another_kind_is_not_called_missing(write):
    write("mine/logo.bmp", "BM")
    with pytest.raises(InputError, match="of a kind that is not embedded"):
        Templates(search_path(Path("mine"))).asset("logo.bmp")


def test_a_batch_leaves_no_copy_of_a_font_behind(write):
    write("mine/own.ttf", (FONTS / "DejaVuSans.ttf").read_bytes())
    write("mine/custom.css", '@font-face { font-family: Own; src: url({{ asset("own.ttf") }}) }')
    (scratch := Path("scratch").absolute()).mkdir()
    arguments = "batch", write("a.yaml", DRUM), "--templates", "mine", "--strict"
    assert in_a_process(*arguments, env=os.environ | {"TMPDIR": str(scratch)}).returncode == 0
    assert list(scratch.iterdir()) == []
