"""One processor's share of the season, and how much of it to commit to."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from forecasting import phrasing
from forecasting.bulletin import CHANCES
from forecasting.distribution import Distribution
from forecasting.errors import InputError
from forecasting.report_table import ReportTable


@dataclass(frozen=True)
class Plant:
    """Capacities are pounds. Each cost is per pound: committed but idle, or offered but missed."""

    share: float
    pounds_per_fish: float
    capacity: float
    weekly_capacity: float
    idle_cost: float
    missed_cost: float

    def __post_init__(self) -> None:
        if not (self.share <= 1 and all(0 < figure < math.inf for figure in vars(self).values())):
            raise InputError(
                "A plant's figures must all be above zero, and its share at most 100%."
            )

    @property
    def pounds_per_harvested_fish(self) -> float:
        return self.share * self.pounds_per_fish


@dataclass(frozen=True)
class Plan:
    """`harvest` is the whole fishery's, with any fish already `landed` in it."""

    harvest: Distribution
    plant: Plant
    landed: float = 0.0

    @cached_property
    def pounds(self) -> Distribution:
        return self.harvest.scaled(self.plant.pounds_per_harvested_fish)

    @property
    def chance_over_capacity(self) -> float:
        return self.pounds.exceedance(self.plant.capacity)

    @property
    def critical_chance(self) -> float:
        """Commit until one more pound is as likely to cost by idling as to save by being used."""
        ratio = self.plant.missed_cost / (self.plant.missed_cost + self.plant.idle_cost)
        return min(max(ratio, 1e-9), 1 - 1e-9)

    @cached_property
    def commitment(self) -> float:
        """The pounds with the least expected cost, if capacity were no limit."""
        return self.pounds.quantile(self.critical_chance)

    def sentence(self) -> str:
        median, least = (phrasing.count(self.pounds.quantile(each)) for each in (0.5, 0.1))
        return f"Expect about {median} pounds, with a 9 in 10 chance of more than {least}."

    def advice(self) -> str:
        commitment = f"{phrasing.count(self.commitment)} pounds"
        if self.commitment > self.plant.capacity:
            return (
                f"At your costs it would be cheapest to commit to {commitment}. That is over your "
                "capacity, so commit all that you have."
            )
        more = phrasing.chance(self.pounds.exceedance(self.commitment))
        return (
            f"At your costs it is cheapest to commit to {commitment}; the chance of more is {more}."
        )

    def volume_table(self) -> ReportTable:
        harvest = self.harvest.quantile([1 - chance for chance in CHANCES])
        per_fish = self.plant.pounds_per_harvested_fish
        volumes = {"Your fish": harvest * self.plant.share, "Your pounds": harvest * per_fish}
        if self.landed:
            volumes["Pounds still to come"] = (harvest - self.landed).clip(0) * per_fish
        volumes["Whole harvest, fish"] = harvest
        frame = pd.DataFrame({"Chance of more": CHANCES, **volumes})
        formats = dict.fromkeys(volumes, phrasing.count) | {"Chance of more": phrasing.percent}
        return ReportTable("Your volume", frame, formats)
