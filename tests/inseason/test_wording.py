from dataclasses import replace

from forecasting.inseason import history_from


def test_a_programs_text_is_reworded_by_whole_words_and_only_for_a_count(bundled):
    history, text = history_from(bundled), "Landings caught in the catchment"
    assert history.worded(text) == text
    assert replace(history, counted=True).worded(text) == "Count counted in the catchment"
