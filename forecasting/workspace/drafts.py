"""An editor's unsaved changes, kept for that editor alone until they are saved or dropped."""

from __future__ import annotations

import json
import secrets
import sqlite3
from dataclasses import dataclass
from datetime import datetime

from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset, Source
from forecasting.errors import InputError
from forecasting.schema import TABLES
from forecasting.workspace import checksums, database, versions


@dataclass(frozen=True)
class Draft:
    """`summary` names the tables that differ from version `based_on`."""

    id: str
    changed: datetime
    based_on: int
    summary: str


def read_all(connection: sqlite3.Connection, owner: str) -> list[Draft]:
    query = "SELECT id, changed, based_on, summary FROM drafts WHERE owner = ? ORDER BY rowid DESC"
    return [
        Draft(id_, datetime.fromisoformat(changed), based_on, summary)
        for id_, changed, based_on, summary in connection.execute(query, (owner,))
    ]


def read(connection: sqlite3.Connection, owner: str, draft_id: str) -> tuple[int, Dataset]:
    query = "SELECT based_on, CAST(json AS BLOB), digest FROM drafts WHERE owner = ? AND id = ?"
    if not (row := connection.execute(query, (owner, draft_id)).fetchone()):
        raise InputError("That draft has since been changed, saved or dropped in another tab.")
    based_on, stored, digest = row
    dataset = bundled_dataset()
    for name, origin, label, cells in json.loads(checksums.verified(stored, digest)):
        dataset = dataset.with_table(versions.as_table(name, cells, Source(origin, label)))
    return versions.identified(connection, based_on), dataset


def write(connection: sqlite3.Connection, owner: str, dataset: Dataset, based_on: int) -> str:
    """Each state has an ID of its own, so two tabs that go on from one draft lose nothing."""
    tables = [
        (name, dataset.tables[name].source.origin, label, cells)
        for name, label, cells in versions.stored_form(dataset)
    ]
    summary = _summary(versions.load(connection, based_on), dataset)
    draft_id, text = secrets.token_hex(8), json.dumps(tables)
    row = draft_id, owner, database.now(), based_on, summary, checksums.digest_of(text), text
    connection.execute("INSERT INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?)", row)
    return draft_id


def _summary(start: Dataset, dataset: Dataset) -> str:
    sources = {name: str(table.source) for name, table in dataset.tables.items()}
    return "; ".join(
        f"{spec.title} ({sources.get(name, 'removed')})"
        for name, spec in TABLES.items()
        if start.only(name) != dataset.only(name)
    )


def delete(connection: sqlite3.Connection, owner: str, draft_id: str) -> None:
    connection.execute("DELETE FROM drafts WHERE owner = ? AND id = ?", (owner, draft_id))
