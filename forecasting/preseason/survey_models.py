"""The agency's 54 regressions, and the recommended pool of 36 of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.preseason.known import Known
from forecasting.preseason.model import Forecast, Model
from forecasting.preseason.regression import Regression, forecast_together
from forecasting.schema import SATELLITE_TEMPERATURES


@dataclass(frozen=True)
class _SurveyRegression(Regression):
    """A member of a family that is nearly always wanted whole, so is fitted whole."""

    def forecast(self, known: Known) -> Forecast:
        family = VESSEL_MODELS if self.by_vessel else POOLED_MODELS
        results = known.once(
            ("survey regressions", self.by_vessel),
            lambda: dict(
                zip([m.id for m in family], forecast_together(family, known), strict=True)
            ),
        )
        result = results[self.id]
        if isinstance(result, Unavailable):
            raise Unavailable(str(result))
        return result


def _family(suffix: str, family: str, words: str, isti: tuple[str, str]) -> tuple[Regression, ...]:
    index = ("raw_index",) if suffix == "v" else ("juvenile_index",)
    temperatures: list[tuple[tuple[str, ...], str]] = [
        ((), ""),
        (isti, "Icy Strait survey temperature"),
        *(((column,), name) for column, name in SATELLITE_TEMPERATURES.items()),
    ]
    return tuple(
        _SurveyRegression(
            f"m{number}{suffix}",
            f"{words} + {name}" if columns else words,
            family,
            (index, columns) if columns else (index,),
            odd_year=bool(suffix),
            by_vessel=suffix == "v",
        )
        for number, (columns, name) in enumerate(temperatures, start=1)
    )


_MAY_FIRST, _JUNE_FIRST = ("isti_mjj", "isti_jj"), ("isti_jj", "isti_mjj")
MILLER_MODELS = _family("", "Survey regressions", "Juveniles", _MAY_FIRST)
ODD_YEAR_MODELS = _family("a", "Odd-year regressions", "Juveniles + odd year", _JUNE_FIRST)
VESSEL_MODELS = _family("v", "Vessel regressions", "Juveniles by vessel + odd year", _JUNE_FIRST)
POOLED_MODELS = MILLER_MODELS + ODD_YEAR_MODELS


def run_members(
    members: Sequence[Model], known: Known
) -> tuple[dict[str, Forecast], dict[str, str]]:
    """The forecasts of the members that can run, and why each other cannot; at least one runs."""
    forecasts, left_out = {}, {}
    for member in members:
        try:
            forecasts[member.id] = known.run(member)
        except Unavailable as reason:
            left_out[member.id] = str(reason)
    if not forecasts:
        first, why = next(iter(left_out.items()))
        same_for_all = len(set(left_out.values())) == 1
        raise Unavailable(why if same_for_all else f"None of its models can run. {first}: {why}")
    return forecasts, left_out


def mix(
    model_id: str,
    year: int,
    forecasts: Mapping[str, Forecast],
    weights: Mapping[str, float],
    left_out: Mapping[str, str],
) -> Forecast:
    """The mixture of the members' distributions, carrying their notes and warnings."""
    members = [forecasts[member] for member in weights]
    return Forecast(
        year,
        model_id,
        Distribution.mixture([member.distribution for member in members], list(weights.values())),
        tuple(dict.fromkeys(note for member in members for note in member.notes)),
        tuple(dict.fromkeys(warning for member in members for warning in member.warnings)),
        weights,
        left_out,
    )


class Recommended:
    """The rule is fixed: the few test years cannot separate it from its rivals."""

    id = "recommended"
    name = "Equal blend of the survey regressions"
    family = "Recommended"

    def forecast(self, known: Known) -> Forecast:
        forecasts, left_out = run_members(POOLED_MODELS, known)
        weights = dict.fromkeys(forecasts, 1 / len(forecasts))
        return mix(self.id, known.year, forecasts, weights, left_out)


RECOMMENDED = Recommended()
