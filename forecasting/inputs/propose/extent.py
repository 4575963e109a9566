"""Where a table's data begin and end."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.inputs import cells, headers, tidying, when
from forecasting.inputs.propose import header_rows
from forecasting.inputs.propose.draft import MappingDraft

_ROWS_COMPARED = 3


def settle(draft: MappingDraft) -> None:
    body = draft.body
    if body.index.empty:
        return
    data = tidying.not_data(body, draft.columns, draft.kind) == ""
    keyed = body.test(tidying.key_column(draft.columns), when.is_key) & data
    if not keyed.iloc[0] and _take_units(draft, body.index[0]):
        data.iloc[0] = False
    if data.any() and not draft.layout.turned and draft.account.said("rows") is None:
        if (second := _second_table(draft, keyed)) is not None:
            data, keyed = data & (data.index < second), keyed & (keyed.index < second)
            draft.account.warn(
                "second_table",
                f"Another table begins at row {second}, and is not read. To read it instead, "
                f"choose rows={second + 1}-{draft.layout.last_row}.",
            )
        data &= ~_labelled_below(draft, data, keyed)
        first, last = data.index[data][[0, -1]].tolist()
        draft.layout = replace(draft.layout, first_row=first, last_row=last)
    body.keep(data)


def _take_units(draft: MappingDraft, row: int) -> bool:
    """A row of units under the header adds to what the header says. ERDDAP's 1 is a pure number."""
    texts = draft.body.sheet.texts(row)[: len(draft.header)]
    if not any(
        headers.unit_in(f"({t})") or headers.weight_in(t) or t in ("-", "UTC") for t in texts
    ):
        return False
    used = [texts[column.position] for column in draft.used if column.position < len(texts)]
    if any(cells.figure(text) or cells.day(text) for text in used):
        return False
    for position, text in enumerate(texts):
        draft.unit_hints[position] += f" ({text})" if text else ""
    return True


def _second_table(draft: MappingDraft, keyed: pd.Series[bool]) -> int | None:
    """The row of a header under which the keys begin again, or which names other columns."""
    body, rows = draft.body, keyed.index[keyed]
    key = tidying.key_column(draft.columns)
    labels = [c.position for c in draft.used if draft.kind.field(c).form.cells != "number"]

    def opening(numbers: pd.Index) -> list[tuple[str, ...]]:
        return [tuple(body.cell(row, at) for at in labels) for row in numbers[:_ROWS_COMPARED]]

    first = opening(rows)
    for after in (np.flatnonzero(np.diff(rows) > 1) + 1).tolist():
        for row in reversed(range(rows[after - 1] + 1, rows[after])):
            texts = body.sheet.texts(row)[: len(draft.header)]
            filled = list(filter(None, texts))
            if (
                len(filled) < 2
                or not header_rows.is_words(texts)
                or any(map(tidying.is_total, filled[:1]))
            ):
                continue
            again = opening(rows[after:])
            if texts == draft.header:
                if again == first and len(set(first)) > 1:
                    return row
            elif again[0] in first or body.cell(row, key) == draft.header[key] != "":
                return row
            break
    return None


def _labelled_below(
    draft: MappingDraft, data: pd.Series[bool], keyed: pd.Series[bool]
) -> pd.Series[bool]:
    """Under the last key, rows with words in a column that has none above them are summaries."""
    body = draft.body
    below = data & (data.index > max(keyed.index[keyed], default=data.index[-1]))
    key = draft.columns[tidying.key_column(draft.columns)]
    below &= ~body.test(key.position, bool) & (key.meaning not in draft.kind.carried)
    first = data.index[-1] + 1
    for column in draft.columns if below.any() else ():
        words = body.test(column.position, _is_words)
        in_table = column.number <= key.number + 1 or body.test(column.position, bool)[keyed].any()
        if in_table and not words[keyed].any():
            first = min([first, *data.index[below & words]])
    return data.index.to_series().ge(first)


def _is_words(text: str) -> bool:
    return not (cells.is_missing(text) or cells.figure(text) or when.is_key(text))
