"""Every preseason model through the same backtest, on the same years."""

from forecasting.comparison.scoreboard import Scoreboard, scoreboard

__all__ = ["Scoreboard", "scoreboard"]
