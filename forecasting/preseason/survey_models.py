"""The agency's 54 regressions, of which the recommended model pools 36."""

from __future__ import annotations

from dataclasses import dataclass

from forecasting.errors import Unavailable
from forecasting.preseason.known import Known
from forecasting.preseason.model import Forecast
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
