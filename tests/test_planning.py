from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from forecasting import Distribution, InputError, Unavailable
from forecasting.inseason import history_from
from forecasting.planning import Plan, Plant
from forecasting.planning.landings import Landings, past_timing
from forecasting.planning.weights import past_weights, weight_outlook

HARVEST = Distribution.log_t(np.log(20e6), 0.4)
DRAWS = stats.lognorm(0.4, scale=20e6).ppf((np.arange(20_000) + 0.5) / 20_000)
PLANT = Plant(
    share=0.1, pounds_per_fish=3.5, capacity=10e6, weekly_capacity=2e6, idle_cost=10, missed_cost=30
)


def test_volumes_and_the_chance_over_capacity():
    plan = Plan(HARVEST, PLANT)
    table = plan.volume_table().frame
    assert table["Your fish"].tolist() == pytest.approx(
        0.1 * np.quantile(DRAWS, [0.1, 0.25, 0.5, 0.75, 0.9]), rel=1e-3
    )
    assert table["Your pounds"].tolist() == pytest.approx(3.5 * table["Your fish"])
    assert plan.chance_over_capacity == pytest.approx(np.mean(0.35 * DRAWS > 10e6), abs=1e-3)


def test_the_commitment_has_the_least_expected_cost():
    options = np.linspace(5e6, 14e6, 901)
    costs = [np.mean(np.maximum(10 * (c - 0.35 * DRAWS), 30 * (0.35 * DRAWS - c))) for c in options]
    assert Plan(HARVEST, PLANT).commitment == pytest.approx(options[np.argmin(costs)], abs=1e4)


def test_a_commitment_beyond_capacity_says_so():
    assert "over your capacity" in Plan(HARVEST, Plant(0.1, 3.5, 5e6, 1e6, 10, 30)).advice()


@pytest.mark.parametrize(("week", "landed"), [(0, 0.0), (31, 5e6)])
def test_weekly_landings_match_a_brute_force_pairing(bundled, week, landed):
    weekly = bundled.frame("weekly").query("year != 2020 and week > @week")
    catch = weekly.pivot_table("catch", "year", "week", "sum").fillna(0)
    shares = catch.div(catch.sum(axis=1), axis=0)
    pounds = 0.35 * (DRAWS - landed).clip(0)
    timing = past_timing(history_from(bundled), 2020, week)
    landings = Landings(Plan(HARVEST, PLANT, landed), timing, 2020)
    assert 2020 not in timing.years
    assert min(landings.by_week) > week
    assert landings.by_week[33] == pytest.approx(
        np.quantile(np.outer(shares[33], pounds), [0.5, 0.1, 0.9]), rel=0.01
    )
    peaks = np.outer(shares.max(axis=1), pounds)
    assert landings.chance_peak_over_capacity == pytest.approx(np.mean(peaks > 2e6), abs=0.003)


def test_no_timing_after_the_season_and_no_plant_of_nothing(bundled):
    with pytest.raises(Unavailable, match="after week 50"):
        past_timing(history_from(bundled), 2026, 50)
    with pytest.raises(InputError):
        Plant(0.1, 3.5, 0, 1, 1, 1)


def test_the_weights_spread_widens_the_pounds_as_two_lognormals_multiply():
    plan = Plan(HARVEST, replace(PLANT, weight_spread=0.3, price=0.4))
    exact = stats.lognorm(0.5, scale=0.35 * 20e6)  # 0.5² = 0.4² + 0.3²
    table = plan.volume_table().frame
    assert table["Your pounds"].tolist() == pytest.approx(
        exact.isf(table["Chance of more"]), rel=5e-3
    )
    assert table["Cost of the fish, dollars"].tolist() == pytest.approx(0.4 * table["Your pounds"])
    assert plan.commitment == pytest.approx(exact.ppf(0.75), rel=5e-3)
    assert "would cost about $2.8 million" in plan.cost()
    assert Plan(HARVEST, PLANT).cost() == ""


def test_the_weights_spread_reaches_the_weekly_landings(bundled):
    timing = past_timing(history_from(bundled), 2027)
    spread = Landings(Plan(HARVEST, replace(PLANT, weight_spread=0.3)), timing, 2027)
    same = Landings(Plan(Distribution.log_t(np.log(20e6), 0.5), PLANT), timing, 2027)
    assert spread.by_week[33] == pytest.approx(same.by_week[33], rel=0.01)
    assert spread.chance_peak_over_capacity == pytest.approx(
        same.chance_peak_over_capacity, abs=0.003
    )


def test_the_expected_weight_follows_recent_years_and_the_size_of_the_run(forecaster, bundled):
    harvests = forecaster.outcomes
    weights = past_weights(bundled)["pounds_per_fish"].dropna().loc[:2020]
    sizes = np.log([harvests[year] for year in weights.index])
    slope = stats.linregress(sizes, np.log(weights)).slope
    outlook = weight_outlook(bundled, "SEAK", 2021, 48e6)
    assert slope < 0
    assert outlook.pounds == pytest.approx(
        stats.gmean(weights.loc[2016:]) * np.exp(slope * (np.log(48e6) - sizes[-5:].mean()))
    )
    assert weight_outlook(bundled, "SEAK", 2027, 60e6).weight_note() == "2021–2025: 2.8 to 3.7"


def test_the_bundled_weights_and_prices_are_the_agencys(reference, bundled):
    agency = pd.read_csv(reference / "agency/weight_and_price_1980-2025.csv", index_col="year")
    possible = agency["lb_per_fish"].where(agency["lb_per_fish"] > 1)  # 1990 is given as 0.046
    np.testing.assert_allclose(past_weights(bundled)["pounds_per_fish"], possible, atol=0.0051)
    np.testing.assert_allclose(
        past_weights(bundled)["cents_per_pound"], 100 * agency["usd_per_lb"], atol=0.051
    )
