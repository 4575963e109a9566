"""The bundled figures against the agency's files, each summarised afresh with plain pandas."""

import numpy as np
import pandas as pd
import pytest

from tests.support import miller


def test_survey(bundled, reference):
    ours = bundled.frame("survey").set_index("survey_year")
    agency = pd.read_csv(reference / "agency/survey_table_for_2026.csv", index_col="JYear")
    agency = agency.rename(columns={"CPUE": "juvenile_index", "ISTI20_JJ": "isti_jj"})
    agency = agency.rename(columns=str.lower)
    older = pd.read_csv(reference / "agency/survey_table_for_2025.csv", index_col="JYear")
    hauls = pd.read_csv(reference / "agency/survey_hauls_1997-2025.csv")
    agency["isti_mjj"] = older["ISTI20_MJJ"]
    per_haul = np.log1p(hauls["raw_pink"] * 20 / hauls["trawl_duration"])
    agency["raw_index"] = per_haul.groupby(hauls["JYear"]).max()
    assert ours.pop("vessel").to_dict() == hauls.groupby("JYear")["vessel"].first().to_dict()
    np.testing.assert_allclose(ours, agency[ours.columns], atol=5.1e-5)


def test_returns(bundled, reference):
    subregions = pd.read_csv(reference / "agency/subregions_1960-2024.csv", index_col="year")
    for region, rows in subregions.groupby("subregion"):
        for quantity in ("harvest", "escapement_index"):
            expected = rows[quantity].dropna()
            assert bundled.annual(region, quantity)[expected.index].tolist() == expected.tolist()
    harvest = bundled.annual("SEAK", "harvest")
    file = reference / "agency/harvest_1998-2025_no_header.csv"
    assert harvest.loc[1998:].tolist() == pd.read_csv(file, header=None, thousands=",")[1].tolist()
    assert harvest.loc[:1961].tolist() == [2_699_235, 11_395_690]
    assert harvest.index.tolist() == list(range(1960, 2026))


def test_official_forecasts_and_harvests_are_millers_appendix(bundled, reference):
    official = bundled.frame("official").set_index("return_year") / 1e6
    printed = miller.appendix_b(reference)
    assert len(printed) == 41
    for year, (harvest, forecast) in printed.items():
        assert official["forecast"][year] == pytest.approx(forecast)
        assert bundled.annual("SEAK", "harvest")[year] / 1e6 == pytest.approx(harvest, abs=0.051)
    assert official.loc[2022:].to_numpy().tolist() == [
        [16, 10, 24],
        [19, 12, 29],
        [19, 12, 32],
        [29, 16, 53],
        [19, 13, 30],
    ]
