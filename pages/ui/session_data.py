"""The data that this visitor's pages use."""

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset


def current_dataset() -> Dataset:
    return bundled_dataset()
