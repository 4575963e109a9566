"""Editors' corrections to how a file is read, kept for later files with the same header."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from forecasting.workspace import database


@dataclass(frozen=True)
class RememberedMapping:
    """`key` and `memory` are a `FileMapping`'s. `author` corrected it, on the file named `file`."""

    key: str
    changed: datetime
    author: str
    file: str
    memory: Mapping[str, Any]


def read_all(connection: sqlite3.Connection) -> list[RememberedMapping]:
    query = "SELECT key, changed, author, file, memory FROM mappings ORDER BY rowid DESC"
    return [
        RememberedMapping(key, datetime.fromisoformat(changed), author, file, json.loads(memory))
        for key, changed, author, file, memory in connection.execute(query)
    ]


def write(
    connection: sqlite3.Connection, key: str, author: str, file: str, memory: Mapping[str, Any]
) -> None:
    row = key, database.now(), author, file.encode(errors="replace").decode(), json.dumps(memory)
    connection.execute("INSERT OR REPLACE INTO mappings VALUES (?, ?, ?, ?, ?)", row)


def delete(connection: sqlite3.Connection, key: str) -> None:
    connection.execute("DELETE FROM mappings WHERE key = ?", (key,))
