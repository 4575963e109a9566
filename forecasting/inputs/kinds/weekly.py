"""A plain weekly table, and the final figures of its seasons."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from forecasting.errors import InputError
from forecasting.inputs import checks, effort, headers, measures, sources, species
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.kinds.sex_samples import SEX_MEASURES, SEX_ROLES, male_shares
from forecasting.inputs.rows import Rows
from forecasting.inputs.updates import Update
from forecasting.inputs.when_and_where import regions, years_and_weeks

_SALMON = "((pink|sockeye|coho|chum|chinook|king)s?(salmon)?)"
_COUNT = rf"{_SALMON}?(weir|tower|sonar)?(counts?|passage|escapement)"
_SERIES = {
    "catch": rf"{_SALMON}?(catch|harvest)|{_SALMON}|fish|number",
    "effort": r"(seine)?(effort|boat(hours|days))(boathours|hours)?",
    "cpue": r"(seine)?cpue",
}
_RUNNING = "(cum|cumul|cumulative|todate|ytd|running)"
_FINALS = {
    "final_harvest": r"(final|season|annual|total)+(harvest|catch)|(harvest|catch)(final|total)",
    "final_run": r"(final|season|annual|total)*(run|return)(size|final|total)?",
}
_MEASURED = {
    **{
        f"cumulative_{name}": f"{_RUNNING}({form})|({form}){_RUNNING}"
        for name, form in _SERIES.items()
    },
    **{name: f"(weekly)?({form})(weekly|thisweek)?" for name, form in _SERIES.items()},
}
_ROLES = {
    "year": f"{headers.YEAR}|{headers.RETURN_YEAR}",
    "week": headers.WEEK,
    "date": headers.DATE,
    "region": headers.REGION,
    "days_reported": "daysreported",
    "species": headers.SPECIES,
    "counted": "counted",
    "seine_catch": r"seine(catch|harvest)",
    **_FINALS,
    **effort.ROLES,
    **{role: form for role, form in _MEASURED.items() if role != "effort"},
    "count": f"(weekly)?{_COUNT}",
    "cumulative_count": f"{_RUNNING}{_COUNT}|{_COUNT}{_RUNNING}",
    **SEX_ROLES,
}
_COUNTS = ("count", "cumulative_count")
_SEASON = ["year", "region"]


def _read(rows: Rows) -> list[Update]:
    species.keep_one(rows)
    counts = _are_counts(rows)
    totals = ("catch", "cumulative_catch", *_FINALS)
    region = regions(rows, of_the_whole=any(role in rows for role in totals))
    years, weeks, _ = years_and_weeks(rows)
    if _total_is_the_weeks(rows, years, region):
        rows.columns["catch"] = rows.columns.pop("final_harvest")
    roles = [role for role in (*_MEASURED, *_FINALS) if role in rows and role != "effort"]
    columns: dict[str, Any] = {role: _measure(rows, role) for role in roles}
    columns |= _effort(rows, columns)
    if counts:
        columns["counted"] = 1.0
    elif "counted" in rows:
        counted = columns["counted"] = rows.numbers("counted")
        remedy = "Put 1 where the fish were counted and not caught, and leave it empty elsewhere."
        rows.refuse(counted.notna() & ~counted.isin([0, 1]), "counted", "is not 1 or 0", remedy)
    if any(role in rows for role in SEX_MEASURES):
        columns["male_share"], columns["sampled"] = male_shares(rows)
    if "days_reported" in rows:
        days = columns["days_reported"] = rows.numbers("days_reported")
        remedy = "Leave it empty for a whole week."
        rows.refuse((days < 1) | (days > 7), "days_reported", "is not from 1 to 7", remedy)
    frame = rows.frame(year=years, region=region, week=weeks, **columns)
    week_role = "week" if "week" in rows else "date"
    frame = checks.one_row_each(rows, frame, [*_SEASON, "week"], week_role)
    frame = frame.sort_values([*_SEASON, "week"])
    seasons = _finals(rows, frame)
    for name in _SERIES:
        if name != "effort" or any(role in rows for role in (*effort.STATED, "cumulative_effort")):
            _settle_cumulative(rows, frame, name)
    _check_against_finals(rows, frame)
    if "cumulative_effort" in frame:
        running = frame.pop("cumulative_effort")
        by_season = frame.assign(running=running).groupby(_SEASON)
        steps = by_season["running"].diff().where(by_season["week"].diff() == 1)
        frame["effort"] = steps.mask(by_season.cumcount() == 0, running)
    weekly = frame.drop(columns=[*_FINALS, "effort_unit"], errors="ignore")
    if "effort" in weekly:
        weekly = effort.with_unit(weekly, columns["effort_unit"])
    apart = "counted" in weekly and bool((weekly["counted"] == 1).any())
    if apart:
        sources.keep_apart(rows, "counts of fish, not a catch")
    return [Update("weekly", weekly, "cells", apart), Update("seasons", seasons, "known", apart)]


def _total_is_the_weeks(rows: Rows, years: pd.Series[int], region: pd.Series[Any]) -> bool:
    """'Total catch' is that of all gears where it stands beside the seine's, or moves by week."""
    if "final_harvest" not in rows or "catch" in rows or "cumulative_catch" in rows:
        return False
    if re.search(r"(?i)final|season|annual", rows.label("final_harvest")):
        return False
    figures = rows.text("final_harvest").groupby([years, region])
    constant = (figures.nunique() <= 1).all()
    return not constant or ("seine_catch" in rows and figures.size().max() == 1)


