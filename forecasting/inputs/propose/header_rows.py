"""The ways in which a sheet's top may head a table: two rows, a row with notes, or no row."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from forecasting.inputs import cells
from forecasting.inputs.kinds.grid import ERDDAP_TIME

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
_MOST_WORDS = 5


def is_words(texts: Sequence[str]) -> bool:
    """Whether a row holds no figures, but for a run of years or of districts."""
    figures = [text for text in texts if cells.figure(text) or (text and cells.day(text))]
    labels = all(cells.year(text) or re.fullmatch(r"1[01]\d", text) for text in figures)
    return not figures or (len(figures) > 1 and labels)


def may_join(upper: Sequence[str], lower: Sequence[str]) -> bool:
    return any(upper[1:]) and is_words(upper) and is_words(lower)


def joined(upper: Sequence[str], lower: Sequence[str]) -> Iterator[list[str]]:
    """Two rows as one header: each word over its own column, then also over the gap after it."""
    for spanning in (False, True):
        header, above = [], ""
        for top, bottom in zip_longest(upper, lower, fillvalue=""):
            above = top or (above if spanning and bottom else "")
            header.append(" ".join(filter(None, dict.fromkeys([above, bottom]))))
        yield header


def without_notes(header: Sequence[str], below: Sequence[Sequence[Any]]) -> list[str]:
    """A cell with little under it heads no column, if it stands apart or reads as a sentence."""
    kept: list[str] = []
    apart = False
    for position, text in enumerate(header):
        apart = apart or (not text and any(kept))
        if text and (apart or len(text.split()) > _MOST_WORDS):
            filled = sum(position < len(row) and row[position] != "" for row in below)
            text = text if filled > len(below) / (2 if apart else 10) else ""
        kept.append(text)
    return kept


def supplied(top: Sequence[Sequence[str]], position: int) -> list[str] | None:
    """A header for figures that begin without one, in the layouts that can mean only one thing."""
    texts = [text for text in top[position] if text]
    if not texts or not all(cells.figure(text) or cells.is_missing(text) for text in texts[1:]):
        return None
    if len(texts) > 3 and ERDDAP_TIME.fullmatch(texts[0]):  # its .csv0
        return ["time", "latitude", "longitude", *["sst"] * (len(texts) - 3)]
    if len(texts) == 13 and cells.year(top[position][0]):
        return ["year", *MONTHS]
    if len(texts) == 2 and re.fullmatch(r"\d{6}", top[position][0]) and cells.day(texts[0]):
        return ["date", "value"]
    width = max(sum(map(bool, row)) for row in top)
    alone = not any(sum(map(bool, above)) > 1 for above in top[:position])
    if not (cells.year(top[position][0]) and width <= 3 and alone):
        return None
    months = [row[1] for row in top[position : position + 12] if len(row) > 2]
    if sorted(map(str, map(cells.month, months))) == sorted(map(str, range(1, 13))):
        return ["year", "month", "value"]
    return ["year", "harvest", "harvest again"][:width]
