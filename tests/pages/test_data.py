from forecasting.inputs.templates import template
from tests.support.app import carried, labelled, open_page, ran, uploading, words
from tests.support.files import SURVEY


def add_year(app, **typed):
    for label, value in typed.items():
        labelled(app.number_input, label).set_value(value)
    return ran(labelled(app.button, "Add the year").click())


def test_adding_a_year_forecasts_the_next_from_the_models_that_can_run():
    typed = {"Harvest (millions of fish)": 22.0, "Juvenile index": 2.0}
    typed["Northern Southeast sea temperature, April–June"] = 7.5
    app = add_year(open_page("data", tab="add"), **typed)
    text = words(open_page("preseason", carried(app)))
    assert "2028 Southeast Alaska" in text
    assert "Only 4 of this blend's 36 models can run" in text
    assert "Official ADF&G forecast None in hand" in text


def test_a_haul_file_serves_for_the_index():
    app = open_page("data", tab="add")
    hauls = template("hauls").replace(b"2030", b"2027")
    ran(app.file_uploader[1].set_value([("hauls.csv", hauls, "text/csv")]))
    assert "the 2027 survey" in words(app)


def test_a_slip_in_the_new_year_changes_nothing():
    typed = {"Harvest (millions of fish)": 22e6, "Juvenile index": 2.0}
    text = words(add_year(open_page("data", tab="add"), **typed))
    assert "too large for millions" in text
    assert "All of it is bundled" in text


def test_a_bad_file_changes_nothing_and_a_good_one_can_be_undone():
    app = uploading(open_page("data"), SURVEY.replace("5.6", "x"))
    assert "row 3, column CPUE" in words(app)
    assert "All of it is bundled" in words(app)
    app = uploading(app, SURVEY)
    assert "through the 2034 survey" in words(app)
    assert "All of it is bundled" in words(ran(labelled(app.button, "Undo this upload").click()))


def test_a_doubt_is_settled_on_the_page():
    app = uploading(open_page("data"), "Year,CPUE\n2040,2.5")
    assert "through the 2039 survey" in words(ran(app.selectbox[0].set_value("return")))


def test_a_late_temperature_needs_no_index_again():
    typed = {"Year of the harvest and survey": 2025}
    assert "at least one figure" in words(add_year(open_page("data", tab="add"), **typed))
    typed["Northern Southeast sea temperature, April–June"] = 9.5
    text = words(add_year(open_page("data", tab="add"), **typed))
    assert "Updated 2025" in text
    assert "April–June of 2025 goes from" in text


def test_a_lowered_catch_is_warned_of_once_and_the_account_says_what_is_replaced(on_this_machine):
    late = "Year,Stat Week,District,Number Of Animals\n2024,31,104,500"
    app = uploading(open_page("data"), late)
    assert labelled(app.button, "Save as a new version")
    assert words(app).count("This lowers the catch") == 1
    assert "this replaces the catch for 2024" in words(app)
