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

    def laid_out(self, layout: Layout) -> tuple[Sheet, int]:
        """The sheet with its series running down, and the number of its header's last row."""
        head = max(layout.header_rows, default=0)
        if not layout.turned:
            return self, head
        lines = [self.rows[head - 1], *self.rows[layout.first_row - 1 : layout.last_row]]
        years = (at for at, text in enumerate(self.texts(head)) if at and cells.year(text))
        turned = replace(self, rows=list(zip_longest(*lines, fillvalue="")), separator=None)
        return turned, next(years, 1)


class Body:
    """Some of a sheet's rows, read column by column. Every series is indexed by row number."""

    def __init__(self, sheet: Sheet, first: int, last: int) -> None:
        self.sheet, self.index = sheet, pd.Index(np.arange(first, last + 1))
        self._carried: dict[int, NDArray[np.intp]] = {}

    def keep(self, wanted: pd.Series[bool]) -> None:
        self.index = self.index[wanted[self.index].to_numpy(bool)]

    def _codes(self, position: int) -> NDArray[np.intp]:
        codes = self._carried.get(position, self.sheet.column(position).codes)
        return np.asarray(codes[self.index.to_numpy() - 1], np.intp)

    def map(self, position: int, read: Callable[[Any], Any], dtype: Any = object) -> pd.Series[Any]:
        """`read` applied to each raw cell."""
        distinct, live = self.sheet.column(position).cells, self._codes(position)
        values = np.empty(len(distinct), dtype=dtype)
        for each in np.flatnonzero(np.bincount(live, minlength=len(distinct))).tolist():
            values[each] = read(distinct[each])
        column: pd.Series[Any] = pd.Series(values[live], self.index, dtype=dtype)
        return column

    def test(self, position: int, holds: Callable[[str], object]) -> pd.Series[bool]:
        """`holds` applied to each cell's tidy text."""
        column = self.sheet.column(position)
        if holds not in column.tested:
            column.tested[holds] = np.array([bool(holds(cells.clean(c))) for c in column.cells])
        return pd.Series(column.tested[holds][self._codes(position)], self.index).astype(bool)

    def numbers(self, position: int, decimal: str) -> pd.Series[float]:
        """Read with a decimal 'point' or 'comma'; NaN for a cell that cannot be."""
        return pd.Series(
            self.sheet.column(position).figures[decimal][self._codes(position)], self.index
        )

    def units(self, position: int) -> list[str]:
        """Those written after the numbers, as in '61%' or '25 million'."""
        written = self.sheet.column(position).figures["unit"][np.unique(self._codes(position))]
        return sorted(set(written.tolist()) - {""})

    def carry_down(self, position: int) -> pd.Series[bool]:
        """Fill the empty cells under a label, if it is never written twice running."""
        labels, blank = pd.Series(self._codes(position), self.index), ~self.test(position, bool)
        if not blank.any() or blank.iloc[0] or (~blank & (labels.diff() == 0)).any():
            return blank & False
        self._carried[position] = self.sheet.column(position).codes.copy()
        self._carried[position][self.index.to_numpy() - 1] = labels.mask(blank).ffill()
        return blank

    def cell(self, row: int, position: int) -> str:
        found = self.sheet.rows[row - 1]
        return cells.clean(found[position])[:60] if position < len(found) else ""
