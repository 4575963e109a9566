"""The data that this visitor's pages use. Unsaved changes live in the session, unseen by others."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import streamlit as st

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset, Table
from forecasting.inputs import Reading
from forecasting.inputs.effects import apply_with_effects
from forecasting.workspace import Workspace, WorkspaceError
from forecasting.workspace.changes import combine
from pages.ui import editor, messages, view

BATCH = "upload_batch"
MAIN, OWN_HISTORY = "draft", "own_history"
_START, _EDITOR = "start", "table-editor-"


class Start(NamedTuple):
    """An editor starts from the latest saved `version`; a visitor, with None, from public data."""

    version: int | None
    dataset: Dataset


class Draft(NamedTuple):
    start: Start
    dataset: Dataset


def open_data() -> str:
    """Read the workspace for this run. Gives what is wrong with it, if anything."""
    problem = ""
    try:
        if editor.is_editor():
            start = Start(*Workspace().load(editor.caller()))
        else:
            start = Start(None, Workspace().public_dataset())
    except WorkspaceError as error:
        start, problem = Start(None, bundled_dataset()), f"{error} Only bundled figures are in use."
    st.session_state[_START] = start
    if (unsaved := draft()) and unsaved.start.version is None and start.version is not None:
        combine_with_latest()  # uploaded before signing in
    return problem


def latest() -> Start:
    start: Start = st.session_state[_START]
    return start


def draft() -> Draft | None:
    unsaved: Draft | None = st.session_state.get(MAIN)
    return unsaved


def in_use() -> Draft:
    return draft() or Draft(latest(), latest().dataset)


def current_dataset(slot: str = MAIN) -> Dataset:
    dataset: Dataset = in_use().dataset if slot == MAIN else st.session_state.get(slot, Dataset())
    return dataset


def use(dataset: Dataset, slot: str = MAIN) -> None:
    """Put a dataset in use. The last upload can then no longer be re-read or undone."""
    if slot != MAIN:
        st.session_state[slot] = dataset
    else:
        start = in_use().start
        st.session_state[MAIN] = None if dataset == start.dataset else Draft(start, dataset)
    st.session_state.pop(BATCH, None)
    view.forget_other_views()


def editor_key(table: Table) -> str:
    return _EDITOR + table.fingerprint


def has_pending_edit() -> bool:
    """Whether a table on show has changed cells that are not in use yet."""
    keys = map(editor_key, current_dataset().tables.values())
    return any(any(st.session_state.get(key, {}).values()) for key in keys)


def drop_draft() -> None:
    st.session_state.pop(MAIN, None)
    st.session_state.pop(BATCH, None)


def combine_with_latest() -> None:
    mine = in_use()
    drop_draft()
    use(combine(mine.start.dataset, mine.dataset, latest().dataset)[0])


def use_typed(readings: Iterable[Reading], done: str, slot: str = MAIN) -> None:
    """Apply typed figures, and show the page again with what was noticed."""
    dataset, warnings = current_dataset(slot), []
    for reading in readings:
        dataset, effects = apply_with_effects(reading, dataset, "edited")
        warnings += [str(notice) for notice in reading.notices if notice.level == "warning"]
        warnings += effects
    messages.say(done, warnings, undo=partial(use, current_dataset(slot), slot))
    use(dataset, slot)
    st.rerun()
