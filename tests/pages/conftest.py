import pytest
import streamlit as st

from pages.ui import editor


@pytest.fixture
def on_this_machine(monkeypatch):
    """The page is opened as under plain `pinkcast`, by the one person who may edit."""
    host = f"localhost:{st.get_option('server.port')}"
    monkeypatch.setattr(editor, "request_headers", lambda: {"Host": host})
