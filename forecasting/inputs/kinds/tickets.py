"""Fish tickets and openings, summed to weekly catch and seine effort. No single row is kept."""

from __future__ import annotations

from datetime import timedelta
from typing import Any

import pandas as pd

from forecasting.fishery import REGION_PARTS, REGIONS, place_of, week_start
from forecasting.inputs import checks, effort, headers, measures, places, sources, species, wholes
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.rows import Rows
from forecasting.inputs.updates import Update
from forecasting.inputs.when_and_where import districts, regions, stat_areas, years_and_weeks
from forecasting.phrasing import day, listed

_ROLES = {
    "year": headers.YEAR,
    "week": headers.WEEK,
    "date": rf"{headers.DATE}|(open(ing|ed)?|start|period)date|dateopen(ing|ed)?|opened",
    "district": headers.DISTRICT,
    "stat_area": headers.STAT_AREA,
    "species": headers.SPECIES,
    "catch": (
        r"(number|num|no)(animals|pinks?)?|fish|count|(seine)?(catch|harvest)"
        r"|(pinks?|humpy|humpies)(salmon)?(catch|harvest|number)?"
    ),
    **effort.GEAR_ROLES,
    **effort.ROLES,
}
_NORTH = "NSE"
# The share of a week's northern catch that may lack a subregion, and the week still be split.
_NEGLIGIBLE = 0.01
_WEEK = ["year", "week", "region"]
# The day of the week, from Sunday as 1, that a whole week's tickets and its openings reach.
_THROUGH_FRIDAY, _THROUGH_WEDNESDAY = 6, 4
_USES = {"catch": "the region's catch and its CPUE", "cpue": "its CPUE only; keep the catch in use"}


def _read(rows: Rows) -> list[Update]:
    if sources.is_counted(rows, "catch"):
        rows.account.doubt_kind("These look like counts at a weir or stream, not a catch.", "daily")
    # A boat that landed only other species still fished, so count boats before keeping pinks.
    by_boat = any(role in rows for role in effort.LANDING_ROLES)
    if not by_boat:
        species.keep_one(rows)
    place = _place(rows)
    years, weeks, dates = years_and_weeks(rows)
    records = rows.frame(year=years, week=weeks, **place, seine=effort.commercial_seine(rows))
    boat_days = effort.boats_landing(rows, dates) if by_boat else None
    if by_boat:
        species.keep_one(rows)
    records["catch"] = _catch(rows).reindex(records.index, fill_value=0)
    checks.flag_repeats(rows)
    if "district" in records:
        records["region"] = _split_where_possible(rows, records)
        _flag_few_districts(rows, records.loc[rows.index])
    pinks = records.loc[rows.index]
    if stated := effort.stated(rows):
        weekly = _with_effort(rows, pinks.assign(effort=stated[0]), stated[1])
    elif boat_days is not None:
        landings = records[records["seine"] | records.index.isin(rows.index)]
        weekly = _with_effort(rows, _shared_out(landings, boat_days), effort.BOAT_DAYS)
    else:
        weekly = _weekly(pinks)
    weekly = _with_partial_week(rows, weekly.reset_index(), pinks, dates.loc[rows.index].dropna())
    if stated and pinks["seine"].all() and "effort" in weekly:
        saying = (
            "The seine's catch here stands for the region's whole catch in its weeks. To keep a "
            "catch from fish tickets, choose to use this file for CPUE only."
        )
        use = rows.account.settle("use", "What is the file for?", _USES, "catch", saying, "note")
        if use == "cpue":
            weekly = weekly.drop(columns=["catch", "days_reported"], errors="ignore")
    return [Update("weekly", weekly, "cells")]


