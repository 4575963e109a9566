"""Ordinary least squares with Student-t prediction, for one design or a stack of them at once."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtr

from forecasting import scoring
from forecasting.arrays import Floats
from forecasting.errors import Unavailable

_SINGULAR = 1e-9
_EXACT = 1e-20

COLLINEAR = "A predictor never varies, or repeats another, so its effect cannot be estimated."


@dataclass(frozen=True)
class LinearFit:
    """A fitted regression. The design's first column is the intercept."""

    design: Floats
    response: Floats
    coefficients: Floats
    unscaled_covariance: Floats
    sum_of_squares: float

    @property
    def n(self) -> int:
        return len(self.response)

    @property
    def df(self) -> int:
        """Residual degrees of freedom."""
        return self.n - len(self.coefficients)

    @property
    def variance(self) -> float:
        return self.sum_of_squares / self.df

    @property
    def aicc(self) -> float:
        return scoring.aicc(self.sum_of_squares, self.n, len(self.coefficients))

    @property
    def adjusted_r2(self) -> float:
        return 1 - self.variance / float(np.var(self.response, ddof=1))

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(self.variance * np.diag(self.unscaled_covariance))

    @property
    def p_values(self) -> Floats:
        """Two-sided, against each coefficient being zero."""
        return 2 * stdtr(self.df, -np.abs(self.coefficients / self.standard_errors))

    @cached_property
    def residuals(self) -> Floats:
        return self.response - self.design @ self.coefficients

    @cached_property
    def leverage(self) -> Floats:
        hat: Floats = np.sum(self.design @ self.unscaled_covariance * self.design, axis=1)
        return hat

    def mean_at(self, point: Floats) -> float:
        return float(point @ self.coefficients)

    def mean_error_at(self, point: Floats) -> float:
        """The standard error of the fitted mean."""
        return math.sqrt(self.variance * float(point @ self.unscaled_covariance @ point))

    def prediction_error_at(self, point: Floats) -> float:
        """The standard error of one new observation."""
        return math.sqrt(self.variance * (1 + float(point @ self.unscaled_covariance @ point)))


def fit_stack(
    designs: Floats, response: Floats, usable: NDArray[np.bool_]
) -> list[LinearFit | Unavailable]:
    """Fit designs (models × rows × terms) to one response, each on its own `usable` rows.

    One batched decomposition serves them all: with tables this small, a call per model would
    cost far more than its arithmetic. Every design needs more usable rows than terms.
    """
    x = np.where(usable[..., None], designs, 0.0)
    y = np.where(usable, response, 0.0)
    lengths = np.maximum(np.linalg.norm(x, axis=1, keepdims=True), np.finfo(float).tiny ** 0.25)
    u, singular, vt = np.linalg.svd(x / lengths, full_matrices=False)
    collinear = singular[:, -1] < _SINGULAR
    root = vt / lengths / np.where(collinear[:, None], 1.0, singular)[..., None]
    coefficients = (y[:, None, :] @ u @ root)[:, 0]
    covariance = root.transpose(0, 2, 1) @ root
    squares = np.sum((y - (x @ coefficients[..., None])[..., 0]) ** 2, axis=1)
    exact = squares <= _EXACT * np.sum(y**2, axis=1)

    fits: list[LinearFit | Unavailable] = []
    for i, rows in enumerate(usable):
        if collinear[i]:
            fits.append(Unavailable(COLLINEAR))
        elif exact[i]:
            fits.append(Unavailable("The fit is exact, so it says nothing about its own error."))
        else:
            fits.append(
                LinearFit(x[i, rows], y[i, rows], coefficients[i], covariance[i], float(squares[i]))
            )
    return fits


def fit_linear(design: Floats, response: Floats) -> LinearFit:
    """Fit one complete design; raises `Unavailable` when it cannot be estimated."""
    rows, terms = design.shape
    if rows <= terms:
        raise Unavailable(f"{terms} coefficients cannot be estimated from {rows} years.")
    (fit,) = fit_stack(design[None], response, np.ones((1, rows), dtype=bool))
    if isinstance(fit, Unavailable):
        raise fit
    return fit