def _are_counts(rows: Rows) -> bool:
    """Counts take the place of the catch in a table that has none."""
    caught = [role for role in ("catch", "cumulative_catch") if role in rows]
    counts = {role: rows.columns.pop(role) for role in _COUNTS if role in rows}
    if counts and not caught and "cpue" not in rows and "cumulative_cpue" not in rows:
        rows.columns |= {role.replace("count", "catch"): at for role, at in counts.items()}
        caught = [next(iter(counts)).replace("count", "catch")]
    elif not caught or not sources.is_counted(rows, caught[0]):
        return False
    saying = f"Column {rows.label(caught[0])} is read as fish counted, not caught."
    options = {name: sources.MEASURES[name] for name in ("count", "catch")}
    question = f"What is column {rows.label(caught[0])}?"
    return rows.account.settle("measure", question, options, "count", saying, "note") == "count"


def _effort(rows: Rows, columns: Mapping[str, pd.Series[float]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if stated := effort.stated(rows):
        found["effort"], found["effort_unit"] = stated
    elif "cumulative_effort" in rows:
        found["effort_unit"] = effort.unit_of(rows, "cumulative_effort")
    elif not columns and not any(role in rows for role in SEX_MEASURES):
        raise InputError(
            f"{rows.account.name} gives no catch, CPUE or effort. Effort needs both the boats and "
            "the hours open. If the seine's catch is to stand for the whole, give it as the catch."
        )
    has_catch = "catch" in columns or "cumulative_catch" in columns
    if "seine_catch" in rows:
        found["seine_catch"] = measures.fish(rows, "seine_catch", any_size=True)
        if "catch" in columns and (over := rows.where(found["seine_catch"] > columns["catch"])):
            text = f"column {rows.label('seine_catch')} is more than the whole catch. Check both."
            rows.account.warn(text, over)
    elif found and not has_catch and "cpue" not in columns:
        rows.account.warn(
            "There is no catch beside the effort, so CPUE sets it against each week's whole catch "
            "in use. If other gears took part of that, give the seine catch too."
        )
    return found


def _measure(rows: Rows, role: str) -> pd.Series[float]:
    if role.endswith(("effort", "cpue")):
        values = measures.amounts(rows, role, counts=role.endswith("effort"))
    else:
        values = measures.fish(rows, role)
    if role not in _FINALS:
        checks.flag_unknown(rows, role, values)
    return values


def _settle_cumulative(rows: Rows, frame: pd.DataFrame, name: str) -> None:
    """Check a running total, and catch one that is headed as if it were weekly."""
    running, role = f"cumulative_{name}", f"cumulative_{name}"
    own = next((each for each in effort.STATED if name == "effort" and each in rows), name)
    if name in frame and running not in frame:
        steps = frame.dropna(subset=name).groupby(_SEASON)[name].diff().dropna()
        rising = len(steps) >= 3 and (steps >= 0).all() and (steps > 0).any()
        # Weekly catches fall by September, and in some week of any three seasons.
        suspect = rising and (frame["week"].max() >= 35 or frame["year"].nunique() >= 3)
        meaning = rows.account.settle(
            f"cumulative:{name}",
            f"Is column {rows.label(own)} each week's own figure, or the running total?"
            + (" It never falls." if suspect else ""),
            {"weekly": "each week's own", "cumulative": "the running total"},
            _by_finals(frame, name) if suspect else "weekly",
            f"Column {rows.label(own)} never falls; the final figures show what it is."
            * bool(suspect),
        )
        if meaning == "weekly":
            if rising and not suspect and f"cumulative:{name}" not in rows.account.defaults:
                # A weekly catch often rises until week 32, and seldom beyond it.
                say = rows.account.warn if frame["week"].max() > 32 else rows.account.note
                say(
                    f"Column {rows.label(own)} never falls, and is read as each week's own. If it "
                    f"is a running total, head it 'cumulative {name}'."
                )
            if name == "catch":
                _flag_spikes(rows, frame)
            return
        frame[running], role = frame.pop(name), own
    if running in frame:
        falls = frame.dropna(subset=running).groupby(_SEASON)[running].diff() < 0
        remedy = "Correct it, or head the column as weekly."
        rows.refuse(falls, role, "is cumulative, yet falls from the week before", remedy)


def _by_finals(frame: pd.DataFrame, name: str) -> str | None:
    """Weekly catches cannot add up to more than the final figure."""
    for final in _FINALS:
        if name == "catch" and final in frame:
            seasons = frame.groupby(_SEASON)
            if (seasons[name].sum() > 1.05 * seasons[final].max()).any():
                return "cumulative"
            return "weekly" if final == "final_harvest" else None
    return None


def _flag_spikes(rows: Rows, frame: pd.DataFrame) -> None:
    """A season's first and last weeks are rightly tiny, so only a peak or a dip is suspect."""
    catch = frame["catch"].where(frame["catch"] > 0)
    seasons = catch.groupby([frame["year"], frame["region"]])
    ratios = pd.concat([catch / seasons.shift(step) for step in (1, -1)], axis=1).dropna()
    odd = (ratios.min(axis=1) > 5) | (ratios.max(axis=1) < 0.2)
    if flagged := rows.where(odd):
        text = (
            f"column {rows.label('catch')} is about ten times off its neighbours. Check its digits."
        )
        rows.account.warn(text, flagged)


def _finals(rows: Rows, frame: pd.DataFrame) -> pd.DataFrame:
    roles = [role for role in _FINALS if role in frame]
    for role in roles:
        first = frame.groupby(_SEASON)[role].transform("first")
        differs = frame[role].notna() & (frame[role] != first)
        rows.refuse(differs, role, "differs within one season", "Give one final figure a year.")
        rows.refuse(
            frame[role] == 0, role, "is no final figure", "Leave it empty until it is known."
        )
    finals = frame.groupby(_SEASON)[roles].first().dropna(how="all")
    return finals.rename(columns=lambda role: role.removeprefix("final_")).reset_index()


def _check_against_finals(rows: Rows, frame: pd.DataFrame) -> None:
    if "cumulative_catch" in frame:
        landed = frame["cumulative_catch"]
    elif "catch" in frame:
        landed = frame.groupby(_SEASON)["catch"].cumsum()
    else:
        return
    for role in _FINALS:
        if role in frame:
            over = landed > 1.05 * frame.groupby(_SEASON)[role].transform("max")
            remedy = "Check both columns' units, and whether the catch is cumulative."
            rows.refuse(over, role, "is less than the catch landed by that week", remedy)


def _read_seasons(rows: Rows) -> list[Update]:
    species.keep_one(rows)
    region = regions(rows)
    finals = {role: measures.fish(rows, role) for role in _FINALS if role in rows}
    frame = rows.frame(year=rows.years("year"), region=region, **finals)
    frame = checks.one_row_each(rows, frame, _SEASON, "year")
    return [Update("seasons", _finals(rows, frame), "known")]


WEEKLY = Kind(
    "weekly",
    "Weekly table",
    _ROLES,
    [
        ("week", "date"),
        (
            "catch",
            *_MEASURED,
            *_COUNTS,
            *effort.STATED,
            "boats",
            "hours",
            "seine_catch",
            *SEX_MEASURES,
        ),
    ],
    _read,
    never=(headers.DISTRICT,),
)
SEASONS = Kind(
    "seasons",
    "Season totals",
    {
        "year": headers.YEAR,
        "region": headers.REGION,
        "species": headers.SPECIES,
        "final_harvest": "finalharvest",
        "final_run": "finalrun",
    },
    [("year",), tuple(_FINALS)],
    _read_seasons,
    never=(headers.WEEK, headers.DATE),
)
