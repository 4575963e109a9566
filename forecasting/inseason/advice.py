"""The harvest decision as a manager reads it: what it rests on, and its dangers."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from forecasting import phrasing
from forecasting.distribution import Distribution, Interval
from forecasting.errors import Unavailable
from forecasting.headline import Figure
from forecasting.inseason.cautions import cautions
from forecasting.inseason.contradiction import is_contradicted
from forecasting.inseason.decision import HarvestDecision
from forecasting.inseason.season import Season, Update
from forecasting.inseason.unused_cpue import too_few_seasons
from forecasting.inseason.week_data import FEWEST_SEASONS
from forecasting.phrasing import count, percent
from forecasting.report_table import ReportTable

# A season whose own forecast has over this share of its catch to come is not past the fishery.
_STILL_RUNNING = 0.05


class Footing(NamedTuple):
    """The run to decide on. Where the season contradicts the preseason forecast, that is the
    smaller of the runs with and without it, and `other` is the larger."""

    run: Update
    from_cpue: bool
    with_preseason: bool
    other: Distribution | None = None


def run_to_decide_on(runs: Season, week: int) -> Footing:
    """It comes from CPUE where there is any."""
    update, by_cpue = runs.update(week), runs.from_cpue(week)
    run, from_cpue = by_cpue or update.distribution, by_cpue is not None
    alone = None
    if is_contradicted(runs, week, by_cpue=from_cpue):
        alone = runs.without_preseason(week, by_cpue=from_cpue)
    if alone and alone.median < run.median:
        return Footing(replace(update, distribution=alone), from_cpue, False, run)
    return Footing(replace(update, distribution=run), from_cpue, runs.prior is not None, alone)


@dataclass(frozen=True)
class Advice:
    """`runs` and `harvests` are one season with each target. Goals are spawners."""

    runs: Season
    harvests: Season
    week: int
    decision: HarvestDecision
    footing: Footing

    @staticmethod
    def of(
        runs: Season, harvests: Season, week: int, goal: float, upper: float | None, risk: float
    ) -> Advice:
        footing = run_to_decide_on(runs, week)
        decision = HarvestDecision.of(footing.run, goal, risk, upper)
        return Advice(runs, harvests, week, decision, footing)

    @property
    def from_cpue(self) -> bool:
        return self.footing.from_cpue

    @cached_property
    def catch_to_come(self) -> float | None:
        """The harvest forecast less the catch landed, with the preseason one if the run is."""
        with suppress(Unavailable):
            harvest = self.harvests.update(self.week).distribution
            if self.footing.other and not self.footing.with_preseason:
                harvest = self.harvests.without_preseason(self.week) or harvest
            return harvest.median - self.decision.landed
        return None

    @property
    def past_the_fishery(self) -> bool:
        running = (self.catch_to_come or 0) > _STILL_RUNNING * self.decision.landed
        return self.runs.usually_past(self.week) and not running

    @property
    def surplus(self) -> float | None:
        """None once there is no allowance to give."""
        return None if self.past_the_fishery else self.decision.largest_further_harvest

    def sentence(self) -> str:
        if self.surplus is not None:
            return self.decision.sentence()
        chance = 1 - self.decision.chances(self.catch_to_come or 0).below
        return (
            f"The fish are past the fishery by week {self.week}, so there is no allowance to give. "
            f"The chance that the goal is reached is {phrasing.chance(chance)}."
        )

    def basis(self) -> str:
        """It stands beside the answer, because the answer can be misread without it."""
        run = phrasing.count_with_range(self.decision.run.interval())
        run = f"The {self.runs.history.quantity}, {run}, is inferred from"
        if self.footing.with_preseason:
            run += " the preseason forecast and"
        if self.from_cpue:
            return (
                f"{run} the CPUE to date ({self.runs.history.cpue_unit}) and not from the catch, "
                "so fishing harder does not raise it."
            )
        if self.past_the_fishery:
            return f"{run} the catch, not from any count of spawners."
        remedy = too_few_seasons(self.runs, self.week) or (
            f"With effort for every week of this season and of {FEWEST_SEASONS} past ones, it "
            "would rest on CPUE."
        )
        return (
            f"{run} the catch. Fishing harder than in past seasons raises this surplus while the "
            f"true one shrinks. {remedy}"
        )

    def figures(self) -> list[Figure]:
        decision, figures = self.decision, []
        if self.surplus is not None:
            meaning = "The cautious run, less the catch so far and the goal. It is not a quota."
            figures.append(Figure("Surplus over the goal", count(self.surplus), meaning))
        if self.catch_to_come is not None:
            meaning = "What the fleet has gone on to land in seasons like this one so far."
            figures.append(
                Figure("Catch usually still to come", count(self.catch_to_come), meaning)
            )
        lower, upper = decision.spawner_goal, decision.upper_goal
        goal = phrasing.count_range(Interval(lower, lower, upper)) if upper else count(lower)
        return [*figures, Figure("Goal, in spawners", goal)]

    def warnings(self) -> list[str]:
        """First those on what the answer rests on, which hold with or without a surplus."""
        warnings = []
        if any(cautions(self.runs, self.week)):
            warnings.append(
                "This answer rests on weekly figures that are in doubt. Settle the warning under "
                "the forecast before you act on it."
            )
        if self.footing.other:
            warnings.append(self._contradicted(replace(self.decision, run=self.footing.other)))
        return warnings + (self._dangers_of_taking_it() if self.surplus else [])

    def _contradicted(self, other: HarvestDecision) -> str:
        if self.surplus is None:
            chance = 1 - other.chances(self.catch_to_come or 0).below
            result = f"the chance of reaching the goal would be {phrasing.chance(chance)}"
        else:
            result = f"the surplus would be {count(other.largest_further_harvest)} fish"
        taken, left = (
            ("keeps", "Without") if self.footing.with_preseason else ("leaves out", "With")
        )
        return (
            f"The {'CPUE' if self.from_cpue else 'catch'} contradicts the preseason forecast. To "
            f"be cautious, this answer {taken} that forecast. {left} it, {result}."
        )

    def _dangers_of_taking_it(self) -> list[str]:
        decision, warnings = self.decision, []
        finals = self.runs.history.finals
        years = [year for year in self.runs.training_years if year in finals["harvest"]]
        highest = max((finals["harvest"][year] / finals["run"][year] for year in years), default=1)
        if decision.harvest_rate > highest:
            warnings.append(
                f"Taking the whole surplus would harvest {percent(decision.harvest_rate)} of the "
                f"run. The most in {phrasing.year_runs(years)} was {percent(highest)}, so no past "
                "season shows that this is safe."
            )
        if self.runs.history.part:
            warnings.append(
                "This history's weekly figures hold only part of the catch from this run, so the "
                "surplus must also cover the catch that they leave out."
            )
        return warnings

    def chance_table(self) -> ReportTable:
        harvests = {
            "If fishing stops now": 0.0,
            "If the usual catch is still taken": self.catch_to_come,
            "If the whole surplus is taken": self.surplus or None,
        }
        rows = [
            (name, further, *self.decision.chances(further))
            for name, further in harvests.items()
            if further is not None
        ]
        places = ["Below the goal", "Inside it", "Above it"]
        frame = pd.DataFrame(rows, columns=["Where the spawners end", "Further catch", *places])
        if self.decision.upper_goal is None:
            frame = frame.drop(columns=places[2]).rename(columns={places[1]: "At or above it"})
        if self.runs.history.simulated:
            frame["Data"] = "simulated"
        formats = dict.fromkeys([*places, "At or above it"], phrasing.chance)
        return ReportTable("Chances against the goal", frame, formats | {"Further catch": count})
