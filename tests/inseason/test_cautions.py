import pytest

from forecasting.inputs.typed import as_file, read_edited
from forecasting.inseason import Season, history_from
from forecasting.inseason.outlook import WeeklyOutlook, default_week
from tests.support.datasets import WEEKS_2026, inseason_bulletin, with_file


def tickets(*dates):
    rows = (f"{when},{district},300000\n" for when in dates for district in (101, 112))
    return "Date Landed,District,Number Of Animals\n" + "".join(rows)


@pytest.fixture
def on_monday(bundled):
    """Week 30 of 2026 ends on Saturday 25 July."""
    return with_file(with_file(bundled, WEEKS_2026), tickets("2026-07-24", "2026-07-26"))


def test_sundays_tickets_do_not_pass_for_a_whole_week(on_monday):
    season = Season(history_from(on_monday), 2026)
    assert default_week(season) == 30
    assert "Week 31 is left out" in WeeklyOutlook(season, season.forecast(30)).later_weeks()
    assert "not the latest" in WeeklyOutlook(season, season.forecast(29)).later_weeks()
    assert not inseason_bulletin(on_monday, 30).notices
    assert "Week 31 may be incomplete" in inseason_bulletin(on_monday, 31).notices[0]


@pytest.mark.parametrize(
    "whole", [tickets("2026-07-26", "2026-07-31"), "Year,Region,Week,Catch\n2026,SEAK,31,3000000"]
)
def test_the_whole_week_clears_the_mark(on_monday, whole):
    assert default_week(Season(history_from(with_file(on_monday, whole)), 2026)) == 31


def test_the_mark_survives_an_edit_of_the_table(on_monday):
    edited = read_edited("weekly", as_file(on_monday.tables["weekly"])).apply(on_monday)
    assert edited.frame("weekly").equals(on_monday.frame("weekly"))


@pytest.mark.parametrize(
    ("catches", "said"), [((30e6, 3e6), "over twice the most"), ((900, 3e6), "under a tenth")]
)
def test_an_implausible_week_is_named_in_the_bulletin(bundled, catches, said):
    rows = "".join(f"2026,SEAK,{30 + n},{fish:.0f}\n" for n, fish in enumerate(catches))
    notice = inseason_bulletin(with_file(bundled, WEEKS_2026 + rows), 31).notices[0]
    assert notice.startswith("Check week 30")
    assert said in notice
