"""Pink salmon forecasting. A package's `__all__` is its public API; all else may change."""

from forecasting.backtesting import Backtest, backtest
from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.distribution import Distribution, Interval
from forecasting.errors import InputError, PinkcastError, Unavailable

__all__ = [
    "Backtest",
    "Dataset",
    "Distribution",
    "InputError",
    "Interval",
    "PinkcastError",
    "Unavailable",
    "backtest",
    "bundled_dataset",
]
