"""Fish-ticket exports, reduced to weekly catch by region. No single ticket is kept."""

from __future__ import annotations

import re
from typing import Any

import pandas as pd

from forecasting.fishery import REGIONS, region_of_district, week_start
from forecasting.inputs import cells, checks, headers, measures
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.rows import Rows
from forecasting.inputs.updates import Update
from forecasting.inputs.when_and_where import districts, years_and_weeks
from forecasting.phrasing import day, listed

_ROLES = {
    "year": headers.YEAR,
    "week": headers.WEEK,
    "date": headers.DATE,
    "district": headers.DISTRICT,
    "stat_area": r"stat(istical)?area(code|number)?",
    "species": r"species(code)?(and)?(name)?",
    "catch": r"(number|num|no)(animals|pinks?)?|fish|count|catch|pinks?(salmon|catch)?|harvest",
}
_PINK = 440
_THROUGH_FRIDAY = 6
_YAKUTAT = range(181, 193)


def keep_pinks(rows: Rows) -> None:
    if "species" in rows:
        rows.refuse(rows.text("species").isna(), "species", "names no species", "Fill it in.")
        pink = rows.test(
            "species", lambda t: cells.code(t) == _PINK or re.search("(?i)pink|hump", t)
        )
        rows.drop(~pink, "not pink salmon.")


def _read(rows: Rows) -> list[Update]:
    keep_pinks(rows)
    if "species" not in rows:
        rows.account.note("There is no species column, so every row is taken as pink salmon.")
    district = districts(rows)
    region = district.map(
        {each: region_of_district(int(each)) for each in district.dropna().unique()}
    )
    rows.drop(district.isin(_YAKUTAT), "Yakutat.")
    rows.drop(region.isna(), "outside Southeast Alaska's districts.", "warning")
    years, weeks, dates = years_and_weeks(rows)
    catch = measures.amounts(rows, "catch")
    if rows.unit("catch") in ("millions", "thousands"):
        catch = measures.fish(rows, "catch")
    tickets = rows.frame(year=years, region=region, week=weeks, district=district, catch=catch)
    if unknown := rows.where(catch.isna()):
        rows.account.warn("the count is blank or confidential, so the totals lack it.", unknown)
    if fractional := rows.where(catch % 1 > 0):
        rows.account.note("a fractional count, used as it is.", fractional)
    checks.flag_repeats(rows)
    _flag_few_districts(rows, tickets)
    weekly = _with_partial_week(rows, _weekly(tickets), tickets, dates.loc[rows.index].dropna())
    return [Update("weekly", weekly, "cells")]


def _weekly(tickets: pd.DataFrame) -> pd.DataFrame:
    """A region with no tickets was closed, in a week when the other has some."""
    by_week = tickets.groupby(["year", "week", "region"])["catch"].sum(min_count=1)
    filled = by_week.unstack("region", fill_value=0).melt(ignore_index=False, value_name="catch")
    return filled.reset_index()


def _flag_few_districts(rows: Rows, tickets: pd.DataFrame) -> None:
    for region, seen in tickets.groupby("region")["district"].unique().items():
        if len(seen) < 3:
            rows.account.warn(
                f"{REGIONS[str(region)]} has only district {listed(sorted(map(int, seen)))} here, "
                "yet the file stands for the whole region in its weeks."
            )


def _with_partial_week(
    rows: Rows, weekly: pd.DataFrame, tickets: pd.DataFrame, dates: pd.Series[Any]
) -> pd.DataFrame:
    """Mark the last week if its tickets stop before Friday."""
    if not len(dates):
        return weekly
    last = tickets.loc[dates.index[dates == dates.max()]].iloc[0]
    days = (dates.max() - week_start(int(last["year"]), int(last["week"]))).days + 1
    if days >= _THROUGH_FRIDAY:
        return weekly
    rows.account.warn(
        f"The last ticket is dated {day(dates.max())}, so week {last['week']} may be incomplete."
    )
    partial = (weekly["year"] == last["year"]) & (weekly["week"] == last["week"])
    return weekly.assign(days_reported=pd.Series(days, weekly.index).where(partial))


TICKETS = Kind(
    "fish_tickets",
    "Fish-ticket export",
    _ROLES,
    [("week", "date"), ("district", "stat_area"), ("catch",)],
    _read,
    signs=("species",),
)
