from tests.support.app import figures, labelled, open_page, ran, tables, uploading, words


def test_opens_on_the_answer_as_a_sentence():
    assert (
        "With a threshold of 3,500, action would be taken needlessly about 1 year in 8, and a 25% "
        "decline would be missed about half the time."
    ) in words(open_page("risk", prp=3500, decline=25))


def test_an_upload_is_shown_and_its_zeros_wait_for_a_choice():
    counts = "".join(f"{2000 + i},{n}\n" for i, n in enumerate([50, 0, 70, 80, 45, 66, 90]))
    opened = {"popover-Your own series-0": True}
    app = uploading(open_page("risk", opened, prp=3500), f"Year,Bear Creek\n{counts}")
    assert "Bear Creek has a count of zero in 2001" in words(app)
    assert not figures(app)
    app = ran(labelled(app.selectbox, "Take the zero in 2001 as").set_value("missing"))
    assert "Threshold 68" in words(app)


def test_candidates_side_by_side():
    app = open_page("risk", prp=3500, decline=25, tab="thresholds", candidates="3,400, 9000")
    table = tables(app)[0]
    assert table["Threshold (fish)"].tolist() == ["3,400", "3,500", "9,000"]
    assert table["Missing a 25% decline"].tolist()[:2] == ["53%", "49%"]
    assert "'3,4' is not a number" in words(open_page("risk", tab="thresholds", candidates="3,4"))


def test_dashed_curves_join_the_chart():
    app = open_page("risk", stock="pws-chum", ignore=1, cv=30)
    chart = app.get("plotly_chart")[0].proto.spec
    assert "Ignoring correlation" in chart
    assert "With 30% error" in chart


def test_an_untouched_threshold_stays_when_the_years_change_and_the_title_names_the_line():
    whole, part = (open_page("risk", stock="pink-sse", **view) for view in ({}, {"line": "odd"}))
    assert figures(whole)[0] == figures(part)[0]
    assert part.title[0].value.endswith("odd years")
