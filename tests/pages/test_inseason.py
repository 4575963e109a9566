import pytest

from tests.support.app import carried, labelled, open_page, ran, tables, uploading, words
from tests.support.datasets import WEEKS_2026


def test_replays_a_real_season_when_nothing_is_uploaded():
    text = words(open_page("inseason"))
    assert "After week 31 (Jul 28–Aug 3)" in text
    assert "last week's forecast" in text
    assert "Replay: what happened 20.1 million" in text


def test_an_upload_moves_the_page_to_its_latest_week():
    weeks = "Year,Week,Catch\n2026,27,200000\n2026,28,600000\n2026,29,1000000\n"
    text = words(uploading(open_page("inseason", year=2019, week=33), weeks))
    assert "After week 29 (Jul 12–18)" in text
    assert "Landed so far 1.8 million" in text
    assert "what happened" not in text


def test_a_typed_total_starts_a_season():
    app = open_page("inseason", {"popover-Type a week-0": True})
    labelled(app.number_input, "Year").set_value(2026)
    labelled(app.number_input, "Statistical week").set_value(30)
    labelled(app.number_input, "Catch (fish; 0 if closed)").set_value(4_000_000)
    labelled(app.toggle, "The catch and CPUE are totals to date").set_value(True)
    assert "Landed so far 4.0 million" in words(
        ran(labelled(app.button, "Add it for SEAK").click())
    )


def test_a_goal_as_an_index_is_two_and_a_half_times_as_many_spawners():
    assert "Enter your escapement goal" in words(open_page("inseason"))
    as_index = open_page("inseason", goal=6, goal_in="index")
    assert "more fish can be taken with an 80% chance" in words(as_index)
    assert words(as_index) == words(open_page("inseason", goal=15, goal_in="spawners"))


@pytest.mark.parametrize("tab", ["decision", "chances", "timing", "models", "skill"])
def test_the_simulated_example_says_so_on_every_tab(tab):
    assert "No figure here is real" in words(open_page("inseason", history="simulated", tab=tab))


def test_the_skill_tab_lays_out_the_gain_from_sex_ratios():
    app = open_page("inseason", history="periods", target="run", tab="skill")
    assert "Gain from sex ratios" in tables(app)[-1]


def test_a_typed_week_is_repeated_back_and_can_be_undone():
    state = carried(uploading(open_page("inseason"), WEEKS_2026))
    app = open_page("inseason", state | {"popover-Type a week-0": True})
    labelled(app.number_input, "Catch (fish; 0 if closed)").set_value(43_000_000)
    app = ran(labelled(app.button, "Add it for SEAK").click())
    assert "Added week 30 of 2026: 43,000,000 fish" in words(app)
    assert "Check week 30" in words(app)
    assert "Landed so far 1.8 million" in words(ran(labelled(app.button, "Undo").click()))


def test_a_goal_does_not_follow_to_another_region():
    app = ran(labelled(open_page("inseason", goal=8).selectbox, "Region").set_value("NSE"))
    assert "Enter your escapement goal" in words(app)
