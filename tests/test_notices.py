from watertable import notices


def test_a_weekday_is_spelt_out_in_english_but_kept_short_for_translation():
    remedy = notices.notice("Scrubbing on {weekday} would reach the aim.", weekday="wed")
    assert str(remedy) == "Scrubbing on Wednesday would reach the aim."
    assert dict(remedy.figures) == {"weekday": "wed"}


def test_litres_under_the_minimum_are_not_rounded_up_to_it():
    assert "14.9 L" in str(notices.saving_leaves_too_little(14.99))
