"""Run timing from the share of males, which falls through the season."""

import numpy as np

from forecasting.arrays import Floats
from forecasting.inseason.weekly_series import Flags

FIRST_WEEK = 28


def deviations(shares: Floats, training: Flags) -> Floats:
    """Each share less its week's mean in each fold's training seasons: folds × seasons × weeks."""
    counts = training.astype(float) @ np.isfinite(shares)
    means = training @ np.nan_to_num(shares) / np.where(counts > 0, counts, np.nan)
    return np.asarray(shares - means[:, None, :])


def zheng_index(deviation: Floats, week: int) -> Floats:
    """Equation 1: d(28) in week 28, and after it the sum from week 29 of 2·d(w) − d(w−1).

    A week whose predecessor is missing adds 0.5·d(w); a missing week adds nothing.
    """
    if week == FIRST_WEEK:
        return np.nan_to_num(deviation[..., week])
    now = deviation[..., FIRST_WEEK + 1 : week + 1]
    before = deviation[..., FIRST_WEEK:week]
    return np.asarray(np.nansum(np.where(np.isnan(before), now / 2, 2 * now - before), axis=-1))


def running_sum(deviation: Floats, week: int) -> Floats:
    """The agency's present index: the plain sum of deviations."""
    return np.asarray(np.nansum(deviation[..., FIRST_WEEK : week + 1], axis=-1))
