"""The summary figures that ship with Pinkcast. `data/README.md` credits them."""

from functools import cache

import pandas as pd

from forecasting.dataset import BUNDLED, Dataset, Table
from forecasting.paths import DATA_DIR
from forecasting.schema import TABLES

CREDIT = (
    "Data: Alaska Department of Fish and Game (ADF&G) and NOAA, who are not responsible for errors "
    "in reproduction, analysis or interpretation. Pinkcast is not an agency product."
)


@cache
def bundled_dataset() -> Dataset:
    """Southeast's figures as they ship with Pinkcast, without any that an office has saved."""
    files = {name: DATA_DIR / f"{name}.csv" for name in TABLES}
    return Dataset(
        {
            name: Table.of(name, pd.read_csv(file), BUNDLED)
            for name, file in files.items()
            if file.is_file()
        }
    )


def with_bundled(dataset: Dataset, name: str) -> Dataset:
    """One table put back as it was bundled, or removed if none was."""
    table = bundled_dataset().tables.get(name)
    return dataset.with_table(table) if table else dataset.without(name)
