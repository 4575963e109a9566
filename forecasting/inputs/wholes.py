"""Weekly figures on the tree of places, so that a whole can be held against its parts."""

from __future__ import annotations

import pandas as pd

from forecasting.fishery import PLACES, REGION_PARTS

KEYS = ["year", "region", "week"]
# The narrowest whole comes first, since a wider one is summed from it.
WHOLES = sorted(REGION_PARTS, key=lambda code: len(PLACES[code].subregions))


def within(whole: str) -> list[str]:
    """Its parts, and theirs."""
    return [place.code for place in PLACES[whole].with_all_parts() if place.code != whole]


def side_by_side(weeks: pd.DataFrame, column: str) -> pd.DataFrame:
    """One figure of weeks indexed by `KEYS`: a row for each week and a column for each place."""
    figures = weeks.reindex(columns=[column])[column].astype(float)
    return figures.unstack("region").reindex(columns=list(PLACES))


def of_parts(places: pd.DataFrame, whole: str) -> pd.Series[float]:
    """Unknown unless every part is known."""
    return places[list(REGION_PARTS[whole])].sum(axis=1, skipna=False)


def summed(places: pd.DataFrame) -> pd.DataFrame:
    """Each whole that has no figure of its own takes the sum of its parts."""
    places = places.copy()
    for whole in WHOLES:
        places[whole] = places[whole].fillna(of_parts(places, whole))
    return places


def stacked(places: pd.DataFrame) -> pd.Series[float]:
    """The known figures of `side_by_side`, by `KEYS` again."""
    long = places.melt(var_name="region", ignore_index=False).reset_index()
    return long.set_index(KEYS)["value"].dropna()


def keys_where(marks: pd.DataFrame) -> pd.Index:
    return stacked(marks.where(marks)).index
