"""The processor's own figures."""

from functools import lru_cache

import streamlit as st

from forecasting.fishery import MILLION
from forecasting.planning import Plan, Plant
from forecasting.planning.weights import WeightOutlook
from pages.ui import controls, view
from pages.ui.controls import Number

_HELP = {
    "weight": "It starts from the last five years, allowing for the size of this harvest.",
    "price": "What you pay for the fish. It starts at the last five years' mean; 0 leaves it out.",
    "idle": "The crew, tenders and supplies wasted on a pound that you commit to and do not get.",
    "missed": "The margin lost on a pound that you are offered and cannot take.",
}
_SHARE = 10
_ROWS = (("share", "capacity", "weekly"), ("weight", "price"), ("idle", "missed"))
# Most visitors see the example plant.
volume_table = lru_cache(maxsize=16)(Plan.volume_table)


def _example_capacities(past: WeightOutlook, harvest: float) -> tuple[float, float]:
    """For a season and a week, in millions of pounds: enough for the example's share of a
    harvest."""
    if any(key in st.query_params for row in (*_ROWS, ["linked"]) for key in row):
        return 10, 2  # a link leaves out only what stood at these
    season = _SHARE / 100 * harvest * past.pounds / MILLION
    return float(f"{season:.2g}"), float(f"{season / 4:.2g}")


def _boxes(past: WeightOutlook, harvest: float) -> dict[str, tuple[str, Number]]:
    season, week = _example_capacities(past, harvest)
    numbers = {
        "Your share of the harvest (%)": Number("share", _SHARE, 0.01, 100, 0.5),
        "Season capacity (million lb)": Number("capacity", season, 0.001, 10_000, 0.5),
        "Weekly capacity (million lb)": Number("weekly", week, 0.001, 10_000, 0.1),
        f"Pounds per fish ({past.weight_note()})": Number(
            "weight", round(past.pounds, 1), 0.5, 20, 0.1
        ),
        f"Cents per pound ({past.price_note()})": Number(
            "price", round(past.cents), 0, 10_000, 1.0
        ),
        "An idle pound costs (cents)": Number("idle", 10, 0.01, 10_000, 1.0),
        "A missed pound costs (cents)": Number("missed", 20, 0.01, 10_000, 1.0),
    }
    return {number.key: (label, number) for label, number in numbers.items()}


def choose_plant(past: WeightOutlook, harvest: float) -> tuple[Plant, bool]:
    """The plant, and whether its figures are all still the examples, which suit this harvest."""
    boxes, given = _boxes(past, harvest), {}
    for keys in _ROWS:
        with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
            for key in keys:
                label, number = boxes[key]
                given[key] = number.box(label, help=_HELP.get(key))
    with st.container(horizontal=True):
        help_text = f"{past.sentence()} That spread is in your pounds unless you fix the weight."
        # A link that names a weight and says nothing of fixing it means that very weight.
        named = view.read("weight", bool, False)
        fixed = controls.toggle("Fix the weight", "fixed", default=named, help=help_text)
        view.hold("fixed", str(int(fixed)))
        help_text = "They are never saved. In a link, anyone who has it or logs it could read them."
        linked = controls.toggle("Put my figures in the link", "linked", help=help_text)
    examples = all(given[key] == number.default for key, (_, number) in boxes.items())
    if linked or not examples:  # a plant must not grow with the forecast
        for key in ("capacity", "weekly"):
            view.hold(key, f"{given[key]:.12g}")
    if not linked:
        view.keep_out_of_address(boxes)
    plant = Plant(
        given["share"] / 100,
        given["weight"],
        given["capacity"] * MILLION,
        given["weekly"] * MILLION,
        given["idle"],
        given["missed"],
        0 if fixed else past.spread,
        given["price"] / 100,
    )
    return plant, examples
