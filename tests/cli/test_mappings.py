import pytest

from forecasting.workspace import OWNER

HEADER = "Year,Region,Week,Catch,Revised\n"
CHOICES = "--choose", "meaning:4=none", "--choose", "meaning:5=catch"


@pytest.fixture
def mondays(tmp_path):
    (tmp_path / "first.csv").write_text(HEADER + "2027,SEAK,29,1000000,1100000\n")
    (tmp_path / "next.csv").write_text(HEADER + "2027,SEAK,30,2000000,2200000\n")
    return tmp_path / "first.csv", tmp_path / "next.csv"


def catch(result):
    return sum(result.json["totals"].values())


@pytest.mark.slow
def test_a_remembered_mapping_serves_every_command_until_it_is_forgotten(
    pinkcast, workspace, mondays
):
    first, following = mondays
    pinkcast("save", first, "--note", "once", *CHOICES)
    assert pinkcast("mappings", "--json").json == {"mappings": []}
    again = pinkcast("save", first, "--note", "kept", *CHOICES, "--remember", "--json").json
    (listed,) = pinkcast("mappings", "--json").json["mappings"]
    assert (again["new"], again["remembered"]) == (False, [listed["key"]])
    assert "'Revised' = catch" in pinkcast("mappings").out

    checked = pinkcast("check", following, "--bundled", "--json")
    assert (catch(checked), "remembered" in checked.err) == (2_200_000, True)
    assert catch(pinkcast("check", following, "--choose", "remembered=no", "--json")) == 2_000_000
    assert pinkcast("save", following, "--note", "by the job").status == 0
    assert workspace.load(OWNER)[1].frame("weekly")["catch"].iloc[-1] == 2_200_000

    assert "No mapping has" in pinkcast("mappings", "forget", "another").refusal
    assert pinkcast("mappings", "forget", listed["key"], "--json").json == {"mappings": []}
    assert catch(pinkcast("check", following, "--json")) == 2_000_000


def test_nothing_is_remembered_without_a_correction_or_from_a_save_that_stops(
    pinkcast, workspace, mondays
):
    assert "Nothing is remembered" in pinkcast("save", mondays[0], "--note", "x", "--remember").err
    assert pinkcast("save", mondays[1], "--note", " ", *CHOICES, "--remember").status == 2
    assert workspace.mappings(OWNER) == []


def test_bundled_goes_on_without_a_damaged_workspace(pinkcast, workspace, mondays):
    pinkcast("save", mondays[0], "--note", "kept", *CHOICES, "--remember")
    workspace.path.write_text("spoiled")
    assert "--bundled" in pinkcast("check", mondays[1]).refusal
    assert catch(pinkcast("check", mondays[1], "--bundled", "--json")) == 2_000_000
