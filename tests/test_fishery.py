import pytest

from forecasting.fishery import PLACES, SOUTHEAST, place_of


@pytest.mark.parametrize(
    ("district", "area", "place"),
    [
        (104, None, "SSE"),
        (108, 10840, "SSE"),
        (109, None, "NSEI"),
        (115, 11510, "NSEI"),
        (113, 11351, "NSEI"),
        (113, 11359, "NSEI"),
        (113, 11350, "NSEO"),
        (113, 11360, "NSEO"),
        (113, None, "NSE"),
        (113, 11300, "NSE"),
        (116, None, "NSEO"),
        (154, None, "NSEO"),
        (183, 18310, None),
    ],
)
def test_where_a_district_or_area_lies(district, area, place):
    assert place_of(district, area) == place


def test_only_the_three_subregions_have_an_agency_goal():
    goals = {code: place.goal for code, place in PLACES.items() if place.goal}
    assert goals == {"SSE": (3e6, 8e6), "NSEI": (2.5e6, 6e6), "NSEO": (0.75e6, 2.5e6)}
    assert [place.code for place in SOUTHEAST.subregions] == list(goals)
