"""Upload, paste or type an escapement series."""

import pandas as pd
import streamlit as st

from forecasting.errors import InputError
from forecasting.inputs import Reading
from forecasting.inputs.kinds.escapement import UNNAMED_STOCK
from forecasting.inputs.typed import read_series
from pages.ui import frame, session_data, uploads, view
from pages.ui.risk.settings import OF_ONE_STOCK


def _show_its_first_stock(reading: Reading) -> None:
    view.reset("stock", *OF_ONE_STOCK)
    for update in reading.updates:
        if update.name == "escapement" and len(update.frame):
            view.write("stock", update.frame["stock"].iloc[0])


def panel() -> None:
    kinds, defaults = ["escapement", "returns"], {"prefer": "escapement"}
    uploads.uploader("One stock or many, long or wide", kinds, defaults, _show_its_first_stock)
    if st.toggle("Type a series"):
        with frame.explained():
            _typed()


def _typed() -> None:
    with st.form("typed-series", border=False):
        name = st.text_input("Name of the stock", UNNAMED_STOCK, max_chars=80).strip()
        empty = pd.DataFrame({"year": [None] * 5, "escapement (fish)": None}, dtype="Int64")
        typed = st.data_editor(empty, num_rows="dynamic", hide_index=True, alt="Years and counts")
        submitted = st.form_submit_button("Use this series", type="primary")
    if submitted:
        if typed.isna().all(axis=None):
            raise InputError("Type a year and a count on each row.")
        reading = read_series(name or UNNAMED_STOCK, typed)
        _show_its_first_stock(reading)
        session_data.use_typed([reading], "Your series is in use.")
