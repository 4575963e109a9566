from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from statsmodels.tools import eval_measures

from forecasting import InputError, Unavailable
from forecasting.comparison import scoreboard, verdicts
from forecasting.comparison.confidence_set import confidence_set, worst_and_p_value
from forecasting.comparison.summary import Comparison
from forecasting.preseason import Forecaster
from tests.support.datasets import a_year_earlier


def test_independent_scores_of_the_baselines(bundled):
    forecaster = Forecaster(a_year_earlier(bundled))
    scores = scoreboard(forecaster).scores
    assert scores.loc[["official", "parent"], "mape"].tolist() == pytest.approx(
        [0.489, 0.578], abs=6e-4
    )
    assert scores.loc["recommended", "crps"] == pytest.approx(0.235, abs=6e-4)
    assert scores.loc["recommended", "coverage"] == 11 / 14
    assert scoreboard(forecaster, 2021).scores.loc["official", "mape"] == pytest.approx(
        0.315, abs=6e-4
    )


def test_each_score_is_what_its_name_says(forecaster):
    board, past = scoreboard(forecaster), forecaster.outcomes
    row, record = board.scores.loc["ricker"], board.records["ricker"]
    naive = np.mean([abs(past[year] - past[year - 2]) for year in range(1962, 2012)])
    assert row["mae"] == pytest.approx(eval_measures.meanabs(record.medians, record.actual))
    assert row["rmse"] == pytest.approx(eval_measures.rmse(record.medians, record.actual))
    assert row["mase"] == pytest.approx(row["mae"] / naive)
    assert row["bias"] == pytest.approx(np.mean(record.medians / record.actual) - 1)
    assert row["skill"] == pytest.approx(1 - row["mape"] / board.scores.loc["parent", "mape"])


def test_two_models_are_told_apart_by_the_exact_sign_flip_test():
    losses = np.random.default_rng(1).exponential([[1.0], [2.0]], (2, 9))
    exact = stats.permutation_test([losses[1] - losses[0]], np.mean, permutation_type="samples")
    assert worst_and_p_value(losses) == (1, pytest.approx(exact.pvalue))


def test_among_many_equal_models_one_is_ruled_out_at_most_one_time_in_ten():
    random = np.random.default_rng(2)
    errors = random.normal(0, 0.3, (500, 1, 15)) + random.normal(0, 0.15, (500, 40, 15))
    assert np.mean([len(confidence_set(np.abs(each))) < 40 for each in errors]) <= 0.1


def test_a_model_that_is_always_far_off_is_ruled_out(forecaster):
    board = scoreboard(forecaster)
    good = board.records["recommended"]
    wild = replace(good, forecasts=tuple(each.scaled(5) for each in good.forecasts))
    board = replace(board, records={**board.records, "smooth": wild})
    assert "smooth" in board.ruled_out
    assert {*board.within_noise, *board.ruled_out, board.ranking[0]} == set(board.records)
    assert "too few to tell" in verdicts.how_sure(board)


def test_crps_meets_the_official_forecasts_only_where_they_have_a_range(forecaster):
    board = scoreboard(forecaster, criterion="crps")
    assert board.partial["official"].years == tuple(range(2019, 2027))
    assert "On those years the official forecasts lead" in verdicts.against_official(board)
    assert "official" in scoreboard(forecaster, 2019, criterion="crps").ranking
    shown = Comparison(scoreboard(forecaster)).model_table(["official"]).frame
    assert shown["CRPS"].isna().all()


def test_ranked_models_share_their_years_and_the_rest_say_why(forecaster):
    board = scoreboard(forecaster)
    assert {record.years for record in board.records.values()} == {tuple(range(2012, 2027))}
    assert "Medeia" in board.partial["m13v"].skipped[2019]
    narrowed = scoreboard(forecaster, common_years=True)
    assert 2019 not in narrowed.years
    assert not narrowed.partial


def test_years_that_cannot_be_scored(forecaster):
    with pytest.raises(InputError, match="after the last"):
        scoreboard(forecaster, 2020, 2015)
    with pytest.raises(Unavailable, match="2003–2026"):
        scoreboard(forecaster, 1970, 1980)


def test_the_comparisons_fixed_beforehand_against_scipy(forecaster):
    board = scoreboard(forecaster)
    ours = np.abs(forecaster.backtest().errors)
    contrasts = verdicts.contrasts(board)
    assert [each.rival for each in contrasts] == ["parent", "official"]
    for each in contrasts:
        theirs = np.abs(forecaster.backtest(each.rival).errors)
        limits = stats.ttest_rel(theirs, ours).confidence_interval(0.95)
        assert (each.gain - each.margin, each.gain + each.margin) == pytest.approx(limits)
        assert each.wins == sum(ours < theirs)
