"""The workspace. Every method that writes, or reads unpublished data, checks its caller itself."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from forecasting.bulletin import Bulletin
from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.errors import InputError
from forecasting.workspace import access, database, publications, versions
from forecasting.workspace.access import Caller
from forecasting.workspace.errors import Conflict, NotAllowed
from forecasting.workspace.publications import Publication
from forecasting.workspace.versions import Version

LONGEST_NOTE = 1000


def _note(text: str, needed_for: str = "") -> str:
    if needed_for and not text.strip():
        raise InputError(f"Add a note that says {needed_for}.")
    if len(text) > LONGEST_NOTE:
        raise InputError(
            f"A note can have {LONGEST_NOTE:,} characters, and this has {len(text):,}."
        )
    return text.strip().encode(errors="replace").decode()


def _passphrase_hash(connection: sqlite3.Connection) -> str | None:
    row = connection.execute("SELECT value FROM settings WHERE name = 'passphrase'").fetchone()
    return row[0] if row else None


def _require_latest(connection: sqlite3.Connection, based_on: int) -> None:
    if versions.latest_number(connection) != based_on:
        newest = next(iter(versions.all_versions(connection)), None)
        what = f"saved version {newest.number} ('{newest.note}')" if newest else "replaced the file"
        raise Conflict(
            f"Another editor {what} while you were working, so nothing of yours was saved or "
            "published. Review their changes on the Data page, then try again."
        )


class Workspace:
    """In the user's data folder or `PINKCAST_HOME`, or at a given path; made at the first write.

    `based_on` is the version that the editor last saw. A newer one raises `Conflict`.
    """

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = Path(path) if path else database.default_path()

    @contextmanager
    def _as_editor(self, caller: Caller, *, write: bool) -> Iterator[sqlite3.Connection]:
        if write and (why := self.refusal(caller)):  # before a file is made or locked for them
            raise NotAllowed(why)
        with database.transaction(self.path, write=write) as connection:
            if why := access.refusal(caller, _passphrase_hash(connection)):
                raise NotAllowed(why)
            yield connection

    def _stored_hash(self) -> str | None:
        with database.transaction(self.path, write=False) as connection:
            return _passphrase_hash(connection)

    @property
    def has_passphrase(self) -> bool:
        return self._stored_hash() is not None

    def refusal(self, caller: Caller) -> str | None:
        """Why the caller may not edit; None if they may."""
        return access.refusal(caller, self._stored_hash() if caller.shared else None)

    def sign_in(self, passphrase: str) -> Caller:
        return Caller(editor_pass=access.sign_in(passphrase, self._stored_hash()))

    def set_passphrase(self, caller: Caller, passphrase: str | None) -> None:
        """None removes it. Either way, every editor is signed out."""
        stored = None if passphrase is None else access.hashed(passphrase)
        with self._as_editor(caller, write=True) as connection:
            connection.execute("DELETE FROM settings WHERE name = 'passphrase'")
            if stored:
                connection.execute("INSERT INTO settings VALUES ('passphrase', ?)", (stored,))

    def versions(self, caller: Caller) -> list[Version]:
        """Newest first."""
        with self._as_editor(caller, write=False) as connection:
            return versions.all_versions(connection)

    def load(self, caller: Caller, number: int | None = None) -> tuple[int, Dataset]:
        """A version's number and data; by default the latest. Version 0 is the bundled figures."""
        with self._as_editor(caller, write=False) as connection:
            number = versions.latest_number(connection) if number is None else number
            return number, versions.as_dataset(versions.read(connection, number))

    def save(self, caller: Caller, dataset: Dataset, note: str, *, based_on: int) -> int:
        """Keep the data as a new version, and give its number."""
        tables, note = versions.stored_form(dataset), _note(note, "what changed")
        with self._as_editor(caller, write=True) as connection:
            _require_latest(connection, based_on)
            return versions.write(connection, tables, note)

    def restore(self, caller: Caller, number: int, *, based_on: int) -> int:
        """Save an earlier version again as the newest, so that none is lost."""
        note = f"Restored version {number}" if number else "Went back to the bundled figures"
        return self.save(caller, self.load(caller, number)[1], note, based_on=based_on)

    def publish(
        self,
        caller: Caller,
        bulletin: Bulletin,
        dataset: Dataset,
        *,
        based_on: int,
        note: str = "",
        share_data: bool = False,
    ) -> Publication:
        """Freeze a forecast, first saving the data that it was made from if they are new."""
        tables, note = versions.stored_form(dataset), _note(note)
        with self._as_editor(caller, write=True) as connection:
            _require_latest(connection, based_on)
            version = based_on
            if tables != versions.read(connection, based_on):
                version = versions.write(connection, tables, f"Saved to publish {bulletin.name}")
            publications.write(connection, bulletin, version, note, share_data)
            return publications.read_all(connection)[0]

    def withdraw(self, caller: Caller, publication_id: str, reason: str) -> None:
        """Its link then says so, and its data are no longer shared."""
        row = publication_id, database.now(), _note(reason, "why it is withdrawn")
        with self._as_editor(caller, write=True) as connection:
            standing = publications.live(publications.read_all(connection))
            if all(each.id != publication_id for each in standing):
                raise InputError("That publication does not exist, or is already withdrawn.")
            connection.execute("INSERT INTO withdrawals VALUES (?, ?, ?)", row)

    def publications(self) -> list[Publication]:
        """Newest first, withdrawn ones too. Anyone may read them."""
        with database.transaction(self.path, write=False) as connection:
            return publications.read_all(connection)

    def publication(self, publication_id: str) -> Publication:
        return publications.find(self.publications(), publication_id)

    def public_dataset(self) -> Dataset:
        """What visitors explore: the bundled figures, and the data that publications share."""
        dataset = bundled_dataset()
        with database.transaction(self.path, write=False) as connection:
            sharers = publications.sharers(publications.read_all(connection))
            numbers = {each.version for each in sharers.values()}
            saved = {n: versions.as_dataset(versions.read(connection, n)) for n in numbers}
        for name, sharer in sharers.items():
            seen = sharer.bulletin.kind, sharer.bulletin.year, sharer.bulletin.week
            if table := publications.shared_part(saved[sharer.version], name, *seen):
                dataset = dataset.with_table(table)
        return dataset

    def back_up(self, target: Path | str) -> None:
        """Copy the workspace to a new file. It is safe while the dashboard runs."""
        database.back_up(self.path, Path(target))
