"""What the reader must know about a kind of file."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from forecasting.inputs.fields import Field
from forecasting.inputs.mapping import FileMapping, MappedColumn
from forecasting.inputs.records import Records
from forecasting.inputs.updates import Update


@dataclass(frozen=True)
class Kind:
    """A table `needs` one field of each group, and uses only the first that it has of an `either`.

    `select` may drop records before their figures are read, and `reduce` makes tables of the rest.
    A header with a column that fits `never` is another kind's. One of the `signs` makes up for one
    missing group, so that the message can name that column. `across` lists what the header may fix
    for each column of figures, and labels that are `carried` hold for the empty cells below them.
    """

    id: str
    title: str
    fields: Sequence[Field]
    needs: Sequence[Sequence[str]]
    reduce: Callable[[Records], list[Update]]
    select: Callable[[Records], None] = lambda records: None
    either: Sequence[Sequence[str]] = ()
    never: Sequence[Field] = ()
    signs: Collection[str] = ()
    across: Collection[str] = ()
    carried: Collection[str] = ("species",)
    keeps_subtotals: bool = False
    of_any_stock: bool = False
    by_day: bool = False

    @cached_property
    def by_id(self) -> dict[str, Field]:
        return {field.id: field for field in self.fields}

    def field(self, column: MappedColumn) -> Field:
        return self.by_id[str(column.meaning)]

    @property
    def is_regional(self) -> bool:
        """Whether its places are Southeast's, and not the names of stocks or sites."""
        return "region" in self.by_id and not self.of_any_stock

    def lacking(self, meanings: Collection[str]) -> list[Sequence[str]]:
        return [group for group in self.needs if not any(each in meanings for each in group)]

    def can_do_with(self, columns: Sequence[MappedColumn]) -> bool:
        given = {str(each) for column in columns for each in (column.meaning, *column.fixed)}
        return not self.lacking(given) and any(self.field(c).is_figure for c in columns)

    def other_species_matter(self, mapping: FileMapping) -> bool:
        """A boat that landed only other species still fished."""
        return "permit" in self.by_id and bool({"vessel", "permit"} & mapping.meanings)
