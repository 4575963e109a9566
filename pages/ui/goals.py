"""The chances of meeting the goals, of a live forecast or a published one."""

from html import escape

import streamlit as st

from forecasting.charts.goals import goals_markup
from forecasting.export import csv_bytes
from forecasting.goals.chances import GoalChances
from pages.ui import show


def goals_view(chances: GoalChances) -> None:
    show.answer(chances.sentence())
    show.warnings(chances.warnings)
    surpluses = chances.surplus_table()
    table = show.table_markup(surpluses) if surpluses else ""
    words = escape(" ".join([chances.surplus_sentence(), *chances.notes, chances.goal_sources()]))
    st.html(f'<div class="goal-view">{goals_markup(chances)}<div>{table}<p>{words}</p></div></div>')


def goals_download(chances: GoalChances) -> None:
    name = "chances-against-the-goals.csv"
    show.download("Chances against the goals (CSV)", name, lambda: csv_bytes(chances.frame()))
