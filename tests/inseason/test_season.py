import numpy as np
import pytest

from forecasting import Dataset, InputError, Unavailable
from forecasting.inseason import Season, history_from
from forecasting.preseason import Forecaster
from tests.support.datasets import changed, with_file, with_frame
from tests.support.seasons import NOW, SO_FAR, season_of, with_season


@pytest.mark.parametrize(
    ("region", "target"), [("SEAK", "harvest"), ("SSE", "run"), ("NSE", "run")]
)
def test_a_season_informs_nothing_beyond_its_own_weeks_so_far(bundled, region, target):
    def later_weeks(column, factor):
        def change(frame):
            frame.loc[(frame["year"] == 2018) & (frame["week"] > 30), column] *= factor
            return frame

        return change

    def outcome(frame):
        frame.loc[frame["return_year"] == 2018, frame.columns[1:]] *= 7
        return frame

    other = changed(bundled, "returns", outcome)
    other = changed(other, "weekly", later_weeks("catch", 7))
    other = changed(other, "sex_ratios", later_weeks("male_share", 0.5))
    seasons = [season_of(d, 2018, region, target) for d in (bundled, other)]
    ours, theirs = (season.forecast(30) for season in seasons)
    assert ours == theirs
    assert seasons[0].next_week(30) == seasons[1].next_week(30)
    assert "preseason" in ours.weights
    assert sum(ours.weights.values()) == pytest.approx(1)


def test_one_year_ahead_sees_no_later_season(bundled):
    cut = changed(bundled, "weekly", lambda frame: frame[frame["year"] <= 2020])
    cut = changed(cut, "returns", lambda frame: frame[frame["return_year"] < 2020])
    ours, theirs = (season_of(d, 2020, earlier_only=True).forecast(31) for d in (bundled, cut))
    assert ours == theirs


@pytest.mark.parametrize("week", [28, 33, 36, 38])
def test_no_forecast_falls_below_the_catch_landed(bundled, week):
    forecast = season_of(bundled, 2020).forecast(week)
    for each in (forecast, *forecast.models.values()):
        assert each.distribution.quantile(1e-6) >= forecast.landed > 0


def test_only_the_chosen_seasons_teach(bundled):
    cut = changed(bundled, "weekly", lambda frame: frame[frame["year"].between(2016, 2022)])
    history = history_from(bundled, first=2016, last=2022)
    assert Season(history, 2019).update(31) == season_of(cut, 2019).update(31)
    assert Season(history, 2024).training_years == list(range(2016, 2023))
    with pytest.raises(InputError, match="There are 2014–2024"):
        history_from(bundled, last=1999)


def test_the_season_in_progress_is_not_a_finished_one(bundled):
    history = history_from(with_season(bundled, SO_FAR))
    assert NOW not in history.outcomes
    assert NOW not in Season(history, 2024).training_years
    assert Season(history, NOW).forecast(30).landed == sum(SO_FAR.values())
    with pytest.raises(Unavailable, match="only through week 30"):
        Season(history, NOW).forecast(31)


def test_a_closed_week_is_zero_and_an_unreported_one_is_not(bundled):
    closed = season_of(with_season(bundled, SO_FAR | {29: 0}), NOW)
    assert closed.forecast(30).landed == sum(SO_FAR.values()) - SO_FAR[29]
    gap = {week: catch for week, catch in SO_FAR.items() if week != 29}
    with pytest.raises(Unavailable, match="no report for week 29"):
        season_of(with_season(bundled, gap), NOW).forecast(30)


def test_late_reports_raise_the_catch_and_the_forecast(bundled):
    plain, late = (season_of(bundled, 2024, unreported=u).forecast(31) for u in (0, 0.2))
    assert late.landed == pytest.approx(plain.landed / 0.8)
    assert late.distribution.median > plain.distribution.median


def test_too_few_seasons_are_reported(bundled):
    weekly = bundled.frame("weekly").query("year > 2021")
    with pytest.raises(Unavailable, match="needs 4 finished seasons with catch, and has 2"):
        season_of(with_frame(Dataset(), "weekly", weekly), 2024).forecast(31)


def test_the_peak_of_a_season_leaves_no_chance_on_not_one_more_fish(bundled):
    forecast = season_of(bundled, 2021, "SSE").forecast(33)
    assert forecast.distribution.cdf(forecast.landed) == 0


def test_a_catch_that_outruns_the_preseason_forecast_still_has_more_to_come(bundled):
    forecast = season_of(with_season(bundled, {27: 60e6, 28: 90e6})).forecast(28)
    assert forecast.distribution.quantile(0.01) > forecast.landed == 150e6


def test_the_regions_add_up_however_each_is_given_and_a_missing_one_is_named(bundled):
    weeks = "".join(f"{NOW},{r},{w},1000\n" for w in (27, 28) for r in ("SSE", "NSE"))
    ahead = with_file(bundled, f"Year,Region,Week,Catch\n{weeks}{NOW},NSE,29,5000")
    assert (
        "NSE is reported through week 29 but SSE only through week 28"
        in history_from(ahead).notes[0]
    )
    both = with_file(ahead, f"Year,Region,Week,Cumulative catch\n{NOW},SSE,29,9000")
    assert season_of(both, NOW).forecast(29).landed == 9000 + 7000


def test_the_priors_errors_are_those_of_the_preseason_backtest(bundled):
    errors = Season(history_from(bundled), 2019, earlier_only=True).prior.errors
    record = Forecaster(bundled).backtest(years=range(2014, 2019))
    assert list(errors) == [2014, 2015, 2016, 2017, 2018]
    assert np.expm1(list(errors.values())) == pytest.approx(record.errors)
