import numpy as np
import pandas as pd
import pytest

from forecasting import Dataset, Unavailable
from forecasting.inseason import Season, history_from, skill
from forecasting.inseason.decision import HarvestDecision
from forecasting.inseason.run_timing import timing_readings, timing_warnings
from tests.support.datasets import changed, with_file, with_frame


def season_of(dataset, year, region="SEAK", target="harvest", **options):
    return Season(history_from(dataset, region, target), year, **options)


def with_season(dataset, year, catches):
    rows = pd.DataFrame(catches.items(), columns=["week", "catch"]).assign(year=year, region="SEAK")
    return changed(dataset, "weekly", lambda frame: pd.concat([frame, rows]))


def test_recommended_reaches_its_required_skill(bundled):
    history = history_from(bundled)
    records = [skill.week_records(history, week, False)["recommended"] for week in range(28, 35)]
    assert sum(record.n for record in records) == 77
    assert np.all([r.mape for r in records] <= np.array([37, 36, 31, 19, 11, 8, 5]) / 100)
    assert 0.70 <= np.mean([record.coverage() for record in records]) <= 0.92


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
    ours, theirs = (season_of(d, 2018, region, target).forecast(30) for d in (bundled, other))
    assert ours == theirs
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


SO_FAR = {26: 2e4, 27: 2e5, 28: 6e5, 29: 1e6, 30: 2e6}


def test_the_season_in_progress_is_not_a_finished_one(bundled):
    history = history_from(with_season(bundled, 2026, SO_FAR))
    assert 2026 not in history.outcomes
    assert 2026 not in Season(history, 2024).training_years
    assert Season(history, 2026).forecast(30).landed == sum(SO_FAR.values())
    with pytest.raises(Unavailable, match="only through week 30"):
        Season(history, 2026).forecast(31)


def test_a_closed_week_is_zero_and_an_unreported_one_is_not(bundled):
    closed = season_of(with_season(bundled, 2026, SO_FAR | {29: 0}), 2026)
    assert closed.forecast(30).landed == sum(SO_FAR.values()) - SO_FAR[29]
    gap = {week: catch for week, catch in SO_FAR.items() if week != 29}
    with pytest.raises(Unavailable, match="no report for week 29"):
        season_of(with_season(bundled, 2026, gap), 2026).forecast(30)


def test_late_reports_raise_the_catch_and_the_forecast(bundled):
    plain, late = (season_of(bundled, 2024, unreported=u).forecast(31) for u in (0, 0.2))
    assert late.landed == pytest.approx(plain.landed / 0.8)
    assert late.distribution.median > plain.distribution.median


def test_too_few_seasons_are_reported(bundled):
    weekly = bundled.frame("weekly").query("year > 2021")
    with pytest.raises(Unavailable, match="needs 4 finished seasons with catch, and has 2"):
        season_of(with_frame(Dataset(), "weekly", weekly), 2024).forecast(31)


def test_the_largest_further_harvest_meets_the_goal_with_exactly_the_accepted_risk(bundled):
    run = season_of(bundled, 2024, target="run").forecast(31)
    decision = HarvestDecision.of(run, 15e6, 0.2)
    further = decision.largest_further_harvest
    assert decision.chance_of_goal(np.array([further]))[0] == pytest.approx(0.8)
    assert 0 < further < run.distribution.median - run.landed - 15e6
    out_of_reach = HarvestDecision.of(run, 200e6, 0.2)
    assert out_of_reach.largest_further_harvest == 0
    assert "No further harvest" in out_of_reach.sentence()


def test_more_males_read_as_late_and_districts_that_disagree_are_flagged(bundled):
    def split(frame):
        now = frame["year"] == 2019
        frame.loc[now, "male_share"] = np.where(frame.loc[now, "district"] == 104, 0.95, 0.05)
        return frame.assign(sampled=200)

    readings = timing_readings(season_of(changed(bundled, "sex_ratios", split), 2019, "SSE"), 31)
    assert [reading.verdict for reading in readings] == ["late", "early"]
    disagree, thin = timing_warnings(readings, 31)
    assert "disagree" in disagree
    assert "thin" in thin


def test_the_peak_of_a_season_leaves_no_chance_on_not_one_more_fish(bundled):
    forecast = season_of(bundled, 2021, "SSE").forecast(33)
    assert forecast.distribution.cdf(forecast.landed) == 0


def test_a_catch_that_outruns_the_preseason_forecast_drops_it(bundled):
    forecast = season_of(with_season(bundled, 2026, {27: 30e6, 28: 60e6}), 2026).forecast(28)
    assert "preseason" not in forecast.weights
    assert forecast.distribution.median > forecast.landed


def test_the_regions_add_up_however_each_is_given_and_a_missing_one_is_named(bundled):
    weeks = "".join(f"2026,{r},{w},1000\n" for w in (27, 28) for r in ("SSE", "NSE"))
    ahead = with_file(bundled, f"Year,Region,Week,Catch\n{weeks}2026,NSE,29,5000")
    assert (
        "NSE is reported through week 29 but SSE only through week 28"
        in history_from(ahead).notes[0]
    )
    both = with_file(ahead, "Year,Region,Week,Cumulative catch\n2026,SSE,29,9000")
    assert season_of(both, 2026).forecast(29).landed == 9000 + 7000
