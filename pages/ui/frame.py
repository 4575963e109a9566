"""The frame around every page: menu, address, plain errors and credit."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from forecasting.bundled import CREDIT
from forecasting.cli.serve import keep_offline
from forecasting.errors import PinkcastError, Unavailable
from forecasting.phrasing import listed
from pages.ui import menu, session_data, show, view


@contextmanager
def explained() -> Iterator[None]:
    """Show why a part cannot be computed, and let the rest of the page go on."""
    try:
        yield
    except Unavailable as reason:
        show.info(str(reason))
    except PinkcastError as error:
        show.error(str(error))


@contextmanager
def page(name: str) -> Iterator[None]:
    keep_offline()
    menu.ensure_menu()
    st.set_page_config(f"{menu.TITLES[name]} · Pinkcast", layout="wide")
    view.open_view(name)
    messages = st.empty()
    done, warnings = session_data.take_messages()
    with explained():
        yield
    if ignored := view.close_view():
        warnings.append(
            f"This link's {listed(ignored)} cannot be shown here, so the default is shown."
        )
    if done or warnings:
        with messages.container():
            if done:
                show.success(done)
            show.warnings(warnings)
    show.caption(CREDIT)