def _place(rows: Rows) -> dict[str, pd.Series[Any]]:
    if "district" not in rows and "stat_area" not in rows:
        return {"region": regions(rows)}
    rows.columns.pop("region", None)
    district = districts(rows)
    areas = stat_areas(rows).loc[rows.index].fillna(0).astype(int)
    pairs = list(zip(district.loc[rows.index].astype(int), areas, strict=True))
    placed = {pair: place_of(pair[0], pair[1] or None) for pair in set(pairs)}
    region = pd.Series([placed[pair] for pair in pairs], rows.index, object)
    rows.drop(district.isin(places.YAKUTAT_DISTRICTS), "Yakutat.")
    rows.drop(region.isna(), "outside Southeast Alaska's districts.", "warning")
    return {"region": region, "district": district}


def _catch(rows: Rows) -> pd.Series[float]:
    catch = measures.amounts(rows, "catch")
    if rows.unit("catch") in ("millions", "thousands"):
        catch = measures.fish(rows, "catch")
    if unknown := rows.where(catch.isna()):
        rows.account.warn("the count is blank or confidential, so the totals lack it.", unknown)
    if fractional := rows.where(catch % 1 > 0):
        rows.account.note("a fractional count, used as it is.", fractional)
    return catch


def _half(region: pd.Series[Any]) -> pd.Series[Any]:
    """The north for either of its subregions."""
    return region.replace(dict.fromkeys(REGION_PARTS[_NORTH], _NORTH))


def _split_where_possible(rows: Rows, records: pd.DataFrame) -> pd.Series[Any]:
    """A week's northern rows are all the subregions', or else all the north's."""
    north = records[_half(records["region"]) == _NORTH]
    weeks, unsplit = [north["year"], north["week"]], north["region"] == _NORTH
    fish = north["catch"].fillna(0).groupby(weeks).transform("sum")
    doubtful = north["catch"].fillna(float("inf")).where(unsplit, 0).groupby(weeks).transform("sum")
    whole = doubtful > _NEGLIGIBLE * fish
    if few := rows.where(unsplit & ~whole & (north["catch"] > 0)):
        text = (
            "District 113 with no statistical area. These fish are under 1% of their week's "
            "northern catch, and count as Outside."
        )
        rows.account.note(text, few)
    if many := rows.where(unsplit & whole):
        text = (
            "District 113 lies in both northern subregions, so these rows' weeks are kept for the "
            "north as a whole. Each row's statistical area, such as 113-51, would split them."
        )
        rows.account.note(text, many)
    split = north["region"].mask(unsplit, "NSEO").mask(whole, _NORTH)
    return split.reindex(records.index).fillna(records["region"])


def _weekly(records: pd.DataFrame) -> pd.DataFrame:
    """A place with no rows was closed, in a week when another has some."""
    by_week = records.groupby(_WEEK)["catch"].sum(min_count=1)
    places = set(records["region"])
    north = REGION_PARTS[_NORTH]
    if "district" in records and places & {_NORTH, *north}:
        places |= set(north)
    narrowest_first = sorted(places, key=lambda code: len(wholes.within(code)))
    keys = []
    for (year, week), rows in by_week.reset_index().groupby(["year", "week"]):
        taken = rows["region"].tolist()
        for place in narrowest_first:
            if not any(_overlap(place, other) for other in taken):
                taken.append(place)
        keys += [(year, week, place) for place in taken]
    return by_week.reindex(pd.MultiIndex.from_tuples(keys, names=_WEEK), fill_value=0).to_frame()


def _overlap(one: str, other: str) -> bool:
    return one == other or one in wholes.within(other) or other in wholes.within(one)


def _shared_out(landings: pd.DataFrame, boat_days: pd.Series[float]) -> pd.DataFrame:
    """A boat's day counts once in the north, shared by the subregions that it landed from."""
    seine = landings.assign(day=boat_days, half=_half(landings["region"]))[landings["seine"]]
    seine = seine.dropna(subset="day")
    days, first = seine.groupby(["half", "day"]), ~seine.duplicated(["region", "day"])
    known = days["catch"].transform("count") == days["catch"].transform("size")
    caught = seine.groupby(["region", "day"])["catch"].transform("sum").where(known)
    return landings.assign(
        effort=(1 / days["region"].transform("nunique")).where(first, 0),
        seine_catch=caught.where(first, 0),
    )


