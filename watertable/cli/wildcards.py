"""Wildcards, which Windows' shells leave to each program."""

import glob
import os
from collections.abc import Sequence
from itertools import pairwise

_BEFORE_NO_INPUT = ("-o", "--output", "--plot", "--set", "--column", "new", "form")


def expand(arguments: Sequence[str]) -> list[str]:
    """Expand wildcards, except in the name of a file that exists or is to be written."""
    expanded = []
    for before, typed in pairwise(("", *arguments)):
        path = typed if os.path.lexists(typed) else os.path.expandvars(os.path.expanduser(typed))  # noqa: PTH111
        is_pattern = before not in _BEFORE_NO_INPUT and not os.path.lexists(path)
        expanded += (_matches(path) if is_pattern else []) or [path]
    return expanded


def _matches(pattern: str) -> list[str]:
    """Names may hold brackets, so these are a set of characters only if nothing else fits."""
    literal = pattern.replace("[", "[[]")
    return sorted(glob.glob(literal, recursive=True) or glob.glob(pattern, recursive=True))  # noqa: PTH207
