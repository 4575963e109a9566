"""From a sheet and its finished mapping to typed records. Nothing here guesses or asks."""

from __future__ import annotations

import pandas as pd

from forecasting.errors import InputError
from forecasting.inputs import limits, measures, species, tidying, when, where
from forecasting.inputs.account import FileAccount, Notice
from forecasting.inputs.isolated.raw import UNCOMPUTED
from forecasting.inputs.kinds import KINDS
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.mapping import FileMapping
from forecasting.inputs.records import Records, slot_of
from forecasting.inputs.sheet import Body, Sheet
from forecasting.inputs.templates import EXAMPLE
from forecasting.inputs.workbooks import NEVER_COMPUTED, OPEN_AND_SAVE


def convert(sheet: Sheet, mapping: FileMapping, account: FileAccount) -> Records:
    """Faults are kept in the account, and their records left out, so that all can be found."""
    kind = KINDS[str(mapping.kind)]
    body = _data_rows(sheet, mapping, kind, account)
    _carry_down(body, mapping, kind, account)
    records = Records(body, mapping, kind.by_id, account)
    if any(notice.code == NEVER_COMPUTED for notice in sheet.notices):
        for slot in records.slots:
            uncomputed = records.test(slot, lambda text: text.startswith(UNCOMPUTED))
            records.refuse(NEVER_COMPUTED, uncomputed, slot, "was never computed", OPEN_AND_SAVE)
        records.drop_faulty()
    species.resolve(records)
    if not kind.other_species_matter(mapping):
        species.drop_others(records)
    if kind.keeps_subtotals:
        where.resolve_among_totals(records)
    elif kind.is_regional:
        where.resolve(records)
    when.resolve(records, by_day=kind.by_day, by_week="week" in kind.by_id)
    kind.select(records)
    numeric = [c for c in mapping.used if kind.field(c).form.cells == "number"]
    slots = list(dict.fromkeys(slot_of(column, kind.field(column)) for column in numeric))
    for slot in slots:
        measures.resolve(records, slot)
    when.check_days(records, slots)
    records.drop_faulty()
    for slot in {*records.year_slots, "year", "month", "day", "week"}.intersection(records.frame):
        if not records[slot].hasnans:
            records[slot] = records[slot].astype("int64")
    return records


def _data_rows(sheet: Sheet, mapping: FileMapping, kind: Kind, account: FileAccount) -> Body:
    layout = mapping.layout
    sheet, head = sheet.laid_out(layout)
    first, last = layout.span(head, len(sheet.rows))
    body = Body(sheet, head + 1 if head else first, len(sheet.rows))
    reasons = tidying.not_data(body, mapping.columns, kind)
    outside = (reasons == "") & ~reasons.index.to_series().between(first, last)
    for code, why in tidying.REASONS.items():
        if len(rows := body.index[reasons == code]):
            account.tell(Notice(why, "note", (), "dropped", code), rows)
    if outside.any():
        why = f"outside the table, which is read from row {first} to row {last}."
        account.tell(Notice(why, "note", (), "dropped", "outside"), body.index[outside])
    body.keep((reasons == "") & ~outside)
    limits.check_shape(account.name, len(body.index), len(mapping.columns), above_data=0)
    if body.index.empty:
        raise InputError(f"{account.name} has a header but no data rows. Export it again.")
    if len(examples := body.index[body.test(len(mapping.columns) - 1, EXAMPLE.__eq__)]):
        account.warn("example", "a template's made-up example, which is no real data.", examples)
    if sheet.separator and len(shifted := tidying.shifted_rows(body, mapping.columns, account)):
        body.keep(pd.Series(~body.index.isin(shifted), body.index))
    return body


def _carry_down(body: Body, mapping: FileMapping, kind: Kind, account: FileAccount) -> None:
    """As in a pivot table, a label may stand only on the first of the rows that it covers."""
    columns = [column for column in mapping.used if column.meaning in kind.carried]
    if kind.keeps_subtotals:  # there, the last label's blank may stand for a total
        columns = [c for c in columns if c is not columns[-1] or c.meaning == "species"]
    for column in columns:
        if len(rows := body.index[body.carry_down(column.position)]):
            notice = Notice("is taken from the row above.", "note", (), "changed", "carried")
            account.tell(notice, rows, [column.label])
