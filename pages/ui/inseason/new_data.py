"""Bringing in this week's figures."""

from contextlib import suppress
from datetime import date
from functools import partial

import pandas as pd
import streamlit as st

from forecasting.errors import Unavailable
from forecasting.fishery import WHOLE, statistical_week
from forecasting.inputs.effort import BOAT_HOURS
from forecasting.inputs.kinds import WEEKLY_KINDS
from forecasting.inputs.typed import read_week
from forecasting.inputs.weekly_merge import effort_unit
from forecasting.inseason.outlook import default_week
from forecasting.inseason.season import latest_season
from forecasting.phrasing import exact
from pages.ui import controls, frame, session_data, show, uploads, view
from pages.ui.inseason.settings import SeasonSource

_OUTDATED = ("year", "week", "amount")
_WITH_RETURNS = (session_data.MAIN, session_data.OWN_HISTORY)


def panel(source: SeasonSource) -> None:
    if source.kind not in ("weekly", "own"):
        show.caption(
            "This history is fixed. To add figures, choose the weekly catch or your own files."
        )
        return
    uploads.uploader(
        "Fish tickets, samples, or weekly or daily figures",
        (*WEEKLY_KINDS, "returns") if source.slot in _WITH_RETURNS else WEEKLY_KINDS,
        source.reading_defaults,
        lambda _: view.reset(*_OUTDATED),
        source.slot,
    )
    controls.popover("Type a week", partial(_typed_week, source), width="stretch")


def _next_week(source: SeasonSource) -> tuple[int, int]:
    """The one after the last of a season in progress, else last week by the calendar."""
    with suppress(Unavailable):
        season = latest_season(source.history())
        if not season.finished:
            return season.year, min(default_week(season) + 1, 54)
    today = date.today()
    return today.year, min(max(statistical_week(today) - 1, 24), 39)


def _effort_boxes(weekly: pd.DataFrame) -> dict[str, float | None]:
    """The week's own effort, in the unit that the history already has."""
    has_effort = "effort" in weekly and (weekly["effort"] > 0).any()
    unit = effort_unit(weekly) if has_effort else BOAT_HOURS
    labels = {unit or "effort": f"Effort ({unit or 'as before'})"}
    if unit == BOAT_HOURS:
        labels = {"boats": "Seine boats", "hours_open": "Hours open", unit: "Or boat-hours"}
    return {
        header: cell.number_input(label, 0.0, value=None, format="%g")
        for (header, label), cell in zip(labels.items(), st.columns(len(labels)), strict=True)
    }


def _fishery_boxes(weekly: pd.DataFrame, prefix: str) -> dict[str, float | None]:
    figures = _effort_boxes(weekly)
    seine, cpue = st.columns(2)
    help_text = "What this week's effort caught. Leave it empty if that is the whole catch."
    return figures | {
        "seine_catch (fish)": seine.number_input(
            "Seine catch (fish)", 0, value=None, help=help_text
        ),
        f"{prefix}cpue": cpue.number_input("CPUE", 0.0, value=None, format="%g"),
    }


def _typed_week(source: SeasonSource) -> None:
    problem, (year, week) = st.container(), _next_week(source)
    weekly = source.dataset.frame("weekly")
    counted = "counted" in weekly and (weekly["counted"] == 1).any()
    with st.form("typed-week", border=False):
        first, second, third = st.columns([2, 2, 3])
        year = first.number_input("Year", 1800, 2200, year)
        week = second.number_input("Statistical week", 1, 54, week)
        label = "Count (fish)" if counted else "Catch (fish; 0 if closed)"
        catch = third.number_input(label, 0, value=None)
        running = st.toggle(
            "The count is the total to date"
            if counted
            else "The catch and CPUE are totals to date",
            help="Otherwise the week's own.",
        )
        prefix = "cumulative_" if running else ""
        figures: dict[str, float | None] = {f"{prefix}catch (fish)": catch}
        figures |= (
            {"counted": None if catch is None else 1} if counted else _fishery_boxes(weekly, prefix)
        )
        left, right = st.columns(2)
        figures["percent_males"] = left.number_input("Males (%)", 0.0, 100.0, None, format="%g")
        figures["sample_size"] = right.number_input("Fish sampled", 0, value=None)
        label = "Add it" if source.region == WHOLE else f"Add it for {source.region}"
        submitted = st.form_submit_button(label, type="primary")
    if submitted:
        with problem, frame.explained():
            reading = read_week(year, source.region, week, figures)
            view.reset(*_OUTDATED)
            view.write("year", str(year))
            view.write("week", str(week))
            fish = "" if catch is None else f": {exact(catch)} fish{' to date' if running else ''}"
            session_data.use_typed([reading], f"Added week {week} of {year}{fish}.", source.slot)
