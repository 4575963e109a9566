import shutil

import pytest

REGIONS = ["SSE", "NSEI", "NSEO"]


@pytest.fixture
def monday(tmp_path):
    rows = [f"2027,{region},{week},400000" for region in REGIONS for week in range(26, 31)]
    (tmp_path / "monday.csv").write_text("\n".join(["Year,Region,Week,Catch", *rows]))
    return tmp_path / "monday.csv"


def test_with_no_catch_it_is_the_preseason_answer(pinkcast):
    answer = pinkcast("goals", "--json").json
    assert (answer["year"], answer["week"]) == (2027, None)
    inside = answer["subregions"][1]
    assert inside["goal"] == {"lower": 2.5e6, "upper": 6e6}
    chances = [inside[key] for key in ("below", "inside", "above")]
    assert chances == pytest.approx([0.01, 0.54, 0.45], abs=0.005)
    assert [(each["region"], each["surplus"]) for each in answer["subregions"]] == [
        (region, None) for region in REGIONS
    ]
    assert pinkcast("goals", "--year", 2025, "--json").json["week"] is None


def test_a_season_in_progress_is_taken_at_its_latest_week(pinkcast, monday):
    answer, bolder = (pinkcast("goals", monday, "--risk", r, "--json").json for r in (20, 40))
    assert (answer["year"], answer["week"]) == (2027, 30)
    for cautious, bold in zip(answer["subregions"], bolder["subregions"], strict=True):
        assert cautious["surplus"] < bold["surplus"]
        assert cautious["below"] == bold["below"]


def test_a_publication_keeps_the_chances_and_the_surplus(pinkcast, workspace, monday):
    printed = pinkcast("goals", monday, "--risk", 30, "--json").json["subregions"]
    pinkcast("publish", "inseason", monday, "--region", "nsei", "--risk", 30)
    (publication,) = workspace.publications()
    assert publication.bulletin.region == "NSEI"
    kept = [(each["below"], each["surplus"]) for each in publication.bulletin.goals["places"]]
    assert kept == [(each["below"], each["surplus"]) for each in printed]


def test_the_record_from_earlier_seasons_against_an_independent_calculation(pinkcast):
    record = pinkcast("goals", "--record", "--earlier-only", "--json").json["record"]
    tallies = [(each["region"], each["missed"], each["weeks_with_surplus"]) for each in record]
    assert tallies == [("SSE", 0, 49), ("NSEI", 0, 13), ("NSEO", 0, 43)]
    assert record[1]["brier"] < record[1]["usual_brier"]


def test_a_released_workspace_with_the_north_as_one(pinkcast, workspace, reference):
    workspace.path.parent.mkdir()
    shutil.copyfile(reference / "released/workspace-500ef36.sqlite", workspace.path)
    result = pinkcast("goals", "--json")
    assert [each["surplus"] is None for each in result.json["subregions"]] == [False, True, True]
    (north,) = result.json["sums"]
    assert (north["goal"], north["surplus"] > 0) == ({"lower": 3.5e6, "upper": 8e6}, True)
    assert "statistical areas" in result.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--risk", "80"], "at most 50%"),
        (["--year", "2028"], "needs the 2027 juvenile survey"),
        (["--year", "2027", "--week", "30"], "no weekly figures for 2027"),
        (["--week", "60"], "not 60"),
    ],
)
def test_what_cannot_be_answered_names_its_cause(pinkcast, words, cause):
    assert cause in pinkcast("goals", *words).refusal
