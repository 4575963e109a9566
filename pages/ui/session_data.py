"""The data that this visitor's pages use. They live in the session, so no one else sees them."""

from collections.abc import Iterable

import streamlit as st

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.inputs import Reading
from pages.ui import view

BATCH = "upload_batch"
MAIN, OWN_HISTORY = "dataset", "own_history"
_MESSAGES = "messages"


def current_dataset(slot: str = MAIN) -> Dataset:
    dataset: Dataset | None = st.session_state.get(slot)
    return dataset or (bundled_dataset() if slot == MAIN else Dataset())


def use(dataset: Dataset, slot: str = MAIN) -> None:
    """Put a dataset in use. The last upload can then no longer be re-read or undone."""
    st.session_state[slot] = dataset
    st.session_state.pop(BATCH, None)
    view.forget_other_views()


def use_typed(readings: Iterable[Reading], done: str, slot: str = MAIN) -> None:
    """Apply typed figures, and show the page again with what was noticed."""
    dataset, warnings = current_dataset(slot), []
    for reading in readings:
        dataset = reading.apply(dataset, "edited")
        warnings += [str(notice) for notice in reading.notices if notice.level == "warning"]
    use(dataset, slot)
    rerun_saying(done, warnings)


def rerun_saying(done: str, warnings: Iterable[str] = ()) -> None:
    st.session_state[_MESSAGES] = done, list(warnings)
    st.rerun()


def take_messages() -> tuple[str, list[str]]:
    messages: tuple[str, list[str]] = st.session_state.pop(_MESSAGES, ("", []))
    return messages
