"""The top of the Preseason page: the answer, and what it rests on."""

from datetime import date

from forecasting.headline import forecast_figures, official_figure
from forecasting.preseason.outlook import Outlook
from forecasting.provenance import data_note
from pages.ui import show


def headline(outlook: Outlook, what_if: str) -> None:
    show.answer(outlook.sentence(), outlook.comparison())
    figures = forecast_figures(outlook.interval, outlook.level, outlook.category)
    if official := outlook.official:
        figures.append(official_figure(official))
    show.figures(*figures)
    if what_if:
        show.info(f"This is a what-if, not the real forecast: it shows the answer if {what_if}.")
    elif happened := outlook.what_happened():
        show.info(happened)
    show.warnings(outlook.forecast.warnings, most=1)


def basis(outlook: Outlook) -> None:
    forecaster = outlook.forecaster
    latest = forecaster.latest_year
    passed = " That season is over." if date.today() >= date(latest, 10, 1) else ""
    show.caption(
        f"{data_note(forecaster.dataset, ['survey', 'returns'])} The data end with the "
        f"{latest - 1} survey, so {latest} is the last year they forecast.{passed} For "
        f"{latest + 1}, add the {latest} survey and harvest on the Data page. "
        f"{outlook.forecast.left_out_note() or ''}"
    )
