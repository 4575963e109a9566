"""The 'Why' view, of a live forecast or a published one."""

from forecasting.charts.why import steps_chart, why_chart
from forecasting.distribution import Interval
from forecasting.preseason.why import Why
from pages.ui import show


def why_view(why: Why, forecast: Interval) -> None:
    show.answer(why.survey_sentence())
    if why.effects:
        show.chart_grid([steps_chart(why), why_chart(why, forecast)], 2)
        show.downloads(why.effect_table(), why.similar_table(), why.past_table())
    else:
        show.chart(why_chart(why, forecast))
        show.downloads(why.similar_table(), why.past_table())
