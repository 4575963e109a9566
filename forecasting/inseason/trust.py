"""How far the season so far bears out the preseason forecast."""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from forecasting.arrays import Floats
from forecasting.inseason.blend import last_from_the_rest
from forecasting.inseason.remaining import Anchor, Shares
from forecasting.inseason.week_data import FEWEST_SEASONS, WeekData


def trust_in(anchor: Anchor | None, figure: Floats, data: WeekData) -> float:
    """min(1, 2·p₁ / (p₁ + p₀)), for the last season's figure to date.

    p₁ is its density given the preseason forecast, and p₀ given a usual season.
    """
    if anchor is None or np.isfinite(figure[:-1]).sum() < FEWEST_SEASONS:
        return 1.0
    folds = last_from_the_rest(data)
    with np.errstate(all="ignore"):
        forecast, usual = (
            Shares(figure, data.outcome, folds.training, folds, size).log_density[0]
            for size in (anchor, None)
        )
        evidence = forecast - usual
    return min(1.0, 2 * float(expit(evidence))) if np.isfinite(evidence) else 1.0


def cpue_as_catch(data: WeekData) -> Floats:
    """The CPUE to date as the catch that usual effort takes, which harder fishing cannot raise."""
    past = np.isfinite(data.catch + data.cpue)[:-1]
    with np.errstate(all="ignore"):
        return np.asarray(data.cpue * data.catch[:-1][past].sum() / data.cpue[:-1][past].sum())
