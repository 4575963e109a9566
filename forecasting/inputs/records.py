"""A table in long form: a record for each row, and for each year or place that its header fixes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from forecasting.errors import InputError
from forecasting.inputs import cells
from forecasting.inputs.account import Action, Fault, FileAccount, Level, Notice
from forecasting.inputs.fields import Field
from forecasting.inputs.mapping import FileMapping, MappedColumn
from forecasting.inputs.sheet import Body

CORRECT = "Correct the cell."
# What gives each slot of a record: a column, or the text that a header fixes.
Block = dict[str, MappedColumn | str]


def slot_of(column: MappedColumn, field: Field) -> str:
    """The name under which the records hold a column."""
    return ":".join(filter(None, [field.gives or field.id, column.name]))


class Records:
    """`frame` holds what has been converted. A dropped record leaves it, and all later reads.

    Figures whose headers fix the same things make one block of records, one for each row.
    """

    def __init__(
        self, body: Body, mapping: FileMapping, fields: Mapping[str, Field], account: FileAccount
    ) -> None:
        self.body, self.mapping, self.account = body, mapping, account
        self.fields = {c.number: fields[str(c.meaning)] for c in mapping.used}
        self.blocks = self._blocks()
        self.slots = list(dict.fromkeys(slot for block in self.blocks for slot in block))
        self.year_slots = [f.id for f in fields.values() if f.form.cells == "year" and f.id in self]
        self.year_slot = next(iter(self.year_slots), "")
        self.frame = pd.DataFrame(index=pd.RangeIndex(len(self.blocks) * len(body.index)))
        self._faulty = np.zeros(len(self.frame), bool)
        self.span: tuple[int, int] | None = None  # the years, where a kind reduces them to others

    def _blocks(self) -> list[Block]:
        shared: Block = {}
        own: dict[frozenset[tuple[str, str]], Block] = {}
        for column in self.mapping.used:
            field, block = self.fields[column.number], shared
            if field.is_figure:
                block = own.setdefault(frozenset(column.fixed.items()), dict(column.fixed))
            first = block.setdefault(slot_of(column, field), column)
            if isinstance(first, MappedColumn) and first is not column:
                both = " and ".join(f"{c.number} ({c.label})" for c in (first, column))
                problem = f"columns {both} are read as the same {field.words}"
                remedy = "Leave one out, or add each one's year, site or species to its header."
                self.account.faults.append(
                    Fault("twins", problem, remedy, columns=(column.number,))
                )
        return [shared | block for block in own.values()] or [shared]

    def __contains__(self, slot: str) -> bool:
        return slot in self.slots

    def __getitem__(self, slot: str) -> pd.Series[Any]:
        return self.frame[slot]

    def __setitem__(self, slot: str, values: Any) -> None:
        self.frame[slot] = values

    @property
    def index(self) -> pd.Index:
        return self.frame.index

    def row(self, record: Any) -> int:
        return int(self.body.index[record % len(self.body.index)])

    def rows(self, records: pd.Index) -> tuple[int, ...]:
        numbers = self.body.index.to_numpy()[records.to_numpy() % len(self.body.index)]
        return tuple(np.unique(numbers).tolist())

    def where(self, mask: pd.Series[bool]) -> pd.Index:
        found = mask.index[mask.to_numpy(bool)]
        return found[found.isin(self.index)] if len(found) else found

    def columns(self, slot: str, among: pd.Index) -> Iterator[tuple[MappedColumn, pd.Index]]:
        """Each column that gives a slot to some of these records, with those records.

        Where a header gives it, that is the column of figures under the header.
        """
        numbers = among.to_numpy() // len(self.body.index)
        for number in np.unique(numbers).tolist():
            block, records = self.blocks[number], among[numbers == number]
            source = block.get(slot)
            yield source if isinstance(source, MappedColumn) else self._last(block), records

    @staticmethod
    def _last(block: Block) -> MappedColumn:
        return [each for each in block.values() if isinstance(each, MappedColumn)][-1]

    def column(self, slot: str) -> MappedColumn:
        """The first column that gives a slot, by its cells or by its header."""
        block = next(block for block in self.blocks if slot in block)
        source = block[slot]
        return source if isinstance(source, MappedColumn) else self._last(block)

    def label(self, slot: str) -> str:
        return self.column(slot).label

    def read(self, slot: str, read: Callable[[Any], Any], dtype: Any = object) -> pd.Series[Any]:
        """`read` applied to each raw cell. A block without that slot has None."""
        known: dict[int | str | None, Any] = {None: np.full(len(self.body.index), None)}
        parts = []
        for source in (block.get(slot) for block in self.blocks):
            key = source.position if isinstance(source, MappedColumn) else source
            if isinstance(key, int) and key not in known:
                known[key] = self.body.map(key, read, dtype).to_numpy()
            elif key not in known:
                known[key] = np.full(len(self.body.index), read(key), dtype)
            parts.append(known[key])
        return pd.Series(np.concatenate(parts)[self.index], self.index, dtype)

    def test(self, slot: str, holds: Callable[[str], object]) -> pd.Series[bool]:
        return self.read(slot, lambda cell: bool(holds(cells.clean(cell))), bool)

    def text(self, slot: str) -> pd.Series[Any]:
        """Tidy text; None where missing."""
        return self.read(slot, lambda cell: None if cells.is_missing(t := cells.clean(cell)) else t)

    def parsed(
        self, slot: str, parse: Callable[[str], Any], what: str, *, needed: bool = True
    ) -> pd.Series[Any]:
        """Cells read by `parse`, which gives None for one that is not `what`."""
        values = self.read(slot, lambda cell: parse(cells.clean(cell)))
        wrong = values.isna() if needed else values.isna() & ~self.test(slot, cells.is_missing)
        self.refuse("unreadable", wrong, slot, f"is not {what}")
        return values

    def refuse(
        self, code: str, wrong: pd.Series[bool], slot: str, problem: str, remedy: str = CORRECT
    ) -> None:
        """Keep a fault for the refusal, and go on to find the others."""
        for column, records in self.columns(slot, self.where(wrong)):
            rows = self.rows(records)
            text = self.body.cell(rows[0], column.position)
            cell = (
                f"row {rows[0]}, column {column.label}: {repr(text) if text else 'the empty cell'}"
            )
            self.account.faults.append(Fault(code, problem, remedy, cell, rows, (column.number,)))
            self._faulty[records] = True

    @property
    def sound(self) -> pd.Series[bool]:
        """The records in which no fault has been found."""
        return pd.Series(~self._faulty[self.index], self.index).astype(bool)

    def drop_faulty(self) -> None:
        self.frame = self.frame[self.sound]
        self._require_some()

    def drop(self, code: str, mask: pd.Series[bool], why: str, level: Level = "note") -> None:
        """Where only some of a row's figures go, the row itself is not dropped."""
        if len(gone := self.where(mask)):
            self.frame = self.frame.drop(gone)
            rows = set(self.rows(gone)).difference(self.rows(self.index))
            text = why if rows else f"Left out: {why}"
            self.account.tell(
                Notice(text, level, action="dropped" if rows else "", code=code), rows
            )
            self._require_some()

    def _require_some(self) -> None:
        if self.index.empty:
            reasons = [notice.text for notice in self.account.notices if notice.action == "dropped"]
            raise InputError(
                f"{self.account.name} has no rows that can be used: {' '.join(reasons)}"
            )

    def flag(
        self,
        code: str,
        mask: pd.Series[bool],
        text: str,
        level: Level = "warning",
        *,
        slot: str = "",
        action: Action = "",
    ) -> None:
        """A notice of some records. With a `slot`, the text is said of its column."""
        if len(records := self.where(mask)):
            labels = [column.label for column, _ in self.columns(slot, records)] if slot else []
            self.account.tell(Notice(text, level, (), action, code), self.rows(records), labels)

    def repeats(self) -> pd.Series[bool]:
        """Records whose row is the same, cell for cell, as an earlier one."""
        rows = pd.Series(self.rows(self.index))
        again = rows[rows.map(lambda row: hash(tuple(self.body.sheet.rows[row - 1]))).duplicated()]
        numbers = self.body.index[self.index % len(self.body.index)]
        return pd.Series(numbers.isin(again), self.index)

    def differing(self, first: int, second: int) -> list[MappedColumn]:
        """The named columns that tell two rows apart, but for the figures that are read."""
        return [
            column
            for column in self.mapping.columns
            if column.header
            and not (column.meaning and self.fields[column.number].is_figure)
            and self.body.cell(first, column.position) != self.body.cell(second, column.position)
        ]
