import pytest


def test_json_holds_every_ranked_model_on_the_same_years(pinkcast):
    result = pinkcast(
        "compare", "--first", 2021, "--last", 2025, "--also", "avg:equal:m1+ricker", "--json"
    )
    rows = {row["id"]: row for row in result.json["models"]}
    assert {"recommended", "official", "m19", "stacking", "avg:equal:m1+ricker"} <= set(rows)
    assert {row["n"] for row in rows.values()} == {5}
    assert rows["official"]["mape"] == pytest.approx(0.315, abs=2e-3)
    assert "real time" in result.err


@pytest.mark.slow
def test_an_official_forecast_with_no_range_has_no_coverage(pinkcast):
    rows = pinkcast("compare", "--first", 2010, "--last", 2010, "--json").json["models"]
    assert next(row for row in rows if row["id"] == "official")["coverage"] is None


def test_the_table_opens_on_the_answer(pinkcast):
    assert "too few to tell" in pinkcast("compare").out


@pytest.mark.parametrize("model", ["m19", "m20"])
def test_millers_averages_give_the_agencys_form(pinkcast, model):
    result = pinkcast("preseason", "--year", 2022, "--model", model, "--json").json
    assert result["agency"]["forecast"] == pytest.approx(result["median"])
    assert result["agency"]["lower"] < result["lower"]
