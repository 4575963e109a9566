"""The Preseason page's tabs."""

import pandas as pd
import streamlit as st

from forecasting import phrasing
from forecasting.charts.preseason import diagnostic_charts, history_chart
from forecasting.preseason import diagnostics
from forecasting.preseason.catalog import MODELS, model_label
from forecasting.preseason.forecaster import Forecaster
from forecasting.preseason.outlook import Outlook, past_intervals, record_sentence, record_table
from forecasting.report_table import ReportTable
from pages.ui import controls, frame, show
from pages.ui.odds import category_table

_TABS = {
    "categories": "Category chances",
    "history": "History",
    "models": "All models",
    "diagnostics": "Diagnostics",
}


def detail_tabs(outlook: Outlook, unchanged: Forecaster) -> None:
    with controls.tabs(_TABS) as tab, frame.explained():
        if tab == "categories":
            category_table(outlook.forecast.distribution, outlook.categories)
        elif tab == "history":
            _history(outlook, unchanged)
        elif tab == "models":
            _models(outlook)
        else:
            _diagnostics(outlook)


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
    running = [model for model in MODELS if model not in unavailable]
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
    if forecast.weights and not forecast.agency_form:
        labels = {member: model_label(member) for member in forecast.weights}
        member = controls.choice(
            "This forecast is a blend. Show one of its models", "member", labels
        )
        forecast = outlook.forecaster.forecast(outlook.year, member)
    if agency := forecast.agency(outlook.level):
        show.text(
            f"In the agency's convention, {forecast.model} gives {phrasing.count(agency.centre)} "
            f"({phrasing.count_range(agency)})."
        )
        show.caption(diagnostics.AGENCY_CONVENTION)
    if fit := forecast.fit:
        show.text(f"{diagnostics.fit_sentence(fit)} {diagnostics.outlier_test(fit).sentence()}")
        show.table(diagnostics.coefficient_table(fit))
        influence = diagnostics.influence_table(fit)
        charts = diagnostic_charts(influence.frame, len(fit.terms))
        for cell, chart in zip([*st.columns(2), *st.columns(2)], charts, strict=True):
            with cell:
                show.chart(chart)
        show.caption("Dotted lines mark the usual limits: ±2, 2p/n and 4/(n − p).")
        show.table(influence)
