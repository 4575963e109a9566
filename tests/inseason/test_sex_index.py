import numpy as np
import pytest

from forecasting.inseason import history_from, sex_index
from tests.support.datasets import changed


def from_week_28(*deviations):
    return np.array([np.nan] * 28 + list(deviations))


@pytest.mark.parametrize(
    ("deviations", "index"),
    [
        ((0.1,), 0.1),
        ((0.1, 0.2), 2 * 0.2 - 0.1),
        ((0.1, 0.2, -0.05), (2 * 0.2 - 0.1) + (2 * -0.05 - 0.2)),
        ((np.nan, 0.2), 0.5 * 0.2),
        ((0.1, np.nan, 0.3), 0.5 * 0.3),
        ((0.1, 0.2, np.nan), 2 * 0.2 - 0.1),
        ((np.nan,), 0),
    ],
)
def test_the_index_and_its_rules_for_gaps(deviations, index):
    week = 27 + len(deviations)
    assert sex_index.zheng_index(from_week_28(*deviations), week) == pytest.approx(index)


def test_the_agencys_index_is_a_plain_sum():
    assert sex_index.running_sum(from_week_28(0.1, np.nan, 0.3, 9), 30) == pytest.approx(0.4)


def test_weekly_means_come_from_the_training_seasons_alone():
    shares, training = np.array([[0.4], [0.6], [0.9]]), np.array([[True, True, False]])
    assert sex_index.deviations(shares, training).ravel() == pytest.approx([-0.1, 0.1, 0.4])


def test_each_region_has_its_districts_and_a_week_under_100_fish_is_dropped(bundled):
    assert [each.name for each in history_from(bundled, "NSE").sex] == ["District 112"]
    assert history_from(bundled, "SSE").sex[0].name == "District 104"
    for sampled, kept in ((99, False), (100, True)):
        dataset = changed(bundled, "sex_ratios", lambda frame, n=sampled: frame.assign(sampled=n))
        assert np.isfinite(history_from(dataset, "SSE").male_shares).any() == kept
