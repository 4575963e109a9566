"""Dates, statistical weeks, districts and regions, as files spell them."""

from __future__ import annotations

import re
from calendar import monthrange
from datetime import date
from typing import Any

import pandas as pd

from forecasting.fishery import REGIONS, statistical_week
from forecasting.inputs import cells
from forecasting.inputs.headers import squash
from forecasting.inputs.rows import Rows
from forecasting.inputs.sources import surroundings
from forecasting.inputs.titled_region import titled_region
from forecasting.phrasing import listed

ORDERS = {"month-first": "month/day/year", "day-first": "day/month/year"}
REGION_SPELLINGS = {
    "NSEI": r"nse(ak)?i(nside)?|north(ern)?(southeast)?inside",
    "NSEO": r"nse(ak)?o(utside)?|north(ern)?(southeast)?outside",
    "SSE": r"sse(ak)?|south(ern)?(southeast)?(alaska)?",
    "NSE": r"nse(ak)?|north(ern)?(southeast)?(alaska)?",
    "SEAK": r"seak|se|southeast(alaska)?|all",
}


def region_named(text: str) -> str | None:
    name = squash(text)
    return next((code for code, form in REGION_SPELLINGS.items() if re.fullmatch(form, name)), None)


def regions(rows: Rows, *, of_the_whole: bool = True) -> pd.Series[Any]:
    """Each row's region; for a file that names none, the one that the user chooses.

    A total must be `of_the_whole` region, while a sample or an index may come from a part.
    """
    if "region" in rows:
        rows.drop(rows.test("region", lambda text: "yakutat" in text.lower()), "Yakutat.")
        return rows.parsed(
            "region",
            lambda text: code if (code := region_named(text)) in REGIONS else None,
            f"one of {listed(REGIONS)}",
        )
    own = rows.account.defaults.get("history") == "own"
    named = None if own else titled_region(rows, of_the_whole=of_the_whole)
    saying = "The file names no region, so it is taken as all of Southeast Alaska." * (not own)
    if named:
        saying = f"The file is taken as {REGIONS[named]}, as its title or name says."
    question = "Which region is it for?"
    region = rows.account.settle("region", question, REGIONS, named or "SEAK", saying, "note")
    if named and region != named and "region" not in rows.account.choices:
        rows.account.warn(f"The file names {REGIONS[named]}, but is used for {REGIONS[region]}.")
    return pd.Series(region, rows.index)


def district_named(text: str) -> int | None:
    """From 4, 104, '104 - Noyes Island', or a statistical area such as 104-20 or 10420."""
    number = cells.code(re.sub(r"^(\d{3})-(\d\d)\b", r"\1\2", text))
    if number is None or 1000 <= number < 10_000:
        return None
    return number // 100 if number >= 10_000 else number + 100 if 1 <= number <= 16 else number


def districts(rows: Rows) -> pd.Series[float]:
    """Three-digit districts. Rows with none are dropped."""
    found = pd.Series(float("nan"), rows.index)
    for role in ("district", "stat_area"):
        if role in rows and found.isna().any():
            found = found.fillna(
                rows.parsed(role, district_named, "a district", needed=False).astype(float)
            )
    rows.drop(found.isna(), "no district.", "warning")
    return found


def stat_areas(rows: Rows) -> pd.Series[float]:
    """Five-digit statistical areas, from either column of places; unknown where there is none."""

    def area(cell: object) -> int | None:
        number = cells.code(re.sub(r"^(\d{3})-(\d\d)\b", r"\1\2", cells.clean(cell)))
        return number if number is not None and number >= 10_000 else None

    found = pd.Series(float("nan"), rows.index)
    for role in ("stat_area", "district"):
        if role in rows:
            found = found.fillna(rows.map(role, area).astype(float))
    return found


def _week(text: str) -> int | None:
    number = cells.code(text)
    return number if number is not None and 1 <= number <= 54 else None


def _per_date(dates: pd.Series[Any], figure: Any) -> pd.Series[float]:
    return dates.map({each: figure(each) for each in dates.dropna().unique()}).astype(float)


