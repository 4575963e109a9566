"""Changing year y's outcome, or anything later, leaves year y's forecast as it was."""

import numpy as np
import pytest

from forecasting.preseason import Forecaster
from forecasting.preseason.catalog import MODELS
from forecasting.preseason.weightings import WEIGHTINGS
from tests.support.datasets import changed
from tests.support.fisheries import bear_cove

OWN = [
    "reg:juvenile_index,climate.pdo,parent_year,odd",
    "ricker:air,npi:0.4,0.6",
    *(f"avg:{weighting}:m1+m2a+stepwise-log+ricker+smooth" for weighting in WEIGHTINGS),
]


def with_the_future_scrambled(dataset, year):
    random = np.random.default_rng(year)
    unknown_from = {"returns": year, "survey": year, "climate": year - 1, "official": year + 1}
    unknown_from |= {"annual": year, "predictors": year + 1}
    for name, first in unknown_from.items():
        if name not in dataset.tables:
            continue

        def scramble(frame, first=first):
            later, figures = frame.iloc[:, 0] >= first, frame.select_dtypes("float").columns
            frame.loc[later, figures] *= random.uniform(0.2, 5, (later.sum(), len(figures)))
            return frame

        dataset = changed(dataset, name, scramble)
    return dataset


@pytest.mark.parametrize(
    ("year", "region", "target"),
    [
        (2013, "SEAK", "harvest"),
        (2021, "SEAK", "harvest"),
        (2022, "NSE", "run"),
        (2021, "NSEI", "harvest"),
    ],
)
@pytest.mark.slow
def test_every_model_and_weighting(bundled, year, region, target):
    real, scrambled = (
        Forecaster(each, region=region, target=target)
        for each in (bundled, with_the_future_scrambled(bundled, year))
    )
    assert real.outcomes[year] != scrambled.outcomes[year]
    scrambled.backtest("stacking")  # later years are fitted first, in case a cache could leak
    assert set(real.unavailable(year)) <= {"official"}
    for model in {*MODELS, *OWN} - set(real.unavailable(year)):
        ours, theirs = real.forecast(year, model), scrambled.forecast(year, model)
        assert (ours.distribution, ours.weights) == (theirs.distribution, theirs.weights), model
        assert ours.agency_form == theirs.agency_form, model


@pytest.mark.parametrize("target", ["harvest", "run"])
def test_every_model_of_another_fishery(target):
    datasets = bear_cove(), with_the_future_scrambled(bear_cove(), 2018)
    real, scrambled = (Forecaster(each, target=target) for each in datasets)
    assert real.outcomes[2018] != scrambled.outcomes[2018]
    scrambled.backtest("stacking")
    for model in (*real.models, "reg:fry,parent_year", "avg:best:by:fry+parent"):
        ours, theirs = real.forecast(2018, model), scrambled.forecast(2018, model)
        assert (ours.distribution, ours.weights) == (theirs.distribution, theirs.weights), model
