"""Where a file's table is and what each column means: all that conversion needs to know."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Evidence = Literal["", "choice", "remembered", "caller", "header", "title", "cells", "assumed"]
# A remembered mapping, as `FileMapping.memory` gives it, by its key.
Memories = Mapping[str, Mapping[str, Any]]

NO_MEANING = "none"
# A remembered table is found by its header's text, wherever that stands next time.
_FOUND_AGAIN = ("sheet", "header", "turned")
# For each choice, those that still mean something after it has changed.
_OUTLASTING = {
    "sheet": (),
    "header": ("sheet", "turned", "kind"),
    "turned": ("sheet", "header", "rows"),
    "kind": ("sheet", "header", "turned", "rows"),
}


@dataclass(frozen=True)
class Layout:
    """Rows are numbered as a spreadsheet numbers them. A `turned` table has a series in each."""

    sheet: str
    header_rows: tuple[int, ...]
    first_row: int
    last_row: int
    turned: bool = False

    def span(self, head: int, end: int) -> tuple[int, int]:
        """The first and last row of data once the sheet is laid out, given its header and end."""
        return (head + 1, end) if self.turned else (self.first_row, self.last_row)


@dataclass(frozen=True)
class MappedColumn:
    """`meaning` is one of the kind's fields, and `unit` one of that field's units.

    `fixed` holds what the header says of every figure under it, such as its year or its place, as
    the text that a column of that meaning would hold. `name` tells apart columns that stay side by
    side, such as predictors. `decimal` is the mark that its numbers use.
    """

    number: int
    header: str
    meaning: str | None = None
    unit: str = ""
    decimal: str = "point"
    name: str = ""
    fixed: Mapping[str, str] = field(default_factory=dict)
    evidence: Evidence = ""

    @property
    def position(self) -> int:
        return self.number - 1

    @property
    def label(self) -> str:
        return self.header[:60] or f"number {self.number}"

    @property
    def key(self) -> str:
        """The choice that changes it."""
        return f"meaning:{self.number}"

    @property
    def option(self) -> str:
        """The answer to that choice that would leave it as it is."""
        return ".".join(filter(None, [self.meaning or NO_MEANING, self.unit]))


@dataclass(frozen=True)
class Fact:
    """Something that holds for the whole table, such as its region or its year."""

    value: str
    evidence: Evidence


@dataclass(frozen=True)
class FileMapping:
    """`key` is a digest of the header. `corrections` are the user's answers that can last."""

    layout: Layout
    kind: str | None
    columns: tuple[MappedColumn, ...]
    facts: Mapping[str, Fact]
    key: str | None
    corrections: Mapping[str, str]
    remembered: bool

    @property
    def used(self) -> list[MappedColumn]:
        return [column for column in self.columns if column.meaning]

    @property
    def meanings(self) -> set[str]:
        return {column.meaning for column in self.columns if column.meaning}

    def fact(self, name: str) -> str | None:
        return self.facts[name].value if name in self.facts else None

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @staticmethod
    def from_json(stored: Mapping[str, Any]) -> FileMapping:
        layout = {**stored["layout"], "header_rows": tuple(stored["layout"]["header_rows"])}
        parts = {
            "layout": Layout(**layout),
            "columns": tuple(MappedColumn(**column) for column in stored["columns"]),
            "facts": {name: Fact(**fact) for name, fact in stored["facts"].items()},
        }
        return FileMapping(**{**stored, **parts})

    def memory(self) -> dict[str, Any]:
        """What to store under `key`, so that the next file with this header is read alike."""
        return {
            "kind": self.kind,
            "sheet": self.layout.sheet,
            "header": [column.header for column in self.columns],
            "answers": {k: a for k, a in self.corrections.items() if k not in _FOUND_AGAIN},
        }


@dataclass(frozen=True)
class Preview:
    """A sheet's first and last rows by their numbers, and what its mapping could be changed to."""

    sheets: Mapping[str, str]
    rows: tuple[tuple[int, tuple[str, ...]], ...]
    row_count: int
    kinds: Mapping[str, str]
    meanings: Mapping[str, str]
    units: Mapping[str, Mapping[str, str]]

    def options(self, column: MappedColumn) -> dict[str, str]:
        """Every meaning in words, and each unit of the column's present one."""
        options = {NO_MEANING: "not used"}
        for meaning, words in self.meanings.items():
            units = self.units[meaning] if meaning == column.meaning else {}
            if not (units and column.unit):
                options[meaning] = words
            options |= {f"{meaning}.{unit}": f"{words} ({name})" for unit, name in units.items()}
        return options


def with_choice(choices: Mapping[str, str], key: str, answer: str) -> dict[str, str]:
    """The choices after one more, less those that were about another sheet, header or kind."""
    kept = _OUTLASTING.get(key, choices)
    return {name: said for name, said in choices.items() if name in kept} | {key: answer}
