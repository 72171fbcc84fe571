"""Plans of made-up surveys, beside the batch of 200 and beside each other."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.commands import Used, watch
from benchmarks.homes import DRY_DAY_OPTIONS, SURVEY_BASE, add_answers, write_survey
from benchmarks.measure import Ratio, require


def plans(scratch: Path, batch_seconds: float) -> Iterator[Ratio]:
    """Time plans of 300 homes with and without their options, and one of 3,000."""
    small, large = (_plan(scratch, homes).used for homes in (300, 3000))
    options = _plan(scratch, 300, base=SURVEY_BASE + DRY_DAY_OPTIONS).used
    answered = _plan(scratch, 300, "--column", "reported.dry_days=count").used
    yield Ratio("plan for 300 homes beside that batch", small.seconds, batch_seconds, "s", 0.35)
    yield Ratio("that plan with saving and backup", options.seconds, batch_seconds, "s", 0.6)
    yield Ratio("its memory beside the plain plan", options.megabytes, small.megabytes, "MB", 1.5)
    yield Ratio("plan with every home's dry days, beside none", *_seconds(answered, small), "s", 2)
    yield Ratio("plan for 3,000 homes beside 300", *_seconds(large, small), "s", 5)
    yield Ratio("peak memory of those plans", large.megabytes, small.megabytes, "MB", 1.5)


def fieldwork(scratch: Path) -> Iterator[Ratio]:
    """Time the messages, a cut and the follow-up of 3,000 homes, beside their plan in HTML."""
    extras = {"plain": (), "--phone": ("--phone", "phone"), "--cut": ("--cut", "5")}
    rounds = [
        {name: _plan(scratch, 3000, "--format", "html", *flags) for name, flags in extras.items()}
        for _ in range(3)
    ]
    plain, *others = (min(one[name].used for one in rounds) for name in extras)
    for name, used in zip(list(extras)[1:], others, strict=True):
        yield Ratio(f"plan of 3,000 with {name}, beside none", *_seconds(used, plain), "s", 1.1)
        yield Ratio(f"its memory with {name}", used.megabytes, plain.megabytes, "MB", 1.1)
    _, survey, folder = rounds[-1]["plain"]
    options = "--column", "reported.dry_days=count", "-o", scratch / "follow-up", "--json"
    later = min(watch("follow-up", folder, survey, *options) for _ in range(3))
    require(json.loads(later.output)["matched"] == 3000, "not every home was matched")
    yield Ratio("follow-up of 3,000 beside their plan", *_seconds(later, plain), "s", 0.1)
    yield Ratio("its memory beside the plan's", later.megabytes, plain.megabytes, "MB", 0.1)


class _Planned(NamedTuple):
    used: Used
    survey: Path
    folder: str


def _plan(scratch: Path, homes: int, *flags: str, base: str = SURVEY_BASE) -> _Planned:
    (base_file := scratch / "base.yaml").write_text(base)
    survey, folder = scratch / f"survey-{homes}.csv", tempfile.mkdtemp(dir=scratch)
    add_answers(write_survey(survey, homes))
    options = "--by", "ward", "-o", folder, "-j2", "--json", *flags
    used = watch("plan", survey, "--base", base_file, *options)
    found = json.loads(used.output)
    require(len(found["homes"]) == homes, f"{len(found['homes'])} homes planned, not {homes}")
    print(f"{homes} homes: {len(found['sheets'])} sheets in {used.seconds:.1f} s.")
    return _Planned(used, survey, folder)


def _seconds(*runs: Used) -> list[float]:
    return [run.seconds for run in runs]
