import pytest

from pages.ui.menu import TITLES
from tests.support.browsing import settled, words_on


@pytest.mark.parametrize("name", [*TITLES, "planning?forecast=inseason"])
def test_a_page_opens_on_at_most_250_words_and_five_tabs(server, visit, name):
    page = visit(f"{server.url}/{name}")
    settled(page)
    assert 20 < words_on(page) <= 250
    assert page.get_by_role("radiogroup", name="Tabs").get_by_role("radio").count() <= 5
