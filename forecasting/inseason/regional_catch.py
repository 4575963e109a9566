"""A region's weekly catch, from its own rows or from those of its parts."""

from __future__ import annotations

import numpy as np
import pandas as pd

from forecasting.arrays import Floats
from forecasting.bundled import bundled_dataset
from forecasting.fishery import PLACES, REGION_PARTS
from forecasting.inseason.grids import grid, regional
from forecasting.inseason.weekly_series import WeeklySeries, last_weeks


def catch_of(weekly: pd.DataFrame, region: str, years: list[int]) -> tuple[WeeklySeries, list[str]]:
    """With a note for each part whose last season is reported further than the other's."""
    own, running = (regional(weekly, region, c, years) for c in ("catch", "cumulative_catch"))
    if region not in REGION_PARTS or not years:
        return WeeklySeries(own, running), []
    parts, notes = {}, []
    for part in REGION_PARTS[region]:
        parts[part], within = catch_of(weekly, part, years)
        notes += within
    one, other = parts.values()
    everything = np.ones(len(years), dtype=bool)
    totals = sum(part.totals(part.usual_shares(everything)) for part in parts.values())
    # Where one part gave a week's own catch and the other a total to date, only totals add up.
    mixed = one.reported & other.reported & np.isnan(own) & np.isnan(running)
    catch = WeeklySeries(own, np.where(mixed, totals, running))
    last = {part: int(last_weeks(series.reported)[-1]) for part, series in parts.items()}
    behind, ahead = sorted(last, key=last.__getitem__)
    if 0 < last[behind] < last[ahead]:
        notes.append(
            f"In {years[-1]}, {ahead} is reported through week {last[ahead]} but {behind} only "
            f"through week {last[behind]}. Add its weeks, with 0 if it was closed."
        )
    return catch, notes


def days_reported(weekly: pd.DataFrame, region: str, years: list[int]) -> Floats:
    rows = weekly[weekly["region"] == region]
    own = grid(rows, "days_reported", years)
    if region not in REGION_PARTS:
        return own
    figures = ("catch", "cumulative_catch", "cpue", "cumulative_cpue")
    has_own = np.isfinite([grid(rows, column, years) for column in figures]).any(axis=0)
    parts = [days_reported(weekly, part, years) for part in REGION_PARTS[region]]
    return np.where(has_own, own, np.fmin.reduce(parts))


def with_bundled_split(weekly: pd.DataFrame, region: str) -> pd.DataFrame:
    """With the region's bundled weeks, for seasons in which its whole has the bundled catch.

    A table that was saved with the north as one holds such seasons, and loses nothing by it.
    """
    whole, bundled = PLACES[region].whole, bundled_dataset().frame("weekly")
    if whole is None or "catch" not in weekly:
        return weekly
    years = sorted(set(bundled["year"]))
    given = grid(weekly[weekly["region"] == whole.code], "catch", years)
    agrees = np.abs(given - regional(bundled, whole.code, "catch", years)) <= 1
    same = (agrees | np.isnan(given)).all(axis=1) & (given > 0).any(axis=1)
    if not same.any():
        return weekly
    rows = bundled[(bundled["region"] == region) & bundled["year"].isin(np.array(years)[same])]
    return pd.concat([weekly, rows]).drop_duplicates(["year", "region", "week"])
