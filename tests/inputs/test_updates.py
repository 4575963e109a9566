from tests.support.datasets import WEEKS_2026, with_file
from tests.support.files import read, said


def catches(dataset):
    rows = dataset.frame("weekly").query("year == 2026 and week == 29")
    return rows.set_index("region")["catch"].dropna().to_dict()


def test_a_blank_erases_no_catch(bundled):
    males = "Year,Region,Week,Catch,Percent males,Sample size\n2026,SEAK,29,,55,400"
    assert catches(with_file(with_file(bundled, WEEKS_2026), males)) == {"SEAK": 1e6}


def test_a_whole_regions_figure_gives_way_only_to_both_its_parts(bundled):
    south = with_file(with_file(bundled, WEEKS_2026), "Year,Region,Week,Catch\n2026,SSE,29,7000")
    assert catches(south) == {"SEAK": 1e6, "SSE": 7000}
    both = with_file(south, "Year,Region,Week,Catch\n2026,NSE,29,3000")
    assert catches(both) == {"NSE": 3000, "SSE": 7000}


def test_one_season_that_never_falls_may_be_a_running_total():
    weeks = "".join(f"2026,{week},{(week - 25) ** 2 * 100_000}\n" for week in range(26, 35))
    reading = read(f"Year,Week,Catch\n{weeks}", region="SEAK")
    assert "If it is a running total" in said(reading)
    assert "warning" in {notice.level for notice in reading.notices}
