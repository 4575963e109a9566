"""What was known before a return year. Models see nothing else, so none can look ahead."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.arrays import Floats
from forecasting.dataset import Dataset, Table
from forecasting.errors import InputError, Unavailable
from forecasting.fishery import REGIONS, TARGETS
from forecasting.preseason.model import Forecast, Model
from forecasting.schema import TABLES

Result = TypeVar("Result")

# How many years before the return year each table's last known row lies.
_LAGS = {"survey": 1, "hauls": 1, "returns": 1, "climate": 2, "official": 0}


class Timeline:
    """A dataset read for one region and target, giving what was known before any year."""

    def __init__(
        self, dataset: Dataset, region: str, target: str, spawners_per_index: float
    ) -> None:
        if region not in REGIONS:
            raise InputError(f"There is no region '{region}'. Choose {', '.join(REGIONS)}.")
        if target not in TARGETS:
            raise InputError(f"There is no target '{target}'. Choose {' or '.join(TARGETS)}.")
        self.dataset = dataset
        self.region = region
        self.target = target
        self.spawners_per_index = spawners_per_index
        annual = dataset.annual(region, target, spawners_per_index)
        self.outcomes: dict[int, float] = dict(zip(annual.index, annual, strict=True))
        self.survey = {
            str(name): cells.to_numpy() for name, cells in dataset.frame("survey").items()
        }
        self._known: dict[int, Known] = {}

    def before(self, year: int) -> Known:
        if year not in self._known:
            self._known[year] = Known(self, year)
        return self._known[year]


class Known:
    """Outcomes before `year`, and surveys through the summer before it."""

    def __init__(self, timeline: Timeline, year: int) -> None:
        self._timeline = timeline
        self._results: dict[Hashable, Any] = {}
        self.year = year
        self.region = timeline.region
        self.target = timeline.target
        self.spawners_per_index = timeline.spawners_per_index
        self.outcomes = {past: fish for past, fish in timeline.outcomes.items() if past < year}
        surveys = np.searchsorted(timeline.survey["survey_year"], year)
        self.survey: dict[str, NDArray[Any]] = {
            name: cells[:surveys] for name, cells in timeline.survey.items()
        }
        self.return_years: NDArray[np.int64] = self.survey["survey_year"] + 1

    @cached_property
    def survey_outcomes(self) -> Floats:
        """The outcome that followed each survey row; NaN where unknown or zero."""
        return np.array([self.outcomes.get(year) or np.nan for year in self.return_years.tolist()])

    @property
    def has_survey(self) -> bool:
        """Whether the last survey row is the one for the forecast year."""
        return len(self.return_years) > 0 and int(self.return_years[-1]) == self.year

    def require_survey(self) -> None:
        if not self.has_survey:
            raise Unavailable(
                f"The {self.year} forecast needs the {self.year - 1} juvenile survey, "
                "which is not in the data."
            )

    @cached_property
    def dataset(self) -> Dataset:
        """The annual tables, cut to what was known. It holds this year's official forecast."""
        tables = {}
        for name, lag in _LAGS.items():
            if table := self._timeline.dataset.tables.get(name):
                rows: pd.Series[bool] = table.frame[TABLES[name].year_column] <= self.year - lag
                tables[name] = Table(name, table.frame[rows], table.source)
        return Dataset(tables)

    def earlier(self, year: int) -> Known:
        """What was known before an earlier year, for weights that rest on a model's record."""
        if year > self.year:
            raise ValueError(f"{year} is not known before {self.year}")
        return self._timeline.before(year)

    def run(self, model: Model) -> Forecast:
        """A model's forecast of this year, made once however many averages ask for it."""
        return self.once(("forecast", model.id), lambda: model.forecast(self))

    def once(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Remember a result, or the reason that there is none."""
        if key not in self._results:
            try:
                self._results[key] = compute()
            except Unavailable as reason:
                self._results[key] = Unavailable(str(reason))
        result: Result = self._results[key]
        if isinstance(result, Unavailable):
            raise Unavailable(str(result))
        return result
