"""The Inseason page's tabs."""

import streamlit as st

from forecasting import phrasing
from forecasting.charts.inseason import cumulative_chart, decision_chart, male_share_chart
from forecasting.charts.template import FishScale
from forecasting.errors import Unavailable
from forecasting.inseason import skill
from forecasting.inseason.decision import HarvestDecision
from forecasting.inseason.outlook import WeeklyOutlook
from forecasting.inseason.run_timing import timing_readings, timing_warnings
from forecasting.inseason.season import shared_season
from pages.ui import controls, frame, publishing, saving, show
from pages.ui.inseason.settings import Source
from pages.ui.odds import odds_panel

_TABS = {
    "decision": "How much more?",
    "chances": "Chances",
    "timing": "Catch and timing",
    "models": "Models this week",
    "skill": "Past skill",
    "publish": "Save and publish",
}
_GOAL_KINDS = {"index": "Escapement index", "spawners": "Spawners"}
_METHODS = {"leave-out": "Leaving one season out", "ahead": "One year ahead"}


def detail_tabs(outlook: WeeklyOutlook, source: Source) -> None:
    tab = controls.tabs(_TABS)
    with frame.explained():
        if tab == "decision":
            _decision(outlook, source)
        elif tab == "chances":
            quantity = outlook.history.quantity
            odds_panel(outlook.forecast.distribution, quantity, outlook.categories, outlook.actual)
        elif tab == "timing":
            _timing(outlook)
        elif tab == "models":
            _models(outlook)
        elif tab == "skill":
            _skill(outlook)
        elif source.kind != "weekly":
            raise Unavailable("Only a forecast from the region's weekly catch can be published.")
        else:
            saving.save_form()
            publishing.tab(outlook.bulletin())


def _decision(outlook: WeeklyOutlook, source: Source) -> None:
    scale = FishScale.suiting(outlook.interval.centre)
    cells = st.columns(3)
    with cells[0]:
        goal = controls.Number("goal", 0, 0, 1e9 / scale.per, 0.5).box(f"Your goal ({scale.unit})")
    with cells[1]:
        kind = controls.choice("The goal is in", "goal_in", _GOAL_KINDS)
    with cells[2]:
        risk = controls.Number("risk", 20, 1, 50, 1, "%d%%").slider(
            "Risk of missing it that you accept"
        )
    if not goal:
        raise Unavailable("Enter your escapement goal to see how much more can be taken.")
    season = outlook.season
    runs = shared_season(source.history("run"), season.year, season.earlier_only, season.unreported)
    run = runs.forecast(outlook.forecast.week)
    spawners = goal * scale.per * (source.spawners_per_index if kind == "index" else 1)
    decision = HarvestDecision.of(run, spawners, risk / 100)
    size = run.distribution.interval()
    show.answer(
        decision.sentence(),
        f"The goal is {phrasing.count(spawners)} spawners. The {runs.history.quantity} is forecast "
        f"at {phrasing.count_with_range(size)}.",
    )
    show.chart(decision_chart(decision, outlook.history.simulated))
    show.caption(
        "This is for the region as a whole; single stocks can fall short when it does not. It "
        "takes no account of error in the escapement index itself."
    )


def _timing(outlook: WeeklyOutlook) -> None:
    season, week = outlook.season, outlook.forecast.week
    catch, males = st.columns(2, gap="medium")
    with catch, frame.explained():
        if outlook.forecast.landed is None:
            raise Unavailable("This season has CPUE but no catch.")
        show.chart(cumulative_chart(season, week))
    with males, frame.explained():
        if not (readings := timing_readings(season, week)):
            raise Unavailable(
                f"There are no sex samples for {season.year}. Upload them, or choose a season that "
                "has some (the bundled ones end in 2020), to see if the run is early or late."
            )
        show.chart(male_share_chart(readings, season))
        show.bullets(reading.sentence() for reading in readings)
        show.warnings(timing_warnings(readings, week))


def _models(outlook: WeeklyOutlook) -> None:
    show.table(outlook.model_table())
    show.caption("Weights follow each model's record in the other seasons, forecast without them.")
    if outlook.forecast.left_out:
        show.table(outlook.left_out_table())
    show.table(outlook.fan_table())


def _skill(outlook: WeeklyOutlook) -> None:
    history = outlook.history
    first, second = st.columns(2)
    with first:
        method = controls.choice("Each season is forecast", "method", _METHODS)
    with second:
        names = {key: name for key, (name, _, _) in skill.CRITERIA.items()}
        criterion = controls.choice("Criterion for the paper's models", "criterion", names)
    with st.spinner("Forecasting every past season…"):
        records = skill.all_records(history, skill.scored_weeks(history), method == "ahead")
    show.heading("The recommended blend")
    show.table(skill.skill_table(records, "recommended"))
    show.heading("The paper's models, with and without sex ratios")
    show.table(skill.criterion_table(records, criterion))
    show.caption(
        "Each row uses the seasons that all its models forecast. A gain below zero is a loss."
    )
