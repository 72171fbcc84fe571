"""Plans of made-up surveys, beside the batch of 200 and beside each other."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.commands import Used, watch
from benchmarks.homes import DRY_DAY_OPTIONS, SURVEY_BASE, write_survey
from benchmarks.measure import Ratio, require


def plans(scratch: Path, batch_seconds: float) -> Iterator[Ratio]:
    """Time a plan of 300 homes without and with the dry-day options, and one of 3,000."""
    small, large = _plan(scratch, 300, SURVEY_BASE), _plan(scratch, 3000, SURVEY_BASE)
    with_options = _plan(scratch, 300, SURVEY_BASE + DRY_DAY_OPTIONS)
    yield Ratio("plan for 300 homes beside that batch", small.seconds, batch_seconds, "s", 0.35)
    yield Ratio("that plan with saving and backup", with_options.seconds, batch_seconds, "s", 1)
    yield Ratio("plan for 3,000 homes beside 300", large.seconds, small.seconds, "s", 5)
    yield Ratio("peak memory of those plans", large.megabytes, small.megabytes, "MB", 1.5)


def _plan(scratch: Path, homes: int, base: str) -> Used:
    (base_file := scratch / "base.yaml").write_text(base)
    survey = write_survey(scratch / f"survey-{homes}.csv", homes)
    options = "--by", "ward", "-o", tempfile.mkdtemp(dir=scratch), "-j2", "--json"
    used = watch("plan", survey, "--base", base_file, *options)
    found = json.loads(used.output)
    require(len(found["homes"]) == homes, f"{len(found['homes'])} homes planned, not {homes}")
    print(f"{homes} homes: {len(found['sheets'])} sheets in {used.seconds:.1f} s.")
    return used
