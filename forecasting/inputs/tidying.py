"""Tell a table's data from what is not: blank rows, totals, repeated headers and footnotes."""

from __future__ import annotations

import re
from collections.abc import Sequence

import pandas as pd

from forecasting.inputs import cells, when
from forecasting.inputs.account import Fault, FileAccount
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.mapping import MappedColumn
from forecasting.inputs.sheet import Body

_TOTAL = re.compile(
    r"((grand|sub|season|annual|.*\d|.* salmon|[ns]se|seak)[ -]?)?totals?( \d+)?:?|sum|mean|median"
    r"|(.*[\d-] ?(year|yr)s? )?(average|avg\.?|mean)( .*\d.*)?|min(imum)?|max(imum)?",
    re.IGNORECASE,
)
_KEYS = ("year", "survey_year", "return_year", "brood_year", "date", "week", "day", "month")
BLANK = "blank"
REASONS = {
    "total": "a total or average, not data.",
    "summary": "a summary or note under the table, not data.",
    "header": "the header again.",
    "aside": "a note, not data.",
}


def is_total(text: str) -> bool:
    return _TOTAL.fullmatch(text) is not None


def key_column(columns: Sequence[MappedColumn]) -> int:
    """The position of the column that says which year, week or day a row is."""
    used = {column.meaning: column.position for column in columns if column.meaning}
    return next((used[meaning] for meaning in _KEYS if meaning in used), min(used.values()))


def not_data(body: Body, columns: Sequence[MappedColumn], kind: Kind) -> pd.Series[str]:
    """For each row that is not data, `BLANK` or one of the `REASONS`; '' for the others."""
    key, used = key_column(columns), [column for column in columns if column.meaning]
    keyed, totals = body.test(key, when.is_key), body.test(key, is_total)
    meanings = {column.meaning for column in used}
    if not kind.keeps_subtotals:
        for column in used:
            totals |= body.test(column.position, is_total)
    elif "species" not in meanings and meanings & {"district", "gear", "region"}:
        keyed |= body.test(key, when.YEAR_TOTAL.fullmatch)
        totals &= ~keyed
    last = max(body.index[keyed], default=len(body.sheet.rows))
    header, extent = [column.header for column in columns], _extent(columns)
    reasons = dict.fromkeys(body.index[totals], "total")
    for row in body.index[~keyed & ~totals]:
        texts = body.sheet.texts(row)
        if why := _aside(texts[: len(header)], header, extent, kind) if any(texts) else BLANK:
            reasons[row] = why
        elif row > last and _is_summary(body.cell(row, key), texts):
            reasons[row] = "summary"
    return pd.Series(reasons, dtype=object).reindex(body.index, fill_value="")


def _is_summary(label: str, texts: list[str]) -> bool:
    """Under the last year, words or a span of years head a summary. A mistyped year does not."""
    if re.match(r"\d{4} ?(-|–|to) ?\d\d(?!\d?[-/])", label) or sum(map(bool, texts)) == 1:
        return True
    return not re.match(r"\W*[12]\w{2}\d", label) and bool(
        re.search(r"(?i)[a-z]{2}|^[a-z]|%", label)
    )


def _extent(columns: Sequence[MappedColumn]) -> slice:
    """The table runs from its first used column to the first gap after its last."""
    used = [column.position for column in columns if column.meaning]
    gaps = (column.position for column in columns[max(used) + 1 :] if not column.header)
    return slice(min(used), next(gaps, len(columns)))


def _aside(texts: list[str], header: list[str], extent: slice, kind: Kind) -> str:
    """Why a row with no year or date is not data; '' if it may be."""
    if texts == header:
        return "header"
    if any(map(is_total, texts)) and not kind.keeps_subtotals:
        return "total"
    if any(cells.figure(text) or cells.day(text) for text in texts[extent]):
        return ""
    secret = any(text.lower().startswith("conf") and cells.is_missing(text) for text in texts[1:])
    return "" if secret else "aside"


def shifted_rows(body: Body, columns: Sequence[MappedColumn], account: FileAccount) -> list[int]:
    """In text, an unquoted separator inside a number shifts every cell after it."""
    lengths = pd.Series([len(body.sheet.rows[row - 1]) for row in body.index.tolist()], body.index)
    width, usual, shifted = _extent(columns).stop, lengths.mode().iloc[0], []
    for row in body.index[lengths > len(columns)]:
        beyond = body.sheet.texts(row)[width:]
        # A note beside the table stands after a gap; anything else there was pushed out.
        if beyond[0] or (not any(beyond) and lengths[row] > usual):
            shifted.append(row)
    if shifted:
        remedy = (
            "Put quotes around any number or name that holds the separator, and leave an empty "
            "column before a note."
        )
        problem, cell = "are more cells than the header has columns", f"row {shifted[0]}: there"
        account.faults.append(Fault("shifted_cells", problem, remedy, cell, tuple(shifted)))
    if len(short := body.index[lengths < max(c.number for c in columns if c.meaning)]):
        text = "fewer cells than the header, so the last are taken as unknown."
        account.warn("short_rows", text, short)
    return shifted
