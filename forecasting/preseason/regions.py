"""One model's forecasts of the regions, side by side."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from forecasting import phrasing
from forecasting.dataset import Dataset
from forecasting.distribution import DEFAULT_LEVEL
from forecasting.errors import Unavailable
from forecasting.fishery import REGIONS
from forecasting.preseason.forecaster import DEFAULT_MODEL, shared_forecaster
from forecasting.preseason.outlook import Outlook
from forecasting.report_table import ReportTable

NO_SUM = (
    "The south and the north are each fitted to their own past years, so they need not add up to "
    "the whole. Inside and Outside divide the north by their recent shares."
)


@dataclass(frozen=True)
class Regions:
    """`missing` gives the reason for each region that the model cannot forecast."""

    outlooks: Mapping[str, Outlook]
    missing: Mapping[str, str]

    @staticmethod
    def of(
        dataset: Dataset,
        year: int,
        target: str,
        model: str = DEFAULT_MODEL,
        level: float = DEFAULT_LEVEL,
    ) -> Regions:
        outlooks, missing = {}, {}
        for region in REGIONS:
            forecaster = shared_forecaster(dataset, region, target)
            try:
                outlooks[region] = Outlook(forecaster, forecaster.forecast(year, model), level)
            except Unavailable as reason:
                missing[region] = str(reason)
        if not outlooks:
            raise Unavailable(next(iter(missing.values())))
        return Regions(outlooks, missing)

    def sentence(self) -> str:
        parts = [
            f"{phrasing.count(each.interval.centre)} in {REGIONS[region]}"
            + (f" (past miss {phrasing.percent(miss)})" if (miss := each.record.miss) else "")
            for region, each in self.outlooks.items()
        ]
        first = next(iter(self.outlooks.values()))
        return f"The {first.year} {first.quantity} is forecast at {phrasing.listed(parts)}."

    def notices(self) -> list[str]:
        doubts = [(r, text) for r, each in self.outlooks.items() for text in each.warnings]
        return [f"{REGIONS[region]}: {text}" for region, text in (*self.missing.items(), *doubts)]

    def table(self) -> ReportTable:
        outlooks = self.outlooks.values()
        level = next(iter(outlooks)).level
        rows = [(REGIONS[region], *each.interval) for region, each in self.outlooks.items()]
        table = ReportTable.of_intervals("Regions", "Region", rows, level)
        more: dict[str, Any] = {
            "Category": [(each.category or "").capitalize() for each in outlooks],
            "Average past miss": pd.Series([each.record.miss for each in outlooks], dtype=float),
            "Range held": [each.record.held(level) for each in outlooks],
            "Years tested": [phrasing.year_runs(each.record.tested.years) for each in outlooks],
        }
        formats = {"Average past miss": phrasing.percent}
        return ReportTable(table.title, table.frame.assign(**more), formats)
