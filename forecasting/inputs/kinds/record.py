"""Annual figures held against the bundled record, which shows up shifted years and lost digits."""

from __future__ import annotations

import numpy as np
import pandas as pd

from forecasting.inputs.rows import Rows
from forecasting.phrasing import year_runs

REVISION = 0.05


def best_shift(
    values: pd.Series[float], years: pd.Series[int], record: pd.Series[float]
) -> int | None:
    """What to add to the years so that most values match the record; None if nothing does."""
    matches = {}
    for shift in (0, -1, 1):
        known = (years + shift).map(record)
        compared = int((known.notna() & values.notna()).sum())
        close = int(np.isclose(values, known, rtol=0.02, atol=0.011).sum())
        if close >= 3 and 2 * close > compared:
            matches[shift] = close
    return max(matches, key=matches.__getitem__, default=None)


def refuse_shifted(
    rows: Rows, role: str, values: pd.Series[float], years: pd.Series[int], record: pd.Series[float]
) -> None:
    if shift := best_shift(values, years, record):
        rows.refuse(
            pd.Series(np.isclose(values, (years + shift).map(record), rtol=0.02), values.index),
            role,
            f"is the agency's figure for the year {'after' if shift > 0 else 'before'}, so the "
            "survey year seems to be taken for the return year, or the reverse",
            "Fish surveyed in one year are harvested in the next: correct the years.",
        )


def flag_revised(
    rows: Rows, role: str, values: pd.Series[float], years: pd.Series[int], record: pd.Series[float]
) -> None:
    off = (values / years.map(record) - 1).abs() > REVISION
    if differing := rows.where(off):
        rows.account.warn(
            f"column {rows.label(role)} is over {REVISION:.0%} from the bundled figure for "
            f"{year_runs(years[off])}. The figure given is used.",
            differing,
        )
