"""The Model comparison page's controls."""

from typing import NamedTuple

import streamlit as st

from forecasting.comparison.scoreboard import (
    CRITERIA,
    Scoreboard,
    default_years,
    scorable_years,
    scoreboard,
)
from forecasting.preseason.forecaster import Forecaster
from pages.ui import controls, subject
from pages.ui.show import Place


class Scoring(NamedTuple):
    forecaster: Forecaster
    criterion: str
    common_years: bool


def choose() -> Scoring:
    criterion = controls.choice(
        "Rank by",
        "rank",
        CRITERIA,
        help="The average miss judges the median. CRPS judges the whole curve.",
    )
    with st.container(horizontal=True):
        forecaster = subject.choose().forecaster
    common = controls.toggle(
        "Only years that every model forecast",
        "common",
        help="Otherwise a model that misses one of the years is listed but not ranked.",
    )
    return Scoring(forecaster, criterion, common)


def board_of_years(chosen: Scoring, slider: Place) -> Scoreboard:
    forecaster, criterion, common = chosen
    years = scorable_years(forecaster)
    with slider:
        first, last = controls.year_range(
            "Years to score", "years", (years[0], years[-1]), default_years(forecaster)
        )
    with st.spinner("Forecasting every past year with every model…"):
        return scoreboard(forecaster, first, last, criterion=criterion, common_years=common)
