"""Finding a browser, and running it within its limits."""

import os
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import psutil
import pytest

from watertable.outputs.printing import browser
from watertable.outputs.printing.browser import BrowserError, installed_browsers, print_page

WRITE_PDF = 'for a; do case $a in --print-to-pdf=*) echo %%EOF > "${a#*=}";; esac; done'


@pytest.fixture
def mock_browser(write):
    """Make a shell script that stands in for a browser, and notes its arguments."""
    if sys.platform == "win32":
        pytest.skip("The mock browser is a shell script.")

    def make(body, name="browser"):
        path = write(name, f'#!/bin/sh\necho $$ > pid\nprintf "%s\\n" "$@" > arguments\n{body}\n')
        path.chmod(0o755)
        return path.absolute()

    return make


def test_on_windows_edge_comes_before_a_users_own_chrome(write, monkeypatch):
    chrome = write("local/Google/Chrome/Application/chrome.exe", "")
    edge = write("x86/Microsoft/Edge/Application/msedge.exe", "")
    for name in ("PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432"):
        monkeypatch.setenv(name, "x86")
    monkeypatch.setenv("LOCALAPPDATA", "local")
    assert installed_browsers("win32") == [edge, chrome]


def test_on_macos_a_users_own_applications_count(write, monkeypatch, tmp_path):
    edge = write("Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge", "")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert edge.absolute() in installed_browsers("darwin")


@pytest.mark.parametrize("user", [0, 1000])
def test_only_root_goes_without_the_sandbox_and_the_profile_is_removed(
    mock_browser, monkeypatch, user
):
    program = mock_browser(WRITE_PDF)
    monkeypatch.setattr(os, "geteuid", lambda: user)
    print_page(program, "", 10)
    options = dict(line.partition("=")[::2] for line in Path("arguments").read_text().splitlines())
    assert ("--no-sandbox" in options) == (user == 0)
    assert not Path(options["--user-data-dir"]).parent.exists()


@pytest.mark.slow
def test_a_browser_that_hangs_is_stopped(mock_browser):
    with pytest.raises(BrowserError, match="nothing within 1 seconds"):
        print_page(mock_browser("exec sleep 100"), "", 1)
    assert not psutil.pid_exists(int(Path("pid").read_text()))


@pytest.mark.slow
def test_a_browser_that_lingers_still_gives_its_pdf(mock_browser, monkeypatch):
    monkeypatch.setattr(browser, "_SECONDS_TO_EXIT", 0.3)
    assert print_page(mock_browser(f"{WRITE_PDF}; exec sleep 100"), "", 50)[0] == b"%%EOF\n"
    assert not psutil.pid_exists(int(Path("pid").read_text()))


@pytest.mark.parametrize("at_first", [":", 'echo %PDF > "$pdf"'], ids=["nothing", "half a file"])
def test_a_browser_that_hands_over_to_a_running_copy_is_waited_for(mock_browser, at_first):
    find = "for a; do case $a in --print-to-pdf=*) pdf=${a#*=};; esac; done"
    program = mock_browser(f'{find}; {at_first}; (sleep 0.3; echo %%EOF >> "$pdf") & exit 0')
    assert print_page(program, "", 50)[0].endswith(b"%%EOF\n")


def test_a_hand_over_that_gives_no_pdf_ends_at_the_time_limit(mock_browser):
    with pytest.raises(BrowserError, match=r"code 0, and no PDF came within 0\.3 seconds\.$"):
        print_page(mock_browser("exit 0"), "", 0.3)


NOISE = "[7:9:0101/1.2:ERROR:dbus/bus.cc:408] Failed to connect to the bus"
TRACE = "#0 0x55d0 base::StackTrace()\n  r8: 00007ffd0a  r9: 0000000000\n[end of stack trace]"


@pytest.mark.parametrize("to_log", [False, True], ids=["to the terminal", "to its log"])
@pytest.mark.parametrize("ending", ["exit 133", "kill -KILL $$"])
@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ("[7:7:0101/1.1:FATAL:zygote.cc:1] No sandbox!\nSee the manual", "No sandbox!"),
        ("Received signal 6\n[7:7:0101/1.1:FATAL:a.cc(3)] Check failed: x", "Check failed: x"),
        ("Received signal 11 SEGV_MAPERR\nCalling _exit(1)", "Received signal 11 SEGV_MAPERR"),
        ("[7:7:0101/1.1:ERROR:policy.cc:5] Headless is disallowed", "Headless is disallowed"),
        ("", "no PDF."),
    ],
)
def test_a_crash_is_reported_by_its_cause(mock_browser, write, said, cause, ending, to_log):
    write("said", f"{NOISE}\n{said}\n{TRACE}\n{NOISE}\n")
    log = 'for a; do case $a in --log-file=*) cat said > "${a#*=}";; esac; done'
    with pytest.raises(BrowserError) as raised:
        print_page(mock_browser(f"{log if to_log else 'cat said >&2'}; {ending}"), "", 50)
    assert str(raised.value).endswith(f" {cause}")


def test_a_browser_that_may_not_run_headless_is_passed_over(mock_browser, monkeypatch):
    programs = [mock_browser("echo Headless is forbidden; exit 21", "edge")]
    monkeypatch.setattr(browser, "installed_browsers", lambda: programs)
    with pytest.raises(browser.PdfUnavailableError, match=r"code 21 .* Headless is forbidden"):
        browser.working_browser("")
    programs.append(mock_browser(WRITE_PDF, "chrome"))
    assert browser.working_browser("").name == "chrome"


@pytest.mark.slow
def test_a_page_cannot_reach_a_server_even_on_this_machine(monkeypatch):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page = f'<img src="http://127.0.0.1:{server.server_port}/logo.png">'
            print_page(installed_browsers()[0], page, 60)
            assert asked == []
            # With this one address let through, the same page does reach the server.
            opened = [
                o.replace("NOTFOUND", "NOTFOUND, EXCLUDE 127.0.0.1") for o in browser._OPTIONS
            ]
            monkeypatch.setattr(browser, "_OPTIONS", opened)
            print_page(installed_browsers()[0], page, 60)
            assert asked == ["/logo.png"]
        finally:
            server.shutdown()
