"""Find Edge, Chrome and Chromium where each system keeps them."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

_WINDOWS_ROOTS = ("PROGRAMFILES(X86)", "PROGRAMFILES", "PROGRAMW6432", "LOCALAPPDATA")
_WINDOWS_PROGRAMS = (
    "Microsoft/Edge/Application/msedge.exe",
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
)
_MACOS_APPLICATIONS = ("Google Chrome", "Microsoft Edge", "Chromium")
# Chromium comes last, as Ubuntu's is a snap, which cannot read the temporary folder.
_COMMANDS = (
    *("google-chrome", "google-chrome-stable", "microsoft-edge", "microsoft-edge-stable"),
    *("chromium", "chromium-browser"),
)


def installed_browsers(system: str = sys.platform) -> list[Path]:
    """Return the program of each installed browser, in the order in which to try them."""
    return list(dict.fromkeys(path for path in _usual_places(system) if path.is_file()))


def _usual_places(system: str) -> Iterator[Path]:
    if system == "win32":
        # Not the PATH, which on Windows begins with whatever folder the user is in.
        roots = [root for name in _WINDOWS_ROOTS if (root := os.getenv(name))]
        yield from (Path(root, program) for program in _WINDOWS_PROGRAMS for root in roots)
        return
    if system == "darwin":
        for name in _MACOS_APPLICATIONS:
            for root in ("/Applications", os.path.expanduser("~/Applications")):  # noqa: PTH111
                yield Path(root, f"{name}.app", "Contents", "MacOS", name)
    yield from (Path(found) for command in _COMMANDS if (found := shutil.which(command)))
