"""The headline figures of a forecast, named alike on every page and in the briefing."""

from typing import NamedTuple

from forecasting import phrasing
from forecasting.bulletin import Bulletin
from forecasting.distribution import Interval
from forecasting.fishery import SOUTHEAST_PINKS


class Figure(NamedTuple):
    label: str
    value: str
    help: str | None = None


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
            "Poor, weak, average, strong or excellent: each is a fifth of the years on record."
        )
        figures.append(Figure("Category", category.capitalize(), meaning))
    return figures


def miss_figure(past_miss: float, record: str) -> Figure:
    return Figure("Average past miss", phrasing.percent(past_miss), record)


def official_figure(official: object, southeast: bool) -> Figure:
    if not southeast:
        return Figure("The agency's forecast", str(official or "None in hand"))
    meaning = "The agency's own published forecast, with its 80% range where it gave one."
    return Figure("Official ADF&G forecast", str(official or "None in hand"), meaning)


def bulletin_figures(bulletin: Bulletin) -> list[Figure]:
    figures = forecast_figures(bulletin.interval, bulletin.level, bulletin.category)
    if bulletin.landed is not None:
        figures.append(
            Figure(f"{bulletin.nouns.landed.capitalize()} so far", phrasing.count(bulletin.landed))
        )
    if bulletin.past_miss is not None:
        figures.append(miss_figure(bulletin.past_miss, bulletin.record))
    if bulletin.official or bulletin.lacks_official:
        figures.append(official_figure(bulletin.official, bulletin.fishery == SOUTHEAST_PINKS.id))
    return figures
