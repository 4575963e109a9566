"""The data that this visitor's pages use. They live in the session, so no one else sees them."""

from collections.abc import Iterable

import streamlit as st

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.inputs import Reading
from pages.ui import view

BATCH = "upload_batch"
_DATASET = "dataset"
_MESSAGES = "messages"


def current_dataset() -> Dataset:
    dataset: Dataset = st.session_state.get(_DATASET) or bundled_dataset()
    return dataset


def use(dataset: Dataset) -> None:
    """Put a dataset in use. The last upload can then no longer be re-read or undone."""
    st.session_state[_DATASET] = dataset
    st.session_state.pop(BATCH, None)
    view.forget_other_views()


def use_typed(readings: Iterable[Reading], done: str) -> None:
    """Apply typed figures, and show the page again with what was noticed."""
    dataset, warnings = current_dataset(), []
    for reading in readings:
        dataset = reading.apply(dataset, "edited")
        warnings += [str(notice) for notice in reading.notices if notice.level == "warning"]
    use(dataset)
    rerun_saying(done, warnings)


def rerun_saying(done: str, warnings: Iterable[str] = ()) -> None:
    st.session_state[_MESSAGES] = done, list(warnings)
    st.rerun()


def take_messages() -> tuple[str, list[str]]:
    messages: tuple[str, list[str]] = st.session_state.pop(_MESSAGES, ("", []))
    return messages
