"""Fits of equation 10 to log counts, which are NaN in missing years.

Given φ, the model is a weighted mean. A gap only means that the next count is predicted from
further back, so missing years are integrated out exactly and no chain is needed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from forecasting.arrays import Floats


@dataclass(frozen=True)
class Autoregression:
    """A Bayesian fit also has its posterior SDs, and each missing position's expected log."""

    mean: float
    phi: float
    variance: float
    steady_start: bool = False
    deviations: tuple[float, float, float] | None = None
    imputed: Mapping[int, float] = field(default_factory=dict)


class _Profile(NamedTuple):
    """One entry per φ."""

    mean: Floats
    squares: Floats
    information: Floats
    log_spreads: Floats


def _spread(phi: Floats, steps: Floats | int) -> Floats:
    """The variance of a prediction so many steps ahead, in units of σ²."""
    return np.asarray((1 - phi ** (2 * steps)) / (1 - phi**2))


def _profile(logs: Floats, phis: Floats, steady_start: bool) -> _Profile:
    """The first deviation is its own residual, which is what gives the paper's printed fit.

    With `steady_start` it is instead a draw from the long-run spread, as in an exact likelihood.
    """
    seen = np.flatnonzero(np.isfinite(logs))
    x, steps, phi = logs[seen], np.diff(seen, prepend=seen[0] - 1).astype(float), phis[:, None]
    carried = phi**steps
    carried[:, 0] = 0
    spread = _spread(phi, steps)
    if steady_start:
        spread[:, 0] = 1 / (1 - phis**2)
    response, slope = x - carried * np.roll(x, 1), 1 - carried
    information = np.sum(slope**2 / spread, axis=1)
    mean = np.sum(slope * response / spread, axis=1) / information
    squares = np.sum((response - slope * mean[:, None]) ** 2 / spread, axis=1)
    return _Profile(mean, squares, information, np.log(spread).sum(axis=1))


def least_squares(logs: Floats, steady_start: bool = False) -> Autoregression:
    phi = 0.0
    for reach in (1.0, 0.02, 4e-4):
        phis = np.clip(phi + np.linspace(-reach, reach, 101), -0.9999, 0.9999)
        profile = _profile(logs, phis, steady_start)
        best = int(profile.squares.argmin())
        phi = float(phis[best])
    variance = profile.squares[best] / (np.isfinite(logs).sum() - 2)
    return Autoregression(float(profile.mean[best]), phi, float(variance), steady_start)


def bayesian(logs: Floats, steady_start: bool = False) -> Autoregression:
    """Posterior means, under flat priors on μ, on ln σ, and on φ from −1 to 1."""
    phis = np.linspace(-0.9975, 0.9975, 400)
    profile, n = _profile(logs, phis, steady_start), int(np.isfinite(logs).sum())
    weights = softmax(
        -((n - 1) * np.log(profile.squares) + np.log(profile.information) + profile.log_spreads) / 2
    )
    variance = profile.squares / (n - 3)
    means = np.array([profile.mean, phis, variance])
    within = np.array([variance / profile.information, 0 * phis, 2 * variance**2 / max(n - 5, 1)])
    mean, phi, sigma2 = (means @ weights).tolist()
    first, second, third = np.sqrt((within + means**2) @ weights - (means @ weights) ** 2).tolist()
    imputed = {
        position: float(weights @ _between_neighbours(logs, position, phis, profile.mean))
        for position in np.flatnonzero(np.isnan(logs)).tolist()
    }
    return Autoregression(mean, phi, sigma2, steady_start, (first, second, third), imputed)


def _between_neighbours(logs: Floats, position: int, phis: Floats, means: Floats) -> Floats:
    seen = np.flatnonzero(np.isfinite(logs))
    before, after = int(seen[seen < position][-1]), int(seen[seen > position][0])
    ahead = phis ** (position - before) * (logs[before] - means)
    surprise = logs[after] - means - phis ** (after - position) * ahead
    gain = phis ** (after - position) * _spread(phis, position - before)
    return np.asarray(means + ahead + gain / _spread(phis, after - before) * surprise)
