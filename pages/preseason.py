"""Next season's forecast."""

import streamlit as st

from forecasting.goals.forecast import preseason_chances
from forecasting.preseason.outlook import Outlook
from pages.ui import frame, show
from pages.ui.goals import goals_download, goals_view
from pages.ui.odds import odds_panel
from pages.ui.preseason import answer, details, settings

with frame.page("preseason"):
    top = st.container(gap="xsmall")
    chosen = settings.choose()
    with top:
        show.title(chosen.title)
        forecast = chosen.forecast()
        outlook = Outlook(chosen.forecaster, forecast, chosen.level, chosen.unchanged)
        answer.headline(outlook, chosen.what_if)
    actual = None if chosen.what_if else outlook.outcomes.get(outlook.year)
    if forecast.distribution.has_range:
        odds_panel(forecast.distribution, outlook.quantity, outlook.categories, actual)
    with frame.explained(), st.container(gap="xsmall"):
        goals_view(chances := preseason_chances(chosen.dataset, outlook.year))
        goals_download(chances)
    answer.basis(outlook)
    details.detail_tabs(outlook, chosen.unchanged)
