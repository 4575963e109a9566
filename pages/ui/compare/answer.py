"""The top of the Model comparison page: the answer, and what it rests on."""

from forecasting import phrasing
from forecasting.comparison import verdicts
from forecasting.comparison.scoreboard import CRITERIA
from forecasting.comparison.summary import Comparison
from forecasting.preseason.catalog import model_label
from forecasting.preseason.official import HINDSIGHT
from forecasting.provenance import ANNUAL, data_note
from pages.ui import show


def headline(comparison: Comparison) -> None:
    board = comparison.board
    show.answer(comparison.sentence(), comparison.context())
    named = {"Best in hindsight": board.ranking[0], "Recommended": "recommended"}
    named |= {
        f"{board.forecaster.fishery.agency.capitalize()} forecast": "official",
        "Repeating the parent year": "parent",
    }
    scored = f"{CRITERIA[board.criterion]} over {phrasing.year_runs(board.years)}"
    show.figures(
        *(
            show.Figure(label, comparison.score(model), f"{scored}. {model_label(model)}.")
            for label, model in named.items()
            if model in board.records
        )
    )


def basis(comparison: Comparison) -> None:
    board = comparison.board
    show.caption(
        f"{verdicts.HOW_RULED_OUT} {verdicts.against_official(board)} "
        f"{HINDSIGHT * bool('official' in board.records or verdicts.on_official_ranges(board))} "
        f"{data_note(board.forecaster.dataset, [*ANNUAL, 'climate', 'official'])}"
    )
