"""The Inseason page's controls."""

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.dataset import Dataset
from forecasting.errors import Unavailable
from forecasting.fishery import SPAWNERS_PER_INDEX
from forecasting.inseason.cautions import partial_weeks
from forecasting.inseason.examples import simulated_example, sse_periods
from forecasting.inseason.history import History, history_from
from forecasting.inseason.outlook import default_week
from forecasting.inseason.season import MOST_UNREPORTED, Season, shared_season
from forecasting.phrasing import week_dates
from pages.ui import controls, session_data
from pages.ui.preseason.settings import region_and_target

HISTORIES = {
    "weekly": "Weekly catch, with uploads",
    "periods": "Southern periods, 1980–2017",
    "own": "My own files alone",
    "simulated": "Simulated example",
}
_ONLY_REGION = {"periods": "SSE", "simulated": "SEAK"}
_SPAWNERS = controls.Number("spawners", SPAWNERS_PER_INDEX, 1, 10, 0.1)


@dataclass(frozen=True)
class Source:
    kind: str
    region: str
    target: str
    spawners_per_index: float

    @property
    def slot(self) -> str:
        """Where this history's uploads go: another stock's never mix with the region's."""
        return session_data.OWN_HISTORY if self.kind == "own" else session_data.MAIN

    @property
    def dataset(self) -> Dataset:
        if self.kind == "periods":
            return sse_periods(self.spawners_per_index)
        if self.kind == "simulated":
            return simulated_example()
        return session_data.current_dataset(self.slot)

    def history(self, target: str | None = None) -> History:
        if "weekly" not in self.dataset.tables:
            raise Unavailable(
                "Upload a weekly table of any stock: five or more past seasons with their final "
                "harvest or run, and this season so far. The weekly template shows the layout."
            )
        return history_from(
            self.dataset, self.region, target or self.target, self.spawners_per_index
        )


def choose_source(first: DeltaGenerator, second: DeltaGenerator) -> Source:
    with first:
        kind = controls.choice(
            "History", "history", HISTORIES, resets=["year", "week", "amount", "goal"]
        )
    with second, st.container(horizontal=True, wrap=False):
        region, target = region_and_target(_ONLY_REGION.get(kind), ["goal"])
    return Source(kind, region, target, _SPAWNERS.value)


def choose_week(
    source: Source, year_cell: DeltaGenerator, week_cell: DeltaGenerator, side: DeltaGenerator
) -> tuple[Season, int]:
    history = source.history()
    with year_cell:
        years = {year: str(year) for year in reversed(history.years)}
        year = controls.choice("Season", "year", years, resets=["week", "amount"])
    with side, st.popover("Late reports and other settings", width="stretch"):
        unreported = controls.Number("unreported", 0, 0, 100 * MOST_UNREPORTED, 1, "%d%%").slider(
            "Share of the catch to date not yet reported",
            help="Early-season reports have run 0–20% below the final fish tickets.",
        )
        earlier_only = controls.toggle(
            "Learn from earlier seasons only",
            "earlier",
            help="Otherwise a replay learns from every other season, later ones too.",
        )
        _SPAWNERS.box("Spawners per unit of the escapement index")
    season = shared_season(history, year, earlier_only, unreported / 100)
    with week_cell:
        return season, week_slider(season)


def week_slider(season: Season) -> int:
    default = default_week(season)
    weeks = {
        w: f"{w}: {week_dates(season.year, w)}"
        for w in sorted({*season.weeks, *partial_weeks(season), default})
    }
    return controls.steps("Through week", "week", weeks, default)
