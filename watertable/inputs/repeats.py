"""Say once what is wrong in many rows."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from watertable.errors import Problem

_FEWEST = 3
"""Two rows are as quickly read one by one."""
_MOST_RUNS = 30
_MOST_ANSWERS = 30
_QUOTED = re.compile(r'"[^"]*"')
_PARTICULARS = re.compile(r'"[^"]*"|-?\d+(?:[.,]\d+)*')


def once_each(problems: Iterable[Problem]) -> list[Problem]:
    """Merge problems that differ only in their row and figures into one that lists the rows."""
    groups: dict[object, list[Problem]] = {}
    for problem in dict.fromkeys(problems):
        groups.setdefault(_kind(problem), []).append(problem)
    return [problem for group in groups.values() for problem in _merged(group)]


def rows_in_words(rows: Sequence[int]) -> str:
    """Write row numbers compactly, like "2 to 40, 43, 44"."""
    runs: list[list[int]] = []
    for row in sorted(set(rows)):
        if not runs or runs[-1][-1] != row - 1:
            runs.append([])
        runs[-1].append(row)
    words = [f"{r[0]} to {r[-1]}" if r[2:] else ", ".join(map(str, r)) for r in runs[:_MOST_RUNS]]
    more = sum(map(len, runs[_MOST_RUNS:]))
    return ", ".join(words) + (f" and {more} more" if more else "")


def _kind(problem: Problem) -> object:
    if problem.place.column is None:  # not in a spreadsheet
        return problem
    words = _PARTICULARS.sub("", f"{problem.cause} {problem.mend}")
    return replace(problem.place, line=None), problem.key, words


def _merged(group: list[Problem]) -> list[Problem]:
    rows = sorted({problem.place.line or 0 for problem in group})
    if len(rows) < _FEWEST:
        return group
    others = f"It is so in {len(rows)} rows: {rows_in_words(rows)}."
    return [replace(group[0], cause=f"{group[0].cause} {others}{_differences(group)}")]


def _differences(group: list[Problem]) -> str:
    """List the distinct answers, so that the first row's is not taken for that of them all."""
    quoted = [_QUOTED.findall(problem.cause) for problem in group]
    varying = next((texts for texts in zip(*quoted, strict=False) if len(set(texts)) > 1), None)
    if varying is None:
        are_alike = len({_QUOTED.sub("", problem.cause) for problem in group}) == 1
        return "" if are_alike else " The figures given here are those of the first."
    counts = Counter(varying).most_common()
    listed = [text + f" ({rows} rows)" * (rows > 1) for text, rows in counts[:_MOST_ANSWERS]]
    more = f" and {len(counts) - _MOST_ANSWERS} more" if counts[_MOST_ANSWERS:] else ""
    return f" They have {', '.join(listed)}{more}."
