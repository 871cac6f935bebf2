import math

import pytest

from envyvax.report.words import (
    ATTAINED_WORDS,
    METRIC_WORDS,
    OTHER_CONTACTS_WORDS,
    format_metric,
    format_tick,
    shorten,
)
from tests.report.campaigns import epidemic_campaign


def test_every_metric_has_words():
    in_some_runs = {*ATTAINED_WORDS, *OTHER_CONTACTS_WORDS}
    assert set(epidemic_campaign().metrics) == set(METRIC_WORDS) - in_some_runs


@pytest.mark.parametrize(
    ("name", "value", "text"),
    [
        ("efficiency", 1.0, "100%"),
        ("benefit_gap", 0.0016144, "0.161%"),
        ("cumulative_gap", 3e-17, "0%"),
        ("deaths", 1234567.8, "1,234,568"),
        ("deaths_averted", -0.04321, "-0.0432"),
        ("max_envy", 1.39e-9, "0"),
        ("deaths_attained", 0.771, "77.1%"),
        ("a study's own", 245_000.4, "245,000"),
        ("max_envy", math.nan, "–"),
    ],
)
def test_metrics_read_plainly(name, value, text):
    assert format_metric(name, value) == text


def test_ticks_are_short():
    assert [format_tick(value) for value in (-0.0, 0.25, 2500, 8e9)] == ["0", "0.25", "2.5k", "8bn"]


def test_shortened_names_keep_the_ending_that_tells_them_apart():
    assert shorten("Care home residents,\nnorth", 15) == "Care home…north"
