"""The package as it is installed, its public names, its layers, and the docs' commands."""

import ast
import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import watertable
from tests.samples import PAPER_FILE, ROOT, pdf_text
from watertable import bids

# A layer may import those before it.
LAYERS = """
version errors notices bids model advice inputs outputs programme api cli
"""
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run(*command, **options):
    ran = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def blocks(name, language):
    text = (ROOT / "docs" / name).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


@pytest.mark.slow
def test_the_wheel_works_outside_the_checkout(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    venv.create("env", symlinks=True)
    python = Path("env/bin/python").absolute()
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-index",
        *Path("dist").glob("*.whl"),
    )
    # It borrows our dependencies, but not the .pth file that points at the checkout.
    (next(Path("env").glob("lib/*/site-packages")) / "borrowed.pth").write_text(
        sysconfig.get_path("purelib")
    )
    assert "/env/lib/" in run(python, "-c", "import watertable; print(watertable.__file__)")
    run("env/bin/watertable", "new", "a.yaml")
    run("env/bin/watertable", "pamphlet", "a.yaml", "--language", "en,ta")
    assert "When water comes" in pdf_text("pamphlets/a.en.pdf")[0]
    assert "தொட்டி" in Path("pamphlets/a.ta.html").read_text()
    assert list(Path("env").rglob("watertable/py.typed"))


def test_imports_run_one_way():
    layers = LAYERS.split()
    for path in (ROOT / "watertable").rglob("*.py"):
        layer = path.relative_to(ROOT / "watertable").parts[0].removesuffix(".py")
        if layer.startswith("__"):
            continue
        allowed = ["bids"] if layer == "bids" else layers[: layers.index(layer) + 1]
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("watertable"):
                used = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                assert set(used) <= set(allowed), path


@pytest.mark.parametrize("module", [watertable, bids])
def test_public_names_exist_and_are_documented(module):
    text = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    for name in module.__all__:
        assert getattr(module, name)
        assert f"`{name}" in text, name


def test_render_refuses_another_scenarios_advice():
    one, other = (watertable.load_scenario(PAPER_FILE, overrides=[f"k={k}"]) for k in (2, 3))
    with pytest.raises(ValueError, match="different scenario"):
        watertable.render(one, watertable.solve(other))


@pytest.mark.slow
def test_the_librarys_examples_run(capsys):
    Path("configs").symlink_to(ROOT / "configs")
    for code in blocks("library.md", "python"):
        exec(code, {})
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)
    assert len(pdf_text("delhi.pdf")) == 2


@pytest.mark.slow
def test_the_walkthrough_runs_and_prints_what_it_shows():
    Path("examples").symlink_to(ROOT / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    printed = run(
        "sh", "-ec", "\n".join(blocks("walkthrough.md", "sh")), env=os.environ | {"PATH": path}
    )
    shown = blocks("walkthrough.md", "text")
    assert shown
    assert all(block in printed for block in shown)
    assert Path("reports/east.report.pdf").is_file()
    assert len(pdf_text("pamphlets/east.en.pdf")) > 2


@pytest.mark.parametrize("path", DOCS, ids=lambda path: path.name)
def test_links_in_the_docs_lead_somewhere(path):
    links = re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", path.read_text(encoding="utf-8"))
    for link, anchor in links:
        target = path.parent / link if link else path
        assert target.exists(), link
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", x).replace(" ", "-") for x in titles], link
