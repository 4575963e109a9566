"""Every preseason model on one scoreboard."""

import streamlit as st

from forecasting.charts.comparison import ranking_chart
from forecasting.comparison.summary import Comparison
from pages.ui import frame, show
from pages.ui.compare import answer, details, settings

with frame.page("compare"):
    top = st.container(gap="xsmall")
    chart, side = st.columns([5, 2], gap="medium")
    with top:
        with frame.titled_on_error("Model comparison"):
            comparison = Comparison(settings.choose(side))
        show.title(comparison.title)
        answer.headline(comparison)
    with chart:
        show.chart(ranking_chart(comparison))
    answer.basis(comparison)
    details.detail_tabs(comparison)
