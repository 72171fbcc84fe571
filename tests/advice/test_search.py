import pytest

from watertable.advice.search import least, lowest_passing


@pytest.mark.parametrize("guess", [-20, -3, 0, 4, 8, 30])
def test_both_searches_find_the_answer_from_any_guess(guess):
    settings = range(-3, 9)
    for answer in settings:
        assert lowest_passing(answer.__le__, settings, guess) == answer
        assert least(lambda setting, at=answer: abs(setting - at), settings, guess, 4) == answer
    assert lowest_passing(lambda _: False, settings, guess) is None
    assert least(lambda _: 1.0, settings, guess, 2) == -3
