"""The top of the Preseason page: the answer, and what it rests on."""

from datetime import date

from forecasting.headline import forecast_figures, miss_figure, official_figure
from forecasting.preseason.outlook import Outlook
from forecasting.provenance import ANNUAL, data_note
from pages.ui import show


def headline(outlook: Outlook, what_if: str) -> None:
    why = outlook.why.sentence() if outlook.why and outlook.why.effects else ""
    show.answer(outlook.sentence(), f"{outlook.comparison()} {why}")
    figures = forecast_figures(outlook.interval, outlook.level, outlook.category)
    if (miss := outlook.record.miss) is not None:
        figures.append(miss_figure(miss, outlook.record.sentence(outlook.level)))
    if outlook.official or outlook.lacks_official:
        figures.append(official_figure(outlook.official, outlook.forecaster.fishery.is_southeast))
    show.figures(*figures)
    if what_if:
        show.info(f"This is a what-if, not the real forecast: it shows the answer if {what_if}.")
    elif happened := outlook.what_happened():
        show.info(happened)
    show.warnings(outlook.warnings)


def basis(outlook: Outlook) -> None:
    forecaster = outlook.forecaster
    if not forecaster.fishery.is_southeast:
        show.caption(data_note(forecaster.dataset, [*ANNUAL, "official"]))
        return
    latest = forecaster.latest_year
    passed = " That season is over." if date.today() >= date(latest, 10, 1) else ""
    none = f"No official {outlook.year} forecast is in hand. " * outlook.lacks_official
    show.caption(
        f"{none}{data_note(forecaster.dataset, ['survey', 'returns'])} The data end with the "
        f"{latest - 1} survey, so {latest} is the last year they forecast.{passed} For "
        f"{latest + 1}, add the {latest} survey and harvest on the Data page."
    )
