"""Which of another fishery's rows are wanted, and which year each of its predictors is of."""

import re

from forecasting.inputs import cells, headers
from forecasting.inputs.account import listed_briefly
from forecasting.inputs.kinds.fishery import LAGS, PREDICTORS
from forecasting.inputs.propose.draft import DraftColumn, MappingDraft
from forecasting.inputs.where import NET_OR_TROLL
from forecasting.schema import PARENT_YEAR

_OF_THE_RETURN = (
    r"harvest\w*|catch\w*|runs?|returns?|esc\w*|spawn\w*|exploit\w*|wild|hatchery|total"
    r"|pounds|lbs?|value|price|effort|permits|error"
    rf"|{NET_OR_TROLL}|sport|subsistence|in ?river"
)
_EARLIER = r"parents?|brood|prior|previous|fry|juv\w*|smolts?|survey|index"
_YEAR_HINT = re.compile(rf"[\s_(]*\b({'|'.join(LAGS)})[\s_]year\)?$", re.IGNORECASE)
# A regression has terms and columns of these names already.
_TAKEN = ("odd", "return_year", "survey_year", PARENT_YEAR)


def rows(draft: MappingDraft) -> None:
    """A table of several fisheries gives the one that is named, or asks."""
    if "area" in draft and len(names := draft["area"].texts.unique().tolist()) > 1:
        question = f"Column {draft['area'].label} names {listed_briefly(names)}. Which is wanted?"
        wanted = draft.account.defaults.get("fishery", "").casefold()
        assumed = next((name for name in names if name.casefold() == wanted), None)
        area = draft.account.settle("area", question, {name: name for name in names}, assumed)
        draft.facts["area"] = area


def predictors(draft: MappingDraft) -> None:
    for column in draft.candidates():
        if not column.meaning and not column.texts.map(cells.year).notna().all():
            _as_predictor(draft, column)
        if column.meaning in PREDICTORS:
            name = _YEAR_HINT.sub("", column.label) or f"column {column.number}"
            column.name = f"{name} (yours)" if name in _TAKEN else name
    if "harvest" not in draft and "run" in draft:  # then that is what the agency forecast
        for column in draft.having("forecast"):
            column.give("run_forecast")


def _as_predictor(draft: MappingDraft, column: DraftColumn) -> None:
    header = column.header
    if headers.has(_OF_THE_RETURN, _YEAR_HINT.sub("", header)) and not headers.has(
        _EARLIER, header
    ):
        text = "is no predictor: it seems to be known only once the fish are back."
        draft.account.warn("outcome", text, (), column.label)
        return
    year = next((year for year in LAGS if headers.has(f"{year} year", header)), None)
    column.give(f"predictor_{year or 'return'}")
    if not year:
        text = (
            "is taken as a predictor, known before the season, of the return in its own row. If it "
            "is of the survey or the brood year, choose meaning:COLUMN=predictor_survey or "
            "predictor_brood."
        )
        draft.account.warn("predictor_year", text, (), column.label)
