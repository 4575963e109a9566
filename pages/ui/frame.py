"""The frame around every page: menu, address, plain errors and credit."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from forecasting.bundled import CREDIT
from forecasting.cli.serve import keep_offline
from forecasting.errors import PinkcastError, Unavailable
from forecasting.phrasing import listed
from pages.ui import menu, show, view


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
    link_notice = st.empty()
    with explained():
        yield
    if ignored := view.close_view():
        with link_notice:
            show.warnings(
                [f"This link's {listed(ignored)} cannot be shown here, so the default is shown."]
            )
    show.caption(CREDIT)
