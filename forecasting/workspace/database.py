"""The file's format, its migrations, and the one way in: a transaction."""

from __future__ import annotations

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from forecasting.errors import InputError
from forecasting.workspace.errors import WorkspaceError, damaged

FILE_NAME = "workspace.sqlite"
APPLICATION_ID = int.from_bytes(b"Pink")
_BUSY_SECONDS = 10


def _never_rewritten(*tables: str) -> list[str]:
    return [
        f"CREATE TRIGGER keep_{table}_on_{change} BEFORE {change} ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{table} are never rewritten'); END"
        for table in tables
        for change in ("update", "delete")
    ]


# Entry n takes a file from format n to n + 1. Add entries; never edit a released one.
MIGRATIONS: list[list[str]] = [
    [
        "CREATE TABLE contents (digest TEXT PRIMARY KEY, json TEXT NOT NULL)",
        """CREATE TABLE versions (
            number INTEGER PRIMARY KEY, saved TEXT NOT NULL, note TEXT NOT NULL)""",
        """CREATE TABLE version_tables (
            version INTEGER NOT NULL REFERENCES versions, name TEXT NOT NULL, label TEXT NOT NULL,
            digest TEXT NOT NULL REFERENCES contents, PRIMARY KEY (version, name))""",
        """CREATE TABLE publications (
            number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, published TEXT NOT NULL,
            version INTEGER REFERENCES versions, note TEXT NOT NULL, change TEXT NOT NULL,
            shares_data INTEGER NOT NULL, digest TEXT NOT NULL REFERENCES contents)""",
        """CREATE TABLE withdrawals (
            id TEXT PRIMARY KEY REFERENCES publications (id), withdrawn TEXT NOT NULL,
            reason TEXT NOT NULL)""",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
        *_never_rewritten("contents", "versions", "version_tables", "publications", "withdrawals"),
    ]
]

_sound_as_of: dict[Path, tuple[int, int]] = {}


def default_path() -> Path:
    if home := os.environ.get("PINKCAST_HOME"):
        return Path(home).expanduser().absolute() / FILE_NAME
    from platformdirs import user_data_path

    return user_data_path("Pinkcast", appauthor=False) / FILE_NAME


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def _connect(path: Path | str) -> sqlite3.Connection:
    # The default rollback journal keeps the workspace one file, and safe on a network drive.
    connection = sqlite3.connect(path, timeout=_BUSY_SECONDS, isolation_level=None)
    connection.execute("PRAGMA foreign_keys = ON")
    return connection


def _format_of(connection: sqlite3.Connection, path: Path) -> int:
    """0 for a file with nothing in it yet."""
    (application,), (format_,), (objects,) = (
        connection.execute(query).fetchone()
        for query in (
            "PRAGMA application_id",
            "PRAGMA user_version",
            "SELECT count(*) FROM sqlite_master",
        )
    )
    status = path.stat()
    if status.st_size == 0:
        return 0
    if application != APPLICATION_ID or not objects or format_ < 1:
        raise damaged("it is not a Pinkcast workspace")
    if format_ > len(MIGRATIONS):
        raise WorkspaceError(
            f"The workspace was saved by a newer Pinkcast (format {format_}; this one reads up to "
            f"{len(MIGRATIONS)}). It was left untouched. Upgrade Pinkcast to open it."
        )
    if _sound_as_of.get(path) != (stamp := (status.st_mtime_ns, status.st_size)):
        if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise damaged("its structure is broken")
        for (digest,) in connection.execute("SELECT digest FROM contents").fetchall():
            get_content(connection, digest)
        _sound_as_of[path] = stamp
    return int(format_)


def _migrate(connection: sqlite3.Connection, format_: int) -> None:
    for statements in MIGRATIONS[format_:]:
        for statement in statements:
            connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorname", "")
        if code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR")):
            raise damaged(str(error)) from None
        causes = {
            "FULL": "The disk is full",
            "IOERR": "The disk failed or is full",
            "BUSY": "The workspace is busy; try again",
            "READONLY": "The workspace file is read-only",
        }
        cause = causes.get(code.split("_")[1] if code else "", "The workspace cannot be opened")
        raise WorkspaceError(f"{cause} ({error}). Nothing was changed.") from None
    except OSError as error:
        raise WorkspaceError(
            f"The workspace's folder cannot be used: {error.strerror}. Nothing was changed."
        ) from None


@contextmanager
def transaction(path: Path, *, write: bool) -> Iterator[sqlite3.Connection]:
    """All of it happens or none. Reading changes no file: an old format is upgraded in memory."""
    with _explained():
        if write:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        elif not path.exists():
            with _upgraded_copy(None, 0) as empty:
                yield empty
            return
        with closing(_connect(path)) as connection:
            connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            format_ = _format_of(connection, path)
            if format_ < len(MIGRATIONS) and not write:
                with _upgraded_copy(connection, format_) as copy:
                    yield copy
                return
            if format_ < len(MIGRATIONS):
                _migrate(connection, format_)
            yield connection
            connection.execute("COMMIT")


@contextmanager
def _upgraded_copy(source: sqlite3.Connection | None, format_: int) -> Iterator[sqlite3.Connection]:
    with closing(_connect(":memory:")) as copy:
        if source and format_:
            source.backup(copy)
        _migrate(copy, format_)
        yield copy


def back_up(path: Path, target: Path) -> None:
    """A whole, checked copy, however many others have the workspace open."""
    if not path.exists():
        raise InputError(
            f"There is no workspace to back up: nothing has been saved in {path.parent}."
        )
    try:
        target.touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise InputError(f"Cannot write the backup {target}: {error.strerror}.") from None
    try:
        with transaction(path, write=False) as source, closing(_connect(target)) as copy:
            source.backup(copy)
            _format_of(copy, target)
    except BaseException:
        target.unlink()
        raise


def put_content(connection: sqlite3.Connection, text: str) -> str:
    """Content is kept once, under its digest, however many versions hold it."""
    digest = hashlib.sha256(text.encode()).hexdigest()
    connection.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", (digest, text))
    return digest


def get_content(connection: sqlite3.Connection, digest: str) -> str:
    query = "SELECT CAST(json AS BLOB) FROM contents WHERE digest = ?"
    row = connection.execute(query, (digest,)).fetchone()
    if not row or hashlib.sha256(row[0]).hexdigest() != digest:
        raise damaged("stored figures do not match their checksum")
    return str(row[0].decode())
