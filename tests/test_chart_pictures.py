import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.image import imread

from forecasting.charts import template as t
from forecasting.charts.picture import NotDrawable, drawn, png

LINE = t.line([0, 10], [0.5, 0.5], t.BLUE)
CHART = t.Chart([LINE], "", t.axis("Across", range=[0, 10]), t.chance_axis())


def colour_at(chart, x, y):
    figure = drawn(chart, 600, 300)
    figure.canvas.draw()
    across, up = figure.axes[0].transData.transform((x, y))
    return "#{:02X}{:02X}{:02X}".format(
        *np.asarray(figure.canvas.buffer_rgba())[-round(up), int(across)]
    )


@pytest.mark.parametrize(
    ("traces", "marks"),
    [
        ([t.line([0, 10], [0.1, 0.9], t.GREEN, width=6)], []),
        ([t.points([7.5], [0.7], t.GREEN, symbol="diamond")], []),
        ([t.bars([7.5], [0.75], t.GREEN)], []),
        ([t.band([7, 8], [0.65, 0.65], [0.75, 0.75], t.faded(t.GREEN, 1))], []),
        ([LINE], [t.zone(7, 8, 1, "Goal") | {"fillcolor": t.GREEN}]),
        ([LINE], [t.rule("x", 7.5, label="Goal") | {"line": {"color": t.GREEN, "width": 6}}]),
        ([LINE], [t.rule("y", 0.7, label="Goal") | {"line": {"color": t.GREEN, "width": 6}}]),
    ],
)
def test_each_kind_of_trace_and_mark_is_drawn_at_its_place(traces, marks):
    chart = replace(CHART, traces=traces, marks=marks)
    assert (colour_at(chart, 7.5, 0.7), colour_at(chart, 2.5, 0.9)) == (t.GREEN, "#FFFFFF")


def test_whiskers_reach_their_limits_and_the_axis_holds_them():
    dot = t.with_range(t.points([1], [5], t.BLUE), [3], [40])
    axes = drawn(replace(CHART, traces=[dot], y=t.axis("", rangemode="tozero")), 600, 300).axes[0]
    assert axes.collections[0].get_segments()[0].tolist() == [[1, 3], [1, 40]]
    assert axes.get_ylim()[0] == 0
    assert axes.get_ylim()[1] > 40


@pytest.mark.parametrize(
    "change",
    [
        {"traces": [LINE | {"type": "heatmap"}]},
        {"traces": [LINE | {"error_x": {}}]},
        {"traces": [LINE | {"line": {"shape": "hv"}}]},
        {"traces": [t.points([1], [1], t.BLUE, symbol="star")]},
        {"marks": [t.zone(1, 2, 0.1, "") | {"type": "circle"}]},
        {"x": t.axis("", type="log")},
        {"layout": {"barmode": "stack"}},
        {"layout": {"annotations": []}},
    ],
)
def test_what_it_cannot_draw_is_refused(change):
    with pytest.raises(NotDrawable):
        drawn(replace(CHART, **change), 600, 300)


def test_users_text_is_neither_mathematics_nor_markup_and_labels_stay_apart():
    name = r"_$\oops$ <br> &amp;"
    said = t.plain(name)
    dots = t.labelled(t.points([5, 5.1], [0.5, 0.5], t.BLUE, said), [said, said])
    x = t.axis(said, range=[0, 10], tickvals=[5], ticktext=[said])
    figure = drawn(replace(CHART, traces=[dots], x=x, marks=[t.zone(0, 4, 0.1, said)]), 600, 300)
    figure.canvas.draw()
    axes = figure.axes[0]
    labels = [each for each in axes.texts if each.get_text()]
    texts = [*labels, *axes.get_legend().get_texts(), *axes.get_xticklabels(), axes.xaxis.label]
    assert [each.get_text() for each in texts] == [name] * 6
    boxes = [each.get_window_extent() for each in labels]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_label_keeps_off_a_whisker():
    dots = t.labelled(t.points([5, 9], [0.5, 0.5], t.BLUE), ["2008", "2012"])
    ranged = t.with_range(t.points([4.7], [0.9], t.BLUE), [0.1], [1])
    figure = drawn(replace(CHART, traces=[dots, ranged]), 600, 300)
    figure.canvas.draw()
    whisker, _ = figure.axes[0].transData.transform((4.7, 0.5))
    assert not figure.axes[0].texts[0].get_window_extent().containsx(whisker)


def test_pictures_made_at_once_are_alike_and_sharp_enough_to_print():
    with ThreadPoolExecutor(3) as pool:
        pictures = set(pool.map(lambda _: png(CHART, 384, 192), range(3)))
    assert [imread(io.BytesIO(each)).shape[:2] for each in pictures] == [(600, 1200)]
