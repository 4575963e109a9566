"""Enter one year's harvest and survey, to forecast the next."""

import streamlit as st

from forecasting.dataset import Dataset
from forecasting.inputs import read_bytes
from forecasting.inputs.kinds import require_kind
from forecasting.inputs.typed import read_new_year
from forecasting.phrasing import capitalised
from forecasting.preseason.forecaster import shared_forecaster
from forecasting.schema import SST_AREAS, SST_MONTHS, TEMPERATURES
from pages.ui import session_data, show
from pages.ui.uploads import FILE_TYPES


def form(dataset: Dataset) -> None:
    latest = shared_forecaster(dataset, "SEAK", "harvest").latest_year
    show.text(
        f"The {latest} harvest and the {latest} juvenile survey give the {latest + 1} forecast."
    )
    with st.form(f"add-year-{latest}", border=False):
        first, second, third = st.columns(3)
        year = first.number_input("Year of the harvest and survey", 1800, 2200, latest)
        harvest = second.number_input("Harvest (millions of fish)", value=None, format="%g")
        survey: dict[str, float | str | None] = {
            "juvenile_index": third.number_input(
                "Juvenile index",
                value=None,
                format="%g",
                help="The peak monthly mean of calibrated ln(1 + pinks per 20-minute haul).",
            )
        }
        file = st.file_uploader("Or compute the index from a haul file", FILE_TYPES)
        with st.expander("Temperatures in °C, whichever are at hand"):
            survey |= _temperatures()
        with st.expander("For the vessel models, if there is no haul file"):
            survey["raw_index"] = st.number_input("Raw juvenile index", value=None, format="%g")
            survey["vessel"] = st.text_input("Survey vessel", max_chars=40).strip()
        submitted = st.form_submit_button("Add the year", type="primary")
    if submitted:
        hauls = read_bytes(file.getvalue(), file.name) if file else None
        if hauls:
            require_kind(hauls.name, hauls.kind, ["hauls"])
        surveys = dataset.frame("survey").reindex(columns=["survey_year", "juvenile_index"])
        known = year in surveys.dropna()["survey_year"].to_numpy()
        added = f"Added {year}. The Preseason page can now forecast {year + 1}."
        session_data.use_typed(
            read_new_year(year, harvest, survey, hauls, has_index=known),
            f"Updated {year}." if known else added,
        )


def _temperatures() -> dict[str, float | None]:
    rows = [["isti_mjj", "isti_jj"]]
    rows += [[f"{area}_sst_{months}" for months in SST_MONTHS] for area in SST_AREAS]
    return {
        name: cell.number_input(capitalised(TEMPERATURES[name]), value=None, format="%g")
        for row in rows
        for name, cell in zip(row, st.columns(4, vertical_alignment="bottom"), strict=False)
    }
