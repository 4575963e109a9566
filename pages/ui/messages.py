"""What a button has to say, shown once at the top of the page's next run."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import streamlit as st

from forecasting.errors import PinkcastError

_KEY = "messages"


class Messages(NamedTuple):
    done: str = ""
    warnings: tuple[str, ...] = ()
    problem: str = ""
    undo: Callable[[], None] | None = None


def say(
    done: str = "",
    warnings: Iterable[str] = (),
    problem: str = "",
    undo: Callable[[], None] | None = None,
) -> None:
    st.session_state[_KEY] = Messages(done, tuple(warnings), problem, undo)
    if problem:
        st.toast(
            "That did not work. The reason is at the top of the page.", icon=":material/error:"
        )


@contextmanager
def problems_said() -> Iterator[None]:
    """Decorates a callback, in which an error could not be shown."""
    try:
        yield
    except PinkcastError as error:
        say(problem=str(error))


def waiting() -> bool:
    return _KEY in st.session_state


def take() -> Messages:
    messages: Messages = st.session_state.pop(_KEY, Messages())
    return messages
