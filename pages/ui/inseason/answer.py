"""The top of the Inseason page: the answer, and what it rests on."""

from forecasting import phrasing
from forecasting.headline import forecast_figures
from forecasting.inseason.outlook import WeeklyOutlook
from forecasting.provenance import data_note
from pages.ui import show
from pages.ui.inseason.settings import Source


def headline(outlook: WeeklyOutlook) -> None:
    show.answer(outlook.sentence(), f"{outlook.comparison()} {outlook.later_weeks()}")
    figures = forecast_figures(outlook.interval, 0.8)
    if (landed := outlook.forecast.landed) is not None:
        allowing = " (with late reports)" if outlook.season.unreported else ""
        figures.append(show.Figure(f"Landed so far{allowing}", phrasing.count(landed)))
    if actual := outlook.actual:
        figures.append(
            show.Figure(
                "Replay: what happened",
                phrasing.count(actual),
                "This season is over. The forecast does not see its later weeks or its outcome.",
            )
        )
    show.figures(*figures)
    if outlook.history.simulated:
        show.warnings(["Simulated data: made up to show the CPUE models. No figure here is real."])
    show.warnings(outlook.notices(), most=1)


def basis(outlook: WeeklyOutlook, source: Source) -> None:
    periods = " Catch with no recorded timing counts in the totals only." * (
        source.kind == "periods"
    )
    note = data_note(source.dataset, ["weekly", "sex_ratios", "returns"])
    show.caption(f"{note} {outlook.basis()}{periods}")
