"""How the harvest advice would have fared in past seasons."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import pandas as pd

from forecasting import phrasing
from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.inseason.advice import run_to_decide_on
from forecasting.inseason.decision import HarvestDecision
from forecasting.inseason.history import History
from forecasting.inseason.track_record import main_weeks, past_updates
from forecasting.phrasing import percent
from forecasting.report_table import ReportTable


class _PastWeek(NamedTuple):
    year: int
    run: Distribution
    landed: float


@lru_cache(maxsize=12)
def _past_weeks(runs: History, earlier_only: bool) -> list[_PastWeek]:
    return [
        _PastWeek(season.year, run_to_decide_on(season, week).run.distribution, update.landed)
        for week in main_weeks(runs)
        for season, update in past_updates(runs, week, earlier_only)
        if update.landed is not None and not season.usually_past(week)
    ]


@dataclass(frozen=True)
class AdviceRecord:
    """Had the whole surplus been taken after each main week of each past season.

    `rows` are the year, the surplus given, and the true one, which is negative where the goal was
    already out of reach.
    """

    runs: History
    risk: float
    rows: list[tuple[int, float, float]]
    earlier_only: bool = True

    @staticmethod
    @lru_cache(maxsize=12)
    def of(runs: History, goal: float, risk: float, earlier_only: bool = True) -> AdviceRecord:
        if runs.simulated:
            raise Unavailable("The example is simulated, so the advice has no record on it.")
        rows = [
            (
                year,
                HarvestDecision(run, landed, goal, risk).largest_further_harvest,
                runs.outcomes[year] - landed - goal,
            )
            for year, run, landed in _past_weeks(runs, earlier_only)
        ]
        if not rows:
            raise Unavailable(
                "The advice has no record here yet: that needs five seasons with a total run."
            )
        return AdviceRecord(runs, risk, rows, earlier_only)

    @property
    def given(self) -> int:
        return sum(surplus > 0 for _, surplus, _ in self.rows)

    @property
    def missed(self) -> int:
        """The weeks in which a surplus was given, and was more than the true one."""
        return sum(surplus > max(true, 0) for _, surplus, true in self.rows)

    @property
    def out_of_reach(self) -> int:
        """The weeks in which none was given, and the goal was missed all the same."""
        return sum(surplus == 0 and true < 0 for _, surplus, true in self.rows)

    @property
    def worse_than_stated(self) -> bool:
        """A week with no surplus puts nothing at risk, so it cannot make up for a miss."""
        return self.missed > self.risk * self.given

    @property
    def method(self) -> str:
        return (
            "learning from earlier seasons only" if self.earlier_only else "leaving one season out"
        )

    def sentence(self) -> str:
        years, weeks = phrasing.year_runs(row[0] for row in self.rows), len(self.rows)
        sentence = (
            f"In {years}, {self.method}, this advice gave a surplus in "
            f"{self.given} of {weeks} season-weeks."
        )
        if self.given:
            sentence += (
                f" Taking it would have missed the goal in {self.missed} of those {self.given} "
                f"({percent(self.missed / self.given)}), against a stated risk of "
                f"{percent(self.risk)}."
            )
        if self.out_of_reach:
            sentence += (
                f" In {self.out_of_reach} it advised no further harvest, and the run was too "
                "small for the goal even so."
            )
        return sentence

    def table(self) -> ReportTable:
        rows = []
        for year in sorted({row[0] for row in self.rows}):
            one = replace(self, rows=[row for row in self.rows if row[0] == year])
            shortfall = max((given - true for _, given, true in one.rows if given), default=0.0)
            counts = len(one.rows), one.given, one.missed, one.out_of_reach
            rows.append((year, self.runs.outcomes[year], *counts, max(shortfall, 0.0)))
        columns = [
            "Season",
            "Total run (fish)",
            "Weeks",
            "Surplus given",
            "Goal missed by taking it",
        ]
        columns += ["None given, goal out of reach", "Worst shortfall (fish)"]
        large = max(self.runs.outcomes.values()) >= 1e6
        return ReportTable(
            f"The advice, {self.method}", pd.DataFrame(rows, columns=columns), {}, large
        )
