import math

import numpy as np
import pytest
from scipy import stats

from forecasting import Distribution, Unavailable, backtest, scoring


@pytest.mark.parametrize("z", [-8, -1, 0, 0.3, 2.5])
def test_crps_of_a_lognormal_is_the_normal_closed_form(z):
    expected = 0.4 * (z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - math.pi**-0.5)
    score = scoring.log_crps(Distribution.log_t(3, 0.4), math.exp(3 + 0.4 * z))
    assert score == pytest.approx(expected, abs=1e-5)


def test_crps_of_a_point_is_its_log_error():
    assert scoring.log_crps(Distribution.point(10), 25) == pytest.approx(math.log(2.5))


def test_akaike_weights():
    weights = scoring.akaike_weights(np.array([10, 10 + 2 * math.log(3), np.inf]))
    assert weights == pytest.approx([0.75, 0.25, 0])


def test_backtest_scores_and_says_what_it_skipped():
    def forecast(year):
        if year == 3:
            raise Unavailable("no survey")
        return Distribution.log_t(math.log(10), 0.2)

    record = backtest(forecast, {1: 10, 2: 20, 3: 5}, range(1, 5))
    assert (record.years, record.mape, record.coverage()) == ((1, 2), pytest.approx(0.25), 0.5)
    assert record.skipped == {3: "no survey", 4: "No outcome above zero is known for 4."}
    assert record.over([2]).mape == pytest.approx(0.5)
    with pytest.raises(Unavailable):
        record.over([]).coverage()
