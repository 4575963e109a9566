"""What data a figure rests on, and through when."""

from collections.abc import Iterable

from forecasting.dataset import Dataset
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
