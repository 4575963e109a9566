"""The seasons that inseason models learn from, for one region and target."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from forecasting.arrays import Floats
from forecasting.dataset import Dataset
from forecasting.errors import InputError, Unavailable
from forecasting.fishery import REGION_PARTS, REGIONS, SPAWNERS_PER_INDEX, TARGETS
from forecasting.inseason.weekly_series import (
    WEEKS,
    Flags,
    WeeklySeries,
    last_weeks,
    plainly_finished,
)
from forecasting.phrasing import listed, year_runs

# The first is the index's source; the others are its cross-checks.
SEX_DISTRICTS = {"SEAK": (104, 101, 112), "SSE": (104, 101), "NSE": (112,)}
FEWEST_SAMPLED = 100


@dataclass(frozen=True)
class SexSamples:
    """Male shares and fish sampled, seasons × weeks. A week of under 100 fish has no share."""

    name: str
    years: list[int]
    shares: Floats
    sampled: Floats


@dataclass(frozen=True, eq=False)
class History:
    """`finals` gives each finished season's harvest and run. `annual` feeds the preseason prior."""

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

    @property
    def outcomes(self) -> Mapping[int, float]:
        return self.finals[self.target]

    @property
    def quantity(self) -> str:
        return f"{'simulated ' * self.simulated}{TARGETS[self.target]}"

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


def _grid(rows: pd.DataFrame, column: str, years: list[int]) -> Floats:
    grid = np.full((len(years), WEEKS), np.nan)
    if column in rows:
        rows = rows[rows["year"].isin(years)]
        grid[np.searchsorted(years, rows["year"]), rows["week"].to_numpy()] = rows[column]
    return grid


def _regional(weekly: pd.DataFrame, region: str, column: str, years: list[int]) -> Floats:
    """A region's own figures, else the sum of its parts where they can be summed."""
    own = _grid(weekly[weekly["region"] == region], column, years)
    if region != "SEAK" or column.endswith("cpue"):
        return own
    south, north = (_regional(weekly, part, column, years) for part in REGION_PARTS[region])
    return np.where(np.isnan(own), south + north, own)


def _days_reported(weekly: pd.DataFrame, region: str, years: list[int]) -> Floats:
    rows = weekly[weekly["region"] == region]
    own = _grid(rows, "days_reported", years)
    if region != "SEAK":
        return own
    has_own = np.isfinite(_grid(rows, "catch", years))
    south, north = (_days_reported(weekly, part, years) for part in REGION_PARTS[region])
    return np.where(has_own, own, np.fmin(south, north))


def _catch_of_parts(weekly: pd.DataFrame, years: list[int]) -> tuple[Floats, list[str]]:
    """SEAK's total to date where a part gave only its own, and a note if one part is ahead."""
    parts = {
        part: WeeklySeries(
            *(_regional(weekly, part, c, years) for c in ("catch", "cumulative_catch"))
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


def _sex_samples(dataset: Dataset, region: str) -> tuple[SexSamples, ...]:
    by_district, weekly = dataset.frame("sex_ratios"), dataset.frame("weekly")
    present = sorted(set(by_district["district"]))
    districts = [each for each in SEX_DISTRICTS[region] if each in present] or present[:1]
    if present and region == "NSE" and districts[0] < 109:
        districts = []
    sources = {
        f"District {each}": by_district[by_district["district"] == each] for each in districts
    }
    if "male_share" in weekly:
        own = weekly[(weekly["region"] == region) & weekly["male_share"].notna()]
        if len(own):  # shares that came with the weekly table go over the first district's
            name = next(iter(sources), "")
            both = pd.concat([own, sources.pop(name, None)]).drop_duplicates(["year", "week"])
            sources = {f"{name} and your table" if name else "The weekly table": both, **sources}
    samples = []
    for name, rows in sources.items():
        years = sorted(set(rows["year"]))
        shares, sampled = (_grid(rows, column, years) for column in ("male_share", "sampled"))
        samples.append(
            SexSamples(name, years, np.where(sampled < FEWEST_SAMPLED, np.nan, shares), sampled)
        )
    return tuple(samples)


def _finals(
    dataset: Dataset, region: str, years: list[int], catch: WeeklySeries, per_index: float
) -> tuple[dict[str, dict[int, float]], tuple[str, ...]]:
    """Final figures from the weekly table, else the annual one, else the finished weeks' sum."""
    seasons = dataset.frame("seasons").query("region == @region").set_index("year")
    given = seasons.reindex(columns=list(TARGETS))
    harvest = given["harvest"].dropna().combine_first(dataset.annual(region, "harvest"))
    summed = {y: fish for y, fish in plainly_finished(years, catch).items() if y not in harvest}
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
    landed = pd.Series(np.fmax(np.nansum(catch.own, 1), np.fmax.reduce(catch.running, 1)), years)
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
) -> History:
    """The weekly tables of a dataset. If it has a survey too, forecasts get a preseason prior."""
    return _history(dataset.without("escapement", "hauls"), region, target, spawners_per_index)


@lru_cache(maxsize=24)
def _history(dataset: Dataset, region: str, target: str, spawners_per_index: float) -> History:
    if region not in REGIONS or target not in TARGETS:
        raise InputError(f"Choose a region of {listed(REGIONS)}, and the target harvest or run.")
    weekly = dataset.frame("weekly")
    columns = ("catch", "cumulative_catch", "effort", "cpue", "cumulative_cpue")
    years = sorted(set(weekly["year"]))
    grids = {column: _regional(weekly, region, column, years) for column in columns}
    uneven: list[str] = []
    if region == "SEAK" and years:
        summed, uneven = _catch_of_parts(weekly, years)
        own = np.isfinite(grids["catch"]) | np.isfinite(grids["cumulative_catch"])
        grids["cumulative_catch"] = np.where(own, grids["cumulative_catch"], summed)
    kept = np.any([np.isfinite(grids[c]).any(axis=1) for c in columns if c != "effort"], axis=0)
    if not kept.any():
        others = sorted(set(weekly["region"]) - {region})
        there = f" There are rows for {listed(others)}." if others else ""
        raise Unavailable(f"There is no weekly catch or CPUE for {region}.{there}")
    years = [year for year, keep in zip(years, kept, strict=True) if keep]
    grids = {column: grid[kept] for column, grid in grids.items()}
    catch = WeeklySeries(grids["catch"], grids["cumulative_catch"])
    effort = grids["effort"]
    worked_out = np.where(effort == 0, 0, catch.steps / np.where(effort == 0, np.nan, effort))
    cpue = np.where(np.isnan(grids["cpue"]), worked_out, grids["cpue"])
    finals, notes = _finals(dataset, region, years, catch, spawners_per_index)
    return History(
        region,
        target,
        years,
        catch,
        _days_reported(weekly, region, years),
        WeeklySeries(cpue, grids["cumulative_cpue"]),
        _sex_samples(dataset, region),
        finals,
        dataset if "survey" in dataset.tables else None,
        spawners_per_index,
        dataset.tables["weekly"].source.origin == "simulated",
        (*notes, *(uneven if years[-1] not in finals["harvest"] else ())),
    )
