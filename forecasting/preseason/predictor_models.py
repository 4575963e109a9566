"""The models of a fishery that has no survey: its past years, and any predictors of its own."""

from dataclasses import dataclass, replace
from urllib.parse import quote

import numpy as np

from forecasting.dataset import Dataset
from forecasting.preseason.known import Known
from forecasting.preseason.model import Forecast, Model
from forecasting.preseason.regression import Regression
from forecasting.preseason.trends import BASELINES, LINE_SMOOTHER


@dataclass(frozen=True)
class _PredictorRegression(Regression):
    """It takes the odd-year term where each line has two years to fit it by."""

    def forecast(self, known: Known) -> Forecast:
        values = known.survey.get(self.predictors[0][0], np.nan)
        fitted = known.return_years[np.isfinite(values + known.survey_outcomes)]
        both_lines = np.bincount(fitted % 2, minlength=2).min() >= 2
        return Regression.forecast(replace(self, odd_year=bool(both_lines)), known)


def regression_on(predictor: str) -> Model:
    model_id = f"by:{quote(predictor, safe='')}"
    return _PredictorRegression(
        model_id, f"Regression on {predictor}", "Predictors", ((predictor,),)
    )


def main_models(dataset: Dataset) -> list[Model]:
    """Those that the recommended blend mixes."""
    predictors = dataset.frame("predictors").columns[1:]
    return [*BASELINES, LINE_SMOOTHER, *map(regression_on, predictors)]
