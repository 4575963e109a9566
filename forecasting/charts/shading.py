"""Tables with coloured cells. Unlike a heat map, they scroll on a phone and can be read aloud."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.charts import template as t
from forecasting.report_table import ReportTable


def _shaded(table: ReportTable, strengths: pd.DataFrame, above: str = t.ORANGE) -> ReportTable:
    """All but the first column: blue below zero, in full at ±1."""
    shades = [
        ["", *(t.faded(above if s > 0 else t.BLUE, round(0.6 * abs(s), 2)) for s in row)]
        for row in strengths.fillna(0).clip(-1, 1).to_numpy().tolist()
    ]
    return replace(table, shades=shades)


def shaded_errors(errors: ReportTable) -> ReportTable:
    return _shaded(errors, (errors.frame.iloc[:, 1:] + 1).clip(lower=1e-3).apply(np.log))


def shaded_weights(weights: ReportTable) -> ReportTable:
    return _shaded(weights, weights.frame.iloc[:, 1:] / 0.4, t.FORECAST)


def shaded_ranks(values: pd.DataFrame, ranks: pd.DataFrame) -> ReportTable:
    """Blue for the third of years that most favour a large return, orange for the least."""
    thirds = (3 * (ranks.rank() - 0.5) / ranks.count()).apply(np.floor)  # ties at their middle
    texts = values.map("{:.3g}".format) + ranks.map(" ({:.0f})".format)
    table = ReportTable("Indicator values and ranks", texts.where(values.notna()).reset_index())
    return _shaded(table, thirds - 1)
