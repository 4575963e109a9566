import numpy as np
import pytest
import statsmodels.api as sm

from forecasting import Unavailable
from forecasting.least_squares import fit_linear

RANDOM = np.random.default_rng(3)
DESIGN = sm.add_constant(RANDOM.normal([0, 1000], [1, 5], (20, 2)))
RESPONSE = DESIGN @ [1, 2, 0.1] + RANDOM.normal(size=20)


def test_agrees_with_statsmodels():
    ours, theirs = fit_linear(DESIGN, RESPONSE), sm.OLS(RESPONSE, DESIGN).fit()
    assert ours.coefficients == pytest.approx(theirs.params)
    assert ours.standard_errors == pytest.approx(theirs.bse)
    assert ours.p_values == pytest.approx(theirs.pvalues)
    assert ours.adjusted_r2 == pytest.approx(theirs.rsquared_adj)
    assert ours.leverage == pytest.approx(theirs.get_influence().hat_matrix_diag)
    assert ours.aicc == pytest.approx(sm.tools.eval_measures.aicc(theirs.llf, 20, 4))


@pytest.mark.parametrize("column", [np.zeros(20), np.full(20, 7.0), 2 * DESIGN[:, 1]])
def test_a_redundant_predictor_is_reported(column):
    with pytest.raises(Unavailable, match="never varies, or repeats"):
        fit_linear(np.column_stack([DESIGN, column]), RESPONSE)
