"""The frame around every page: menu, address, plain errors and credit."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

import streamlit as st

from forecasting.bundled import CREDIT
from forecasting.errors import PinkcastError, Unavailable
from forecasting.offline import keep_offline
from forecasting.phrasing import listed
from pages.ui import (
    editor,
    menu,
    messages,
    newer,
    publishing,
    session_data,
    show,
    tab_memory,
    unsaved,
    view,
)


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
def titled_on_error(title: str) -> Iterator[None]:
    """For the steps before a page knows its full title. A placeholder would flicker on each run."""
    try:
        yield
    except PinkcastError:
        show.title(title)
        raise


def first_progress(words: str) -> AbstractContextManager[None]:
    """For work that is slow only the first time. Even an unseen spinner slows a redraw."""
    return st.spinner(words) if view.whole_page_is_drawing() else nullcontext()


def answer_part(draw: Callable[[], None]) -> None:
    """Draw a page's answer so that its own controls redraw it alone, which is quicker.

    A button in it that changes the data, or has something to say, still runs the whole page.
    """
    draft = session_data.draft()

    def part() -> None:
        if not view.whole_page_is_drawing() and (
            messages.waiting() or session_data.draft() is not draft
        ):
            st.rerun()
        with explained():
            draw()

    view.redrawn_alone(part)()


@contextmanager
def page(name: str) -> Iterator[None]:
    keep_offline()
    menu.ensure_menu()
    st.set_page_config(f"{menu.TITLES[name]} · Pinkcast", layout="wide")
    show.style()
    view.open_view(name)
    slot = st.empty()
    broken = session_data.open_data()
    publishing.go_to_new_publication()
    done, warnings, problem, undo = messages.take()
    if undo:  # the form may be far from the top
        more = " Read the warning at the top of the page." if warnings else ""
        st.toast(show.literal(done + more), duration="long" if warnings else "short")
    with explained():
        yield
    if ignored := view.close_view():
        warnings += (
            f"This link's {listed(ignored)} cannot be shown here, so the default is shown.",
        )
    with slot.container(gap="xsmall"):  # it takes no room unless something is said in it
        unsaved.notices(name)
        if done:
            show.success(done)
        if problem or broken:
            show.error(problem or broken)
        show.warnings(warnings)
        if undo:
            st.button("Undo", on_click=undo)
        newer.offer(on_data_page=name == "data")
    show.caption(CREDIT)
    tab_memory.remember(session_data.held(), signed_in=editor.has_signed_in())
