"""Saved versions. Each holds the tables that differ from the bundled ones; 0 is none saved."""

from __future__ import annotations

import json
import sqlite3
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache

import pandas as pd

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset, Source, Table
from forecasting.errors import InputError
from forecasting.workspace import authors, checksums, database
from forecasting.workspace.authors import Author
from forecasting.workspace.errors import Conflict

Stored = tuple[tuple[str, str, str], ...]


class VersionNumber(int):
    """A version's number, which also knows that version from any other with the same number.

    Numbers are used again after a backup is restored, so `identity` is a digest of its tables.
    """

    identity: str


def same(one: int | None, other: int | None) -> bool:
    """Whether two numbers name one version. A plain `int` names whichever has that number."""
    if isinstance(one, VersionNumber) and isinstance(other, VersionNumber):
        return one == other and one.identity == other.identity
    return one == other


def identified(connection: sqlite3.Connection, number: int) -> VersionNumber:
    """The version that has this number now."""
    query = "SELECT name, digest FROM version_tables WHERE version = ? ORDER BY name"
    version = VersionNumber(number)
    version.identity = checksums.digest_of(ascii(connection.execute(query, (number,)).fetchall()))
    return version


@dataclass(frozen=True)
class Version:
    """`author` is a name, never an address; it is empty for a version saved in format 1."""

    number: int
    saved: datetime
    note: str
    author: str = ""


def all_versions(connection: sqlite3.Connection) -> list[Version]:
    query = "SELECT number, saved, note FROM versions ORDER BY number DESC"
    rows, names = connection.execute(query).fetchall(), authors.names(connection, authors.SAVED)
    with database.legible():
        return [
            Version(
                identified(connection, number),
                datetime.fromisoformat(saved),
                note,
                names.get(str(number), ""),
            )
            for number, saved, note in rows
        ]


def latest_number(connection: sqlite3.Connection) -> VersionNumber:
    (number,) = connection.execute("SELECT coalesce(max(number), 0) FROM versions").fetchone()
    return identified(connection, number)


def require_kept(connection: sqlite3.Connection, based_on: int) -> None:
    kept = 0 <= based_on <= latest_number(connection)
    if not (kept and same(based_on, identified(connection, based_on))):
        raise Conflict(
            f"The version {based_on} that you began from is gone, as when a backup is restored, so "
            "nothing of yours was stored. Review the changes on the Data page, then try again."
        )


def require_latest(connection: sqlite3.Connection, based_on: int) -> None:
    require_kept(connection, based_on)
    if latest_number(connection) > based_on:
        newest = all_versions(connection)[0]
        raise Conflict(
            f"Another editor saved version {newest.number} ('{newest.note}') while you were "
            "working, so nothing of yours was saved or published. Review their changes on the "
            "Data page, then try again."
        )


def stored_form(dataset: Dataset) -> Stored:
    """Each table of the user's as its name, its label and its cells in JSON."""
    if any(table.source.origin == "simulated" for table in dataset.tables.values()):
        raise InputError("Simulated data are never saved beside real data.")
    if not dataset.fishery.is_southeast:
        raise InputError(
            f"These tables are {dataset.fishery.name}'s alone, and cannot replace the office's."
        )
    return tuple(
        (name, table.source.label, _as_json(table.frame))
        for name, table in sorted(dataset.tables.items())
        if table.source.origin != "bundled"
    )


def _as_json(frame: pd.DataFrame) -> str:
    """By column. Python writes each number so that it reads back exactly."""
    columns = {n: [None if pd.isna(c) else c for c in cells.tolist()] for n, cells in frame.items()}
    return json.dumps(columns, separators=(",", ":"), allow_nan=False)


def read(connection: sqlite3.Connection, number: int) -> Stored:
    if not 0 <= number <= latest_number(connection):
        raise InputError(f"There is no saved version {number}.")
    query = "SELECT name, label, digest FROM version_tables WHERE version = ? ORDER BY name"
    rows = connection.execute(query, (number,)).fetchall()
    return tuple((name, label, database.get_content(connection, d)) for name, label, d in rows)


def load(connection: sqlite3.Connection, number: int) -> Dataset:
    return _as_dataset(read(connection, number))


def write(
    connection: sqlite3.Connection, author: Author, tables: Stored, note: str, based_on: int
) -> int:
    """Gives the new version's number. Raises `Conflict` unless `based_on` is the latest."""
    require_latest(connection, based_on)
    number = latest_number(connection) + 1
    connection.execute("INSERT INTO versions VALUES (?, ?, ?)", (number, database.now(), note))
    for name, label, cells in tables:
        row = number, name, label, database.put_content(connection, cells)
        connection.execute("INSERT INTO version_tables VALUES (?, ?, ?, ?)", row)
    authors.record(connection, authors.SAVED, str(number), author)
    return identified(connection, number)


def latest_if_same(connection: sqlite3.Connection, tables: Stored) -> int | None:
    """The latest version's number if it has these figures, whatever files they came from."""
    saved = read(connection, latest := latest_number(connection))
    new, old = _as_dataset(tables), _as_dataset(saved)
    alike = all(new.frame(name).equals(old.frame(name)) for name, *_ in tables + saved)
    return latest if alike else None


def as_table(name: str, cells: str, source: Source) -> Table:
    with database.legible():
        return Table.of(name, pd.DataFrame(json.loads(cells)), source)


@lru_cache(maxsize=8)
def _as_dataset(tables: Stored) -> Dataset:
    dataset = bundled_dataset()
    for name, label, cells in tables:
        dataset = dataset.with_table(as_table(name, cells, Source("saved", label)))
    return dataset
