import numpy as np
import pytest
from scipy import stats
from statsmodels.tools import eval_measures

from forecasting import InputError, Unavailable
from forecasting.comparison import scoreboard


def test_independent_scores_of_the_baselines(forecaster):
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


@pytest.mark.parametrize("criterion", ["mape", "crps"])
def test_noise_is_a_paired_t_test_against_the_leader(forecaster, criterion):
    board = scoreboard(forecaster, criterion=criterion)
    leader, *others = board.ranking
    assert board.scores[criterion].idxmin() == leader
    tied = [
        m for m in others if stats.ttest_rel(board.losses(m), board.losses(leader)).pvalue > 0.05
    ]
    assert board.within_noise == tied


def test_ranked_models_share_their_years_and_the_rest_say_why(forecaster):
    board = scoreboard(forecaster)
    assert {record.years for record in board.records.values()} == {tuple(range(2012, 2026))}
    assert "Medeia" in board.partial["m13v"].skipped[2019]
    narrowed = scoreboard(forecaster, common_years=True)
    assert 2019 not in narrowed.years
    assert not narrowed.partial


def test_years_that_cannot_be_scored(forecaster):
    with pytest.raises(InputError, match="after the last"):
        scoreboard(forecaster, 2020, 2015)
    with pytest.raises(Unavailable, match="2003–2025"):
        scoreboard(forecaster, 1970, 1980)
