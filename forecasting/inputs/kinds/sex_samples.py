"""Sex samples, reduced to each week's share of males."""

from __future__ import annotations

from typing import Any

import pandas as pd

from forecasting.inputs import cells, checks, effort, headers, measures, sources, species
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.rows import Rows
from forecasting.inputs.titled_region import titled_district
from forecasting.inputs.updates import Update
from forecasting.inputs.when_and_where import districts, regions, years_and_weeks

_SHARE = "(percent|percentage|pct|prop|proportion|share|fraction)"
SEX_ROLES = {
    "male_share": rf"{_SHARE}males?|males?{_SHARE}|pmales?|sexratio({_SHARE}?males?|percent)?",
    "female_share": rf"{_SHARE}females?|females?{_SHARE}",
    "males": r"(number|num|n)?males?(count|sampled)?",
    "females": r"(number|num|n)?females?(count|sampled)?",
    "sampled": r"samplesize|(number|total|n)?(sampled|sexed)|n",
}
SEX_MEASURES = ("male_share", "female_share", "males")
_ROLES = {
    "year": headers.YEAR,
    "week": headers.WEEK,
    "date": headers.DATE,
    "district": headers.DISTRICT,
    "stat_area": headers.STAT_AREA,
    "region": headers.REGION,
    "species": headers.SPECIES,
    "gear": headers.GEAR,
    "fishery": f"{effort.GEAR_ROLES['fishery']}|harvest",
    "sex": r"sex(code)?(and)?(name)?",
    **SEX_ROLES,
    "count": r"(fish)?count|frequency",
}
_SAMPLES = {"seine": "the commercial purse seine fishery only", "all": "every gear and fishery"}


def male_shares(rows: Rows) -> tuple[pd.Series[float], pd.Series[float]]:
    """Each row's share of males, and the fish sampled (NaN where not given)."""
    unknown = pd.Series(float("nan"), rows.index)
    sampled = measures.amounts(rows, "sampled") if "sampled" in rows else unknown
    if "male_share" in rows:
        return measures.shares(rows, "male_share"), sampled
    if "female_share" in rows:
        return 1 - measures.shares(rows, "female_share"), sampled
    males = measures.amounts(rows, "males")
    if "females" in rows:
        sampled = males + measures.amounts(rows, "females")
    elif "sampled" not in rows:
        rows.fail("males", "needs a column of females, or of the sample size, beside it.")
    rows.refuse(males > sampled, "males", "is more than the fish sampled", "Correct the counts.")
    remedy = "If it is a share, name the column 'percent males'."
    rows.refuse(males % 1 > 0, "males", "is not a whole number of fish", remedy)
    return males / sampled.where(sampled > 0), sampled


def _is_male(text: str) -> float | None:
    """1 for a male, 0 for a female, −1 for a fish that was not sexed."""
    word = text.lower()
    if cells.code(text) == 1 or word in ("m", "male"):
        return 1.0
    if cells.code(text) == 2 or word in ("f", "female"):
        return 0.0
    unsexed = cells.is_missing(text) or cells.code(text) in (0, 3, 9) or word.startswith("u")
    return -1.0 if unsexed else None


def _fish_in_each_row(rows: Rows) -> pd.Series[float]:
    """Beside a column of sexes, a row is one fish unless a column counts them."""
    role = next((role for role in ("count", "sampled") if role in rows), None)
    if role == "sampled":  # the size of a whole sample may stand beside each of its fish
        options = {"tally": "the fish of that row", "sample": "the whole sample; a row is one fish"}
        question = f"What does column {rows.label(role)} count?"
        role = role if rows.account.settle("tally", question, options) == "tally" else None
    if role is None:
        return pd.Series(1.0, rows.index)
    fish = measures.amounts(rows, role)
    rows.drop(~(fish > 0), "no fish were counted.")
    return fish


def _keep_seine(rows: Rows) -> None:
    other = ~effort.commercial_seine(rows)
    if other.any():
        assumed = "all" if other.all() else "seine"
        saying = "No sample is from the commercial purse seine fishery." if other.all() else ""
        if rows.account.settle("samples", "Which samples?", _SAMPLES, assumed, saying) == "seine":
            rows.drop(other, "a test or hatchery fishery, or not purse seine.")


def _place(rows: Rows) -> dict[str, Any]:
    if "district" in rows or "stat_area" in rows:
        return {"district": districts(rows)}
    if (
        "region" not in rows
        and "region" not in rows.account.choices
        and (one := titled_district(rows))
    ):
        rows.account.note(f"The samples are taken as District {one}'s, as the title or name says.")
        return {"district": pd.Series(one, rows.index)}
    return {"region": regions(rows, of_the_whole=False)}


def _read(rows: Rows) -> list[Update]:
    species.keep_one(rows)
    _keep_seine(rows)
    if sources.is_counted(rows, "date" if "date" in rows else "week"):
        rows.account.warn(
            "These are read as samples of the seine catch, though the file speaks of a stream or "
            "weir. If they are daily counts, choose that kind of table."
        )
    place = _place(rows)
    if any(role in rows for role in SEX_MEASURES):
        rows.columns.pop("count", None)
        share, sampled = male_shares(rows)
        rows.drop(share.isna() | (sampled == 0), "no share of males.", "warning")
        if sampled.loc[rows.index].notna().any():
            rows.drop(sampled.isna(), "no sample size to weigh it by.", "warning")
        else:
            rows.account.warn("There are no sample sizes, so thin samples cannot be left out.")
        checks.flag_repeats(rows)
    else:
        share = rows.parsed("sex", _is_male, "a sex code (01 male, 02 female)").astype(float)
        rows.drop(share < 0, "the fish was not sexed.")
        sampled = _fish_in_each_row(rows)
    years, weeks, _ = years_and_weeks(rows)
    weight = sampled.fillna(1.0)
    samples = rows.frame(
        year=years, **place, week=weeks, males=share * weight, weight=weight, sampled=sampled
    )
    weekly = samples.groupby(["year", *place, "week"]).sum(min_count=1)
    weekly["male_share"] = weekly.pop("males") / weekly.pop("weight")
    return [
        Update("sex_ratios" if "district" in place else "weekly", weekly.reset_index(), "cells")
    ]


SEX_SAMPLES = Kind(
    "sex_samples",
    "Sex samples",
    _ROLES,
    [("week", "date"), (*SEX_MEASURES, "sex"), ("district", "stat_area", "sex", "date", "males")],
    _read,
    never=(r"(weekly|cum|cumulative)?(catch|cpue|effort)|final\w+|boat(s|hours|days)",),
)
