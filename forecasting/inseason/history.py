"""The seasons that inseason models learn from, for one region and target."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from forecasting.arrays import Floats
from forecasting.dataset import Dataset
from forecasting.errors import InputError, Unavailable
from forecasting.fishery import REGION_PARTS, REGIONS, SPAWNERS_PER_INDEX, TARGETS
from forecasting.inseason.effort import effort_from
from forecasting.inseason.grids import grid, regional
from forecasting.inseason.samples import SexSamples, sex_samples
from forecasting.inseason.weekly_series import (
    WEEKS,
    Flags,
    WeeklySeries,
    last_weeks,
    plainly_finished,
)
from forecasting.phrasing import capitalised, listed, year_runs
from forecasting.preseason.known import known_by

_COUNT_WORDS = {
    "catch": "count",
    "catches": "counts",
    "harvest": "count",
    "landings": "count",
    "landed": "counted",
    "caught": "counted",
    "the fishery was closed": "no fish passed",
}
_CATCH_WORDS = re.compile(rf"\b({'|'.join(_COUNT_WORDS)})\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class History:
    """`finals` gives each finished season's harvest and run. `annual` feeds the preseason prior.

    `effort_unit` is that of the weekly `effort`, or "" if none is stated; `closed` marks weeks with
    no effort. `counted` fish passed a weir or tower. `part` names a bundled history that holds only
    part of the region's catch. Only seasons from `first` to `last` teach or are scored.
    """

    region: str
    target: str
    years: list[int]
    catch: WeeklySeries
    days_reported: Floats
    cpue: WeeklySeries
    sex: tuple[SexSamples, ...]
    finals: Mapping[str, Mapping[int, float]]
    annual: Dataset | None
    spawners_per_index: float
    simulated: bool
    notes: tuple[str, ...]
    closed: Flags | None = None
    effort_unit: str = ""
    counted: bool = False
    part: str = ""
    first: int | None = None
    last: int | None = None
    effort: Floats | None = None

    def of_the_harvest(self) -> History:
        """The same seasons, for one that has a preseason forecast and so keeps its data."""
        assert self.annual is not None
        settings = self.spawners_per_index, self.first, self.last
        return _history(self.annual, self.region, "harvest", *settings)

    def chosen(self, year: int) -> bool:
        return (self.first or year) <= year <= (self.last or year)

    @property
    def finished_years(self) -> list[int]:
        """The chosen seasons whose outcome is known."""
        return [year for year in self.years if year in self.outcomes and self.chosen(year)]

    @property
    def latest_year(self) -> int:
        return max(filter(self.chosen, self.years))

    def worded(self, text: str) -> str:
        """Our own words about a catch, as they read for this history. Not for users' text."""

        def counted(found: re.Match[str]) -> str:
            word = _COUNT_WORDS[found[0].lower()]
            return capitalised(word) if found[0][0].isupper() else word

        return _CATCH_WORDS.sub(counted, text) if self.counted else text

    @property
    def outcomes(self) -> Mapping[int, float]:
        return self.finals[self.target]

    @property
    def quantity(self) -> str:
        return f"{'simulated ' * self.simulated}{self.worded(TARGETS[self.target])}"

    @property
    def main_series(self) -> WeeklySeries:
        """The catch, or CPUE in a history of nothing else."""
        return self.catch if self.catch.reported.any() else self.cpue

    @property
    def has_cpue(self) -> bool:
        return bool(self.cpue.reported.any())

    @property
    def cpue_unit(self) -> str:
        """'fish per boat-hour'."""
        unit = self.effort_unit.removesuffix("s")
        return f"fish per {unit}" if unit else "in the files' own unit"

    @cached_property
    def recent_cpue(self) -> Floats:
        """Each week's CPUE. A closed week says nothing of the fish, so it repeats the last."""
        recent = self.cpue.steps
        if self.closed is not None:
            for row, week in np.argwhere(self.closed):
                recent[row, week] = np.nan_to_num(recent[row, week - 1])
        return recent

    @cached_property
    def male_shares(self) -> Floats:
        """The index's source, on this history's seasons."""
        if not self.sex:
            return np.full((len(self.years), WEEKS), np.nan)
        return pd.DataFrame(self.sex[0].shares, self.sex[0].years).reindex(self.years).to_numpy()

    @cached_property
    def reported(self) -> Flags:
        """Seasons × weeks: where there is a catch or a CPUE."""
        return self.catch.reported | self.cpue.reported

    @cached_property
    def weeks(self) -> list[int]:
        """The weeks that most seasons report."""
        seasons = self.reported.sum(axis=0)
        return [int(week) for week in np.flatnonzero(2 * seasons >= seasons.max())]


def _days_reported(weekly: pd.DataFrame, region: str, years: list[int]) -> Floats:
    rows = weekly[weekly["region"] == region]
    own = grid(rows, "days_reported", years)
    if region != "SEAK":
        return own
    figures = ("catch", "cumulative_catch", "cpue", "cumulative_cpue")
    has_own = np.isfinite([grid(rows, column, years) for column in figures]).any(axis=0)
    south, north = (_days_reported(weekly, part, years) for part in REGION_PARTS[region])
    return np.where(has_own, own, np.fmin(south, north))


