"""Which columns of an escapement series or a run table hold its counts, and of which stock."""

from __future__ import annotations

import re

from forecasting.errors import InputError
from forecasting.inputs import fields, headers, tidying
from forecasting.inputs.account import Fault, listed_briefly
from forecasting.inputs.mapping import MappedColumn
from forecasting.inputs.propose import units
from forecasting.inputs.propose.draft import MappingDraft

_SPAWNERS = r"esc(ape\w*)?|spawn\w*|counts?|weir|tower|sonar|aerial|passage"
_OTHER_FISH = r"harv\w*|catch|recruits?|smolts?|fry|releases?|age"
_NO_FISH = (
    r"cv|sd|se|var|variance|error|[lu]ci|goal|rate|ratio|percent|pct|prop|proportion|ln|per"
    r"|(years?|yr)$|latitude|longitude|length|weight|wt|id|code|factor|temp|temperature|sst"
)
# These also occur in the names of stocks, such as Upper Station late run, so they count only alone.
_NO_STOCK = (
    r"^((total|terminal|in ?river|min|max|run|size|returns?|lower|upper|bound|limit|log|lat|lon"
    r"|price) ?)+$"
)


def stocks(draft: MappingDraft) -> None:
    """For an escapement series: its year, and each column of counts with its stock."""
    _settle_year(draft)
    for column in draft.having("stock", "region", "district"):
        # Numbers that differ in every year are counts, whatever their header.
        yearly = not draft.across and draft.years().is_unique and draft.texts(column).nunique() > 1
        if yearly and draft.is_numeric(column) and column.evidence == "header":
            draft.leave_out(column)
    named = bool(draft.having("stock", "region", "district"))
    headed = any(c.position not in draft.pinned for c in draft.figures) or any(
        column.position in draft.matched.get("escapement", []) for column in draft.figures
    )
    columns = draft.figures if headed or (named and draft.figures) else _series_columns(draft)
    if named and len(columns) > 1 and not draft.figures:
        options = {str(column.number): column.label for column in columns}
        question = "The rows name the stocks. Which column holds their escapement?"
        answer = draft.account.settle("column:escapement", question, options)
        columns = [draft.columns[int(answer) - 1]]
    for column in columns:
        apart = len(columns) > 1 or (not named and (not headed or _is_wanted(draft, column)))
        series = {"series": column.label} if apart and not draft.across else {}
        draft.give(column, "escapement", column.evidence or "cells", **series)


def _settle_year(draft: MappingDraft) -> None:
    """A brood table's spawners belong to the brood year, but a run's ages to the run's year."""
    if "year" in draft and "brood_year" in draft:
        answer = "year"
        if draft["brood_year"].position in draft.pinned:
            answer = "brood_year"
        elif not (
            "age" in draft
            or draft["year"].position in draft.pinned
            or re.fullmatch(fields.YEAR.headers, headers.squash(draft["year"].header))
        ):
            options = {meaning: draft[meaning].label for meaning in ("brood_year", "year")}
            question = "In which of the two years did these fish spawn?"
            answer = draft.account.settle("years", question, options)
        draft.leave_out(draft["year" if answer == "brood_year" else "brood_year"])


def _is_wanted(draft: MappingDraft, column: MappedColumn) -> bool:
    return column.label.casefold() == draft.account.defaults.get("stock", "").strip().casefold()


def _series_columns(draft: MappingDraft) -> list[MappedColumn]:
    """With no column headed 'escapement', the likeliest of the columns of numbers."""
    account, numeric, years = draft.account, draft.candidates(), draft.years()
    fish = [
        column
        for column in numeric
        if not headers.has(_NO_FISH, column.header)
        and not headers.weight_in(column.header)
        and not (draft.numbers(column) - years).dropna().abs().le(10).mean() > 0.9
    ]
    fish = [column for column in fish if not tidying.is_total(column.header)] or fish
    spawners = [
        column for column in fish if not headers.has(f"{_OTHER_FISH}|{_NO_STOCK}", column.header)
    ]
    wanted = [column for column in numeric if _is_wanted(draft, column)]
    kept = wanted or spawners or ([] if draft.figures else fish)
    kept = [column for column in numeric if column in kept or column.meaning]
    if not kept:
        names = listed_briefly(list(filter(None, draft.header)))
        raise InputError(
            f"{account.name} has years, but none of its columns ({names}) holds counts of fish. If "
            "one does, head it 'escapement', or choose column:escapement=NAME."
        )
    names = listed_briefly([column.label for column in kept], 20)
    said = " ".join([*(column.header for column in kept), draft.surroundings])
    asked_for = account.defaults.get("prefer") == "escapement" and bool(spawners)
    if asked_for or draft.figures or headers.has(_SPAWNERS, said) or account.said("kind"):
        account.note("stocks", f"Each of these columns is read as one stock's escapement: {names}.")
    else:
        account.warn(
            "stocks",
            f"Nothing in the file says what {names} counted, so each is read as one stock's "
            "escapement. If that is wrong, choose another kind of table.",
        )
    return kept


def plausible_stocks(draft: MappingDraft) -> None:
    """Among stocks side by side, one whose unit is in doubt never holds up the others."""
    unsure = [c for c in draft.figures if not (c.unit or units.said_of(draft, c))]
    unsure = [column for column in unsure if not units.guess(draft, [column]).unit]
    problem = "is no number of fish, unless its header names their unit"
    _do_without(draft, {column.number: Fault("unit", problem, "") for column in unsure})


def readable_stocks(draft: MappingDraft) -> None:
    """Nor does one that has a faulty cell."""
    if len(draft.figures) > 1:
        _do_without(draft, {number: f for f in draft.trial()[1] for number in f.columns})


def _do_without(draft: MappingDraft, faults: dict[int, Fault]) -> None:
    faulty = [column for column in draft.figures if column.number in faults]
    for column in faulty if len(faulty) < len(draft.figures) and not draft.across else ():
        if not _is_wanted(draft, column):
            draft.do_without(column, faults[column.number])
