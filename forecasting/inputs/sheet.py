"""A file's cells, before anything is known of their meaning."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Sheet:
    """Rows may differ in length. `separator` is None for a workbook's sheet."""

    name: str
    rows: Sequence[Sequence[Any]]
    separator: str | None = None
    notes: tuple[str, ...] = ()
