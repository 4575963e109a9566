"""The way in to the preseason models: forecast or backtest any of them on one dataset."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from contextlib import nullcontext
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from threading import Lock, RLock
from typing import Any, TypeVar

from cachetools import LRUCache, cached

from forecasting.backtesting import Backtest, backtest
from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.errors import Unavailable
from forecasting.fishery import SPAWNERS_PER_INDEX
from forecasting.juveniles import last_survey_year
from forecasting.preseason import doubts
from forecasting.preseason.catalog import MODELS, find_model
from forecasting.preseason.known import Known, Timeline
from forecasting.preseason.model import Forecast
from forecasting.preseason.shares import forecast_by
from forecasting.schema import LAGS

DEFAULT_MODEL = "recommended"
# The agency's own evaluations start here, when the survey had 14 years to fit.
FIRST_TEST_YEAR = 2012
# For the forecasters of saved and uploaded data together.
_MOST_MEGABYTES = 120
_LATEST_RESULTS = 12
_LOCK = Lock()
# A forecaster in use outlives its place in the cache, so many refits at once would fill memory.
_LARGE_MEGABYTES, _ONE_LARGE_AT_A_TIME = 10, RLock()
Result = TypeVar("Result")


class Forecaster:
    """Preseason forecasts of one region's harvest or run. It remembers each one it makes."""

    def __init__(
        self,
        dataset: Dataset | None = None,
        *,
        region: str = "SEAK",
        target: str = "harvest",
        spawners_per_index: float = SPAWNERS_PER_INDEX,
    ) -> None:
        self.dataset = bundled_dataset() if dataset is None else dataset
        self.region = region
        self.target = target
        self._timeline = Timeline(self.dataset, region, target, spawners_per_index)
        self._backtests = lru_cache(maxsize=2 * len(MODELS))(self._backtest)
        self._lender: Forecaster | None = None
        self._latest: LRUCache[Hashable, Any] = LRUCache(_LATEST_RESULTS)

    @property
    def outcomes(self) -> dict[int, float]:
        """What happened, in fish, by return year."""
        return dict(self._timeline.outcomes)

    @property
    def latest_year(self) -> int:
        """The return year of the last survey."""
        if self._last_survey is None:
            raise Unavailable("The survey table is empty, so there is no year to forecast.")
        return self._last_survey + 1

    @cached_property
    def _last_survey(self) -> int | None:
        return last_survey_year(self.dataset.frame("survey"))

    @cached_property
    def years(self) -> list[int]:
        """The return years that the recommended model can forecast."""
        surveyed = (self._timeline.survey["survey_year"] + 1).tolist()
        return [year for year in surveyed if not self.unavailable(year, [DEFAULT_MODEL])]

    def forecast(self, year: int | None = None, model: str = DEFAULT_MODEL) -> Forecast:
        """One model's forecast from data before that year; raises `Unavailable` with the reason."""
        known = self._known(year)
        forecast = forecast_by(find_model(model), known)
        # Added here and not in the models, so that a blend answers only for its own figure.
        own = doubts.beyond_record(forecast.distribution.median, known.outcomes, self.target)
        own += tuple(filter(None, [forecast.left_out_note()]))
        return replace(forecast, warnings=own + forecast.warnings) if own else forecast

    def _known(self, year: int | None) -> Known:
        return self._timeline.before(self.latest_year if year is None else year)

    def unavailable(self, year: int, models: Iterable[str] = MODELS) -> dict[str, str]:
        """The models that cannot forecast a year, each with the reason."""
        reasons = {}
        for model in models:
            try:
                forecast_by(find_model(model), self._known(year))
            except Unavailable as reason:
                reasons[model] = str(reason)
        return reasons

    def backtest(self, model: str = DEFAULT_MODEL, years: Iterable[int] | None = None) -> Backtest:
        """Forecast each year from the years before it; by default those from 2012 on."""
        if years is None:
            years = range(FIRST_TEST_YEAR, self.latest_year + 1)
        years = tuple(years)
        if self._lender and self._timeline.lends_all_of(years):
            return self._lender.backtest(model, years)
        return self._backtests(model, years)

    def _backtest(self, model: str, years: tuple[int, ...]) -> Backtest:
        found = find_model(model)
        return backtest(
            lambda year: forecast_by(found, self._known(year)).distribution,
            self._timeline.outcomes,
            years,
        )


def known_before(forecaster: Forecaster, year: int | None = None) -> Known:
    """What its models see. This is no method, because `Known` is not part of the public API."""
    return forecaster._known(year)


def remembered(forecaster: Forecaster, key: Hashable, compute: Callable[[], Result]) -> Result:
    """One of its few latest results. They go when it does, so that no cache keeps it alive."""
    with _LOCK:
        result: Result | None = forecaster._latest.get(key)
    if result is None:
        large = forecaster._lender is not None and _megabytes(forecaster) > _LARGE_MEGABYTES
        with _ONE_LARGE_AT_A_TIME if large else nullcontext():
            result = compute()
        with _LOCK:
            forecaster._latest[key] = result
    return result


def shared_forecaster(dataset: Dataset, region: str, target: str) -> Forecaster:
    """One forecaster per annual tables' contents, so that pages and visitors reuse its fits."""
    annual, bundled = dataset.only(*LAGS), _of_bundled(region, target)
    return bundled if annual == bundled.dataset else _of_own_data(annual, region, target)


def borrowing_forecaster(dataset: Dataset, lender: Forecaster) -> Forecaster:
    """For data that differ from the lender's only in late years, such as a new survey."""
    forecaster = Forecaster(dataset, region=lender.region, target=lender.target)
    forecaster._lender = lender
    forecaster._timeline.borrow_from(lender._timeline)
    return forecaster


@cache
def _of_bundled(region: str, target: str) -> Forecaster:
    return Forecaster(bundled_dataset().only(*LAGS), region=region, target=target)


def _megabytes(forecaster: Forecaster) -> int:
    """Roughly, once every model has run."""
    return 1 + forecaster._timeline.own_years


@cached(LRUCache(_MOST_MEGABYTES, _megabytes), lock=_LOCK)
def _of_own_data(dataset: Dataset, region: str, target: str) -> Forecaster:
    return borrowing_forecaster(dataset, _of_bundled(region, target))
