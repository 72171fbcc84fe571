"""Run a headless browser once, to print one page."""

import os
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from watertable.errors import WatertableError

_OPTIONS = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-default-browser-check"),
    *("--disable-extensions", "--disable-breakpad", "--enable-logging"),
    # The second is the older name of the first.
    *("--no-pdf-header-footer", "--print-to-pdf-no-header"),
    # No network: no host name or address resolves, and no proxy resolves it instead.
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--disable-quic"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    # Never ask for the password of the user's key ring.
    *("--use-mock-keychain", "--password-store=basic"),
    # On Windows a browser may otherwise hand over to a second process, which we could not stop.
    *("--do-not-de-elevate", "--edge-skip-compat-layer-relaunch"),
)
_SECONDS_TO_EXIT = 3.0


class BrowserError(WatertableError):
    """The browser gave no PDF."""


class Printout(NamedTuple):
    """A PDF, and what the browser logged while making it."""

    pdf: bytes
    log: str


def print_page(program: Path, html: str, seconds: float) -> Printout:
    """Print a page with a temporary profile and no network, within a time limit."""
    with tempfile.TemporaryDirectory(prefix="watertable-", ignore_cleanup_errors=True) as name:
        folder = Path(name).absolute()
        page, pdf, log, errors = (folder / n for n in ("page.html", "page.pdf", "log", "errors"))
        page.write_bytes(html.encode("utf-8-sig"))  # the mark settles the encoding
        command = [str(program), *_OPTIONS, f"--user-data-dir={folder / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # it will not start as root otherwise
        command += f"--log-file={log}", f"--print-to-pdf={pdf}", page.as_uri()
        # On Linux it would keep crash reports and caches in the user's folders, profile or not.
        environment = os.environ | {"CHROME_CONFIG_HOME": str(folder)}
        try:
            with errors.open("wb") as output:
                process = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=environment
                )
        except OSError as error:
            raise BrowserError(f"{program} does not start: {error.strerror}.") from None
        code = _wait(process, pdf, seconds)
        if _is_complete(pdf):
            return Printout(pdf.read_bytes(), _text_of(log))
        if code is None:
            raise BrowserError(f"{program} printed nothing within {seconds:g} seconds.")
        last_words = "".join(_text_of(errors).strip().splitlines()[-1:])[:300]
        raise BrowserError(f"{program} ended with code {code} and no PDF. {last_words}".strip())


def _wait(process: subprocess.Popen[bytes], pdf: Path, seconds: float) -> int | None:
    """Return the exit code, or None if the browser had to be stopped. Some linger when done."""
    deadline = time.monotonic() + seconds
    try:
        while time.monotonic() < deadline:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(0.2)
            if _is_complete(pdf):
                deadline = min(deadline, time.monotonic() + _SECONDS_TO_EXIT)
        return None
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SECONDS_TO_EXIT)
        process.kill()
        process.wait()


def _is_complete(pdf: Path) -> bool:
    try:
        return pdf.read_bytes().rstrip().endswith(b"%%EOF")
    except OSError:
        return False


def _text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
