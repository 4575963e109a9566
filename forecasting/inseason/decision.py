"""How much more can be taken while still meeting an escapement goal."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from forecasting import phrasing
from forecasting.arrays import Floats
from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.inseason.season import WeeklyForecast


@dataclass(frozen=True)
class HarvestDecision:
    """The spawners are the run less all harvest. `risk` is the accepted chance of falling short."""

    run: Distribution
    landed: float
    spawner_goal: float
    risk: float

    @staticmethod
    def of(run: WeeklyForecast, spawner_goal: float, risk: float) -> HarvestDecision:
        if run.landed is None:
            raise Unavailable(
                "The decision needs the catch so far, and this history has only CPUE."
            )
        return HarvestDecision(run.distribution, run.landed, spawner_goal, risk)

    def chance_of_goal(self, further_harvest: Floats) -> Floats:
        return self.run.exceedance(self.landed + self.spawner_goal + further_harvest)

    @property
    def chance_with_no_more(self) -> float:
        return float(self.chance_of_goal(np.zeros(1))[0])

    @property
    def largest_further_harvest(self) -> float:
        """From the run that is *exceeded* with chance 1 − risk; never below zero."""
        return max(self.run.quantile(self.risk) - self.landed - self.spawner_goal, 0.0)

    def sentence(self) -> str:
        if self.largest_further_harvest > 0:
            return (
                f"Up to {phrasing.count(self.largest_further_harvest)} more fish can be taken with "
                f"{phrasing.a_chance_of(1 - self.risk)} of meeting the goal."
            )
        return (
            "No further harvest is within that risk: even with none, the chance of meeting the "
            f"goal is {phrasing.chance(self.chance_with_no_more)}."
        )
