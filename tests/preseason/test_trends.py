import numpy as np
import pytest
from statsmodels.tsa.holtwinters import SimpleExpSmoothing

from forecasting.preseason.trends import smooth
from tests.support.datasets import in_millions


def medians(forecaster, model, years):
    return in_millions(forecaster.backtest(model, years).medians)


def test_smoothing_gives_wertheimers_table_5(forecaster):
    assert medians(forecaster, "smooth", range(2004, 2007)) == pytest.approx(
        [50.2, 48.9, 51.6], abs=0.051
    )
    assert "weight is 0.27" in forecaster.forecast(2004, "smooth").notes[0]
    by_line = medians(forecaster, "smooth-line", range(2007, 2011))
    assert by_line == pytest.approx([58.3, 29.1, 52.4, 21.5], abs=0.06)


def test_smoothing_matches_statsmodels(forecaster):
    series = np.array(in_millions(forecaster.outcomes.values()))
    theirs = SimpleExpSmoothing(series, "known", series[0]).fit()
    assert smooth(forecaster.outcomes).level / 1e6 == pytest.approx(theirs.forecast()[0], rel=1e-3)


def test_the_juvenile_adjustment_moves_the_way_the_agencys_did(forecaster):
    plain, adjusted = (
        medians(forecaster, m, range(2007, 2011)) for m in ("smooth-line", "smooth-juvenile")
    )
    assert np.array_equal(
        np.sign(np.subtract(adjusted, plain)), np.sign(np.subtract([47, 19, 41, 19], plain))
    )


def test_baselines(forecaster):
    past = forecaster.outcomes
    assert forecaster.forecast(2026, "parent").distribution.median == pytest.approx(past[2024])
    line = np.mean([past[year] for year in (2016, 2018, 2020, 2022, 2024)])
    assert forecaster.forecast(2026, "line-mean").distribution.median == pytest.approx(line)


def test_the_official_forecast_is_as_published_with_no_range_invented(forecaster):
    assert in_millions(
        forecaster.forecast(2026, "official").distribution.interval()
    ) == pytest.approx([19, 13, 30])
    assert not forecaster.forecast(2015, "official").distribution.has_range
