"""What a user needs to check a mapping by eye, and to change it."""

from __future__ import annotations

from collections.abc import Sequence

from forecasting.inputs.account import FileAccount
from forecasting.inputs.effort import LANDING_FIELDS
from forecasting.inputs.kinds import KINDS
from forecasting.inputs.mapping import FileMapping, Preview
from forecasting.inputs.sheet import Body, Sheet

_HIDDEN = "•••"


def preview_of(
    sheets: Sequence[Sheet], sheet: Sheet, mapping: FileMapping, account: FileAccount
) -> Preview:
    layout, kind = mapping.layout, KINDS.get(mapping.kind or "")
    table, head = sheet.laid_out(layout)
    body = Body(table, *layout.span(head, len(table.rows)))
    first, last, end = *layout.span(head, len(table.rows)), len(table.rows)
    shown = {1, 2, 3, head - 1, head, *range(first, first + 5), *range(last - 2, last + 4), end}
    fields = kind.fields if kind else ()
    secret = [c for c in mapping.used if kind and kind.field(c) in LANDING_FIELDS]

    def texts(row: int) -> tuple[str, ...]:
        return tuple(
            _HIDDEN if row > head and column in secret else body.cell(row, column.position)
            for column in mapping.columns
        )

    asked = account.doubts.get("sheet")
    return Preview(
        asked.options if asked else {each.name: each.name for each in sheets if each.rows},
        tuple((row, texts(row)) for row in sorted(shown) if 1 <= row <= end),
        len(sheet.rows),
        {each.id: each.title for each in KINDS.values()},
        {field.id: field.words for field in fields},
        {f.id: {name: unit.words for name, unit in f.form.units.items() if name} for f in fields},
    )
