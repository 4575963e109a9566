"""What every page says of work that is unsaved, kept as a draft, gone, or cannot be saved."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting import phrasing
from forecasting.workspace import Draft, Workspace
from forecasting.workspace.database import missing_home
from pages.ui import editor, menu, messages, session_data, show, tab_memory

_MOST_OFFERED = 2
_ENDED = "This tab was reloaded or long offline, or the server restarted."
_LOSSES = {
    tab_memory.UPLOAD: "What you had uploaded or typed is gone, and these figures are without it. "
    "Upload it again to go on.",
    tab_memory.SIGN_IN: "You are signed out, and see what visitors see.",
    tab_memory.DRAFT: "Your unsaved changes are not in these figures, but are kept as a draft. To "
    "get them back, sign in on the Data page under Saved versions.",
}


def notices(page: str) -> list[Callable[[], None]]:
    """Each draws one notice. There are none on an ordinary day."""
    found: list[Callable[[], None]] = []
    draft, is_editor = session_data.draft(), session_data.latest().version is not None
    if missing_home():
        found.append(_no_folder)
    if draft or tab_memory.UPLOAD in session_data.held():  # they have gone on
        tab_memory.forget()
    if lost := [each for each in tab_memory.lost() if each == tab_memory.UPLOAD or not is_editor]:
        ended = " ".join([_ENDED, *(_LOSSES[each] for each in lost)])
        found.append(partial(_dismissible, ended, tab_memory.forget))
    if not is_editor and (refusal := editor.refusal()):
        found.append(partial(_dismissible, refusal, editor.dismiss_refusal))
    if draft and draft.problem:
        unkept = f"Your changes are in this tab only: no draft could be kept. {draft.problem}"
        found.append(partial(show.warnings, [unkept]))
    if draft and is_editor and page != "data":
        found.append(partial(menu.link, "data", "Your changes to the data are not saved yet"))
    others = session_data.other_drafts()
    found += [partial(_offer, each) for each in others[:_MOST_OFFERED]]
    if older := len(others[_MOST_OFFERED:]):
        found.append(partial(show.caption, f"Older drafts, offered after these: {older}."))
    return found


def _no_folder() -> None:
    show.warnings(
        [
            "The folder that PINKCAST_HOME names does not exist, so nothing that was saved or "
            "published is in use. If it has moved or its disk is not connected, put that right "
            "before you change any data."
        ]
    )


def _dismissible(warning: str, dismiss: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        show.warnings([warning])
        st.button("Dismiss", key=dismiss.__name__, on_click=dismiss)


def _take_up(draft: Draft) -> None:
    def take_up() -> str:
        session_data.take_up(draft.id)
        return "Your draft is in use again."

    editor.attempt(take_up)


def _discard(draft: Draft) -> None:
    workspace = Workspace()

    def put_back() -> str:
        workspace.keep_draft(editor.caller(), dataset, based_on=based_on)
        return "The draft is back."

    with messages.problems_said():
        based_on, dataset = workspace.load_draft(editor.caller(), draft.id)
        workspace.drop_draft(editor.caller(), draft.id)
        messages.say("The draft is discarded.", undo=partial(editor.attempt, put_back))


def _offer(draft: Draft) -> None:
    latest = session_data.latest().version
    since = f" Version {latest} has been saved since." if latest != draft.based_on else ""
    when = f"{phrasing.day(draft.changed)} at {draft.changed:%H:%M}"
    with st.container(horizontal=True, vertical_alignment="center"):
        show.info(f"You have a draft from {when} that is not in use here: {draft.summary}.{since}")
        for label, act in (("Continue with it", _take_up), ("Discard it", _discard)):
            st.button(label, key=f"{label}-{draft.id}", on_click=act, args=[draft])
