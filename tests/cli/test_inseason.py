import pytest

from forecasting.export import csv_bytes
from forecasting.inseason.examples import simulated_example


def test_update_from_the_agencys_files_equals_the_bundled_one(pinkcast, reference):
    files = [
        reference / "agency/fish_tickets_2014-2024.xlsx",
        reference / "agency/sex_ratio_samples_2000-2020.csv",
    ]
    options = ("--year", 2019, "--week", 31, "--region", "SSE", "--target", "run", "--json")
    bundled, read = pinkcast("inseason", *options).json, pinkcast("inseason", *files, *options).json
    assert read["cumulative_catch"] < read["lower"] < read["median"] < read["upper"]
    assert read["cumulative_catch"] == pytest.approx(bundled["cumulative_catch"], abs=1)
    assert read["median"] == pytest.approx(bundled["median"], rel=1e-3)


def test_own_history_stands_alone(pinkcast, tmp_path):
    example = simulated_example(10)
    finals = example.frame("seasons").query("year < 2110").rename(columns={"run": "final_run"})
    weekly = example.frame("weekly")[["year", "week", "cpue"]].query("year < 2110 or week <= 30")
    table = weekly.merge(finals[["year", "final_run"]], how="left").eval("year = year - 100")
    (file := tmp_path / "creek.csv").write_bytes(csv_bytes(table))
    result = pinkcast("inseason", file, "--own-history", "--target", "run", "--json").json
    assert (result["year"], result["week"], result["cumulative_catch"]) == (2010, 30, None)
    assert set(result["weights"]) == {"linear-cpue", "nonlinear-cpue"}


def test_skill_lists_each_week_and_model(pinkcast):
    rows = pinkcast("inseason-skill", "--json").json["weeks"]
    blend = [row for row in rows if row["model"] == "recommended"]
    assert [(row["week"], row["n"]) for row in blend] == [(week, 11) for week in range(28, 35)]
    assert set(blend[0]) == {"week", "model", "n", "mape", "coverage"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--year", 2031], "no weekly figures for 2031"),
        (["--week", 3], "not 3"),
        (["--own-history"], "needs at least one file"),
        (["--unreported", 90], "unreported share"),
    ],
)
def test_refusals_name_the_cause(pinkcast, words, cause):
    assert cause in pinkcast("inseason", *words).refusal