def _with_effort(rows: Rows, records: pd.DataFrame, unit: str) -> pd.DataFrame:
    weekly, seine = _weekly(records), records[records["seine"]]
    if seine.empty:
        rows.account.warn("No row is of the commercial purse seine fishery, so there is no effort.")
        return weekly
    if "gear" not in rows:
        rest = "all" if records["seine"].all() else "the rest"
        rows.account.note(
            f"There is no gear column, so {rest} of the effort is taken as purse seine."
        )
    if others := rows.where(~records["seine"]):
        text = "not commercial purse seine, so the fish count in the catch but not in the CPUE."
        rows.account.note(text, others)
    if "seine_catch" in seine:
        seine = seine.assign(
            catch=seine["seine_catch"].where(seine["effort"].notna(), seine["catch"])
        )
    pairs = effort.paired(rows, seine, _WEEK).reindex(weekly.index, fill_value=0)
    # Rows with no effort leave the CPUE, so they must not make the north's sum unknown.
    places = pairs.index.to_frame()
    halves = [places["year"], places["week"], _half(places["region"])]
    pairs.loc[pairs["effort"].isna() & (pairs["effort"].groupby(halves).transform("sum") > 0)] = 0
    return effort.with_unit(weekly.join(pairs), unit)


def _flag_few_districts(rows: Rows, records: pd.DataFrame) -> None:
    for region, seen in records.groupby(_half(records["region"]))["district"].unique().items():
        if len(seen) < 3:
            rows.account.warn(
                f"{REGIONS[str(region)]} has only district {listed(sorted(map(int, seen)))} here, "
                "yet the file stands for the whole region in its weeks."
            )


def _with_partial_week(
    rows: Rows, weekly: pd.DataFrame, records: pd.DataFrame, dates: pd.Series[Any]
) -> pd.DataFrame:
    """Mark the last week if its tickets stop before Friday, or its openings before Wednesday."""
    if not len(dates) or headers.squash(rows.label("date")).startswith("week"):
        return weekly
    last = records.loc[dates.index[dates == dates.max()]].iloc[0]
    end, enough, what = dates.max(), _THROUGH_FRIDAY, "ticket is dated"
    if "hours" in rows:
        hours = rows.numbers("hours")[dates.index[dates == end]].fillna(0).max()
        end, enough, what = end + timedelta(hours // 24), _THROUGH_WEDNESDAY, "opening ends on"
    days = (end - week_start(int(last["year"]), int(last["week"]))).days + 1
    if days >= enough:
        return weekly
    saying = f"The last {what} {day(end)}, so week {last['week']} may be incomplete."
    options = {"part": "more may come", "whole": "it is whole"}
    question = f"Is week {last['week']} whole?"
    if rows.account.settle("last_week", question, options, "part", saying) == "whole":
        return weekly
    partial = (weekly["year"] == last["year"]) & (weekly["week"] == last["week"])
    return weekly.assign(days_reported=pd.Series(days, weekly.index).where(partial))


TICKETS = Kind(
    "fish_tickets",
    "Fish-ticket export",
    _ROLES | effort.LANDING_ROLES,
    [("week", "date"), ("district", "stat_area"), ("catch",)],
    _read,
    signs=("species",),
)
OPENINGS = Kind(
    "openings",
    "Catch and effort by opening",
    _ROLES | {"region": headers.REGION, "opening": r"(opening|period)(number|no)?"},
    [
        ("week", "date"),
        ("catch",),
        ("boats", "boat_hours", "boat_days"),
        ("hours", "days_open", "boat_hours", "boat_days"),
        ("district", "stat_area", "gear", "opening", "date"),
    ],
    _read,
    never=(r"final\w+|(percent)?males?(percent|share)?",),
)
