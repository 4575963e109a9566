import pytest

from tests.support.app import figures, labelled, open_page, ran, tables, words


def test_opens_on_the_answer_in_context():
    text = words(open_page("preseason"))
    assert "19.6 million fish, in the average range" in text
    assert "3% below the 2024 parent year (20.1 million)" in text
    assert "The data end with the 2025 survey" in text


def test_a_link_to_a_year_beyond_the_data_says_so():
    text = words(open_page("preseason", year=2027))
    assert "This link's year cannot be shown" in text
    assert "2026 Southeast Alaska" in text


def test_what_if_is_marked_warns_outside_the_range_and_ends_with_the_year():
    app = ran(labelled(open_page("preseason").slider, "Juvenile index").set_value(7.0))
    assert "what-if, not the real forecast" in words(app)
    assert "7.00, outside the fitted range of 0.35 to 5.62" in words(app)
    app = ran(labelled(app.selectbox, "Return year").set_value(2024))
    assert "what-if" not in words(app)


def test_an_unavailable_model_shows_its_reason_and_no_figure():
    app = open_page("preseason", year=2019, model="m1v")
    assert "m1v, cannot forecast 2019" in words(app)
    assert not figures(app)


def test_box_and_slider_move_together():
    app = ran(labelled(open_page("preseason").slider, "Harvest, slider").set_value(12.0))
    assert labelled(app.number_input, "Harvest (millions of fish)").value == 12
    assert "90% chance of more than 12 million fish" in words(app)


@pytest.mark.parametrize("tab", ["categories", "history", "models", "diagnostics"])
def test_each_tab_has_a_table_to_download(tab):
    app = open_page("preseason", tab=tab)
    assert 0 < len(tables(app)) <= len(app.get("download_button"))
