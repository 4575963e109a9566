import math

import pandas as pd
import pytest

from forecasting import Dataset, Unavailable
from forecasting.preseason import Forecaster
from forecasting.preseason.forecaster import known_before
from forecasting.preseason.outlook import Outlook
from forecasting.preseason.shares import share_of_whole
from tests.support.datasets import in_millions, with_frame


@pytest.mark.parametrize(
    ("region", "share", "interval", "miss", "held"),
    [("NSEI", 0.781, (19.6, 7.3, 52.6), 1.29, 9), ("NSEO", 0.219, (5.5, 1.9, 16.0), 0.62, 13)],
)
def test_against_an_independent_calculation(bundled, region, share, interval, miss, held):
    forecaster = Forecaster(bundled, region=region)
    outlook, record = Outlook(forecaster, forecaster.forecast(2027)), forecaster.backtest()
    assert share_of_whole(known_before(forecaster), region).size == pytest.approx(share, abs=5e-4)
    assert in_millions(outlook.interval) == pytest.approx(interval, abs=0.05)
    assert (record.mape, record.coverage()) == pytest.approx((miss, held / 13), abs=0.005)
    assert any("barely" in each for each in outlook.warnings) == (region == "NSEI")


def known_with(inside):
    years = range(2001, 2001 + len(inside))
    frame = pd.DataFrame({"return_year": years, "nsei_harvest": inside, "nseo_harvest": 1.0})
    dataset = with_frame(Dataset(), "returns", frame)
    return known_before(Forecaster(dataset, region="NSEI"), years[-1] + 1)


def test_each_year_of_the_line_weighs_half_as_much_as_the_next():
    # The odd years' ratios are 1, 1, 1 and last 2¹⁵, and their weights ⅛, ¼, ½ and 1.
    share = share_of_whole(known_with([1, 9, 1, 9, 1, 9, 2**15, 9]), "NSEI")
    assert share.size == pytest.approx(256 / 257)
    assert share.variance == pytest.approx(math.log(2 * 2**15 / (2**15 + 1)) ** 2 / 6)


def test_too_few_years_to_divide_the_north_by():
    with pytest.raises(Unavailable, match="both NSEI and NSEO"):
        share_of_whole(known_with([1, 2, 3, 4]), "NSEI")


@pytest.mark.parametrize("model", ["recommended", "m13a", "parent", "ricker:air:0.4,0.5"])
def test_the_two_medians_add_up_to_the_norths(bundled, model):
    north, inside, outside = (
        Forecaster(bundled, region=region).forecast(2022, model).distribution.median
        for region in ("NSE", "NSEI", "NSEO")
    )
    assert inside + outside == pytest.approx(north)


def test_the_steps_lead_from_the_subregions_own_typical_year_to_its_forecast(bundled):
    forecaster = Forecaster(bundled, region="NSEO")
    why = Outlook(forecaster, forecaster.forecast()).why
    logs = bundled.annual("NSEO", "harvest").loc[1998:].map(math.log)
    assert why.typical == pytest.approx(math.exp(logs.mean()))
    assert why.typical * math.prod(e.factor for e in why.effects) == pytest.approx(why.forecast)
