"""How a table from a file meets the one in use."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from forecasting.dataset import Dataset, Source, Table
from forecasting.fishery import REGION_PARTS
from forecasting.schema import TABLES

# Weekly columns that state one thing, so that a new figure for one outdates the others.
_LINKED = (
    ("catch", "cumulative_catch", "days_reported"),
    ("cpue", "cumulative_cpue"),
    ("male_share", "sampled"),
)


@dataclass(frozen=True)
class Update:
    """`mode` says what the frame replaces.

    table: everything. known: only the cells that it knows. cells: every cell that it has, even a
    blank one outside the weekly tables. columns: its columns, in all years. groups: all
    rows that share one of its first keys.
    """

    name: str
    frame: pd.DataFrame
    mode: Literal["table", "known", "cells", "columns", "groups"]

    def apply(self, dataset: Dataset, source: Source) -> Dataset:
        new = Table.of(self.name, self.frame, source)
        if self.mode == "table" or self.name not in dataset.tables:
            return dataset.with_table(new)
        before = dataset.tables[self.name]
        keys = list(TABLES[self.name].keys)
        old, incoming = before.frame.set_index(keys), new.frame.set_index(keys)
        if self.mode == "groups":
            old = old[~old.index.get_level_values(0).isin(new.frame[keys[0]])]
        elif self.mode == "columns":
            old = old.drop(columns=incoming.columns, errors="ignore")
        elif self.mode == "cells":
            old = _cleared(old, incoming)
        kept = Table.of(self.name, old.dropna(how="all").reset_index(), source)
        return dataset.with_table(kept).merged(
            Table(self.name, new.frame, source.over(before.source))
        )


def _cleared(old: pd.DataFrame, incoming: pd.DataFrame) -> pd.DataFrame:
    old = old.copy()
    if "week" not in incoming.index.names:
        old.loc[old.index.isin(incoming.index), old.columns.intersection(incoming.columns)] = np.nan
        return old
    # A blank in a weekly file says nothing, so it must not erase a week that is known.
    for linked in _LINKED:
        given = incoming.reindex(columns=list(linked)).dropna(how="all").index
        covered = old.index.isin(given)
        if "region" in given.names and "catch" in linked:
            known = old.reindex(columns=list(linked)).dropna(how="all").index
            covered |= old.index.isin(_wholes_outdated(given, known))
        old.loc[covered, old.columns.intersection(list(linked))] = np.nan
    return old


def _wholes_outdated(given: pd.Index, known: pd.Index) -> list[tuple[int, str, int]]:
    """A figure typed for the whole region gives way to newer ones, once both its parts are in."""
    parts, present = REGION_PARTS["SEAK"], {*given, *known}
    return [
        (year, "SEAK", week)
        for year, region, week in given
        if region in parts and all((year, part, week) in present for part in parts)
    ]
