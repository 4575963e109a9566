"""The chances of meeting the goals, of a live forecast or a published one."""

import streamlit as st

from forecasting.charts.goals import goals_chart
from forecasting.export import csv_bytes
from forecasting.goals.chances import GoalChances
from pages.ui import show


def goals_view(chances: GoalChances) -> None:
    show.answer(chances.sentence())
    show.warnings(chances.warnings)
    picture, side = st.columns([5, 3], gap="medium")
    with picture:
        show.chart(goals_chart(chances))
    with side, st.container(gap="xsmall"):
        if surpluses := chances.surplus_table():
            show.plain_table(surpluses)
        show.caption(" ".join([chances.surplus_sentence(), *chances.notes, chances.goal_sources()]))
        name = "chances-against-the-goals.csv"
        show.download("These figures (CSV)", name, lambda: csv_bytes(chances.frame()))
