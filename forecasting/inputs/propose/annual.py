"""Which columns of an annual table hold its fish, and of which stock, place or gear each is."""

from __future__ import annotations

import re
from collections.abc import Sequence

import pandas as pd

from forecasting.bundled import bundled_dataset
from forecasting.errors import InputError
from forecasting.fishery import REGIONS
from forecasting.inputs import cells, fields, headers, tidying, when, where
from forecasting.inputs.account import Fault, listed_briefly
from forecasting.inputs.kinds import returns
from forecasting.inputs.mapping import MappedColumn
from forecasting.inputs.propose import record, units
from forecasting.inputs.propose.draft import Draft

_OF_HARVEST = r"harvests?|catch(es)?|land(ed|ings)|gear|fishery|seine|gill ?net|permits?"
_OF_A_RUN = r"esc\w*|spawn\w*|recruits?|run|weir"
_OTHER_GEAR = (
    r"traps?|hatchery|(hatchery )?cost recovery|annette( island\w*)?( res\w+)?|misc\w*|other"
)
_LABELS = [label.id for label in returns.LABELS]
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


def says_harvest(*texts: str) -> bool:
    return headers.has(_OF_HARVEST, " ".join(texts)) and not headers.has(_OF_A_RUN, " ".join(texts))


def part_columns(header: Sequence[str], *, districts: bool = True) -> dict[int, dict[str, str]]:
    """The columns that each hold one gear or one district, with which."""
    names = [re.sub(r" ?\b(harvest|catch|pinks?|fish)\b ?", "", headers.words(h)) for h in header]
    by_gear = any(re.fullmatch(where.NET_OR_TROLL, name) for name in names)
    found = {}
    for position, name in enumerate(names):
        if by_gear and re.fullmatch(f"{where.NET_OR_TROLL}|{_OTHER_GEAR}", name):
            found[position] = {"gear": name}
        elif districts and re.fullmatch(r"(d|dist|district) ?\d{1,3}|1\d\d", name):
            found[position] = {"district": str(where.district_in(name))}
    return found if len(found) > 1 else {}


def parts(draft: Draft) -> None:
    """For a table of regional returns: its columns of fish, and whether they are to be summed."""
    account = draft.account
    if returns.LESS_YAKUTAT in draft:
        account.note(
            "less_yakutat",
            "is the harvest, without Yakutat.",
            (),
            draft[returns.LESS_YAKUTAT].label,
        )
        draft.leave_out(*draft.having("harvest", "seak_harvest", "seak", "total", "yakutat"))
    for column in draft.having("harvest"):
        if "yakutat" in column.header.lower():
            draft.give(column, "harvest", region=where.WITH_YAKUTAT)
    for position, said in ({} if draft.across else part_columns(draft.header)).items():
        if not draft.columns[position].meaning or position in draft.pinned:
            draft.give(draft.columns[position], "fish", **said)
    if not draft.figures:
        raise InputError(
            f"{account.name} has no column of fish. Head one 'harvest' or 'escapement index'."
        )
    named = [text for column in draft.having("region") for text in draft.texts(column).unique()]
    if (
        draft.having(*(label for label in _LABELS if label != "region"))
        or any({"gear", "district"} & set(column.fixed) for column in draft.figures)
        or any(where.locate({"region": text}).district for text in named)
    ):
        draft.find("parts", "summed", "header")
    unsaid = [column for column in draft.figures if "quantity" not in column.fixed]
    if unsaid and "quantity" not in draft:
        quantity = account.settle(
            "quantity",
            "What do the numbers of fish count?",
            {"harvest": "harvest", "escapement_index": "escapement index"},
            "harvest" if says_harvest(*draft.header, draft.surroundings) else None,
            "The numbers of fish are read as a harvest, as the file's headers or title say.",
            "note",
        )
        for column in unsaid:
            draft.change(column, fixed={**column.fixed, "quantity": quantity})


def _years(draft: Draft) -> pd.Series[float]:
    position = tidying.key_column(draft.columns)
    return draft.body.map(position, lambda cell: when.year_in(cells.clean(cell))).astype(float)


