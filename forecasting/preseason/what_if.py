"""The same data with one survey's juvenile index or temperatures changed."""

import math

from forecasting.dataset import Dataset, Source, Table
from forecasting.preseason.survey_models import SURVEY_MODELS
from forecasting.schema import TEMPERATURES


def index_column(model_id: str) -> str:
    """The juvenile index that a model reads."""
    own = (model.predictors[0][0] for model in SURVEY_MODELS if model.id == model_id)
    return next(own, "juvenile_index")


def survey_value(dataset: Dataset, return_year: int, column: str) -> float | None:
    """A figure from the survey that comes before a return year."""
    survey = dataset.frame("survey")
    (rows,) = (survey["survey_year"].to_numpy() == return_year - 1).nonzero()
    value = float(survey[column].iat[rows[0]]) if len(rows) and column in survey else math.nan
    return None if math.isnan(value) else value


def with_changed_survey(
    dataset: Dataset, return_year: int, column: str, index: float | None, warming: float
) -> Dataset:
    """Set the index, and add `warming` °C to every temperature: they rise and fall together."""
    survey = dataset.frame("survey").copy()
    row = survey["survey_year"] == return_year - 1
    if index is not None:
        survey.loc[row, column] = index
    survey.loc[row, [name for name in TEMPERATURES if name in survey]] += warming
    return dataset.with_table(Table("survey", survey, Source("edited", "what-if")))
