"""The recommended inseason forecast: the models by their record, with the preseason forecast.

Each model is first joined to the preseason forecast by inverse variance on the log scale. The
joined forecasts are then weighted by the likelihood of their out-of-sample errors, and the blend's
own errors on those seasons give its width.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from forecasting.arrays import Floats
from forecasting.distribution import Distribution
from forecasting.inseason.record import FEWEST_SEASONS, ModelForecast, from_errors, spread


@dataclass(frozen=True)
class Prior:
    """The preseason forecast, and its log errors in the training seasons."""

    distribution: Distribution
    errors: Mapping[int, float]


def _squared_width(distribution: Distribution) -> float:
    """Of the 80% interval on the log scale. It stands for the variance, and unlike a raw mean
    square it counts how few seasons each side's spread rests on."""
    _, lower, upper = distribution.interval(0.8)
    return math.log(upper / lower) ** 2


def blend(
    models: Mapping[str, ModelForecast], prior: Prior | None, landed: float
) -> tuple[Distribution, dict[str, float]]:
    """The distribution, and each part's weight in its centre."""
    members, seasons = _comparable(models)
    if prior and len(with_prior := [y for y in seasons if y in prior.errors]) >= FEWEST_SEASONS:
        seasons = with_prior
    else:
        prior = None
    errors = np.array([[models[member].errors[year] for year in seasons] for member in members])
    points = np.array([models[member].log_point for member in members])
    own = np.ones(len(members))
    if prior:
        unfloored = (from_errors(0.0, models[member].log_errors, 0.0) for member in members)
        widths = np.array([_squared_width(each) for each in unfloored])
        prior_width = _squared_width(prior.distribution)
        own = prior_width / (prior_width + widths)
        prior_errors = np.array([prior.errors[year] for year in seasons])
        errors = own[:, None] * errors + (1 - own[:, None]) * prior_errors
        points = own * points + (1 - own) * math.log(prior.distribution.median)
    likelihoods = [-len(seasons) * math.log(spread(each)) for each in errors]
    weights = softmax(likelihoods + _log_priors(members))
    if prior and math.exp(weights @ points) <= landed:  # the catch has disproved the prior
        return blend(models, None, landed)
    shares = dict(zip(members, (weights * own).tolist(), strict=True))
    if prior:
        shares["preseason"] = float(weights @ (1 - own))
    return from_errors(float(weights @ points), weights @ errors, landed), shares


def _log_priors(members: list[str]) -> Floats:
    """Average timing and the regressions start even.

    The regressions are near copies of each other, and must not win by their number alone.
    """
    regressions = sum(member != "timing" for member in members)
    return np.log([1.0 if member == "timing" else 1 / regressions for member in members])


def _comparable(models: Mapping[str, ModelForecast]) -> tuple[list[str], list[int]]:
    """The models that share enough seasons to be compared, and those seasons."""
    members: list[str] = []
    shared: set[int] = set()
    for member in sorted(models, key=lambda each: -len(models[each].errors)):
        common = shared & set(models[member].errors) if members else set(models[member].errors)
        if len(common) >= FEWEST_SEASONS:
            members.append(member)
            shared = common
    return members, sorted(shared)
