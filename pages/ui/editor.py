"""Who this visitor is. Hiding a button is only a courtesy: the workspace checks every write."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress

import streamlit as st

from forecasting.errors import PinkcastError
from forecasting.workspace import Caller, Workspace, WorkspaceError, access
from pages.ui import messages, show

_PASS = "editor_pass"


def request_headers() -> Mapping[str, str]:
    return st.context.headers


def caller() -> Caller:
    shared = access.SHARED_VARIABLE in os.environ
    return Caller(
        shared or not access.is_loopback(st.get_option("server.address")),
        access.is_local_request(request_headers(), st.get_option("server.port")),
        st.session_state.get(_PASS, ""),
    )


def is_editor() -> bool:
    with suppress(WorkspaceError):
        return Workspace().refusal(caller()) is None
    return False


def attempt(write: Callable[[], str]) -> None:
    """For a button's callback: say what was done, or why it was not."""
    try:
        messages.say(write())
    except PinkcastError as error:
        messages.say(problem=str(error))


def _sign_in() -> str:
    typed = st.session_state.get("passphrase", "")
    st.session_state[_PASS] = Workspace().sign_in(typed).editor_pass
    return "You are signed in as an editor, until you close or reload this tab."


def require_editor() -> bool:
    """True for an editor. Anyone else is told why not, and may sign in where that would help."""
    workspace, who = Workspace(), caller()
    if (why := workspace.refusal(who)) is None:
        return True
    show.info(why)
    if who.shared and workspace.has_passphrase:
        with st.form("sign-in", clear_on_submit=True, border=False, width=420):
            st.text_input("Editor passphrase", type="password", key="passphrase", max_chars=500)
            st.form_submit_button("Sign in", on_click=attempt, args=[_sign_in])
    return False


def sign_out_button(unsaved: bool) -> None:
    """It forgets the whole session, which may hold unpublished data."""
    if caller().shared:
        label = "Sign out and drop my unsaved changes" if unsaved else "Sign out"
        st.button(label, on_click=st.session_state.clear)
