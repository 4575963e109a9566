"""A weekly forecast in context: last week's, the preseason one, and each model's."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting import phrasing
from forecasting.bulletin import Bulletin
from forecasting.categories import Categories
from forecasting.distribution import Interval
from forecasting.errors import Unavailable
from forecasting.fishery import REGIONS
from forecasting.inseason.cautions import cautions, partial_weeks
from forecasting.inseason.history import History
from forecasting.inseason.models import NAMES
from forecasting.inseason.season import Season, WeeklyForecast
from forecasting.provenance import data_note
from forecasting.report_table import ReportTable, percent_1

# Before this share of a usual season is in, the fan would only repeat the preseason forecast.
_FAN_STARTS_AT = 0.005


def season_title(history: History, year: int) -> str:
    if history.simulated:
        return f"Simulated season {year}: {history.quantity}"
    place = REGIONS[history.region] if history.annual else "own-history"
    return f"{year} {place} {history.quantity}, inseason"


def default_week(season: Season) -> int:
    """The latest whole week of a season in progress; mid-season for a replay."""
    weeks = season.weeks or [season.last_week]
    if season.finished:
        return min(weeks[(len(weeks) - 1) // 2], season.last_week)
    latest = max(weeks[-1], season.last_week)
    return latest - (latest in partial_weeks(season) and latest - 1 in weeks)


@dataclass(frozen=True)
class WeeklyOutlook:
    season: Season
    forecast: WeeklyForecast

    @property
    def history(self) -> History:
        return self.season.history

    @property
    def title(self) -> str:
        return season_title(self.history, self.season.year)

    @cached_property
    def interval(self) -> Interval:
        return self.forecast.distribution.interval()

    @cached_property
    def past(self) -> dict[int, float]:
        """The region's outcomes before this season; none for another stock's history."""
        history = self.history
        if history.annual is None:
            return {}
        annual = history.annual.annual(history.region, history.target, history.spawners_per_index)
        known = zip(annual.index, annual, strict=True)
        return {year: fish for year, fish in known if year < self.season.year}

    @cached_property
    def categories(self) -> Categories | None:
        return Categories.before(self.season.year, self.past)

    @cached_property
    def fan(self) -> dict[int, Interval]:
        """The forecast as it stood each week, through this one."""
        usual = np.cumsum(self.season.usual_catch_shares)
        weeks = [week for week in self.season.weeks if week < self.forecast.week]
        fan = {}
        for week in weeks:
            if usual[week] >= _FAN_STARTS_AT or not usual.any() or week == weeks[-1]:
                with suppress(Unavailable):
                    fan[week] = self.season.forecast(week).distribution.interval()
        return fan | {self.forecast.week: self.interval}

    @cached_property
    def preseason(self) -> Interval | None:
        return self.season.prior.distribution.interval() if self.season.prior else None

    @property
    def actual(self) -> float | None:
        return self.history.outcomes.get(self.season.year)

    def sentence(self) -> str:
        week = self.forecast.week
        return (
            f"After week {week} ({phrasing.week_dates(self.season.year, week)}), the forecast "
            f"{self.history.quantity} is {phrasing.count(self.interval.centre)} fish, with an 80% "
            f"chance of {phrasing.count_range(self.interval)}."
        )

    def comparison(self) -> str:
        references = {}
        if earlier := [week for week in self.fan if week < self.forecast.week]:
            name = (
                "last week's" if earlier[-1] == self.forecast.week - 1 else f"week {earlier[-1]}'s"
            )
            allowing = " with the same late reports" * bool(self.season.unreported)
            references[f"{name} forecast{allowing}"] = self.fan[earlier[-1]].centre
        if self.preseason:
            references["the preseason forecast"] = self.preseason.centre
        return phrasing.comparisons(self.interval.centre, references)

    def later_weeks(self) -> str:
        """For a reader who may take this for the latest update."""
        season, last = self.season, self.season.last_week
        if season.finished or last <= self.forecast.week:
            return ""
        if last == self.forecast.week + 1 and last in partial_weeks(season):
            return f"Week {last} is left out, because its tickets stop early."
        return f"This is not the latest: figures are in through week {last}."

    def basis(self) -> str:
        season = self.season
        seasons = phrasing.year_runs(season.training_years) or "no finished season"
        later = any(year > season.year for year in season.training_years)
        return f"The models learn from {seasons}{', later seasons included' * later}."

    def notices(self) -> list[str]:
        notices = [*cautions(self.season, self.forecast.week), *self.history.notes]
        if self.history.annual is not None and "preseason" not in self.forecast.weights:
            notices.append(
                f"No preseason forecast is blended in: it needs the {self.season.year - 1} survey "
                "and four past seasons to judge it by, and gives way once the catch outruns it."
            )
        if not self.forecast.models:
            notices.append("No inseason model can run yet, so this is the preseason forecast.")
        if skipped := self.season.weeks_taken_as_none(self.forecast.week):
            notices.append(
                f"Week {phrasing.year_runs(skipped)} has no report. Little is usually caught then, "
                "so it counts as no catch; add it if there was some."
            )
        if self.season.unreported:
            notices.append(
                f"The catch is raised for the {phrasing.percent(self.season.unreported)} of it "
                "taken as not yet reported."
            )
        return notices

    def bulletin(self) -> Bulletin:
        season, history = self.season, self.history
        if history.annual is None:
            raise Unavailable("Only a forecast from the region's own weekly catch can be issued.")
        replay = f"This replays {season.year} after the season was over."
        return Bulletin(
            kind="inseason",
            title=self.title,
            year=season.year,
            region=history.region,
            target=history.target,
            distribution=self.forecast.distribution,
            level=0.8,
            interval=self.interval,
            sentence=self.sentence(),
            comparison=self.comparison(),
            method=f"The recommended inseason blend. {self.basis()}",
            settings={
                "week": str(self.forecast.week),
                "unreported": f"{100 * season.unreported:g}",
                "earlier": str(int(season.earlier_only)),
                "spawners": f"{history.spawners_per_index:g}",
            },
            data_note=data_note(history.annual, ["weekly", "sex_ratios", "returns"]),
            notices=(replay,) * season.finished + tuple(self.notices()),
            category_bounds=self.categories.bounds if self.categories else (),
            past=self.past,
            week=self.forecast.week,
            landed=self.forecast.landed,
            preseason=self.preseason,
            fan=self.fan,
        )

    def model_table(self) -> ReportTable:
        forecast, weights = self.forecast, self.forecast.weights
        rows = [(NAMES["recommended"], np.nan, *self.interval, np.nan, np.nan)]
        if self.preseason and "preseason" in weights:
            rows.append((NAMES["preseason"], weights["preseason"], *self.preseason, np.nan, np.nan))
        rows += [
            (
                NAMES[name],
                weights.get(name, 0.0),
                *m.distribution.interval(),
                m.past_mape,
                len(m.errors),
            )
            for name, m in sorted(
                forecast.models.items(), key=lambda each: -weights.get(each[0], 0)
            )
        ]
        columns = ["Model", "Weight", "Forecast (fish)", "80% lower (fish)", "80% upper (fish)"]
        frame = pd.DataFrame(rows, columns=[*columns, "Average miss", "Seasons"])
        formats = {"Weight": phrasing.percent, "Average miss": percent_1}
        if self.history.simulated:
            labelled = frame[columns].assign(Data="simulated")
            return ReportTable("Simulated model forecasts", labelled, formats)
        return ReportTable("Inseason model forecasts", frame, formats, self.interval.centre >= 1e6)

    def left_out_table(self) -> ReportTable:
        rows = [(NAMES[model], why) for model, why in self.forecast.left_out.items()]
        return ReportTable(
            "Models left out", pd.DataFrame(rows, columns=["Model", "Why it cannot run"])
        )

    def fan_table(self) -> ReportTable:
        rows = [
            (
                week,
                phrasing.week_dates(self.season.year, week),
                self.season.forecast(week).landed,
                *each,
            )
            for week, each in self.fan.items()
        ]
        columns = ["Landed (fish)", "Forecast (fish)", "80% lower (fish)", "80% upper (fish)"]
        frame = pd.DataFrame(rows, columns=["Week", "Dates", *columns]).astype(
            dict.fromkeys(columns, float)
        )
        if self.history.simulated:
            return ReportTable("Simulated forecasts by week", frame.assign(Data="simulated"))
        return ReportTable("Forecasts by week", frame, in_millions=self.interval.centre >= 1e6)
