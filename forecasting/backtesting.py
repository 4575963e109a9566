"""The one backtest: ask any model for each year in turn, and keep the answers with the outcomes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from forecasting import scoring
from forecasting.arrays import Floats
from forecasting.distribution import DEFAULT_LEVEL, Distribution
from forecasting.errors import Unavailable


@dataclass(frozen=True)
class Backtest:
    """Forecasts beside their outcomes, in fish. `skipped` says why each other requested year has
    none."""

    years: tuple[int, ...]
    forecasts: tuple[Distribution, ...]
    actual: Floats
    skipped: Mapping[int, str]

    @property
    def n(self) -> int:
        return len(self.years)

    @property
    def outcomes(self) -> dict[int, float]:
        return dict(zip(self.years, self.actual.tolist(), strict=True))

    @cached_property
    def medians(self) -> Floats:
        return np.array([forecast.median for forecast in self.forecasts])

    @property
    def errors(self) -> Floats:
        """(median − actual) / actual for each year."""
        return scoring.relative_errors(self.medians, self.actual)

    @cached_property
    def crps_by_year(self) -> Floats:
        pairs = zip(self.forecasts, self.actual, strict=True)
        return np.array([_crps(forecast, actual) for forecast, actual in pairs])

    @cached_property
    def percentiles(self) -> Floats:
        """The share of each forecast at or below its outcome; uniform if well calibrated."""
        pairs = zip(self.forecasts, self.actual, strict=True)
        return np.array([forecast.cdf(float(actual)) for forecast, actual in pairs])

    @property
    def mape(self) -> float:
        """Mean absolute relative error of the medians, as a fraction."""
        self._require_years()
        return scoring.mape(self.medians, self.actual)

    @property
    def crps(self) -> float:
        """Mean CRPS on the log scale."""
        self._require_years()
        return float(self.crps_by_year.mean())

    def coverage(self, level: float = DEFAULT_LEVEL) -> float:
        """The share of outcomes inside the central interval."""
        self._require_years()
        tail = (1 - level) / 2
        return float(np.mean((self.percentiles >= tail) & (self._just_below <= 1 - tail)))

    @cached_property
    def _just_below(self) -> Floats:
        """Apart from `percentiles` where a forecast puts weight on one exact figure."""
        pairs = zip(self.forecasts, self.actual, strict=True)
        return np.array([forecast.cdf(float(actual) * (1 - 1e-12)) for forecast, actual in pairs])

    def held(self, level: float = DEFAULT_LEVEL) -> str:
        """'12 of 15': how many outcomes fell inside the range, of those that had one."""
        ranged = self.with_ranges()
        return f"{round(ranged.coverage(level) * ranged.n) if ranged.n else 0} of {ranged.n}"

    @staticmethod
    def of(trials: Iterable[tuple[int, Distribution, float]]) -> Backtest:
        """From each trial's year, forecast and outcome. A year may come several times."""
        rows = list(trials)
        actual = np.array([outcome for _, _, outcome in rows], dtype=float)
        return Backtest(tuple(row[0] for row in rows), tuple(row[1] for row in rows), actual, {})

    @property
    def trials(self) -> list[tuple[int, Distribution, float]]:
        return list(zip(self.years, self.forecasts, self.actual.tolist(), strict=True))

    def over(self, years: Iterable[int]) -> Backtest:
        """The same backtest on some of its years, so that models compare on shared ones."""
        wanted = set(years)
        kept = [index for index, year in enumerate(self.years) if year in wanted]
        part = Backtest(
            tuple(self.years[index] for index in kept),
            tuple(self.forecasts[index] for index in kept),
            self.actual[kept],
            {year: reason for year, reason in self.skipped.items() if year in wanted},
        )
        # Scored once for all years, a backtest can follow a year slider.
        for scores in ("medians", "crps_by_year", "percentiles", "_just_below"):
            vars(part)[scores] = getattr(self, scores)[kept]
        return part

    def with_ranges(self) -> Backtest:
        """Without the years of a bare point forecast, which has no interval to check."""
        ranged = [y for y, f in zip(self.years, self.forecasts, strict=True) if f.has_range]
        return self if len(ranged) == self.n else self.over(ranged)

    def _require_years(self) -> None:
        if not self.years:
            raise Unavailable("No year has both a forecast and an outcome to score it against.")


def _crps(forecast: Distribution, actual: float) -> float:
    """Kept on the forecast, since backtests of nearly the same data share most of theirs."""
    scored, score = vars(forecast).get("_crps", (None, 0.0))
    if scored != actual:
        vars(forecast)["_crps"] = actual, (score := scoring.log_crps(forecast, actual))
    return float(score)


def backtest(
    forecast: Callable[[int], Distribution], outcomes: Mapping[int, float], years: Iterable[int]
) -> Backtest:
    """Run `forecast(year)` for each year. It must hide that year's outcome from the model.

    `outcomes` are fish by year. A year with no outcome, or whose forecast raises `Unavailable`, is
    skipped with the reason.

    >>> backtest(lambda year: Distribution.point(90), {2020: 100, 2021: 60}, [2020, 2021]).mape
    0.3
    """
    made: dict[int, Distribution] = {}
    skipped: dict[int, str] = {}
    for year in years:
        if not outcomes.get(year, 0) > 0:
            skipped[year] = f"No outcome above zero is known for {year}."
            continue
        try:
            made[year] = forecast(year)
        except Unavailable as reason:
            skipped[year] = str(reason)
    actual = np.array([outcomes[year] for year in made], dtype=float)
    return Backtest(tuple(made), tuple(made.values()), actual, skipped)
