"""The Preseason page's controls."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from forecasting.dataset import Dataset
from forecasting.errors import Unavailable
from forecasting.fishery import REGIONS, TARGETS
from forecasting.phrasing import capitalised
from forecasting.preseason.catalog import (
    FAMILIES,
    MODELS,
    OWN_FAMILY,
    find_model,
    short_name,
    variant_label,
)
from forecasting.preseason.forecaster import (
    DEFAULT_MODEL,
    Forecaster,
    borrowing_forecaster,
    shared_forecaster,
)
from forecasting.preseason.model import Forecast
from forecasting.preseason.outlook import outlook_title
from forecasting.preseason.what_if import index_column, survey_value, with_changed_survey
from forecasting.schema import predictor_name
from pages.ui import controls, show, view
from pages.ui.session_data import current_dataset

_WHAT_IF = ("index", "warming")
REGION_WIDTH = 235
_LEVELS = {level: f"{level}%" for level in (50, 60, 70, 80, 90, 95)}


@dataclass(frozen=True)
class Chosen:
    """`dataset` and `forecaster` have any what-if; `unchanged` has the data as they are."""

    dataset: Dataset
    forecaster: Forecaster
    unchanged: Forecaster
    year: int
    model: str
    level: float
    what_if: str

    @property
    def title(self) -> str:
        return outlook_title(self.forecaster, self.year)

    def forecast(self) -> Forecast:
        try:
            return self.forecaster.forecast(self.year, self.model)
        except Unavailable as reason:
            raise Unavailable(
                f"This model, {short_name(self.model)}, cannot forecast {self.year}. {reason} "
                "Choose another model or year, or add what is missing on the Data page."
            ) from None


def region_and_target(
    only: str | None = None, of_one_region: Sequence[str] = ()
) -> tuple[str, str]:
    """Two drop-downs for the current row."""
    regions = {only: REGIONS[only]} if only else REGIONS
    region = controls.choice(
        "Region", "region", regions, resets=["amount", *of_one_region], width=REGION_WIDTH
    )
    target = controls.choice(
        "Quantity",
        "target",
        {target: capitalised(words) for target, words in TARGETS.items()},
        help="The total run is the harvest plus the spawners.",
        resets=["amount"],
    )
    return region, target


def _own_model() -> list[str]:
    """The visitor's own model, which a link spells out and the list then keeps."""
    model = view.read("model", lambda text: find_model(text).id, DEFAULT_MODEL)
    if model not in MODELS:
        st.session_state["own_model"] = model
    return [st.session_state["own_model"]] if "own_model" in st.session_state else []


def model_choice() -> str:
    families = FAMILIES | {OWN_FAMILY: _own_model()}
    groups = {family: {m: variant_label(m) for m in ids} for family, ids in families.items() if ids}
    return controls.grouped_choice(("Method", "Model"), "model", groups, DEFAULT_MODEL, ["index"])


def choose() -> Chosen:
    dataset = current_dataset()
    cells = show.settings_row([1.55, 5.9, 1.45, 8.6, 1.7])
    with cells[1], st.container(horizontal=True, wrap=False):
        region, target = region_and_target()
    unchanged = shared_forecaster(dataset, region, target)
    with cells[0]:
        years = sorted({*unchanged.years, unchanged.latest_year}, reverse=True)
        year = controls.choice("Return year", "year", {y: str(y) for y in years}, resets=_WHAT_IF)
    with cells[2]:
        level = controls.choice("Range", "level", _LEVELS, 80, help="How sure the range should be.")
    with cells[3], st.container(horizontal=True):
        model = model_choice()
    with cells[4], st.popover("What if…", width="stretch"):
        changed, what_if = _what_if(dataset, year, model)
    forecaster = borrowing_forecaster(changed, unchanged) if what_if else unchanged
    return Chosen(changed, forecaster, unchanged, year, model, level / 100, what_if)


def _what_if(dataset: Dataset, year: int, model: str) -> tuple[Dataset, str]:
    """The data with the survey changed, and the change in words; '' for none."""
    column = index_column(model)
    name, measured = predictor_name(column), survey_value(dataset, year, column)
    changes, index = [], None
    if measured is not None:
        slider = controls.Number("index", measured, 0, max(10, measured), 0.01, "%.2f")
        index = slider.slider(capitalised(name), help="The log of juvenile pinks per trawl haul.")
        show.caption(f"The {year - 1} survey measured {measured:.2f}.")
        if index != measured:
            changes.append(f"the {name} were {index:.2f}, not {measured:.2f}")
    warming = controls.Number("warming", 0, -3, 3, 0.1, "%+.1f °C").slider("Sea temperatures")
    if warming:
        changes.append(
            f"the sea were {abs(warming):.1f} °C {'warmer' if warming > 0 else 'cooler'}"
        )
    st.button("Back to the measured values", on_click=view.reset, args=_WHAT_IF)
    if not changes:
        return dataset, ""
    return with_changed_survey(dataset, year, column, index, warming), " and ".join(changes)
