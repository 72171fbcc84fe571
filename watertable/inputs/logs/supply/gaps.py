"""Count the gaps between supplies, and say how far they can be trusted."""

from collections import Counter
from itertools import pairwise

from watertable.inputs.logs.types import Remarks, counted

ENOUGH_GAPS = 20


def count_gaps(came: set[int], unknown: set[int], remarks: Remarks) -> dict[int, int]:
    """Return how often each gap was seen. One with an unknown day in it might be two."""
    waits = list(pairwise(sorted(came)))
    sure = [b - a for a, b in waits if unknown.isdisjoint(range(a + 1, b))]
    if dropped := len(waits) - len(sure):
        said = f"Dropped {counted(dropped, 'gap')} between supplies for having an unknown day."
        if 4 * dropped > len(waits):
            remarks.warnings.append(
                f"{said} Long gaps are the likeliest to have one, so the supply may be worse than "
                "the others show."
            )
        else:
            remarks.notes.append(said)
    return dict(sorted(Counter(sure).items()))


def doubts_about_gaps(gaps: dict[int, int]) -> list[str]:
    """Return a warning if there are too few gaps to show the long ones."""
    if (count := sum(gaps.values())) >= ENOUGH_GAPS:
        return []
    return [
        f"The log has too few gaps to trust, only {count}: about one wait in {count + 1} will be "
        f"longer than any it shows, and long waits cause the dry days. Record {ENOUGH_GAPS}."
    ]
