import numpy as np
import pandas as pd
import pytest

from forecasting.inseason import Season, examples, history_from, skill
from tests.support.seasons import own_history


def row(year, week, catch, effort, unit="boat-hours", region="SSE", **more):
    figures = {"catch": catch, "effort": effort, "effort_unit": unit, **more}
    return {"year": year, "region": region, "week": week, **figures}


def test_cpue_is_the_seines_catch_over_its_effort_and_a_closed_week_repeats_the_last():
    rows = [row(2020, 29, 20_700, 4, "boat-days", seine_catch=20_000), row(2020, 30, 600, 3)]
    rows[1]["effort_unit"] = "boat-days"
    history = own_history([*rows, row(2020, 31, 50, 0, None, seine_catch=0)], region="SSE")
    assert history.cpue.own[0, 29:32].tolist() == [5000, 200, 0]
    assert history.recent_cpue[0, 29:32].tolist() == [5000, 200, 200]
    assert history.cpue_unit == "fish per boat-day"


def test_southeast_pools_its_parts_catch_and_effort_and_never_its_own_catch():
    parts = [row(2020, 29, 900, 10, seine_catch=800), row(2020, 29, 200, 40, region="NSE")]
    typed = row(2020, 29, 5000, np.nan, None, region="SEAK")
    assert own_history([*parts, typed]).cpue.own[0, 29] == (800 + 200) / (10 + 40)
    one_part = own_history([parts[0], row(2020, 29, 200, np.nan, None, region="NSE")])
    assert not one_part.has_cpue


@pytest.mark.parametrize("other", ["boat-days", None])
def test_units_are_never_mixed_in_one_history(other):
    rows = [row(year, 29, 1000, 10) for year in (2018, 2019)] + [row(2020, 29, 1000, 2, other)]
    history = own_history(rows, region="SSE")
    assert history.effort_unit == "boat-hours"
    assert history.cpue.own[:, 29].tolist() == pytest.approx([100, 100, np.nan], nan_ok=True)
    assert "The effort of 2020 in" in history.notes[-1]


def test_parts_in_different_units_are_not_summed():
    rows = [row(2020, 29, 900, 10), row(2020, 29, 200, 4, "boat-days", region="NSE")]
    assert not own_history(rows).has_cpue


def test_a_season_without_effort_gets_no_cpue_from_its_empty_weeks():
    rows = [row(2019, 29, 1000, 10), row(2020, 28, 0, np.nan, None), row(2020, 29, 9, np.nan, None)]
    assert np.isnan(Season(own_history(rows, region="SSE"), 2020).week_data(29).cpue[-1])


@pytest.mark.parametrize(
    ("model", "independent"),
    [
        ("linear-catch", [49.2, 42.1, 38.5, 35.8, 22.7, 15.0, 11.4]),
        ("linear-cpue", [36.7, 46.5, 38.3, 32.4, 28.4, 25.5, 21.1]),
        ("combined", [34.8, 43.0, 35.1, 33.1, 21.9, 15.1, 11.7]),
    ],
)
@pytest.mark.slow
def test_the_papers_years_of_the_seine_history(model, independent):
    history = history_from(examples.sse_seine(), "SSE", "run", first=1983, last=1997)
    records = [skill.replayed(history, week, False)[model] for week in range(28, 35)]
    assert {each.years for each in records} == {tuple(range(1983, 1998))}
    assert [100 * each.mape for each in records] == pytest.approx(independent, abs=0.15)


def test_the_bundled_seine_history_adds_up_the_agencys_districts(reference):
    theirs = pd.read_csv(reference / "agency/sse_seine_weekly_1960-1998.csv").query("year >= 1969")
    history = history_from(examples.sse_seine(), "SSE")
    assert history.outcomes == theirs.groupby("year")["catch"].sum().to_dict()
    fished = theirs.dropna().eval("effort = boats * hours_open").query("effort > 0")
    for (year, week), sums in fished.groupby(["year", "week"]).sum().iterrows():
        ours = history.cpue.own[history.years.index(year), week]
        assert ours == pytest.approx(sums["catch"] / sums["effort"])