def stock(draft: Draft) -> None:
    """One river's run table also has a year and a harvest, and must not replace the region's."""
    account, columns = draft.account, draft.having("harvest", "fish")
    columns = [c for c in columns if "gear" not in c.fixed and "district" not in c.fixed][:1] or [
        c for c in columns if "gear" in c.fixed
    ]
    if not columns or draft.across or draft.having(*_LABELS) or account.said("region") is not None:
        return
    plain = columns[0].meaning == "fish" and "gear" not in columns[0].fixed
    known = bundled_dataset().annual(account.defaults.get("region", "SEAK"), "harvest")
    fish = pd.concat(map(draft.numbers, columns), axis=1).sum(axis=1)
    if (plain or headers.has(_OF_A_RUN, " ".join(draft.header))) and record.is_unlike(
        fish, _years(draft), known
    ):
        account.doubt_kind(
            "Its figures are far from the region's pink salmon harvest in most years, so this may "
            "be the table of another stock or area.",
            "escapement",
        )


def by_figures(draft: Draft) -> None:
    if "parts" in draft.facts or not (records := draft.trial()[0]):
        return
    region = records["place"].replace(where.UNNAMED, records.mapping.fact("region") or "SEAK")
    quantities = records.read("quantity", lambda cell: returns.quantity_in(cells.clean(cell)))
    for (place, quantity), years in records["year"].groupby([region, quantities]):
        if place in REGIONS:
            record.doubt_shifted(
                records, "fish", years, bundled_dataset().annual(str(place), str(quantity))
            )
    # With no header, a third column can only be the same harvest in another unit.
    for twin in draft.free if not draft.layout.header_rows and len(records.blocks) == 1 else ():
        values = draft.numbers(twin).reindex(records.rows(records.index)).to_numpy()
        if all((abs(values * unit - records["fish"]) > 0.5e6).any() for unit in (1, 1e3, 1e6)):
            problem = f"column number {twin.number} is not the harvest in another unit"
            remedy = "Add a header row that names each column."
            draft.account.faults.append(Fault("unheaded", problem, remedy, columns=(twin.number,)))


def stocks(draft: Draft) -> None:
    """For an escapement series: its year, and each column of counts with its stock."""
    _settle_year(draft)
    for column in draft.having("stock", "region", "district"):
        # Numbers that differ in every year are counts, whatever their header.
        yearly = not draft.across and _years(draft).is_unique and draft.texts(column).nunique() > 1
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
        columns = [
            draft.columns[int(draft.account.settle("column:escapement", question, options)) - 1]
        ]
    for column in columns:
        apart = (
            len(columns) > 1 or not (named or headed) or (_is_wanted(draft, column) and not named)
        )
        series = {"series": column.label} if apart and not draft.across else {}
        draft.give(column, "escapement", column.evidence or "cells", **series)


def _settle_year(draft: Draft) -> None:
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


def _is_wanted(draft: Draft, column: MappedColumn) -> bool:
    return column.label.casefold() == draft.account.defaults.get("stock", "").strip().casefold()


def _series_columns(draft: Draft) -> list[MappedColumn]:
    """With no column headed 'escapement', the likeliest of the columns of numbers."""
    account, numeric, years = draft.account, draft.candidates(), _years(draft)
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
            "one does, head it 'escapement' or 'harvest'."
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


def plausible_stocks(draft: Draft) -> None:
    """Among stocks side by side, one whose unit is in doubt never holds up the others."""
    sure = [
        c
        for c in draft.figures
        if c.unit or units.said_of(draft, c) or units.guess(draft, [c]).unit
    ]
    for column in draft.figures if sure and not draft.across else ():
        if column not in sure and not _is_wanted(draft, column):
            problem = (
                "is a small fraction, and no number of fish unless its header names their unit"
            )
            draft.do_without(column, Fault("unit", problem, ""))


def readable_stocks(draft: Draft) -> None:
    """Nor does one that has a faulty cell."""
    if len(draft.figures) > 1 and not draft.across:
        faults = {number: fault for fault in draft.trial()[1] for number in fault.columns}
        faulty = [column for column in draft.figures if column.number in faults]
        for column in faulty if len(faulty) < len(draft.figures) else ():
            if not _is_wanted(draft, column):
                draft.do_without(column, faults[column.number])
