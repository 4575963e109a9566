"""Weeks of a season in progress that look wrong. They are judged from the data in use, so the
warning lasts beyond the upload and goes into a publication."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from forecasting.fishery import week_start
from forecasting.inseason.season import Season
from forecasting.phrasing import count, day

# A week with less of the usual season than this is too erratic to judge.
_FAIR_SHARE = 0.01
_OVER_RECORD, _DIP = 2, 0.1


def partial_weeks(season: Season) -> list[int]:
    """Those whose tickets stop before the week's end."""
    days = season.history.days_reported[season.row]
    return [] if season.finished else np.flatnonzero(days < 7).tolist()


def cautions(season: Season, week: int) -> Iterator[str]:
    for each in partial_weeks(season):
        if each <= week:
            days = season.history.days_reported[season.row, each]
            last = week_start(season.year, each) + timedelta(days - 1)
            yield (
                f"Week {each} may be incomplete, which would make this forecast too low: its last "
                f"ticket is dated {day(last)}."
            )
    if not season.finished and season.training_years:
        yield from _odd_catches(season, week)


def _odd_catches(season: Season, week: int) -> Iterator[str]:
    history, usual = season.history, season.usual_catch_shares
    steps = history.catch.steps
    own = steps[season.row, : week + 1]
    past = np.nan_to_num(steps[[history.years.index(year) for year in season.training_years]])
    for each in np.flatnonzero((own > 0) & (usual[: week + 1] >= _FAIR_SHARE)):
        nearby = slice(max(each - 1, 0), each + 2)
        said = f"Check week {each}: its catch of {count(own[each])} is"
        if own[each] > _OVER_RECORD * (record := past[:, nearby].max()):
            yield f"{said} over twice the most in a like week before ({count(record)})."
        elif 0 < each < week and own[each] < _DIP * np.minimum(own[each - 1], own[each + 1]):
            yield f"{said} under a tenth of the weeks on either side."
