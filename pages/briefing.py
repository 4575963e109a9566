"""The briefing for a meeting, in each of its formats."""

from contextlib import suppress

import streamlit as st

from forecasting.briefing import compose
from forecasting.briefing.contents import default_title
from forecasting.workspace import Workspace, WorkspaceError
from pages.ui import briefing_risks, controls, frame, menu, show, subject
from pages.ui.session_data import current_dataset

_SOURCES = {"published": "Published, where there is one", "current": "From the data in use now"}

with frame.page("briefing"):
    top = st.container(gap="xsmall")
    with top:
        show.title("Briefing")
    with st.container(horizontal=True):
        source = controls.choice("Forecasts", "forecasts", _SOURCES, width=360)
        chosen = subject.choose()
    publications = []
    with suppress(WorkspaceError):  # the frame reports it
        publications = Workspace().publications() if source == "published" else []
    # In a form, because a click on Download could otherwise outrun the text just typed.
    with st.expander("Your own title and paragraph"), st.form("words", border=False):
        title = st.text_input(
            "Title", max_chars=120, placeholder=default_title(chosen.dataset.fishery)
        )
        note = st.text_area("A paragraph of your own", max_chars=2000, height=80)
        st.form_submit_button("Put these in the briefing")
    risks = briefing_risks.chosen()
    briefing = compose(
        current_dataset(),
        publications,
        fishery=chosen.dataset.fishery.id,
        region=chosen.region,
        target=chosen.target,
        risks=list(risks.values()),
        title=title,
        note=note,
    )
    with top:
        show.answer(
            "Take the briefing to the meeting as a page to print, a Word document or slides."
        )
        show.heading(briefing.title)
        show.text(f"{briefing.prose()} {briefing.note}")
        show.warnings(briefing.warnings())
        with st.container(horizontal=True, key="briefing-files"):
            show.download("Download the briefing", "briefing.html", briefing.html, type="primary")
            for label, name, content in (
                ("Word document", "briefing.docx", briefing.docx),
                ("PowerPoint slides", "briefing.pptx", briefing.pptx),
                ("Every number, as a workbook", "briefing.xlsx", briefing.workbook),
            ):
                show.download(label, name, content, type="secondary")
    show.heading("What it holds")
    items = filter(None, [briefing.headline, briefing.update])
    show.bullets([*(f"{item.bulletin.name}. {item.status}" for item in items), *risks])
    if risks:
        st.button("Take the risk curves out", on_click=risks.clear)
    menu.link("risk", "Add risk curves from the Risk explorer")
