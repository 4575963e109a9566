"""What a briefing says, in the form that every one of its files is written from."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import pandas as pd

from forecasting.charts.template import Chart
from forecasting.headline import Figure
from forecasting.phrasing import day
from forecasting.report_table import ReportTable

_LINE_BREAK = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Section:
    """One topic. On paper it shows whole, with its `warnings` beside its `answer`.

    Its first chart makes a slide under the title `point`, with the `caption`, the `highlights` and
    the warnings. `table_points` are the titles of slides for its further charts, which draw what
    the workbook tabulates. `status` is for the footer, and the rest is for the speaker's notes.
    """

    title: str
    answer: str
    lines: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[ReportTable] = ()
    small_print: Sequence[str] = ()
    sheets: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    point: str = ""
    table_points: Sequence[str] = ()
    caption: str = ""
    highlights: Sequence[Figure] = ()
    status: str = ""

    @property
    def around_charts(self) -> tuple[Sequence[str], Sequence[str]]:
        """The lines before and after the charts on paper. A chart stays under its answer, but a
        forecast's lines, which say whether it is published, come ahead of its key figures."""
        return (self.lines, ()) if self.figures else ((), self.lines)


@dataclass(frozen=True)
class Outline:
    """`summary` is sentences, the chief one first, and `warnings` are those of its forecast."""

    title: str
    note: str
    made: date
    summary: Sequence[str]
    warnings: Sequence[str]
    sections: Sequence[Section]
    sources: Sequence[str]

    @property
    def byline(self) -> str:
        return f"{day(self.made)}. Made with Pinkcast, which is not an agency product."

    @property
    def on_paper(self) -> list[Section]:
        """The sections, with no warning repeated in the one that directly follows the summary."""
        first, *rest = self.sections
        unsaid = [each for each in first.warnings if each not in self.warnings]
        return [replace(first, warnings=unsaid), *rest]


def printable(text: str) -> str:
    """XML cannot hold control characters, so each leaves a visible mark in its place."""
    return _UNPRINTABLE.sub("\ufffd", _LINE_BREAK.sub("\n", text))


def one_line(text: str, most: int | None = None) -> str:
    """Cut short with an ellipsis if it has more than `most` characters."""
    line = " ".join(printable(text).split())
    return line if most is None or len(line) <= most else f"{line[: most - 1]}…"
