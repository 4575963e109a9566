"""The recommended forecast's record from earlier seasons only, which is what a user gets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting import phrasing
from forecasting.distribution import Interval
from forecasting.errors import PinkcastError
from forecasting.inseason.history import History
from forecasting.inseason.season import Season, Update
from forecasting.report_table import ReportTable, percent_1

PAPER_WEEKS = range(28, 35)
# Another stock's main weeks are those with between these shares of a usual season in.
_MAIN_SHARES = (0.02, 0.95)
_ENOUGH_TO_JUDGE, _TOO_FEW_HELD = 20, 0.7


def main_weeks(history: History) -> list[int]:
    """The weeks in which a forecast matters, and over which one figure sums up its record."""
    if history.fishery.is_southeast or history.part or history.simulated:
        weeks = [week for week in history.weeks if week in PAPER_WEEKS]
    else:
        so_far = np.cumsum(
            history.main_series.usual_shares(np.ones(len(history.years), dtype=bool))
        )
        weeks = [w for w in history.weeks if _MAIN_SHARES[0] <= so_far[w] <= _MAIN_SHARES[1]]
    return weeks or history.weeks


@lru_cache(maxsize=32)
def past_seasons(history: History, earlier_only: bool) -> list[Season]:
    return [Season(history, year, earlier_only=earlier_only) for year in history.finished_years]


def past_updates(
    history: History, week: int, earlier_only: bool
) -> Iterator[tuple[Season, Update]]:
    """Each finished season that an inseason model could have forecast after this week."""
    for season in past_seasons(history, earlier_only):
        with suppress(PinkcastError):
            if not (update := season.update(week)).preseason_only:
                yield season, update


class Trial(NamedTuple):
    year: int
    interval: Interval
    actual: float


@dataclass(frozen=True)
class Record:
    trials: tuple[Trial, ...]

    def __len__(self) -> int:
        return len(self.trials)

    @property
    def misses(self) -> list[float]:
        """As shares of what happened, so a week with no catch has none."""
        return [abs(each.interval.centre / each.actual - 1) for each in self.trials if each.actual]

    @property
    def mape(self) -> float:
        return float(np.mean(self.misses))

    @property
    def held(self) -> int:
        return sum(lower <= actual <= upper for _, (_, lower, upper), actual in self.trials)

    @property
    def years(self) -> str:
        return phrasing.year_runs(each.year for each in self.trials)

    def held_in_words(self) -> str:
        return f"{self.held} of {len(self)} outcomes ({phrasing.percent(self.held / len(self))})"


@lru_cache(maxsize=96)
def _outcome_trials(history: History, week: int) -> tuple[Trial, ...]:
    return tuple(
        Trial(season.year, update.distribution.interval(), history.outcomes[season.year])
        for season, update in past_updates(history, week, True)
    )


@lru_cache(maxsize=96)
def _next_week_trials(history: History, week: int) -> tuple[Trial, ...]:
    return tuple(
        Trial(season.year, made.interval(), float(actual))
        for season, _ in past_updates(history, week, True)
        if (made := season.next_week(week))
        and np.isfinite(actual := season.weekly_catches[season.row, week + 1])
    )


def record(history: History, weeks: Iterable[int], next_week: bool = False) -> Record:
    """Of the season's outcome, or of the next week's catch. Simulated seasons give none."""
    trials = _next_week_trials if next_week else _outcome_trials
    real = () if history.simulated else weeks
    return Record(tuple(trial for week in real for trial in trials(history, week)))


@lru_cache(maxsize=32)
def record_sentence(history: History, week: int) -> str:
    if not (now := record(history, [week])):
        return ""
    miss = phrasing.percent(now.mape) if now.mape >= 0.01 else "under 1%"
    sentence = (
        f"Learning from earlier seasons only, the forecast after week {week} missed by "
        f"{miss} on average in {now.years}."
    )
    if pooled := record(history, weeks := main_weeks(history)):
        sentence += (
            f" Over weeks {phrasing.year_runs(weeks)}, its 80% range held {pooled.held_in_words()}."
        )
        if len(pooled) >= _ENOUGH_TO_JUDGE and pooled.held < _TOO_FEW_HELD * len(pooled):
            sentence += " Take the range as too narrow."
    return sentence


def next_week_sentence(history: History) -> str:
    pooled = record(history, weeks := main_weeks(history), next_week=True)
    if not pooled.misses:
        return ""
    return (
        f"Made after weeks {phrasing.year_runs(weeks)} of {pooled.years} from earlier seasons "
        "only, half of the forecasts of next week missed by more than "
        f"{phrasing.percent(float(np.median(pooled.misses)))}, and the 80% range held "
        f"{pooled.held_in_words()}."
    )


def next_week_table(history: History) -> ReportTable:
    records = {week: record(history, [week], next_week=True) for week in history.weeks}
    rows = [
        (week + 1, len(each), float(np.median(each.misses)), each.held / len(each))
        for week, each in records.items()
        if each.misses
    ]
    frame = pd.DataFrame(rows, columns=["Week forecast", "Seasons", "Median miss", "In 80% range"])
    formats = {"Median miss": percent_1, "In 80% range": phrasing.percent}
    return ReportTable("Record of next week's forecast", frame, formats)
