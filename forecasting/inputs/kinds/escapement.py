"""Escapement series for one stock or many, long or wide."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from forecasting.errors import InputError
from forecasting.inputs import cells, checks, headers, measures
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.rows import Rows
from forecasting.inputs.tidying import is_total
from forecasting.inputs.updates import Update
from forecasting.phrasing import listed

_ROLES = {
    "year": f"{headers.YEAR}|{headers.RETURN_YEAR}|broodyear",
    "stock": r"(stock|stream|river|system|population|site)(name)?",
    "region": headers.REGION,
    "district": headers.DISTRICT,
    "escapement": (
        r"(total|peak|weir|aerial|spawning)?(esc|escapement|spawners?|count|abundance)(index|count)?"
        r"|index|value|fish"
    ),
}
UNNAMED_STOCK = "Your stock"


def _has_series(header: Sequence[str]) -> bool:
    """A line such as 'Year: 2024' above the table is no header."""
    return not any(cells.year(text) for text in header)


def _read(rows: Rows) -> list[Update]:
    years = rows.years("year")
    stock_role = next((role for role in ("stock", "region", "district") if role in rows), None)
    for spare in {"region", "district"} - {stock_role}:
        rows.columns.pop(spare, None)
    roles = ["escapement"] if "escapement" in rows else _stock_columns(rows)
    keys = {"year": years}
    if stock_role:
        keys["stock"] = _stock_names(rows, stock_role)
        if len(roles) > 1:
            rows.fail(stock_role, "names the stocks, so head the column of counts 'escapement'.")
    counts = {role: measures.fish(rows, role, any_size=True) for role in roles}
    frame = checks.one_row_each(rows, rows.frame(**keys, **counts), list(keys), "year")
    series = []
    for role in roles:
        name = UNNAMED_STOCK if role == "escapement" else rows.label(role)
        stock = frame["stock"] if stock_role else pd.Series(name, frame.index)
        checks.flag_tenfold(rows, role, frame[role], frame["year"], stock)
        if zeros := rows.where(frame[role] == 0):
            rows.account.note(f"column {rows.label(role)} is zero, which cannot be logged.", zeros)
        series.append(
            pd.DataFrame({"stock": stock, "year": frame["year"], "escapement": frame[role]})
        )
    long = pd.concat(series)
    if unknown := int(long["escapement"].isna().sum()):
        rows.account.note(f"{unknown:,} counts are unknown; they are missing years, not zeros.")
    return [Update("escapement", long.dropna(), "groups")]


def _stock_names(rows: Rows, role: str) -> pd.Series[Any]:
    """Names that differ only in case or a closing full stop are one stock."""
    names = rows.parsed(role, lambda text: text[:80] or None, "a stock's name")
    alike = names.map(lambda name: name.casefold().rstrip("."))
    usual = names.groupby(alike).transform(lambda spellings: spellings.mode().iloc[0])
    rows.changed(names != usual, "the stock's name is spelled as in its other rows.", "note")
    return usual


def _stock_columns(rows: Rows) -> list[str]:
    roles = rows.other_numeric_columns()
    for role in [role for role in roles if is_total(rows.label(role)) and len(roles) > 1]:
        roles.remove(role)
        del rows.columns[role]
    if not roles:
        raise InputError(
            f"{rows.account.name} has a year column but no column of counts. Use the headers of "
            "a template."
        )
    names = [rows.label(role) for role in roles]
    if "kind" not in rows.account.choices and not re.search("(?i)escape", " ".join(names)):
        rows.account.note(f"Each column is read as one stock's escapement: {listed(names[:20])}.")
    return roles


ESCAPEMENT = Kind(
    "escapement",
    "Escapement series",
    _ROLES,
    [("year",)],
    _read,
    never=(headers.WEEK, headers.MONTH, headers.SURVEY_YEAR, "data"),
    header_test=_has_series,
    other_columns="a stock's escapement",
    unheaded="escapement",
)
