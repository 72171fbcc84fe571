import pytest

from watertable.advice.search import least, lowest_passing


@pytest.mark.parametrize("guess", [-20, -3, 0, 4, 8, 30])
def test_both_searches_find_the_answer_from_any_guess(guess):
    settings = range(-3, 9)
    for answer in settings:
        assert lowest_passing(answer.__le__, settings, guess) == answer
        for start in (None, guess if guess in settings else None):
            assert least(lambda setting, at=answer: abs(setting - at), settings, start) == answer
    assert lowest_passing(lambda _: False, settings, guess) is None


def test_a_valley_is_found_beyond_level_ground():
    assert least(lambda setting: min(abs(setting - 17), 5), range(24), None) == 17
    assert least(lambda _: 1.0, range(24), None) == 0
