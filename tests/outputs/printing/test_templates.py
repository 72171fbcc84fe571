import http.server
import threading
from pathlib import Path

import pytest

from tests.samples import DRUM, ROOT, pdf_text
from watertable import load_scenario, solve
from watertable.outputs.languages.catalogue import Catalogue
from watertable.outputs.languages.language import Language
from watertable.outputs.pamphlet.content import content_for_home
from watertable.outputs.pamphlet.values import sheet_values

LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 9">'
LOGO += '<text y="8" font-size="8">OUR LOGO</text></svg>'


@pytest.fixture
def build(cli, write):
    return lambda: cli("pamphlet", write("a.yaml", DRUM), "--templates", "mine")


@pytest.mark.slow
def test_one_file_is_overridden_and_the_rest_falls_back(build, write):
    write("mine/logo.html.j2", '<img class="logo" src="logo.svg" alt="">')
    write("mine/logo.svg", LOGO)
    ran = build()
    assert (ran.code, "warning" in ran.err) == (0, False)
    front, _ = pdf_text("pamphlets/a.en.pdf")
    assert "OURLOGO" in front.replace(" ", "")
    assert "When water comes" in front
    assert "logo.svg" not in Path("pamphlets/a.en.html").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("logo.html.j2", '<img src="logo.png">', "logo.png"),
        ("logo.html.j2", '<img src="../outside.svg">', "outside.svg"),
        ("logo.html.j2", '<img src="broken.png">', "incomplete"),
        ("custom.css", "h1 { background: url(absent.png) }", "absent.png"),
        ("logo.html.j2", "\n{{ scenario.nmae }}", "logo.html.j2, line 2"),
        ("logo.html.j2", "\n\n{% if %}", "logo.html.j2, line 3"),
    ],
)
def test_faults_are_errors_and_write_nothing(build, write, name, content, words):
    write("outside.svg", LOGO)
    write("mine/broken.png", "not a picture")
    write(f"mine/{name}", content)
    ran = build()
    assert (ran.code != 0, words in ran.err) == (True, True), ran.err
    assert not Path("pamphlets").exists()


@pytest.mark.slow
def test_nothing_is_fetched(build, write):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        write(
            "mine/custom.css", f"h1 {{ background: url(http://127.0.0.1:{server.server_port}/) }}"
        )
        assert build().code == 1
        server.shutdown()
    assert asked == []


def test_every_value_is_documented(write):
    scenario, language = load_scenario(write("a.yaml", DRUM)), Language(Catalogue("en", {}), "INR")
    values = sheet_values(content_for_home(scenario, solve(scenario)), language, strip=True)
    text = (ROOT / "docs" / "templates.md").read_text(encoding="utf-8")
    assert [name for name in (*values, *values["figures"]) if f"`{name}`" not in text] == []
