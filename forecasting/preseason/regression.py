"""Regressions of ln(outcome) on the juvenile survey (Miller et al. 2022, and agency practice)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from forecasting.arrays import Floats
from forecasting.distribution import Distribution
from forecasting.errors import Caveat, Unavailable
from forecasting.fishery import MILLION
from forecasting.least_squares import LinearFit, fit_stack
from forecasting.phrasing import listed
from forecasting.preseason import doubts
from forecasting.preseason.known import Known
from forecasting.preseason.model import Forecast
from forecasting.preseason.regression_fit import INTERCEPT, ODD_YEAR, RegressionFit
from forecasting.schema import predictor_name

# A t with fewer degrees of freedom has no finite variance.
MIN_RESIDUAL_DF = 3
ByVessel = Literal["", "shift", "slope"]


@dataclass(frozen=True)
class Regression:
    """Each predictor lists the survey columns that may serve for it, the preferred one first.

    `by_vessel` gives each vessel a shift of its own, or also a slope on the first predictor.
    """

    id: str
    name: str
    family: str
    predictors: tuple[tuple[str, ...], ...]
    odd_year: bool = False
    by_vessel: ByVessel = ""

    def forecast(self, known: Known) -> Forecast:
        (result,) = forecast_together([self], known)
        if isinstance(result, Unavailable):
            raise result
        return result


class _Design(NamedTuple):
    """One row per survey, the forecast year's last; `usable` marks the rows to fit."""

    terms: tuple[str, ...]
    matrix: Floats
    usable: NDArray[np.bool_]
    notes: tuple[str, ...]
    warnings: tuple[Caveat, ...]
    vessel_terms: tuple[str, ...]


class _Vessels(NamedTuple):
    """`aboard` marks the survey rows of each vessel that has enough years to fit."""

    current: str
    aboard: dict[str, NDArray[np.bool_]]
    notes: tuple[str, ...]


class _Column(NamedTuple):
    values: Floats
    usable: NDArray[np.bool_]
    warnings: tuple[Caveat, ...]


def forecast_together(models: Sequence[Regression], known: Known) -> list[Forecast | Unavailable]:
    """Each model's forecast or the reason for none. Models of equal size share one fit call."""
    results: dict[int, Forecast | Unavailable] = {}
    by_size: dict[int, dict[int, _Design]] = defaultdict(dict)
    for position, model in enumerate(models):
        try:
            design = _design(model, known)
            by_size[len(design.terms)][position] = design
        except Unavailable as reason:
            results[position] = Unavailable(str(reason))
    response = np.log(known.survey_outcomes / MILLION)
    for designs in by_size.values():
        matrices = np.array([design.matrix for design in designs.values()])
        usable = np.array([design.usable for design in designs.values()])
        fits = fit_stack(matrices, response, usable)
        for (position, design), fit in zip(designs.items(), fits, strict=True):
            if isinstance(fit, Unavailable):
                results[position] = fit
            else:
                results[position] = _forecast(models[position], known, design, fit)
    return [results[position] for position in range(len(models))]


def _forecast(model: Regression, known: Known, design: _Design, linear: LinearFit) -> Forecast:
    point = design.matrix[-1]
    years = known.return_years[design.usable]
    fit = RegressionFit(design.terms, years, linear, point, design.vessel_terms)
    distribution = Distribution.log_t(fit.log_fish, linear.prediction_error_at(point), linear.df)
    agency_form = distribution.scaled(math.exp(linear.variance / 2))
    return Forecast(
        known.year,
        model.id,
        distribution,
        design.notes,
        design.warnings or doubts.unseen_together(linear, point),
        fit=fit,
        agency_form=agency_form if known.fishery.is_southeast else None,
    )


