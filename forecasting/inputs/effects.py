"""Warnings about what a file does to the data in use, which the file alone cannot show."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, cast

import pandas as pd

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset, Origin
from forecasting.inputs.checks import tenfold_off
from forecasting.inputs.kinds.record import REVISION
from forecasting.inputs.reading import Reading
from forecasting.phrasing import count, listed, year_runs
from forecasting.schema import TABLES

_ANNUAL = ("survey", "returns", "official", "seasons", "escapement")
_MOST_NAMED = 4
_ENOUGH_TO_CHECK_ITSELF = 3


def apply_with_effects(
    reading: Reading, before: Dataset, origin: Origin = "uploaded"
) -> tuple[Dataset, list[str]]:
    """The data with the reading in use, and the warnings about what that did."""
    after = reading.apply(before, origin)
    found: list[str] = []
    for update in reading.updates:
        if update.name == "weekly":
            found += lowered_catches(before, after)
        elif update.name in _ANNUAL:
            old, new = _by_keys(before, update.name), _by_keys(after, update.name)
            found += _removed(update.name, old, new)
            found += _revised(_not_bundled(old) if update.name == "returns" else old, new)
            if update.name == "returns" and len(update.frame) < _ENOUGH_TO_CHECK_ITSELF:
                found += _tenfold(old, new)
    return after, found


def _by_keys(dataset: Dataset, name: str) -> pd.DataFrame:
    return dataset.frame(name).set_index(list(TABLES[name].keys))


def _not_bundled(returns: pd.DataFrame) -> pd.DataFrame:
    """The reader itself warns of a change to a bundled harvest or escapement."""
    return returns.mask(returns == _by_keys(bundled_dataset(), "returns").reindex_like(returns))


def _removed(name: str, old: pd.DataFrame, new: pd.DataFrame) -> Iterator[str]:
    gone = old.notna() & new.reindex_like(old).isna()
    columns = [str(each) for each in old if each not in new and gone[each].any()]
    rows = gone.drop(columns=columns).any(axis=1)
    years = sorted(set(old.index[rows].get_level_values(TABLES[name].year_column)))
    others = [f"{len(columns) - _MOST_NAMED} more"] * (len(columns) > _MOST_NAMED)
    parts = [f"all of {listed([*columns[:_MOST_NAMED], *others])}"] * bool(columns)
    parts += [f"figures for {year_runs(years)}"] if years else []
    if parts:
        remedy = " To keep them, have the file added to the table instead." * (name == "survey")
        yield f"This removes {', and '.join(parts)} from '{TABLES[name].title}'.{remedy}"


def _revised(old: pd.DataFrame, new: pd.DataFrame) -> Iterator[str]:
    old = old.select_dtypes("number")
    new = new.reindex_like(old)
    change = (new - old).abs() / old.abs()
    if revised := int((change > REVISION).to_numpy().sum()):
        column = change.max().idxmax()
        row: Any = change[column].idxmax()
        how_many = "a figure in use" if revised == 1 else f"{revised:,} figures in use"
        yield (
            f"This changes {how_many} by over {REVISION:.0%}: {column} of {_place(row)} goes from "
            f"{_figure(old[column][row])} to {_figure(new[column][row])}."
        )


def _tenfold(old: pd.DataFrame, new: pd.DataFrame) -> Iterator[str]:
    old = old.reindex_like(new)
    for column, values in new.items():
        odd = tenfold_off(values, new.index.to_series())
        for year in odd.index[odd]:
            if values[year] != old[column][year]:
                yield (
                    f"The {column} of {year}, {_figure(values[year])}, is about ten times off its "
                    "neighbours. Check for a missing or extra digit; the figure is used as it is."
                )


def _place(row: Any) -> str:
    return " ".join(map(str, row)) if isinstance(row, tuple) else str(row)


def _figure(value: float) -> str:
    return count(value) if abs(value) >= 1000 else f"{value:.4g}"


def lowered_catches(before: Dataset, after: Dataset) -> list[str]:
    """A warning if weeks in use lost much of their catch, as when a file has only late tickets."""
    old, new = (
        _by_keys(each, "weekly").reindex(columns=["catch"])["catch"] for each in (before, after)
    )
    lost = (old - new.reindex(old.index)).where(lambda fish: fish > (0.1 * old).clip(lower=1000))
    if not lost.count():
        return []
    year, region, week = place = cast("tuple[int, str, int]", lost.idxmax())
    return [
        f"This lowers the catch in use by {count(lost.sum())} fish: {region} week {week} of {year} "
        f"falls from {count(old.loc[place])} to {count(new.loc[place])}. New figures replace a "
        "week's, so they must count all of its tickets."
    ]
