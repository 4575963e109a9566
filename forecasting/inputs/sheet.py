"""A file's cells, by row and by column, before anything is known of their meaning."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.inputs import cells
from forecasting.inputs.account import Notice
from forecasting.inputs.limits import HEADER_ROWS
from forecasting.inputs.mapping import Layout


class _Distinct:
    """A column as codes into its distinct cells, so that each is parsed only once."""

    def __init__(self, rows: Sequence[Sequence[Any]], position: int) -> None:
        column = np.empty(len(rows), dtype=object)
        column[:] = [row[position] if position < len(row) else "" for row in rows]
        self.codes, distinct = pd.factorize(column, use_na_sentinel=False)
        self.cells = distinct.tolist()
        self.tested: dict[Callable[[str], object], NDArray[np.bool_]] = {}

    @cached_property
    def figures(self) -> dict[str, NDArray[Any]]:
        """Each field of `cells.Numeral`, with NaN for a cell that is no number."""
        nothing = cells.Numeral(np.nan, np.nan)
        found = [cells.figure(cell) or nothing for cell in self.cells]
        return {
            name: np.array([each[at] for each in found]) for at, name in enumerate(nothing._fields)
        }


@dataclass(frozen=True)
class Sheet:
    """Rows may differ in length. `separator` is None for a workbook's sheet.

    A sheet too large to open has no rows, and a `refusal` that says so.
    """

    name: str
    rows: Sequence[Sequence[Any]]
    separator: str | None = None
    notices: tuple[Notice, ...] = ()
    hidden: bool = False
    refusal: str = ""
    _columns: dict[int, _Distinct] = field(default_factory=dict, init=False, compare=False)

    @property
    def area(self) -> int:
        """The cells that reading may take: short rows count as wide as the header."""
        header = max(map(len, self.rows[:HEADER_ROWS]), default=0)
        return max(len(self.rows) * header, sum(map(len, self.rows)))

    def texts(self, row: int) -> list[str]:
        """The tidy cells of a row, by its number."""
        return [cells.clean(cell) for cell in self.rows[row - 1]]

    def column(self, position: int) -> _Distinct:
        if position not in self._columns:
            self._columns[position] = _Distinct(self.rows, position)
        return self._columns[position]

    def laid_out(self, layout: Layout) -> tuple[Sheet, Layout]:
        """The sheet with its series running down, and where the table then is."""
        if not layout.turned:
            return self, layout
        lines = [self.rows[layout.head - 1], *self.rows[layout.first_row - 1 : layout.last_row]]
        years = (at for at, text in enumerate(self.texts(layout.head)) if at and cells.year(text))
        turned = replace(self, rows=list(zip_longest(*lines, fillvalue="")), separator=None)
        head = next(years, 1)
        return turned, Layout(self.name, (head,), head + 1, len(turned.rows))
