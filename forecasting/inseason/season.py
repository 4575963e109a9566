"""One season's weekly forecasts. Nothing after a week, nor the season's outcome, informs them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from forecasting.arrays import Floats
from forecasting.dataset import Table
from forecasting.distribution import Distribution
from forecasting.errors import InputError, Unavailable
from forecasting.inseason.blend import Prior, blend
from forecasting.inseason.history import History
from forecasting.inseason.models import MODELS, WeekData
from forecasting.inseason.record import ModelForecast, run_model
from forecasting.inseason.weekly_series import WEEKS, WeeklySeries, last_weeks
from forecasting.phrasing import listed, year_runs
from forecasting.preseason.forecaster import Forecaster

MOST_UNREPORTED = 0.5


@dataclass(frozen=True)
class WeeklyForecast:
    """`landed` is the catch through the week, with any allowance for late reports; None if the
    history has no catch. `weights` are each part's share of the blend, on the log scale."""

    year: int
    week: int
    landed: float | None
    distribution: Distribution
    weights: Mapping[str, float]
    models: Mapping[str, ModelForecast]
    left_out: Mapping[str, str]


class Season:
    """Learns from every other finished season, or with `earlier_only` from those before it.

    `unreported` is the share of the catch to date that late tickets will still add to the record.
    """

    def __init__(
        self, history: History, year: int, *, earlier_only: bool = False, unreported: float = 0.0
    ) -> None:
        if year not in history.years:
            raise Unavailable(
                f"There are no weekly figures for {year}, only for {year_runs(history.years)}."
            )
        if not 0 <= unreported <= MOST_UNREPORTED:
            raise InputError(f"The unreported share must be from 0 to {MOST_UNREPORTED:.0%}.")
        self.history, self.year = history, year
        self.earlier_only, self.unreported = earlier_only, unreported
        self.row = history.years.index(year)
        self.training_years = [
            y for y in history.years if y in history.outcomes and self.may_see(y)
        ]
        self._others = np.array([self.may_see(each) for each in history.years])
        self._forecasts: dict[int, WeeklyForecast] = {}

    def may_see(self, year: int) -> bool:
        return year < self.year if self.earlier_only else year != self.year

    @property
    def finished(self) -> bool:
        return any(self.year in finals for finals in self.history.finals.values())

    @cached_property
    def last_week(self) -> int:
        return int(last_weeks(self.history.reported)[self.row])

    @property
    def weeks(self) -> list[int]:
        """The history's weeks that this season has reached."""
        return [week for week in self.history.weeks if self.finished or week <= self.last_week]

    @cached_property
    def usual_catch_shares(self) -> Floats:
        """Each week's share of the catch in the other seasons."""
        return self.history.catch.usual_shares(self._others)

    def weeks_taken_as_none(self, week: int) -> list[int]:
        """Unreported weeks counted as no catch, where they are a fair part of the total to date."""
        catch, usual = self.history.catch, self.usual_catch_shares[: week + 1]
        if not np.isfinite(catch.own[self.row, : week + 1]).any() or catch.has_running(self.row):
            return []
        missing = ~catch.reported[self.row, : week + 1]
        noticeable = usual[missing].sum() > 0.02 * usual.sum()
        return [
            each for each in self.history.weeks if noticeable and each <= week and missing[each]
        ]

    def _totals(self, series: WeeklySeries) -> Floats:
        return series.totals(series.usual_shares(self._others))

    @cached_property
    def catch_totals(self) -> Floats:
        """Every season's catch through each week."""
        totals = self._totals(self.history.catch)
        totals[self.row] /= 1 - self.unreported
        return totals

    @cached_property
    def _cpue_totals(self) -> Floats:
        return self._totals(self.history.cpue)

    @cached_property
    def prior(self) -> Prior | None:
        """The preseason pool, fitted to this region and target with this season hidden."""
        history = self.history
        if history.annual is None:
            return None
        returns = history.annual.tables.get("returns")
        if returns is None:
            return None
        hidden = returns.frame[returns.frame["return_year"] != self.year]
        forecaster = Forecaster(
            history.annual.with_table(Table("returns", hidden, returns.source)),
            region=history.region,
            target=history.target,
            spawners_per_index=history.spawners_per_index,
        )
        medians = {}
        for year in (self.year, *self.training_years):
            if not forecaster.unavailable(year, ["recommended"]):
                medians[year] = forecaster.forecast(year).distribution.median
            elif year == self.year:
                return None
        del medians[self.year]
        errors = {year: math.log(fish / history.outcomes[year]) for year, fish in medians.items()}
        return Prior(forecaster.forecast(self.year).distribution, errors)

    def week_data(self, week: int) -> WeekData:
        history = self.history
        rows = [*map(history.years.index, self.training_years), self.row]
        outcome, run = (
            np.array([*(finals.get(year, np.nan) for year in self.training_years), 1.0])
            for finals in (history.outcomes, history.finals["run"])
        )
        totals = self.catch_totals[rows, week], self._cpue_totals[rows, week]
        return WeekData(week, outcome, run, *totals, history.male_shares[rows, : week + 1])

    def forecast(self, week: int) -> WeeklyForecast:
        """Every model and their blend; raises `Unavailable` if the week cannot be forecast."""
        if week not in self._forecasts:
            self._forecasts[week] = self._forecast(week)
        return self._forecasts[week]

    def _forecast(self, week: int) -> WeeklyForecast:
        self._require_reports(week)
        data, models, left_out = self.week_data(week), {}, {}
        for model in MODELS.values():
            if "run" in model.needs and self.history.target == "run":
                continue
            try:
                models[model.id] = run_model(model, data, self.training_years)
            except Unavailable as reason:
                left_out[model.id] = str(reason)
        landed = None if np.isnan(data.catch[-1]) else float(data.catch[-1])
        if models:
            distribution, weights = blend(models, self.prior, landed or 0.0)
        elif self.prior:
            distribution, weights = self.prior.distribution.above(landed or 0.0), {"preseason": 1.0}
        else:
            simplest = "linear-cpue" if landed is None else "linear-catch"
            raise Unavailable(
                f"No model can forecast week {week}. {left_out[simplest]} A season counts as "
                f"finished once its final {self.history.quantity} is given."
            )
        return WeeklyForecast(self.year, week, landed, distribution, weights, models, left_out)

    def _require_reports(self, week: int) -> None:
        history = self.history
        if not 0 < week < WEEKS or not history.reported[:, week].any():
            raise Unavailable(f"The history covers weeks {year_runs(history.weeks)}, not {week}.")
        if week > self.last_week and not self.finished:
            raise Unavailable(f"{self.year} is reported only through week {self.last_week}.")
        has_catch = history.catch.reported[self.row].any()
        series = history.catch if has_catch else history.cpue
        totals = (self.catch_totals if has_catch else self._cpue_totals)[self.row, : week + 1]
        if np.isnan(totals[-1]):
            gaps = series.gaps(series.usual_shares(self._others))[self.row, : week + 1]
            missing = [each for each in history.weeks if each <= week and gaps[each]] or [week]
            raise Unavailable(
                f"{self.year} has no report for week {listed(missing)} in {history.region}, and an "
                "unreported week is not a zero. Add it, with 0 if the fishery was closed, or give "
                "the season's total to date."
            )
        if (falls := np.flatnonzero(totals < np.fmax.accumulate(totals))).size:
            raise InputError(
                f"The {self.year} total to date falls in week {falls[0]}. Check that week's total "
                "against the catches before it."
            )


@lru_cache(maxsize=128)
def shared_season(history: History, year: int, earlier_only: bool, unreported: float) -> Season:
    """One season per history and setting, so that pages and visitors reuse its fits."""
    return Season(history, year, earlier_only=earlier_only, unreported=unreported)


def latest_season(history: History) -> Season:
    """With the default settings. It may be finished."""
    return shared_season(history, history.years[-1], False, 0.0)
