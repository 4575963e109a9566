"""The Preseason page's tabs."""

import pandas as pd

from forecasting import phrasing
from forecasting.charts.preseason import diagnostic_charts, history_chart
from forecasting.errors import Unavailable
from forecasting.preseason import diagnostics
from forecasting.preseason.catalog import MODELS, find_model, model_label
from forecasting.preseason.forecaster import Forecaster
from forecasting.preseason.miller_averages import MillerAverage
from forecasting.preseason.outlook import Outlook, past_intervals, record_sentence, record_table
from forecasting.report_table import ReportTable
from pages.ui import controls, frame, menu, publishing, show
from pages.ui.odds import category_table

_TABS = {
    "categories": "Category chances",
    "history": "History",
    "models": "All models",
    "diagnostics": "Diagnostics",
    "publish": "Publish",
}


def detail_tabs(outlook: Outlook, unchanged: Forecaster) -> None:
    tab = controls.tabs(_TABS)
    with frame.explained():
        if tab == "categories":
            category_table(outlook.forecast.distribution, outlook.categories)
        elif tab == "history":
            _history(outlook, unchanged)
        elif tab == "models":
            _models(outlook)
        elif tab == "diagnostics":
            _diagnostics(outlook)
        elif outlook.forecaster is not unchanged:
            raise Unavailable("A what-if cannot be published. Go back to the measured values.")
        else:
            publishing.tab(outlook.bulletin())


def _history(outlook: Outlook, forecaster: Forecaster) -> None:
    record = forecaster.backtest(outlook.forecast.model, forecaster.years)
    past = past_intervals(record, outlook.level)
    show.chart(
        history_chart(outlook.outcomes, past, outlook.year, outlook.interval, outlook.quantity)
    )
    show.text(record_sentence(record, outlook.level))
    show.table(record_table(record, outlook.level))


def _models(outlook: Outlook) -> None:
    forecaster, forecast = outlook.forecaster, outlook.forecast
    unavailable = forecaster.unavailable(outlook.year)
    running = [model for model in {forecast.model: None, **MODELS} if model not in unavailable]
    show.table(diagnostics.model_table(forecaster, forecast, running, outlook.level))
    show.caption(diagnostics.AGENCY_CONVENTION)
    if unavailable:
        reasons = pd.DataFrame(unavailable.items(), columns=["ID", "Why it cannot run"])
        show.heading(f"Unavailable for {outlook.year}")
        show.table(ReportTable("Unavailable models", reasons))


def _diagnostics(outlook: Outlook) -> None:
    forecast = outlook.forecast
    for note in forecast.notes:
        show.caption(note)
    if isinstance(find_model(forecast.model), MillerAverage):
        show.table(diagnostics.miller_table(outlook.forecaster, forecast, outlook.level))
        show.caption(diagnostics.MILLER_FORMS)
    if forecast.weights:
        labels = {member: model_label(member) for member in forecast.weights}
        member = controls.choice(
            "This forecast is a blend. Show one of its models", "member", labels
        )
        forecast = outlook.forecaster.forecast(outlook.year, member)
    if not forecast.fit:
        menu.link("compare", "Only log-scale regressions have diagnostics here. Compare models")
    if agency := forecast.agency(outlook.level):
        show.text(
            f"In the agency's convention, {forecast.model} gives "
            f"{phrasing.count_with_range(agency)}."
        )
        show.caption(diagnostics.AGENCY_CONVENTION)
    if fit := forecast.fit:
        show.text(f"{diagnostics.fit_sentence(fit)} {diagnostics.outlier_test(fit).sentence()}")
        show.table(diagnostics.coefficient_table(fit))
        influence = diagnostics.influence_table(fit)
        show.chart_grid(diagnostic_charts(influence.frame, len(fit.terms)), 2)
        show.caption("Dotted lines mark the usual limits: ±2, 2p/n and 4/(n − p).")
        show.table(influence)
