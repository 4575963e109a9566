"""A column of the weekly table as seasons × weeks."""

import numpy as np
import pandas as pd

from forecasting.arrays import Floats
from forecasting.fishery import REGION_PARTS
from forecasting.inseason.weekly_series import WEEKS


def grid(rows: pd.DataFrame, column: str, years: list[int]) -> Floats:
    cells = np.full((len(years), WEEKS), np.nan)
    if column in rows:
        rows = rows[rows["year"].isin(years)]
        cells[np.searchsorted(years, rows["year"]), rows["week"].to_numpy()] = rows[column]
    return cells


def regional(weekly: pd.DataFrame, region: str, column: str, years: list[int]) -> Floats:
    """A region's own figures, else the sum of its parts where they can be summed."""
    if column not in weekly:
        return grid(weekly, column, years)
    own = grid(weekly[weekly["region"] == region], column, years)
    if region not in REGION_PARTS or column.endswith("cpue"):
        return own
    parts = [regional(weekly, part, column, years) for part in REGION_PARTS[region]]
    return np.where(np.isnan(own), np.sum(parts, axis=0), own)
