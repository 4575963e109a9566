"""Why a season's effort does not count in its forecast."""

from __future__ import annotations

import numpy as np

from forecasting.inseason.season import Season
from forecasting.inseason.week_data import FEWEST_SEASONS
from forecasting.phrasing import plural, year_runs


def _past_seasons(season: Season, week: int) -> int:
    return int(np.isfinite(season.week_data(week).cpue[:-1]).sum())


def too_few_seasons(season: Season, week: int) -> str:
    """A note for a season that has effort, if too few past ones have it too."""
    history = season.history
    if not history.cpue.reported[season.row].any():
        return ""
    if (seasons := _past_seasons(season, week)) >= FEWEST_SEASONS:
        return ""
    return (
        f"This season's CPUE is not used yet. That needs {FEWEST_SEASONS} past seasons with effort "
        f"and a final {history.quantity}, and there {'is' if seasons == 1 else 'are'} {seasons}."
    )


def missing_effort(season: Season, week: int) -> str:
    """A warning, if only a gap in this season's effort keeps its CPUE to date out."""
    has_effort = season.history.cpue.reported[season.row, : week + 1].any()
    if not has_effort or np.isfinite(season.cpue_totals[season.row, week]):
        return ""
    if _past_seasons(season, week) < FEWEST_SEASONS:
        return ""
    weeks = season.unreported_weeks(season.history.cpue, week)
    return (
        f"There is no effort for {plural(len(weeks), 'week')} {year_runs(weeks)}, so the CPUE to "
        "date is not used, and harder fishing would be taken for more fish. Add the effort, with 0 "
        "if the seine fishery was closed."
    )
