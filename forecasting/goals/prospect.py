"""One place's spawners as a season stands after a week."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.inseason.season import Season

# Without effort figures, a fleet that fishes this much harder than usual passes for more fish.
HARDER = 0.25
RunAt = Callable[[float], float]


@dataclass(frozen=True)
class Prospect:
    """`index` is the escapement index if fishing goes on as usual. `cautious_run` gives the run to
    count on at a risk, and `if_harder` the same had the catch come from harder fishing."""

    index: Distribution
    landed: float
    per_index: float
    cautious_run: RunAt
    if_harder: RunAt | None
    from_cpue: bool

    @property
    def likely_run(self) -> float:
        return self.cautious_run(0.5)

    def surplus(self, goal: float, risk: float) -> float:
        """The fish that can still be taken, for a goal in the index."""
        return self._over(goal, self.cautious_run(risk))

    def surplus_if_harder(self, goal: float, risk: float) -> float | None:
        return self._over(goal, self.if_harder(risk)) if self.if_harder else None

    def _over(self, goal: float, run: float) -> float:
        return max(run - self.landed - self.per_index * goal, 0.0)


def _both_low(runs: Season, harvest: Distribution, risk: float) -> float:
    """The harvest at the risk, with its spawners at the same risk. Taking both low allows for the
    errors that a season's weeks share."""
    assert runs.line
    low = harvest.quantile(risk)
    return low + runs.history.spawners_per_index * runs.line.index_at(low).quantile(risk)


@lru_cache(maxsize=64)
def shared_prospect(runs: Season, week: int) -> Prospect:
    return prospect(runs, week)


def prospect(runs: Season, week: int) -> Prospect:
    """For a season whose target is the run. Raises `Unavailable` if it cannot be forecast."""
    harvests, per_index = runs.of_the_harvest, runs.history.spawners_per_index
    season = harvests if runs.line else runs
    update = season.update(week)
    if update.landed is None:
        raise Unavailable("The decision needs the catch so far, and this history has only CPUE.")
    by_cpue = season.implied_by_cpue(week)
    size = by_cpue or update.distribution

    def run_at(outcome: Distribution, risk: float) -> float:
        return _both_low(runs, outcome, risk) if runs.line else outcome.quantile(risk)

    def if_harder(risk: float) -> float:
        return run_at(season.had_it_caught(week, 1 / (1 + HARDER)) or size, risk)

    if runs.line:
        index = runs.line.index(size)
    else:
        known = harvests.can_forecast(week)
        harvest = harvests.update(week).distribution.median if known else update.landed
        index = size.shifted(-harvest).floored(0).scaled(1 / per_index)
    from_cpue = by_cpue is not None
    harder = None if from_cpue else if_harder
    return Prospect(index, update.landed, per_index, partial(run_at, size), harder, from_cpue)
