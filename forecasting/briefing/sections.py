"""The briefing's parts: words, charts and tables for the page, and sheets for the workbook."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecasting import phrasing
from forecasting.briefing.outline import Section, one_line
from forecasting.bulletin import Bulletin
from forecasting.charts.comparison import ranking_chart
from forecasting.charts.exceedance import exceedance_chart
from forecasting.charts.goals import goals_chart
from forecasting.charts.inseason import fan_chart
from forecasting.charts.preseason import history_chart
from forecasting.charts.risk import risk_chart, threshold_grid
from forecasting.charts.template import Chart
from forecasting.charts.why import why_chart
from forecasting.comparison import verdicts
from forecasting.comparison.summary import Comparison
from forecasting.goals.chances import GoalChances
from forecasting.headline import bulletin_figures
from forecasting.preseason.catalog import find_model
from forecasting.preseason.official import HINDSIGHT
from forecasting.preseason.why import Why
from forecasting.provenance import with_status
from forecasting.report_table import ReportTable
from forecasting.risk.report import RiskReport
from forecasting.workspace.publications import Publication

COMPUTED_NOW = "These figures are computed from the data in use now, and are not published."
_LONGEST_NAME_IN_A_TITLE = 40
_EVERY_PERCENT = tuple(np.arange(99, 0, -1) / 100)


class Item(NamedTuple):
    bulletin: Bulletin
    publication: Publication | None = None

    @property
    def status(self) -> str:
        if self.publication:
            return f"{self.publication.status()} Its ID is {self.publication.id}."
        return "Not published: computed from the data in use when this briefing was made."


def odds(bulletin: Bulletin, over: bool = False) -> str:
    least, most = (phrasing.count(bulletin.distribution.quantile(p)) for p in (0.1, 0.9))
    return (
        f"There {'was' if over else 'is'} a 9 in 10 chance of more than {least}, and a 1 in 10 "
        f"chance of more than {most}."
    )


def opening(bulletin: Bulletin, over: bool = False) -> str:
    """The forecast in a sentence that stands alone; in the past tense if its season is `over`."""
    forecast = f"{'was' if over else 'is'} forecast at {phrasing.count(bulletin.interval.centre)}"
    if bulletin.week is None:
        return f"The {bulletin.title} {forecast} fish."
    return (
        f"After week {bulletin.week} of {bulletin.year}, the {bulletin.quantity} {forecast} fish."
    )


def _likeliest(chances: ReportTable, over: bool) -> str:
    row = chances.frame.iloc[int(chances.frame["Chance"].argmax())]
    return (
        f"The likeliest category {'was' if over else 'is'} {row.iloc[0].lower()}, with a chance of "
        f"{phrasing.chance(row['Chance'])}."
    )


def _forecast(item: Item, chart: Chart, dated: str, over: bool) -> Section:
    """`dated` says that the season has ended, if it has. `over` asks for the past tense."""
    bulletin, publication = item
    kind = bulletin.kind.capitalize()
    summary = ReportTable.of_intervals(
        "", "Forecast of", [(bulletin.name, *bulletin.interval)], bulletin.level
    )
    landed = {} if bulletin.landed is None else {"Landed (fish)": bulletin.landed}
    sheets = {
        kind: summary.frame.assign(**landed),
        f"{kind} exceedance": bulletin.chance_table(_EVERY_PERCENT).frame,
    }
    tables, points = [bulletin.chance_table()], [odds(bulletin, over)]
    if categories := bulletin.categories:
        tables.insert(0, categories.chances(bulletin.distribution))
        points.insert(0, _likeliest(tables[0], over))
        limits = {"From (fish)": [0, *categories.bounds], "To (fish)": [*categories.bounds, np.nan]}
        sheets[f"{kind} categories"] = tables[0].frame.assign(**limits)
    said = [item.status]
    if publication:
        said += [publication.change, publication.note and f"Publisher's note: {publication.note}"]
    # A slide is seen alone, so its title says which forecast it speaks of.
    when = "Before the season" if bulletin.week is None else f"After week {bulletin.week}"
    span = f"{phrasing.a_chance_of(bulletin.level)} of {phrasing.count_range(bulletin.interval)}"
    return Section(
        bulletin.title + ", preseason" * (bulletin.kind == "preseason"),
        bulletin.sentence,
        said,
        bulletin_figures(bulletin),
        [chart],
        tables,
        [f"{bulletin.method_in_words} {bulletin.data_note}"],
        sheets,
        warnings=[*[dated] * bool(dated), *bulletin.notices],
        point=f"{opening(bulletin, over)[:-1]}, with {span}.",
        table_points=[f"{when}, {each[0].lower()}{each[1:]}" for each in points],
    )


def headline(item: Item, dated: str = "", superseded: bool = False) -> Section:
    bulletin = item.bulletin
    chart = exceedance_chart(bulletin.distribution, bulletin.quantity, bulletin.categories)
    return _forecast(item, replace(chart, height=320), dated, superseded or bool(dated))


def inseason(item: Item, dated: str = "") -> Section:
    bulletin = item.bulletin
    chart = fan_chart(
        bulletin.year, dict(bulletin.fan or {}), bulletin.preseason, bulletin.quantity
    )
    chart = replace(chart, height=270)
    section, fan = _forecast(item, chart, dated, bool(dated)), bulletin.fan_table()
    sheets = {**section.sheets, fan.title: fan.frame}
    return replace(section, lines=[bulletin.comparison, *section.lines], sheets=sheets)


def goals(chances: GoalChances, status: str, dated: str) -> Section:
    surpluses = chances.surplus_table()
    when = f"after week {chances.week}" if chances.week else "before the season"
    return Section(
        f"Escapement goals in {chances.year}, {when}",
        chances.sentence(),
        [phrasing.joined(chances.surplus_sentence(), chances.surplus_meaning()), status],
        charts=[goals_chart(chances)],
        tables=[surpluses] if surpluses else [],
        small_print=[*chances.notes, chances.goal_sources()],
        sheets={"Goals": chances.frame()},
        warnings=[*filter(None, [dated]), *chances.warnings],
        table_points=["Each subregion has its own surplus."] if surpluses else [],
    )


def why(bulletin: Bulletin, reasons: Why) -> Section:
    effects = [reasons.effect_table()] if reasons.effects else []
    tables = [*effects, reasons.similar_table()]
    return Section(
        "Why",
        reasons.sentence(),
        [reasons.survey_sentence(), reasons.similar_sentence(), bulletin.record],
        charts=[replace(why_chart(reasons, bulletin.interval), height=300)],
        tables=tables,
        sheets={table.title: table.frame for table in (*tables, reasons.past_table())},
        point=reasons.survey_sentence(),
        table_points=[*[reasons.sentence()] * len(effects), reasons.similar_sentence()],
    )


def _among_past_years(bulletin: Bulletin) -> str:
    line = [fish for year, fish in bulletin.past.items() if year % 2 == bulletin.year % 2]
    if not line:
        return f"There is no earlier {bulletin.quantity} of the {bulletin.year} line to compare."
    below = sum(fish < bulletin.interval.centre for fish in line)
    return (
        f"The {bulletin.year} preseason forecast is above the {bulletin.quantity} in {below} of "
        f"the {len(line)} {'odd' if bulletin.year % 2 else 'even'} years on record."
    )


def history(bulletin: Bulletin) -> Section:
    chart = history_chart(bulletin.past, {}, bulletin.year, bulletin.interval, bulletin.quantity)
    columns = ["Return year", f"{bulletin.quantity.capitalize()} (fish)"]
    past = ReportTable("History", pd.DataFrame(bulletin.past.items(), columns=columns))
    return Section(
        "History",
        _among_past_years(bulletin),
        ["Pink salmon live two years, so odd and even years are separate populations."],
        charts=[replace(chart, height=250)],
        sheets={"History": with_status(past, bulletin.preliminary).frame},
    )


def _spread(comparison: Comparison) -> str:
    forecasts = comparison.forecasts
    medians = [
        forecasts[m].distribution.median for m in comparison.family_leaders if m in forecasts
    ]
    if len(medians) < 2:
        return "Each family of models is shown by its best."
    least, most = phrasing.count(min(medians)), phrasing.count(max(medians))
    return (
        f"For {comparison.next_year}, the families' best models give from {least} to {most} fish."
    )


def models(comparison: Comparison, beside_published: bool = False) -> Section:
    board, families = comparison.board, comparison.family_table()
    brief = families.frame[["Family", "Model", "Average miss", "In 80% range"]].copy()
    brief["Model"] = [find_model(model).name for model in comparison.family_leaders]
    forecasts = comparison.forecasts
    brief[f"{comparison.next_year} forecast (fish)"] = [
        forecasts[m].distribution.median if m in forecasts else np.nan
        for m in comparison.family_leaders
    ]
    return Section(
        "Model comparison",
        comparison.sentence(),
        [
            comparison.context(),
            comparison.hindsight(),
            COMPUTED_NOW * beside_published,
            verdicts.HOW_RULED_OUT,
        ],
        charts=[replace(ranking_chart(comparison), height=240)],
        tables=[replace(families, frame=brief)],
        small_print=[
            f"{HINDSIGHT * ('official' in board.records)} {verdicts.against_official(board)}"
        ],
        sheets={
            "Scoreboard": comparison.model_table().frame,
            "Errors by year": comparison.error_table(board.ranking).frame,
            "Model forecasts": comparison.forecast_table(forecasts).frame,
        },
        table_points=[_spread(comparison)],
    )


def risk(report: RiskReport, number: int) -> Section:
    assessment, series = report.assessment, report.assessment.series
    span = f"{series.years[0]}–{series.years[-1]} ({series.source})"
    goal = [series.goal.sentence()] if series.goal else []
    return Section(
        report.title,
        report.sentence(),
        [f"{report.rule()} {report.past_sentence()}"],
        charts=[replace(risk_chart(report), height=270)],
        small_print=[f"{span}. {assessment.explanation()}", *goal],
        sheets={
            f"Risk curves {number}": report.threshold_table(
                [report.threshold, *threshold_grid(report)]
            ).frame,
            f"Risk series {number}": report.series_table().frame,
        },
        warnings=assessment.warnings,
        point=(
            f"{one_line(series.name, _LONGEST_NAME_IN_A_TITLE)}: at "
            f"{phrasing.exact(report.threshold)} fish, the risk of unneeded action is "
            f"{phrasing.chance(report.unneeded_action)}, and of missing "
            f"{phrasing.a_percent(report.decline)} decline "
            f"{phrasing.chance(report.mistaken_inaction)}."
        ),
    )
