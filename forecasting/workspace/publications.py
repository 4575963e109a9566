"""Published forecasts, what changed from one to the next, and the data that they share."""

from __future__ import annotations

import json
import secrets
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

import pandas as pd

from forecasting import phrasing
from forecasting.bulletin import Bulletin
from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset, Source, Table
from forecasting.errors import InputError
from forecasting.report_table import ReportTable
from forecasting.schema import LAGS, TABLES
from forecasting.workspace import database

# How many years before the forecast each table that it rests on ends.
_ANNUAL = {name: lag for name, lag in LAGS.items() if name != "hauls"}
_RESTS_ON = {
    "preseason": _ANNUAL,
    "inseason": _ANNUAL | {"weekly": 0, "sex_ratios": 0, "seasons": 1},
}


@dataclass(frozen=True)
class Publication:
    """`version` is the saved data's number, 0 for the bundled figures alone."""

    id: str
    published: datetime
    version: int
    note: str
    change: str
    shares_data: bool
    bulletin: Bulletin
    withdrawn: datetime | None = None
    withdrawal_reason: str = ""

    @property
    def label(self) -> str:
        return f"{self.bulletin.name} ({phrasing.day(self.published)})"

    @property
    def data(self) -> str:
        return f"data version {self.version}" if self.version else "the bundled figures"

    def status(self) -> str:
        if self.withdrawn:
            return (
                f"Withdrawn on {phrasing.day(self.withdrawn)}, and shown only for the record. "
                f"Reason: {self.withdrawal_reason}"
            )
        return f"Published on {phrasing.day(self.published)} from {self.data}."


def live(publications: Iterable[Publication]) -> list[Publication]:
    return [publication for publication in publications if not publication.withdrawn]


def find(publications: Iterable[Publication], publication_id: str) -> Publication:
    for each in publications:
        if each.id == publication_id:
            return each
    raise InputError(f"There is no publication '{publication_id[:40]}' here. Check the link.")


def publication_table(publications: Iterable[Publication]) -> ReportTable:
    rows = [
        (
            p.bulletin.name,
            f"{p.published:%Y-%m-%d %H:%M}",
            *p.bulletin.interval,
            p.bulletin.level,
            "Withdrawn" if p.withdrawn else "",
            p.note,
            p.id,
        )
        for p in publications
    ]
    figures = ["Forecast (fish)", "Lower (fish)", "Upper (fish)", "Range"]
    frame = pd.DataFrame(
        rows, columns=["Forecast of", "Published", *figures, "Status", "Note", "ID"]
    )
    return ReportTable("Publications", frame, {"Range": phrasing.percent})


@lru_cache(maxsize=1024)
def _bulletin(text: str) -> Bulletin:
    return Bulletin.from_dict(json.loads(text))


def read_all(connection: sqlite3.Connection) -> list[Publication]:
    """Newest first."""
    rows = connection.execute(
        "SELECT id, published, version, note, change, shares_data, digest, withdrawn, reason "
        "FROM publications LEFT JOIN withdrawals USING (id) ORDER BY number DESC"
    ).fetchall()
    return [
        Publication(
            id_,
            datetime.fromisoformat(published),
            version or 0,
            note,
            change,
            bool(shares_data),
            _bulletin(database.get_content(connection, digest)),
            withdrawn and datetime.fromisoformat(withdrawn),
            reason or "",
        )
        for id_, published, version, note, change, shares_data, digest, withdrawn, reason in rows
    ]


def write(
    connection: sqlite3.Connection, bulletin: Bulletin, version: int, note: str, shares_data: bool
) -> None:
    change = _change(bulletin, version, live(read_all(connection)))
    digest = database.put_content(connection, json.dumps(bulletin.to_dict(), allow_nan=False))
    # A random ID, because a count would start again after a backup is put back, and old links
    # would then show another forecast.
    row = secrets.token_hex(5), database.now(), version or None, note, change, shares_data, digest
    connection.execute("INSERT INTO publications VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row)


def _change(new: Bulletin, version: int, earlier: list[Publication]) -> str:
    alike = [
        p for p in earlier if (p.bulletin.region, p.bulletin.target) == (new.region, new.target)
    ]
    alike = [p for p in alike if p.bulletin.year <= new.year]
    if not alike:
        return f"This is the first {new.quantity} forecast published here for {new.year}."
    last = next((p for p in alike if p.bulletin.year == new.year), alike[0])
    old = last.bulletin
    text = (
        f"It is {phrasing.compared(new.interval.centre, old.interval.centre)} the one before, "
        f"{last.label}, which was {phrasing.count_with_range(old.interval)}."
    )
    if version != last.version:
        text += f" The data have changed since: it used {last.data}."
    if old.kind == new.kind == "preseason" and old.method != new.method:
        text += f" The method has changed. Before: {old.method}"
    return text


def sharers(publications: Iterable[Publication]) -> dict[str, Publication]:
    """For each table, the live publication that shares the most recent part of it."""
    sharing = [publication for publication in live(publications) if publication.shares_data]
    # Of two for one year, the later data version may hold a correction.
    in_order = sorted(sharing, key=lambda p: (p.bulletin.year, p.version, p.bulletin.week or 0))
    return {name: p for p in in_order for name in _RESTS_ON[p.bulletin.kind]}


def _seen_by(table: Table, kind: str, year: int, week: int | None) -> pd.Series[bool]:
    years = table.frame[TABLES[table.name].year_column]
    seen = years <= year - _RESTS_ON[kind][table.name]
    if "week" in TABLES[table.name].keys:
        seen &= (years < year) | (table.frame["week"] <= (week or 0))
    return seen


@lru_cache(maxsize=32)
def shared_part(saved: Dataset, name: str, kind: str, year: int, week: int | None) -> Table | None:
    """A saved table as far as a forecast had seen it, with bundled rows beyond that."""
    table, bundled = saved.tables.get(name), bundled_dataset().tables.get(name)
    if table is None or table.source.origin == "bundled":
        return None
    parts = [table.frame[_seen_by(table, kind, year, week)].dropna(axis=1, how="all")]
    if parts[0].empty:
        return None
    if bundled:
        parts.append(bundled.frame[~_seen_by(bundled, kind, year, week)])
    return Table.of(name, pd.concat(parts), Source("saved", table.source.label))
