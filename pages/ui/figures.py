"""The headline figures of a forecast, named alike on every page."""

from forecasting import phrasing
from forecasting.distribution import Interval
from pages.ui.show import Figure


def forecast_figures(interval: Interval, level: float, category: str | None = None) -> list[Figure]:
    figures = [
        Figure(
            "Forecast",
            phrasing.count(interval.centre),
            "The median: more fish and fewer fish are equally likely.",
        ),
        Figure(
            f"{phrasing.percent(level)} range",
            phrasing.count_range(interval),
            f"The outcome should fall in this range in {level * 100:.0f} of 100 years.",
        ),
    ]
    if interval.lower == interval.upper:
        figures.pop()
    if category:
        meaning = (
            "Poor, weak, average, strong or excellent: each is a fifth of the years since 1960."
        )
        figures.append(Figure("Category", category.capitalize(), meaning))
    return figures
