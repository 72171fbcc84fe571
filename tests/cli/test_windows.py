"""What Windows does, mocked: it keeps an open file in place, and its shell expands nothing."""

import os
import sys
from pathlib import Path

import pytest

from tests.samples import DRUM
from watertable.cli import app


@pytest.fixture
def hold_open(monkeypatch):
    def hold(name):
        def replace(source, target, real=os.replace):
            if Path(target) == Path("pamphlets", name):
                raise PermissionError(13, "Access is denied")
            real(source, target)

        monkeypatch.setattr(os, "replace", replace)

    return hold


@pytest.mark.slow
@pytest.mark.parametrize("held", ["summary.csv", "pack.pdf", "index.html"])
def test_a_listing_that_is_open_holds_up_the_whole_batch(cli, write, hold_open, held):
    cli("batch", write("a.yaml", DRUM), "--pack")
    before = {path: path.read_bytes() for path in Path("pamphlets").glob("[!.]*")}
    hold_open(held)
    ran = cli("batch", "a.yaml", "--pack", "--set", "name=Barrel")
    assert (ran.code, f"Close {held}," in ran.err, held in ran.out) == (1, True, False)
    assert {path: path.read_bytes() for path in Path("pamphlets").glob("[!.]*")} == before


@pytest.mark.slow
def test_a_pdf_that_is_open_does_not_hold_up_its_html(cli, write, hold_open):
    write("pamphlets/a.en.pdf", "old")
    hold_open("a.en.pdf")
    ran = cli("pamphlet", write("a.yaml", DRUM))
    assert (ran.code, "Close a.en.pdf" in ran.err) == (1, True)
    assert {path.name for path in Path("pamphlets").iterdir()} == {"a.en.pdf", "a.en.html"}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("solve ward[1].yaml", "solve ward[1].yaml"),
        ("batch --strict ward?.yaml", "batch --strict ward1.yaml ward2.yaml"),
        ("batch ward[12].yaml", "batch ward1.yaml ward2.yaml"),
        ("batch old[1]/*.yaml", "batch old[1]/a.yaml"),
        ("batch none*.yaml -o old[12]", "batch none*.yaml -o old[12]"),
        ("new ward[2].yaml", "new ward[2].yaml"),
    ],
)
def test_wildcards(write, typed, meant):
    for name in ("ward[1]", "ward1", "ward2", "old[1]/a", "old1/b"):
        write(f"{name}.yaml", "")
    assert [str(Path(word)) for word in app.expand_wildcards(typed.split())] == [
        str(Path(word)) for word in meant.split()
    ]


def test_the_command_line_is_expanded_once(write, monkeypatch, capsys):
    write("ward1.yaml", "not a scenario")
    write("ward[1].yaml", DRUM)
    write("other.yaml", DRUM)
    monkeypatch.setattr(app, "_EXPANDS_WILDCARDS", True)
    monkeypatch.setattr(sys, "argv", ["watertable", "check", "ward[1].yaml", "o*.yaml"])
    assert (app.run(), capsys.readouterr().out) == (0, "No problems in 2 scenarios.\n")