def _design(model: Regression, known: Known) -> _Design:
    known.require_survey()
    columns: dict[str, Floats] = {INTERCEPT: np.ones(len(known.return_years))}
    usable = np.isfinite(known.survey_outcomes)
    notes: tuple[str, ...] = ()
    warnings: tuple[Caveat, ...] = ()
    needed = 1 + len(model.predictors) + model.odd_year + MIN_RESIDUAL_DF
    for candidates in model.predictors:
        name, column = _choose(candidates, known, needed)
        columns[name] = column.values
        usable = usable & column.usable
        warnings += column.warnings
        if len(candidates) > 1:
            notes += (f"{model.id} uses the {predictor_name(name)}.",)
    by_vessel: dict[str, Floats] = {}
    if model.by_vessel:
        index, vessels = list(columns)[1], _vessels(known, usable)
        by_vessel = _vessel_columns(vessels, columns[index] if model.by_vessel == "slope" else None)
        columns |= by_vessel
        usable = usable & np.any(list(vessels.aboard.values()), axis=0)
        notes += vessels.notes
        own = columns[index][usable & vessels.aboard[vessels.current]]
        where = f" aboard the {vessels.current}"
        warnings += doubts.outside_fit(predictor_name(index), columns[index][-1], own, where)
    if model.odd_year:
        columns[ODD_YEAR] = (known.return_years % 2).astype(float)
    years, needed = np.count_nonzero(usable), len(columns) + MIN_RESIDUAL_DF
    if years < needed:
        raise Unavailable(f"It needs {needed} complete years before {known.year}, and has {years}.")
    matrix = np.array(list(columns.values())).T
    return _Design(tuple(columns), matrix, usable, notes, warnings, tuple(by_vessel))


def _choose(candidates: tuple[str, ...], known: Known, needed: int) -> tuple[str, _Column]:
    """The first candidate known for the forecast year, and for enough years if any is.

    One column serves all years: two that measure different months are never spliced.
    """
    present = [(name, column) for name in candidates if (column := _column(name, known))]
    if not present:
        names = " or ".join(map(predictor_name, candidates))
        if known.fishery.is_southeast:
            raise Unavailable(f"The {known.year - 1} survey has no {names}.")
        raise Unavailable(f"There is no {names} for the {known.year} return.")
    long_enough = (pair for pair in present if np.count_nonzero(pair[1].usable) >= needed)
    return next(long_enough, present[0])


def _column(name: str, known: Known) -> _Column | None:
    def read() -> _Column | None:
        values = known.survey.get(name)
        if values is None or values.dtype.kind != "f" or np.isnan(values[-1]):
            return None
        usable = np.isfinite(values + known.survey_outcomes)
        warnings = doubts.outside_fit(predictor_name(name), values[-1], values[usable])
        return _Column(values, usable, warnings)

    return known.once(("column", name), read)


def _vessels(known: Known, usable: NDArray[np.bool_]) -> _Vessels:
    vessels = known.survey.get("vessel")
    if vessels is None or not isinstance(vessels[-1], str):
        raise Unavailable(f"The {known.year - 1} survey names no vessel.")
    years_of = Counter(vessel for vessel in vessels[usable] if isinstance(vessel, str))
    if years_of[vessels[-1]] < 2:
        raise Unavailable(f"The vessel {vessels[-1]} has fewer than two earlier years to fit.")
    aboard = {vessel: vessels == vessel for vessel, years in years_of.items() if years > 1}
    single = [vessel for vessel in years_of if vessel not in aboard]
    notes = (f"Vessels used in a single year are left out: {listed(single)}.",) if single else ()
    return _Vessels(vessels[-1], aboard, notes)


def _vessel_columns(vessels: _Vessels, index: Floats | None) -> dict[str, Floats]:
    """The first vessel is the baseline. With an index, the others get a slope as well."""
    columns = {}
    for vessel, aboard in list(vessels.aboard.items())[1:]:
        columns[f"vessel {vessel}"] = aboard.astype(float)
        if index is not None:
            columns[f"raw index × {vessel}"] = aboard * index
    return columns
