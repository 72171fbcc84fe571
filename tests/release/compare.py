"""Compare a release's results with today's, which may have more keys."""

import json

import pytest


def differences(released, today, where=""):
    if isinstance(released, dict) and isinstance(today, dict):
        for key, value in released.items():
            if key in today:
                yield from differences(value, today[key], f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    elif isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        for index, pair in enumerate(zip(released, today, strict=True)):
            yield from differences(*pair, f"{where}/{index}")
    elif today != (
        pytest.approx(released, rel=1e-6, abs=1e-6) if isinstance(released, float) else released
    ):
        yield f"{where} was {released!r}, is {today!r}"


def assert_holds(released, today):
    found = list(differences(released, json.loads(json.dumps(today))))
    assert not found, "\n".join(found)
