"""How a table from a file meets the one in use."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from forecasting.dataset import Dataset, Source, Table
from forecasting.fishery import REGION_PARTS
from forecasting.schema import TABLES

# Weekly columns that state one thing, so that a new figure for one outdates the others.
_LINKED = (("catch", "cumulative_catch"), ("cpue", "cumulative_cpue"), ("male_share", "sampled"))


@dataclass(frozen=True)
class Update:
    """`mode` says what the frame replaces.

    table: everything. known: only the cells that it knows. cells: every cell that it has, blank or
    not. columns: its columns, in all years. groups: all rows that share one of its first keys.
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
    columns = set(incoming.columns)
    columns.update(*(linked for linked in _LINKED if columns.intersection(linked)))
    covered = old.index.isin(incoming.index)
    if "region" in incoming.index.names and "week" in incoming.index.names:
        # A figure typed for the whole region gives way to newer ones for its parts.
        parts = incoming.index.get_level_values("region").isin(REGION_PARTS["SEAK"])
        covered |= old.index.isin([(year, "SEAK", week) for year, _, week in incoming.index[parts]])
    old = old.copy()
    old.loc[covered, [column for column in old if column in columns]] = float("nan")
    return old
