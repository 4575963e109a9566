"""Weekly updates during the season (Zheng and Mathisen 1998, and agency practice since)."""

from forecasting.inseason.history import History, history_from
from forecasting.inseason.season import Season, WeeklyForecast

__all__ = ["History", "Season", "WeeklyForecast", "history_from"]
