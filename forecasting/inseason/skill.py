"""How the inseason models have done, by the paper's six criteria."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache

import numpy as np
import pandas as pd

from forecasting.arrays import Floats
from forecasting.backtesting import Backtest, backtest
from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.fishery import MILLION
from forecasting.inseason.history import History
from forecasting.inseason.models import MODELS, NAMES, PAPER_FORMS
from forecasting.inseason.season import shared_season
from forecasting.phrasing import percent
from forecasting.report_table import ReportTable, decimals, percent_1, signed_percent

PAPER_WEEKS = range(28, 35)
CRITERIA: dict[str, tuple[str, Callable[[Backtest], Floats], int]] = {
    "relative": ("Absolute percent error", lambda record: 100 * np.abs(record.errors), 1),
    "absolute": (
        "Absolute deviation, millions of fish",
        lambda record: np.abs(record.medians - record.actual) / MILLION,
        1,
    ),
    "squared": (
        "Squared residual of the logarithms",
        lambda record: np.log(record.medians / record.actual) ** 2,
        3,
    ),
}
_SUMMARIES: dict[str, Callable[[Floats], float]] = {
    "Average": lambda values: float(np.mean(values)),
    "Median": lambda values: float(np.median(values)),
}

Records = Mapping[int, Mapping[str, Backtest]]


def scored_weeks(history: History) -> list[int]:
    """The paper's weeks, or for a stock with another season, all that the history covers."""
    return [week for week in history.weeks if week in PAPER_WEEKS] or history.weeks


@lru_cache(maxsize=128)
def week_records(history: History, week: int, earlier_only: bool) -> dict[str, Backtest]:
    """Each model's backtest for one week: leave-one-out, or one year ahead."""
    if history.simulated:
        raise Unavailable("The example is simulated, so it says nothing about any model's skill.")

    def record(model: str) -> Backtest:
        def forecast(year: int) -> Distribution:
            made = shared_season(history, year, earlier_only, 0.0).forecast(week)
            if model == "recommended" and made.models:
                return made.distribution
            if model not in made.models:
                raise Unavailable(made.left_out.get(model, "No inseason model can run."))
            return made.models[model].distribution

        return backtest(forecast, history.outcomes, history.years)

    records = {model: record(model) for model in ("recommended", *MODELS)}
    return {model: each for model, each in records.items() if each.n}


def all_records(history: History, weeks: list[int], earlier_only: bool) -> Records:
    records = {week: week_records(history, week, earlier_only) for week in weeks}
    if not any(records.values()):
        raise Unavailable(
            f"There are too few finished seasons to score: {len(history.outcomes)} with a final "
            f"{history.quantity}, and a forecast needs four others."
        )
    return {week: each for week, each in records.items() if each}


def skill_table(records: Records, only: str | None = None) -> ReportTable:
    rows = [
        (week, model, record.n, record.mape, record.coverage())
        for week, models in records.items()
        for model, record in models.items()
        if only in (None, model)
    ]
    frame = pd.DataFrame(rows, columns=["Week", "Model", "Seasons", "Average miss", "In 80% range"])
    formats = {"Average miss": percent_1, "In 80% range": percent}
    return ReportTable("Inseason skill", frame, formats)


def _paper_scores(
    models: Mapping[str, Backtest], criterion: str, summary: str
) -> tuple[int, dict[str, float]]:
    """The paper's models, scored on the seasons that they all forecast."""
    paper = {m: record for m, record in models.items() if m.removesuffix("-sex") in PAPER_FORMS}
    shared = set.intersection(*(set(record.years) for record in paper.values())) if paper else set()
    if not shared:
        return 0, {}
    score = CRITERIA[criterion][1]
    return len(shared), {m: _SUMMARIES[summary](score(r.over(shared))) for m, r in paper.items()}


def _best(scores: Mapping[str, float], with_sex: bool) -> tuple[str, float]:
    among = {m: score for m, score in scores.items() if m.endswith("-sex") == with_sex}
    if not among:
        return "", np.nan
    model = min(among, key=among.__getitem__)
    return NAMES[model], among[model]


def criterion_table(records: Records, criterion: str) -> ReportTable:
    """Laid out like the paper's Tables 1 to 3, with Table 4's best models at the right."""
    rows = []
    for summary in _SUMMARIES:
        for week, models in records.items():
            seasons, scores = _paper_scores(models, criterion, summary)
            (plain, without), (sexed, with_sex) = _best(scores, False), _best(scores, True)
            rows.append(
                {"Summary": summary, "Week": week, "Seasons": seasons}
                | {NAMES[model]: scores.get(model, np.nan) for model in MODELS}
                | {"Difference": without - with_sex}
                | {"Gain from sex ratios": 1 - with_sex / without if without else np.nan}
                | {"Best without": plain or None, "Best with": sexed or None}
            )
    frame = pd.DataFrame(rows).dropna(axis=1, how="all")
    title, _, places = CRITERIA[criterion]
    formats = dict.fromkeys([*NAMES.values(), "Difference"], decimals(places))
    return ReportTable(title, frame, formats | {"Gain from sex ratios": signed_percent})
