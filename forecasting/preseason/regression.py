"""Regressions of ln(outcome) on the juvenile survey (Miller et al. 2022, and agency practice)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forecasting.arrays import Floats
from forecasting.distribution import Distribution
from forecasting.errors import Unavailable
from forecasting.fishery import MILLION
from forecasting.least_squares import LinearFit, fit_stack
from forecasting.phrasing import capitalised, listed
from forecasting.preseason.known import Known
from forecasting.preseason.model import Forecast
from forecasting.schema import predictor_name

# A t with fewer degrees of freedom has no finite variance.
MIN_RESIDUAL_DF = 3
ODD_YEAR = "odd return year"


@dataclass(frozen=True)
class RegressionFit:
    """A fit to ln(millions of fish) in the return `years`, and the `point` it predicts at."""

    terms: tuple[str, ...]
    years: NDArray[np.int64]
    linear: LinearFit
    point: Floats

    @property
    def log_fish(self) -> float:
        """The predicted mean of ln(fish)."""
        return self.linear.mean_at(self.point) + math.log(MILLION)


@dataclass(frozen=True)
class Regression:
    """Each predictor lists the survey columns that may serve for it, the preferred one first.

    With `by_vessel`, each vessel gets its own intercept and its own slope on the first predictor.
    """

    id: str
    name: str
    family: str
    predictors: tuple[tuple[str, ...], ...]
    odd_year: bool = False
    by_vessel: bool = False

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
    warnings: tuple[str, ...]


class _Column(NamedTuple):
    values: Floats
    usable: NDArray[np.bool_]
    warnings: tuple[str, ...]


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
    fit = RegressionFit(design.terms, known.return_years[design.usable], linear, point)
    distribution = Distribution.log_t(fit.log_fish, linear.prediction_error_at(point), linear.df)
    return Forecast(
        known.year,
        model.id,
        distribution,
        design.notes,
        design.warnings,
        fit=fit,
        agency_form=distribution.scaled(math.exp(linear.variance / 2)),
    )


def _design(model: Regression, known: Known) -> _Design:
    known.require_survey()
    columns: dict[str, Floats] = {"intercept": np.ones(len(known.return_years))}
    usable = np.isfinite(known.survey_outcomes)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    needed = 1 + len(model.predictors) + model.odd_year + MIN_RESIDUAL_DF
    for candidates in model.predictors:
        name, column = _choose(candidates, known, needed)
        columns[name] = column.values
        usable = usable & column.usable
        warnings += column.warnings
        if len(candidates) > 1:
            notes += (f"{model.id} uses the {predictor_name(name)}.",)
    if model.by_vessel:
        index = columns[list(columns)[1]]
        usable, vessel_columns, vessel_notes = _vessel_terms(known, index, usable)
        columns |= vessel_columns
        notes += vessel_notes
    if model.odd_year:
        columns[ODD_YEAR] = (known.return_years % 2).astype(float)
    years, needed = np.count_nonzero(usable), len(columns) + MIN_RESIDUAL_DF
    if years < needed:
        raise Unavailable(f"It needs {needed} complete years before {known.year}, and has {years}.")
    return _Design(tuple(columns), np.array(list(columns.values())).T, usable, notes, warnings)


def _choose(candidates: tuple[str, ...], known: Known, needed: int) -> tuple[str, _Column]:
    """The first candidate known for the forecast year, and for enough years if any is.

    One column serves all years: two that measure different months are never spliced.
    """
    present = [(name, column) for name in candidates if (column := _column(name, known))]
    if not present:
        raise Unavailable(
            f"The {known.year - 1} survey has no {' or '.join(map(predictor_name, candidates))}."
        )
    long_enough = (pair for pair in present if np.count_nonzero(pair[1].usable) >= needed)
    return next(long_enough, present[0])


def _column(name: str, known: Known) -> _Column | None:
    def read() -> _Column | None:
        values = known.survey.get(name)
        if values is None or values.dtype.kind != "f" or np.isnan(values[-1]):
            return None
        usable = np.isfinite(values + known.survey_outcomes)
        past = values[usable]
        if not past.size or past.min() <= values[-1] <= past.max():
            return _Column(values, usable, ())
        warning = (
            f"{capitalised(predictor_name(name))} is {values[-1]:.2f}, outside the fitted range "
            f"of {past.min():.2f} to {past.max():.2f}."
        )
        return _Column(values, usable, (warning,))

    return known.once(("column", name), read)


def _vessel_terms(
    known: Known, index: Floats, usable: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], dict[str, Floats], tuple[str, ...]]:
    vessels = known.survey.get("vessel")
    if vessels is None or not isinstance(vessels[-1], str):
        raise Unavailable(f"The {known.year - 1} survey names no vessel.")
    years_of = Counter(vessel for vessel in vessels[usable] if isinstance(vessel, str))
    if years_of[vessels[-1]] < 2:
        raise Unavailable(f"The vessel {vessels[-1]} has fewer than two earlier years to fit.")
    kept = [vessel for vessel, years in years_of.items() if years > 1]
    columns: dict[str, Floats] = {}
    for vessel in kept[1:]:
        aboard = (vessels == vessel).astype(float)
        columns[f"vessel {vessel}"] = aboard
        columns[f"raw index × {vessel}"] = aboard * index
    single = [vessel for vessel in years_of if vessel not in kept]
    notes = (f"Vessels used in a single year are left out: {listed(single)}.",) if single else ()
    return usable & np.array([vessel in kept for vessel in vessels]), columns, notes
