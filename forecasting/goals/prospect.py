"""One place's spawners as a season stands after a week."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.inseason.blend import blend, trust_in
from forecasting.inseason.season import Season
from forecasting.inseason.week_data import WeekData

# Without effort figures, a fleet that fishes this much harder than usual passes for more fish.
HARDER = 0.25


def _at_usual_effort(data: WeekData) -> WeekData:
    """The last season's catch, less what came of fishing `HARDER` in every week so far."""
    efforts = np.append(np.ones(len(data.catch) - 1), 1 + HARDER)
    return replace(data, catch=data.catch / efforts, last_catch=data.last_catch / efforts)


class Prospect:
    """For a season whose target is the run. Raises `Unavailable` if it cannot be forecast.

    Goals are in the escapement index, and surpluses in fish.
    """

    def __init__(self, runs: Season, week: int) -> None:
        update, by_cpue = runs.blended.update(week), runs.blended.implied_by_cpue(week)
        if update.landed is None:
            raise Unavailable(
                "The decision needs the catch so far, and this history has only CPUE."
            )
        self.runs, self.week, self.landed = runs, week, update.landed
        self.from_cpue = by_cpue is not None
        self._size = by_cpue or update.distribution
        self._per_index = runs.history.spawners_per_index

    @cached_property
    def index(self) -> Distribution:
        """The escapement index, if fishing goes on as usual."""
        if self.runs.line:
            return self.runs.line.index(self._size)
        harvests, harvest = self.runs.of_the_harvest, self.landed
        if harvests.can_forecast(self.week):
            harvest = harvests.update(self.week).distribution.median
        return self._size.shifted(-harvest).floored(0).scaled(1 / self._per_index)

    @property
    def likely_run(self) -> float:
        return self._cautious_run(self._size, 0.5)

    def surplus(self, goal: float, risk: float) -> float:
        """The fish that can still be taken."""
        return self._over(goal, self._cautious_run(self._size, risk))

    def surplus_if_harder(self, goal: float, risk: float) -> float | None:
        """The same, had the catch come from harder fishing; None where CPUE would show that."""
        if self.from_cpue:
            return None
        return self._over(goal, self._cautious_run(self._size_if_harder, risk))

    @cached_property
    def _size_if_harder(self) -> Distribution:
        season, harvests = self.runs.blended, self.runs.of_the_harvest
        trust = trust_in(harvests.anchor, _at_usual_effort(harvests.week_data(self.week)))
        made = blend(_at_usual_effort(season.week_data(self.week)), season.anchor, trust=trust)
        return made.distribution if made else self._size

    def _cautious_run(self, size: Distribution, risk: float) -> float:
        """With a line, the harvest at the risk and its spawners at the same risk. Taking both low
        allows for the errors that a season's weeks share."""
        low, line = size.quantile(risk), self.runs.line
        return low + self._per_index * line.index_at(low).quantile(risk) if line else low

    def _over(self, goal: float, run: float) -> float:
        return max(run - self.landed - self._per_index * goal, 0.0)