def _catch_of_parts(weekly: pd.DataFrame, years: list[int]) -> tuple[Floats, list[str]]:
    """SEAK's total to date where a part gave only its own, and a note if one part is ahead."""
    parts = {
        part: WeeklySeries(
            *(regional(weekly, part, c, years) for c in ("catch", "cumulative_catch"))
        )
        for part in REGION_PARTS["SEAK"]
    }
    south, north = parts.values()
    everything = np.ones(len(years), dtype=bool)
    totals = south.totals(south.usual_shares(everything)) + north.totals(
        north.usual_shares(everything)
    )
    mixed = south.reported & north.reported & np.isnan(south.own + north.own)
    last = {part: int(last_weeks(series.reported)[-1]) for part, series in parts.items()}
    behind, ahead = sorted(last, key=last.__getitem__)
    note = (
        f"In {years[-1]}, {ahead} is reported through week {last[ahead]} but {behind} only through "
        f"week {last[behind]}. Add its weeks, with 0 if it was closed."
    )
    return np.where(mixed, totals, np.nan), [note] * (0 < last[behind] < last[ahead])


def _finals(
    dataset: Dataset, region: str, years: list[int], catch: WeeklySeries, per_index: float
) -> tuple[dict[str, dict[int, float]], tuple[str, ...]]:
    """Final figures from the weekly table, else the annual one, else the finished weeks' sum."""
    seasons = dataset.frame("seasons").query("region == @region").set_index("year")
    given = seasons.reindex(columns=list(TARGETS))
    harvest = given["harvest"].dropna().combine_first(dataset.annual(region, "harvest"))
    # The reader totals a weir's seasons, and leaves out on purpose those that lack too many days.
    judged = len(harvest) and region in counted_regions(dataset)
    summed = {} if judged else plainly_finished(years, catch)
    summed = {year: fish for year, fish in summed.items() if year not in harvest}
    harvest = harvest.combine_first(pd.Series(summed, dtype=float))
    run = (
        given["run"].dropna().combine_first(harvest + dataset.annual(region, "spawners", per_index))
    )
    notes = []
    if summed:
        notes.append(
            f"The final harvest of {year_runs(summed)} is taken as the sum of its weeks, so any "
            "later catch is missing from the forecast too."
        )
    if unfinished := [y for y in years[:-1] if y not in harvest and y not in given["run"].dropna()]:
        notes.append(
            f"The models do not learn from {year_runs(unfinished)}, for want of a final figure."
        )
    landed = pd.Series(catch.season_totals, years)
    if stale := landed.index[landed > 1.05 * harvest.reindex(years)].tolist():
        notes.append(
            f"The weekly catches of {year_runs(stale)} add up to more than the final harvest on "
            "record, so the models do not learn from them."
        )
    usable = [year for year in years if year not in stale]
    finals = {
        target: {year: float(series[year]) for year in usable if series.get(year, 0) > 0}
        for target, series in (("harvest", harvest), ("run", run))
    }
    return finals, tuple(notes)


def history_from(
    dataset: Dataset,
    region: str = "SEAK",
    target: str = "harvest",
    spawners_per_index: float = SPAWNERS_PER_INDEX,
    *,
    first: int | None = None,
    last: int | None = None,
) -> History:
    """The weekly tables of a dataset. If it has a survey too, forecasts get a preseason prior.

    With `first` or `last`, the models learn from those seasons only.
    """
    used = _in_sight(dataset.without("escapement", "hauls", "goals"))
    return _history(used, region, target, spawners_per_index, first, last)


@lru_cache(maxsize=128)
def _in_sight(dataset: Dataset) -> Dataset:
    """Without predictors that no season here could see, so that a new survey costs no refit."""
    last_season = int(max(dataset.frame("weekly")["year"], default=0))
    seen = known_by(dataset.only("survey", "climate"), last_season)
    return Dataset({**dataset.tables, **seen.tables})


@lru_cache(maxsize=24)
def _history(
    dataset: Dataset,
    region: str,
    target: str,
    spawners_per_index: float,
    first: int | None,
    last: int | None,
) -> History:
    if region not in REGIONS or target not in TARGETS:
        raise InputError(f"Choose a region of {listed(REGIONS)}, and the target harvest or run.")
    weekly = dataset.frame("weekly")
    years = sorted(set(weekly["year"]))
    own, running = (regional(weekly, region, c, years) for c in ("catch", "cumulative_catch"))
    uneven: list[str] = []
    if region == "SEAK" and years:
        summed, uneven = _catch_of_parts(weekly, years)
        running = np.where(np.isfinite(own) | np.isfinite(running), running, summed)
    effort = effort_from(weekly, region, years)
    kept = np.asarray((WeeklySeries(own, running).reported | effort.cpue.reported).any(axis=1))
    if not kept.any():
        others = sorted(set(weekly["region"]) - {region})
        there = f" There are rows for {listed(others)}." if others else ""
        raise Unavailable(f"There is no weekly catch or CPUE for {region}.{there}")
    years = [year for year, keep in zip(years, kept, strict=True) if keep]
    catch = WeeklySeries(own[kept], running[kept])
    finals, notes = _finals(dataset, region, years, catch, spawners_per_index)
    source = dataset.tables["weekly"].source
    history = History(
        region,
        target,
        years,
        catch,
        _days_reported(weekly, region, years),
        WeeklySeries(effort.cpue.own[kept], effort.cpue.running[kept]),
        sex_samples(dataset, region),
        finals,
        dataset if "survey" in dataset.tables else None,
        spawners_per_index,
        source.origin == "simulated",
        (*notes, *(uneven if years[-1] not in finals["harvest"] else ()), *effort.notes),
        effort.closed[kept],
        effort.unit,
        region in counted_regions(dataset),
        source.label if source.origin == "bundled" else "",
        first,
        last,
        effort.weekly[kept],
    )
    if not any(map(history.chosen, years)):
        raise InputError(f"No season is among those chosen. There are {year_runs(years)}.")
    return history


def counted_regions(dataset: Dataset) -> list[str]:
    """Those whose weekly figures are counts of fish that passed, and no catch."""
    weekly = dataset.frame("weekly")
    return sorted(set(weekly["region"][weekly["counted"] > 0])) if "counted" in weekly else []
