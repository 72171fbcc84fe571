"""Answers from a separate solver on 4,000 cells, and from simulating 20,000 homes."""

import pytest

from tests.households import NAMED, advice_for

ACTIONS = {"E": "empty", "T": "top_up", "L": "leave"}
# Cost, share of days with enough water, fresh levels, and where each rule's bands start.
ANSWERS = {
    "paper": (
        30.1577,
        0.377,
        [19.7],
        {
            (None, 1): "E0 T1.91 L11.32 E17.94",
            (None, 2): "E0 T2.15 L10.48 E16.02",
            (None, 3): "E0 T2.28 L10.02 E15.07",
            (None, 4): "E0 T2.37 L9.72 E14.47",
            (None, 5): "E0 T2.43 L9.48 E14.04",
        },
    ),
    "paper-patient": (
        6058.49,
        0.379,
        [19.75],
        {
            (None, 1): "E0 T1.88 L11.32 E17.94",
            (None, 2): "E0 T2.11 L10.47 E16.02",
            (None, 3): "E0 T2.25 L10.02 E15.07",
            (None, 4): "E0 T2.34 L9.72 E14.47",
            (None, 5): "E0 T2.4 L9.48 E14.04",
        },
    ),
    "drum": (
        303.794,
        0.971,
        [200.0],
        {
            (None, 1): "T0 L155.75",
            (None, 2): "E0 T31.5 L142.9",
            (None, 3): "E0 T64.25 L137.7 E196.4",
            (None, 4): "E0 T92.25 L134.5 E166.75",
            (None, 5): "E0 T118.3 L131.8 E149",
            (None, 6): "E0",
        },
    ),
    "few-uses": (
        260.911,
        0.946,
        [37.59],
        {
            (None, 1): "E0 T9.07 L29.33",
            (None, 2): "E0 T15.49 L24.61",
            (None, 3): "E0 T19.44 L22.04",
        },
    ),
    "weak-tap": (
        260.479,
        0.916,
        [100.0],
        {
            (None, 1): "T0 L156.38",
            (None, 2): "E0 T3.69 L146.31",
            (None, 3): "E0 T8.88 L138.19",
            (None, 4): "E0 T16 L129.56",
            (None, 5): "E0 T30.75 L114.56",
        },
    ),
    "alternate-days": (
        486.087,
        0.963,
        [1000.0],
        {(None, 2): "T0 L912", (None, 4): "E0 T56.5 L776", (None, 6): "E0 T276.5 L658.25"},
    ),
    "twice-weekly": (
        778.982,
        0.981,
        [662.8, 791.4],
        {
            ("wed", 3): "E0 T42.4 L592.2",
            ("wed", 7): "E0 T333.8 L557.4",
            ("sun", 4): "E0 T310.2 L494.6",
            ("sun", 7): "E0 T452.6 L464 E665",
        },
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["bids", "bisect"])
@pytest.mark.parametrize("name", ANSWERS)
def test_reference_answers(name, method):
    cost, share, fresh, expected = ANSWERS[name]
    optimal, near = advice_for(NAMED[name], method=method).optimal, NAMED[name].capacity / 200
    assert optimal.outcomes.cost == pytest.approx(cost, rel=1e-4)
    assert optimal.outcomes.enough_water == pytest.approx(share, abs=0.002)
    last = [rule.bands[0].fill_to for rule in optimal.rules if rule.or_more]
    assert last == pytest.approx(fresh, abs=near)
    rules = {(rule.weekday, rule.age): rule.bands for rule in optimal.rules if not rule.or_more}
    assert rules.keys() == expected.keys()
    for day, text in expected.items():
        bands, words = rules[day], text.split()
        assert [band.action for band in bands] == [ACTIONS[word[0]] for word in words]
        assert [band.start for band in bands] == pytest.approx(
            [float(w[1:]) for w in words], abs=near
        )
        assert all(band.fill_to == band.end for band in bands if band.action == "top_up")
