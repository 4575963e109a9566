"""One model's forecast of a season, with its out-of-sample record on the training seasons."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats
from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.inseason.curves import Folds
from forecasting.inseason.models import Model, WeekData
from forecasting.inseason.sex_index import FIRST_WEEK

FEWEST_SEASONS = 4
# Once every season is fully landed the errors vanish, but a distribution needs some width.
_NARROWEST = 1e-4
_NAMES = {"catch": "catch", "cpue": "CPUE", "run": "total run"}


def spread(errors: Floats) -> float:
    """Root mean square, so that a bias widens the forecast too."""
    return max(float(np.sqrt(np.mean(errors**2))), _NARROWEST)


def from_errors(log_point: float, errors: Floats, landed: float) -> Distribution:
    return Distribution.log_t(log_point, spread(errors), len(errors)).at_least(landed)


@dataclass(frozen=True)
class ModelForecast:
    """`errors` are ln(forecast / outcome) for each training season, forecast without it."""

    log_point: float
    errors: Mapping[int, float]
    distribution: Distribution
    parameters: Mapping[str, float]

    @property
    def log_errors(self) -> Floats:
        return np.array(list(self.errors.values()))

    @property
    def past_mape(self) -> float:
        return float(np.mean(np.abs(np.expm1(self.log_errors))))


def select(model: Model, data: WeekData) -> tuple[WeekData, list[int], Folds]:
    """The seasons that a model can use, their positions, and its folds.

    The forecast season is last. The first folds leave out one training season each; the last
    trains on them all.
    """
    usable = np.ones(len(data.outcome), dtype=bool)
    for figure in model.needs:
        values = getattr(data, figure)
        if np.isnan(values[-1]):
            raise Unavailable(f"This season has no {_NAMES[figure]} through week {data.week}.")
        usable &= np.isfinite(values)
    if model.id == "timing":
        if data.catch[-1] == 0:
            raise Unavailable("Nothing has been landed yet.")
        usable &= data.catch > 0
    seasons, needed = int(usable.sum()) - 1, max(FEWEST_SEASONS, model.parameters + 2)
    if seasons < needed:
        figures = " and ".join(_NAMES[figure] for figure in model.needs)
        raise Unavailable(f"It needs {needed} finished seasons with {figures}, and has {seasons}.")
    if model.uses_sex:
        shares = data.male_shares[usable, FIRST_WEEK : data.week + 1]
        sampled = np.asarray(np.isfinite(shares).any(axis=1))
        if not sampled[-1]:
            raise Unavailable(f"This season has no usable sex sample in weeks {FIRST_WEEK} on.")
        if (count := int(sampled[:-1].sum())) < FEWEST_SEASONS:
            raise Unavailable(f"It needs {FEWEST_SEASONS} seasons of sex samples, and has {count}.")
    figures_of = (data.outcome, data.run, data.catch, data.cpue, data.male_shares)
    training = ~np.eye(seasons + 1, dtype=bool)
    training[:, -1] = False
    folds = Folds(training, np.arange(seasons + 1))
    kept = np.flatnonzero(usable).tolist()
    return WeekData(data.week, *(each[usable] for each in figures_of)), kept, folds


def run_model(model: Model, data: WeekData, years: list[int]) -> ModelForecast:
    data, kept, folds = select(model, data)
    with np.errstate(all="ignore"):
        fit = model.fit(data, folds)
    if not np.isfinite(fit.forecast).all():
        raise Unavailable("The fit failed: its forecast is not a finite number.")
    landed = np.nan_to_num(data.catch)
    if fit.forecast[-1] <= 0 and landed[-1] == 0:
        raise Unavailable("The fit failed: it forecasts no fish at all.")
    logs = np.log(np.maximum(fit.forecast, np.maximum(landed, 1.0)))
    errors = (logs - np.log(data.outcome))[:-1]
    return ModelForecast(
        float(logs[-1]),
        dict(zip((years[position] for position in kept[:-1]), errors.tolist(), strict=True)),
        from_errors(float(logs[-1]), errors, float(landed[-1])),
        {name: float(values[-1]) for name, values in fit.parameters.items()},
    )
