"""Searches along an ordered list of settings, where each trial costs an exact evaluation."""

from bisect import bisect_left
from collections.abc import Callable


def lowest_passing(passes: Callable[[int], bool], settings: range, guess: int) -> int | None:
    """Return the lowest setting that passes, given that all above it do, or None if none does.

    The search strides outwards from the guess, so a good guess takes two or three trials.
    """
    first, last, stride = settings.start, settings.stop - 1, 1
    low = high = min(max(guess, first), last)
    while low >= first and passes(low):
        low, high, stride = low - stride, low, 2 * stride
    while not passes(high):
        if high == last:
            return None
        low, high, stride = high, min(high + stride, last), 2 * stride
    between = range(max(low + 1, first), high)
    return between.start + bisect_left(between, True, key=passes)


def least(score: Callable[[int], float], settings: range, guess: int | None) -> int:
    """Return the setting at the bottom of a valley of scores, by steps that halve.

    Without a guess, a few settings across the whole range are tried first, since the scores may be
    level at either end. From a guess, the steps double until one fails. Of equal scores the
    lower setting wins.
    """
    stride = 1 if guess is not None else max(len(settings) // 8, 1)
    best = (
        guess if guess is not None else min(settings[stride :: 2 * stride] or settings, key=score)
    )
    gallops = guess is not None
    while stride:
        near = (min(max(best + by, settings.start), settings.stop - 1) for by in (-stride, stride))
        better = next((s for s in near if (score(s), s) < (score(best), best)), None)
        if better is None:
            stride, gallops = stride // 2, False
        else:
            best, stride = better, 2 * stride if gallops else stride
    return best
