"""A preseason forecast in context: category, earlier years, official figure and outcome."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import pandas as pd

from forecasting import phrasing
from forecasting.backtesting import Backtest
from forecasting.bulletin import Bulletin
from forecasting.categories import Categories
from forecasting.distribution import DEFAULT_LEVEL, Interval
from forecasting.errors import Unavailable
from forecasting.fishery import REGIONS, TARGETS
from forecasting.preseason.catalog import model_label
from forecasting.preseason.forecaster import FIRST_TEST_YEAR, Forecaster
from forecasting.preseason.model import Forecast
from forecasting.preseason.official import Official, official_forecast
from forecasting.provenance import data_note
from forecasting.report_table import ReportTable, signed_percent


def outlook_title(forecaster: Forecaster, year: int) -> str:
    return f"{year} {REGIONS[forecaster.region]} pink salmon {TARGETS[forecaster.target]}"


@dataclass(frozen=True)
class Outlook:
    forecaster: Forecaster
    forecast: Forecast
    level: float = DEFAULT_LEVEL

    @property
    def year(self) -> int:
        return self.forecast.year

    @property
    def quantity(self) -> str:
        return TARGETS[self.forecaster.target]

    @property
    def title(self) -> str:
        return outlook_title(self.forecaster, self.year)

    @cached_property
    def outcomes(self) -> Mapping[int, float]:
        return self.forecaster.outcomes

    @cached_property
    def interval(self) -> Interval:
        return self.forecast.distribution.interval(self.level)

    @cached_property
    def categories(self) -> Categories | None:
        return Categories.before(self.year, self.outcomes)

    @property
    def category(self) -> str | None:
        return self.categories.name_of(self.interval.centre) if self.categories else None

    @cached_property
    def official(self) -> Official | None:
        source = self.forecaster
        return official_forecast(source.dataset, self.year, source.region, source.target)

    @property
    def parent(self) -> float | None:
        return self.outcomes.get(self.year - 2)

    @property
    def recent_years(self) -> list[int]:
        """Those of the ten years before the forecast whose outcome is known."""
        return [year for year in range(self.year - 10, self.year) if year in self.outcomes]

    @property
    def recent_mean(self) -> float | None:
        years = self.recent_years
        return fmean(self.outcomes[year] for year in years) if years else None

    def sentence(self) -> str:
        category = f", in the {self.category} range" if self.category else ""
        start = f"The forecast is {phrasing.count(self.interval.centre)} fish{category}"
        if not self.forecast.distribution.has_range:
            return f"{start}."
        odds = phrasing.a_chance_of(self.level)
        return f"{start}, with {odds} of {phrasing.count_range(self.interval)}."

    def comparison(self) -> str:
        """The median against the parent year and the ten-year mean, where those are known."""
        mean = "ten-year" if len(self.recent_years) == 10 else phrasing.year_runs(self.recent_years)
        return phrasing.comparisons(
            self.interval.centre,
            {f"the {self.year - 2} parent year": self.parent, f"the {mean} mean": self.recent_mean},
        )

    def bulletin(self) -> Bulletin:
        source, forecast = self.forecaster, self.forecast
        if not forecast.distribution.has_range:
            raise Unavailable(f"This forecast has no range for {self.year}. Choose another model.")
        over = f"This was made after the {self.year} season, from the years before it."
        return Bulletin(
            kind="preseason",
            title=self.title,
            year=self.year,
            region=source.region,
            target=source.target,
            distribution=forecast.distribution,
            level=self.level,
            interval=self.interval,
            sentence=self.sentence(),
            comparison=self.comparison(),
            method=f"Model {model_label(forecast.model)}. {forecast.left_out_note() or ''}".strip(),
            settings={"model": forecast.model, "level": f"{100 * self.level:g}"},
            data_note=data_note(source.dataset, ["survey", "returns"]),
            notices=(over,) * (self.year in self.outcomes) + forecast.warnings,
            category_bounds=self.categories.bounds if self.categories else (),
            past={year: fish for year, fish in self.outcomes.items() if year < self.year},
            official=str(self.official or ""),
        )

    def what_happened(self) -> str | None:
        actual = self.outcomes.get(self.year)
        if actual is None:
            return None
        _, lower, upper = self.interval
        side = "below" if actual < lower else "above" if actual > upper else "inside"
        place = f", {side} the {phrasing.percent(self.level)} range" * (lower < upper)
        return (
            f"What happened: the {self.year} {self.quantity} was {phrasing.count(actual)}{place}. "
            "This forecast uses earlier years only."
        )


def past_intervals(record: Backtest, level: float) -> dict[int, Interval]:
    pairs = zip(record.years, record.forecasts, strict=True)
    return {year: forecast.interval(level) for year, forecast in pairs}


def record_sentence(record: Backtest, level: float) -> str:
    """How a model did in the test years, or in all of its years if it has none of those."""
    tested = record.over(year for year in record.years if year >= FIRST_TEST_YEAR)
    scored = tested if tested.n else record
    ranged = scored.with_ranges()
    inside = round(ranged.coverage(level) * ranged.n) if ranged.n else 0
    return (
        f"Run on {phrasing.year_runs(scored.years)} with only what was known before each year, "
        f"this model missed by {phrasing.percent(scored.mape)} on average, and its "
        f"{phrasing.percent(level)} range held {inside} of {ranged.n} outcomes."
    )


def record_table(record: Backtest, level: float) -> ReportTable:
    frame = pd.DataFrame(
        past_intervals(record, level).values(),
        columns=["Forecast (fish)", "Lower (fish)", "Upper (fish)"],
    )
    frame.insert(0, "Return year", record.years)
    frame["Actual (fish)"] = record.actual
    frame["Error"] = record.errors
    return ReportTable("Past forecasts", frame, {"Error": signed_percent})
