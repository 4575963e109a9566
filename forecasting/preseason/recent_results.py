"""How models did in earlier years, each forecast from the years before it."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from forecasting.errors import Unavailable
from forecasting.preseason.known import Known
from forecasting.preseason.model import Model

RECENT_YEARS = 5
_STEP = 0.01


class Result(NamedTuple):
    """ln(median / outcome), and the forecast's density at the outcome on the log scale."""

    log_error: float
    density: float


def _last_years_result(model: Model, known: Known) -> Result | None:
    actual = known.outcomes[known.year - 1]
    try:
        forecast = known.earlier(known.year - 1).run(model).distribution
    except Unavailable:
        return None
    below, above = forecast.cdf([actual * math.exp(-_STEP), actual * math.exp(_STEP)])
    return Result(math.log(forecast.median / actual), (above - below) / (2 * _STEP))


def result_in(year: int, model: Model, known: Known) -> Result | None:
    after = known.earlier(year + 1)
    return after.once(("result", model.id), lambda: _last_years_result(model, after))


def records(
    members: Iterable[Model], known: Known, most_years: int | None = RECENT_YEARS
) -> dict[str, list[Result]]:
    """The members that forecast each of the last five years, on the years that they all share."""
    years = sorted((year for year, fish in known.outcomes.items() if fish > 0), reverse=True)
    recent = years[:RECENT_YEARS]
    proven = [m for m in members if all(result_in(year, m, known) for year in recent)]
    if not proven or len(recent) < RECENT_YEARS:
        raise Unavailable(
            f"Its weights need a model that forecast each of the {RECENT_YEARS} years before "
            f"{known.year}."
        )
    found: dict[str, list[Result]] = {member.id: [] for member in proven}
    for year in years[:most_years]:
        results = [result for member in proven if (result := result_in(year, member, known))]
        if len(results) == len(proven):
            for record, result in zip(found.values(), results, strict=True):
                record.append(result)
    return found
