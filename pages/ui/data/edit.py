"""Edit or download a table, or go back to the bundled figures."""

import streamlit as st

from forecasting.bundled import bundled_dataset, with_bundled
from forecasting.dataset import Dataset
from forecasting.export import csv_bytes
from forecasting.inputs.typed import as_file, read_edited
from forecasting.provenance import data_note
from forecasting.schema import KEPT_AS, TABLES
from pages.ui import controls, session_data, show


def back_to_bundled(dataset: Dataset) -> None:
    bundled = bundled_dataset()
    if dataset != bundled:
        st.button("Go back to the bundled figures", on_click=session_data.use, args=[bundled])


def editor(dataset: Dataset) -> None:
    editable = dataset.tables.keys() - KEPT_AS.values()  # those change on the Preseason page
    titles = {name: spec.title for name, spec in TABLES.items() if name in editable}
    name = controls.choice("Table", "table", titles)
    table = dataset.tables[name]
    original = as_file(table)
    show.caption(
        f"{data_note(dataset, [name])} Change cells, or add a row at the bottom. To edit in a "
        "spreadsheet, download the table and upload it again."
    )
    edited = st.data_editor(
        original,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=session_data.editor_key(table),
        alt=titles[name],
    )
    if not edited.equals(original):
        show.info("These changes count only once you press 'Use my changes'.")
    with st.container(horizontal=True, vertical_alignment="center"):
        submitted = st.button("Use my changes", type="primary", disabled=edited.equals(original))
        show.download(f"{titles[name]} (CSV)", f"{name}.csv", lambda: csv_bytes(original))
        if table.source.origin != "bundled":
            restored = with_bundled(dataset, name)
            label = (
                "Go back to the bundled table" if name in restored.tables else "Remove this table"
            )
            st.button(label, on_click=session_data.use, args=[restored])
    if submitted:
        session_data.use_typed([read_edited(name, edited)], "Your changes are in use.")
