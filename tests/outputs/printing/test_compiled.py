"""Templates kept from an earlier run save time, and never change a page."""

import sys

import jinja2
import pytest

from watertable.outputs.printing import templates
from watertable.outputs.printing.templates import Templates


@pytest.fixture
def kept(tmp_path, monkeypatch):
    for name in ("ours", "mine"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(templates, "OURS", tmp_path / "ours")
    monkeypatch.setenv("WATERTABLE_CACHE", str(tmp_path / "kept"))
    return tmp_path / "kept"


@pytest.fixture
def page(tmp_path, kept):
    def render(source="Fill to {{ line }}", folder="ours"):
        (tmp_path / folder / "page.html.j2").write_text(source)
        return Templates((tmp_path / folder,)).render("page.html.j2", {"line": "<A>"})

    return render


def test_a_second_run_compiles_nothing(page, monkeypatch):
    page()
    monkeypatch.setattr(jinja2.Environment, "compile", lambda *_: pytest.fail("compiled again"))
    assert page() == "Fill to &lt;A&gt;"


def test_an_edited_template_is_compiled_again(page):
    page()
    assert page("Stop at {{ line }}") == "Stop at &lt;A&gt;"


def test_a_users_template_is_not_kept(page, kept):
    assert page(folder="mine") == "Fill to &lt;A&gt;"
    assert not kept.exists()


def test_a_kept_template_may_be_cut_off_anywhere(page, kept):
    page()
    (file,) = kept.iterdir()
    whole = file.read_bytes()
    for size in (*range(80), len(whole) // 2, len(whole) - 1):
        file.write_bytes(whole[:size])
        assert page() == "Fill to &lt;A&gt;"


def test_a_page_is_made_where_nothing_can_be_kept(page, kept):
    kept.write_text("a file, where the folder should be")
    assert page() == "Fill to &lt;A&gt;"


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux moves its cache by XDG_CACHE_HOME.")
def test_our_templates_are_kept_in_the_users_cache_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("WATERTABLE_CACHE")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    Templates((templates.OURS,)).render("logo.html.j2", {})
    assert len(list(tmp_path.glob("watertable/*.cache"))) == 1
