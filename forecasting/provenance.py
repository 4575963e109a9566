"""What data a figure rests on, and through when."""

from collections.abc import Iterable

import pandas as pd

from forecasting.dataset import Dataset
from forecasting.report_table import ReportTable
from forecasting.schema import TABLES


def data_note(dataset: Dataset, names: Iterable[str]) -> str:
    """'Juvenile survey through 2025 (bundled); harvest and escapement through 2025 (bundled).'"""
    parts: list[str] = []
    for name in names:
        table = dataset.tables.get(name)
        if table and table.years:
            title = TABLES[name].title.lower() if parts else TABLES[name].title
            parts.append(f"{title} through {table.years[1]} ({table.source})")
    return "; ".join(parts) + "." if parts else "No data."


def tables_in_use(dataset: Dataset) -> ReportTable:
    rows = [
        (spec.title, str(table.source), len(table.frame), *table.years, spec.year_column)
        for name, spec in TABLES.items()
        if (table := dataset.tables.get(name)) and table.years
    ]
    columns = ["Table", "Source", "Rows", "First year", "Last year", "Kind of year"]
    frame = pd.DataFrame(rows, columns=columns)
    frame["Kind of year"] = (
        frame["Kind of year"].replace("year", "return year").str.replace("_", " ")
    )
    return ReportTable("Tables in use", frame)


def data_summary(dataset: Dataset) -> str:
    """Through when the preseason data run, and whose they are."""
    surveys, harvests = dataset.frame("survey")["survey_year"], dataset.annual("SEAK", "harvest")
    if surveys.empty or harvests.empty:
        return "There is no survey or no harvest in use, so there is no preseason forecast."
    survey, harvest = surveys.max(), harvests.index.max()
    own = sum(table.source.origin != "bundled" for table in dataset.tables.values())
    whose = f"Tables changed from the bundled figures: {own}." if own else "All of it is bundled."
    return (
        f"The data run through the {survey} survey and the {harvest} harvest, which forecast "
        f"{survey + 1}. {whose}"
    )
