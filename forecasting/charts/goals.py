"""The forecast escapement against each goal."""

from dataclasses import replace

from forecasting import phrasing
from forecasting.charts import template as t
from forecasting.goals.chances import GoalChance, GoalChances

# Within a row, which is 1 high: the goal's band, and where the past years and the words stand.
_BAND, _PAST, _WORDS = 0.24, -0.13, 0.39


def _row(each: GoalChance, y: int, per: float, end: float, named: bool) -> list[t.Spec]:
    def legend(name: str) -> str | None:
        return name if named else None

    goal = [each.goal.lower / per, (each.goal.upper or end) / per]
    centre, lower, upper = (figure / per for figure in each.index)
    said = [f"{each.name}: an index of {phrasing.count_with_range(each.index)}"]
    past = [f"{year}: {phrasing.count(index)}" for year, index in each.past.items()]
    indices = [index / per for index in each.past.values()]
    words = t.points([0], [y + _WORDS], t.faded(t.GREY, 0), size=1)
    return [
        t.band(goal, [y - _BAND] * 2, [y + _BAND] * 2, t.faded(t.GREEN, 0.25), legend("Goal")),
        t.points(
            indices,
            [y + _PAST] * len(indices),
            t.faded(t.GREY, 0.7),
            legend("Past years") if indices else None,
            past,
            size=5,
        ),
        t.line([lower, upper], [y + 0.06] * 2, t.FORECAST, legend("80% range"), width=3),
        t.points([centre], [y + 0.06], t.FORECAST, legend("Forecast"), said, size=13),
        t.labelled(words, [phrasing.capitalised(each.odds())]) | {"textposition": "middle right"},
    ]


def goals_chart(chances: GoalChances) -> t.Chart:
    rows = chances.rows
    ends = (max(e.index.upper, e.goal.upper or e.goal.lower, *e.past.values()) for e in rows)
    end = 1.05 * max(ends)
    scale = t.FishScale.suiting(end)
    heights = range(len(rows) - 1, -1, -1)
    traces = [
        trace
        for each, y in zip(rows, heights, strict=True)
        for trace in _row(each, y, scale.per, end, each is rows[0])
    ]
    what = "Simulated escapement index" if chances.simulated else "Escapement index"
    chart = t.Chart(
        traces,
        " ".join(f"{each.name}: {each.odds()}." for each in rows),
        t.axis(
            f"{what}, {chances.year} ({scale.unit})", range=[0, end / scale.per], showgrid=False
        ),
        t.axis(
            "",
            tickvals=list(heights),
            ticktext=[each.name for each in rows],
            range=[-0.4, len(rows) - 0.45],
            showgrid=False,
            zeroline=False,
        ),
    )
    return replace(chart, height=95 + 68 * len(rows))