def dates(rows: Rows) -> pd.Series[Any]:
    """Dates, None where missing. The whole column is read in one order of day and month."""
    days = rows.map("date", cells.day)
    remedy = "Write it like 2026-07-28."
    wrong = days.isna() & ~rows.test("date", cells.is_missing)
    rows.refuse(wrong, "date", "is not a date with its year", remedy)
    month_first, day_first = (
        pd.Series([each and each[side] for each in days.tolist()], days.index, object)
        for side in (0, 1)
    )
    if month_first.count() == day_first.count() and not month_first.equals(day_first):
        assumed = _likely_order(rows, month_first, day_first)
        example = rows.cell(rows.where((month_first != day_first) & days.notna())[0], "date")
        question = f"In column {rows.label('date')}, '{example}' reads two ways. Which is meant?"
        saying = f"Dates are read as {ORDERS.get(assumed or '')}, which fits the rest of the file."
        order = rows.account.settle("dates", question, ORDERS, assumed, saying, "note")
    else:
        order = "month-first" if month_first.count() >= day_first.count() else "day-first"
    chosen = month_first if order == "month-first" else day_first
    rows.refuse(
        chosen.isna() & days.notna(), "date", "has day and month the other way round", remedy
    )
    return chosen


def _likely_order(rows: Rows, month_first: pd.Series[Any], day_first: pd.Series[Any]) -> str | None:
    """The order that the week or month column bears out, else the only one inside the season."""
    fits = []
    for each in (month_first, day_first):
        months = _per_date(each, lambda when: when.month)
        if "week" in rows:
            weeks = rows.map("week", lambda cell: _week(cells.clean(cell)))
            fits.append((_per_date(each, statistical_week) == weeks).sum())
        elif "month" in rows:
            fits.append((months == rows.map("month", lambda c: cells.month(cells.clean(c)))).sum())
        else:
            first_days = (_per_date(each, lambda when: when.day) == 1).all()
            fits.append(int(months.dropna().between(5, 10).all() or first_days))
    return None if fits[0] == fits[1] else "month-first" if fits[0] > fits[1] else "day-first"


def chosen_year(rows: Rows) -> int:
    """For a table that gives no year: the one in its title or name, else the user's answer."""
    options = {str(year): str(year) for year in range(date.today().year + 1, 1899, -1)}
    named = set(re.findall(r"\d+", surroundings(rows))) & set(options)
    assumed = named.pop() if len(named) == 1 else None
    question = "The file has no year column. Which year is it?"
    saying = f"The table gives no year, so it is taken as {assumed}, from its title or name."
    return int(rows.account.settle("year", question, options, assumed, saying))


def years_and_dates(rows: Rows, role: str = "year") -> tuple[pd.Series[int], pd.Series[Any]]:
    """Where a date's year is not the year column's, the date is moved into that year."""
    when = dates(rows) if "date" in rows else pd.Series(None, rows.index, object)
    dated = _per_date(when, lambda each: each.year)
    if role not in rows and "date" not in rows:
        return pd.Series(chosen_year(rows), rows.index), when
    if role not in rows:
        rows.refuse(dated.isna(), "date", "gives no year", "Fill in the date.")
        return dated.astype("int64"), when
    given = rows.parsed(role, cells.year, "a four-digit year", needed=False).astype(float)
    rows.refuse(
        given.isna() & dated.isna(), role, "is not a year", "Fill in the year on every row."
    )
    years = given.fillna(dated).astype("int64")
    astray = dated.notna() & (dated != years)
    if astray.sum() > max(2, len(years) / 2):
        rows.refuse(astray, role, "is not the year of its date", "Correct the years or the dates.")
    rows.changed(astray, "the date is in another year than the row; its day and month are kept.")
    for row in rows.where(astray):
        month, own = when[row].month, int(years[row])
        when[row] = date(own, month, min(when[row].day, monthrange(own, month)[1]))
    return years, when


def years_and_weeks(rows: Rows) -> tuple[pd.Series[int], pd.Series[int], pd.Series[Any]]:
    """Years, statistical weeks and dates. Where a week and its date disagree, the date wins."""
    years, when = years_and_dates(rows)
    weeks = _per_date(when, statistical_week)
    if "week" in rows:
        given = rows.parsed("week", _week, "a statistical week", needed=False).astype(float)
        astray = given.notna() & weeks.notna() & (given != weeks)
        rows.changed(astray, "the week disagrees with the date; the date is trusted.")
        weeks = weeks.fillna(given)
    rows.refuse(weeks.isna(), "week" if "week" in rows else "date", "gives no week", "Fill it in.")
    return years, weeks.astype("int64"), when
