"""The meeting briefing: one offline HTML file, and a workbook of every number behind it."""

from forecasting.briefing.contents import Briefing, compose

__all__ = ["Briefing", "compose"]
