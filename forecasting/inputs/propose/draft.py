"""A mapping while it is being proposed."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from forecasting.errors import InputError
from forecasting.inputs import cells, headers, tidying, when
from forecasting.inputs.account import Fault, FileAccount
from forecasting.inputs.convert import convert
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.mapping import Evidence, Fact, FileMapping, Layout, MappedColumn
from forecasting.inputs.records import Records
from forecasting.inputs.sheet import Body, Sheet


@dataclass(frozen=True)
class Heading:
    """A header, the words above it, and the kinds that it could head, likeliest first."""

    sheet: Sheet
    layout: Layout
    header: list[str]
    title: str
    kinds: list[Kind]

    @property
    def key(self) -> str | None:
        """A digest of the header's words. Workspaces store it, so it must not change."""
        spelled = (text.replace("%", " percent ").replace("#", " number ") for text in self.header)
        text = "|".join(map(headers.words, spelled)).rstrip("|")
        return hashlib.sha256(text.encode()).hexdigest()[:16] if self.layout.header_rows else None


class MappingDraft:
    """No guess moves a column that is `pinned`, which is one whose meaning the user gave.

    `across` holds what a column's header fixes, such as its year, and the header's other words.
    """

    kind: Kind

    def __init__(self, heading: Heading, account: FileAccount) -> None:
        self.sheet, self.layout, self.account = heading.sheet, heading.layout, account
        self.header, self.title, self.key = heading.header, heading.title, heading.key
        table, head = self.sheet.laid_out(self.layout)
        self.body = Body(table, *self.layout.span(head, len(table.rows)))
        self.columns = [MappedColumn(at + 1, text) for at, text in enumerate(self.header)]
        self.unit_hints = list(self.header)
        self.surroundings = headers.words(f"{self.title} {self.sheet.name} {account.name}")
        self.facts: dict[str, Fact] = {}
        self.pinned: set[int] = set()
        self.across: dict[int, tuple[Mapping[str, str], str]] = {}
        self.matched: Mapping[str, list[int]] = {}

    def __contains__(self, meaning: str) -> bool:
        return bool(self.having(meaning))

    def __getitem__(self, meaning: str) -> MappedColumn:
        return self.having(meaning)[0]

    def having(self, *meanings: str) -> list[MappedColumn]:
        return [column for column in self.columns if column.meaning in meanings]

    @property
    def used(self) -> list[MappedColumn]:
        return [column for column in self.columns if column.meaning]

    @property
    def numeric(self) -> list[MappedColumn]:
        return [column for column in self.used if self.kind.field(column).form.cells == "number"]

    @property
    def figures(self) -> list[MappedColumn]:
        return [column for column in self.used if self.kind.field(column).is_figure]

    @property
    def free(self) -> list[MappedColumn]:
        """The named columns that have no meaning yet, and may be given one."""
        named = (c for c in self.columns if c.header or not self.layout.header_rows)
        return [c for c in named if not c.meaning and c.position not in self.pinned]

    def candidates(self) -> list[MappedColumn]:
        """The free columns that hold mostly numbers, and those that the user calls figures."""
        pinned = [column for column in self.figures if column.position in self.pinned]
        return sorted([*filter(self.is_numeric, self.free), *pinned], key=lambda c: c.number)

    def is_numeric(self, column: MappedColumn) -> bool:
        filled = (~self.body.test(column.position, cells.is_missing)).sum()
        return bool(2 * self.numbers(column).count() > filled > 0)

    def numbers(self, column: MappedColumn) -> pd.Series[float]:
        """With its decimal mark, where a cell allows it."""
        point, comma = (
            self.body.numbers(column.position, "point"),
            self.body.numbers(column.position, "comma"),
        )
        return point.fillna(comma) if column.decimal == "point" else comma.fillna(point)

    def texts(self, column: MappedColumn) -> pd.Series[str]:
        """Its cells that are not missing."""
        texts = self.body.map(column.position, cells.clean)
        return texts[~self.body.test(column.position, cells.is_missing)]

    def years(self) -> pd.Series[float]:
        position = tidying.key_column(self.columns)
        return self.body.map(position, lambda cell: when.year_in(cells.clean(cell))).astype(float)

    def change(self, column: MappedColumn, **changes: Any) -> None:
        self.columns[column.position] = replace(self.columns[column.position], **changes)

    def give(
        self, column: MappedColumn, meaning: str, evidence: Evidence = "", /, **fixed: str
    ) -> None:
        """A pinned column keeps its meaning, and takes only what its header fixes."""
        column = self.columns[column.position]
        if column.position not in self.pinned:
            self.refine(column, meaning, evidence, **fixed)
        elif column.meaning:
            self.change(column, fixed={**fixed, **column.fixed})

    def refine(
        self, column: MappedColumn, meaning: str, evidence: Evidence = "", /, **fixed: str
    ) -> None:
        """Give a meaning even to a pinned column, as where the one that it has is of two things."""
        column, field = self.columns[column.position], self.kind.by_id[meaning]
        across = self.across.get(column.position, ({}, ""))[0] if field.is_figure else {}
        self.change(
            column,
            meaning=meaning,
            unit=column.unit if column.unit in field.form.units else "",
            fixed={**column.fixed, **field.fixes, **across, **fixed},
            evidence=evidence or column.evidence or "header",
        )

    def leave_out(self, *columns: MappedColumn) -> None:
        for column in columns:
            if column.position not in self.pinned:
                self.columns[column.position] = MappedColumn(column.number, column.header)

    def find(self, name: str, value: str, otherwise: Evidence) -> None:
        """Note a fact of the whole table, whose evidence is the user's word if there is one."""
        self.facts[name] = Fact(value, self.account.evidence(name, otherwise))

    def frozen(self) -> FileMapping:
        kind = self.kind.id if hasattr(self, "kind") else None
        asked = self.account.doubts.get("remembered")
        remembered = asked is not None and asked.answer == "yes"
        told = dict(self.facts), self.key, dict(self.account.corrections)
        return FileMapping(self.layout, kind, tuple(self.columns), *told, remembered)

    def trial(self) -> tuple[Records | None, list[Fault]]:
        """The records and faults that it would give, for guesses that rest on the figures."""
        records, scratch = None, self.account.scratch()
        if not self.account.questions:
            with suppress(InputError):  # the conversion proper will say why
                records = convert(self.sheet, self.frozen(), scratch)
                records.account = self.account
        return records, scratch.faults

    def do_without(self, column: MappedColumn, fault: Fault) -> None:
        """Leave out a spare column, so that its fault does not keep the others from being read."""
        if column.position not in self.pinned:
            text = f"is left out, for a cell that {fault.problem}."
            self.account.warn("column_left_out", text, fault.rows, column.label)
            self.leave_out(column)
