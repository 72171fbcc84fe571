"""Searches along ordered settings or prices, where each trial costs an exact evaluation."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from watertable.model.household import Household

_RUNG = 1.02
"""Prices are tried on a ladder that scales with the scenario's own, 2% apart."""
_LOOK_BELOW = (2, 3, 4, 6, 8, 11, 15)
_NEARLY = 2e-4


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


def lowest_price(
    household: Household, target: float, service_at: Callable[[float], float]
) -> float:
    """Return the lowest shortage price whose table reaches the target service level.

    It is never below the household's own price. If none will do, it is the lowest that does best.
    """
    scale = price_scale(household)
    floor = max(household.prices.shortage, household.prices.water) or 1e-4 * scale
    if household.prices.shortage and service_at(household.prices.shortage) >= target:
        return household.prices.shortage

    @cache
    def service(rung: int) -> float:
        return service_at(floor * _RUNG**rung)

    def rung_of(price: float) -> int:
        return max(0, round(math.log(price / floor, _RUNG)))

    # Climb in growing strides from a likely price.
    low, high, stride, top = -1, rung_of(16 * scale), 64, rung_of(1e7 * max(scale, floor))
    tried = [high]
    while service(high) < target and high < top:
        low, high, stride = high, min(high + stride, top), 2 * stride
        tried.append(high)
    if service(high) < target:
        target = max(map(service, tried)) - _NEARLY
        high = next(rung for rung in tried if service(rung) >= target)
        low = max((rung for rung in tried if rung < high), default=-1)
    while True:
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if service(middle) >= target else (middle, high)
        # Rounding makes the service level rise unevenly, so a lower price may still succeed.
        lower = (high - by for by in reversed(_LOOK_BELOW) if high >= by)
        better = next((rung for rung in lower if service(rung) >= target), None)
        if better is None:
            return floor * _RUNG**high
        low, high = max(better - 2, -1), better
        while low >= 0 and service(low) >= target:
            low, high = max(low - 4, -1), low


def price_scale(household: Household) -> float:
    """Return roughly what it costs to store a litre that is never used."""
    prices, gap = household.prices, max(household.supply.gaps)
    spare = prices.water + prices.flush + gap * prices.health_at(household.max_days)
    return spare or prices.cleaning / household.litres_per_day or prices.shortage or 1.0
