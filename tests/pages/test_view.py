import streamlit as st

from pages.ui import view
from tests.support.app import open_page, ran


def test_back_is_followed_even_if_it_cuts_the_last_run_short(monkeypatch):
    app = open_page("preseason", year=2025)
    before = dict(app.query_params)
    app.query_params["year"] = "2024"
    with monkeypatch.context() as patch:
        patch.setattr(view, "close_view", st.stop)
        assert ran(app).title[0].value.startswith("2024")
    app.query_params.update(before)
    assert ran(app).title[0].value.startswith("2025")
