"""The workspace. Every method that writes, or reads unpublished data, checks its caller itself."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from forecasting.bulletin import Bulletin
from forecasting.dataset import Dataset
from forecasting.errors import InputError
from forecasting.report_table import ReportTable
from forecasting.workspace import (
    access,
    authors,
    backups,
    database,
    drafts,
    editors,
    publications,
    versions,
)
from forecasting.workspace.access import Caller
from forecasting.workspace.authors import Author
from forecasting.workspace.drafts import Draft
from forecasting.workspace.editors import Editor
from forecasting.workspace.errors import Conflict, NotAllowed
from forecasting.workspace.publications import Publication
from forecasting.workspace.versions import Stored, Version

LONGEST_NOTE = 1000


def _note(text: str, needed_for: str = "") -> str:
    if needed_for and not text.strip():
        raise InputError(f"Add a note that says {needed_for}.")
    if len(text) > LONGEST_NOTE:
        raise InputError(
            f"A note can have {LONGEST_NOTE:,} characters, and this has {len(text):,}."
        )
    return text.strip().encode(errors="replace").decode()


def _note_for(bulletin: Bulletin) -> str:
    return f"Saved to publish {bulletin.name}"


def _passphrase_hash(connection: sqlite3.Connection) -> str | None:
    row = connection.execute("SELECT value FROM settings WHERE name = 'passphrase'").fetchone()
    return row[0] if row else None


def _admit(connection: sqlite3.Connection, caller: Caller) -> Author:
    """Who the caller is. Raises `NotAllowed` for anyone but an editor."""
    if caller.shared and caller.account is not None:
        return editors.admit(connection, caller.account)
    if why := access.refusal(caller, _passphrase_hash(connection)):
        raise NotAllowed(why)
    return authors.typed(caller.name) if caller.shared else authors.local_user()


def _require_latest(connection: sqlite3.Connection, based_on: int) -> None:
    if versions.latest_number(connection) != based_on:
        newest = next(iter(versions.all_versions(connection)), None)
        what = f"saved version {newest.number} ('{newest.note}')" if newest else "replaced the file"
        raise Conflict(
            f"Another editor {what} while you were working, so nothing of yours was saved or "
            "published. Review their changes on the Data page, then try again."
        )


def _save(connection: sqlite3.Connection, author: Author, tables: Stored, note: str) -> int:
    number = versions.write(connection, tables, note)
    authors.record(connection, authors.SAVED, str(number), author)
    return number


def _publish(
    connection: sqlite3.Connection,
    author: Author,
    bulletin: Bulletin,
    version: int,
    note: str,
    share_data: bool,
) -> Publication:
    new = publications.write(connection, bulletin, version, note, share_data)
    authors.record(connection, authors.PUBLISHED, new, author)
    return publications.read_all(connection)[0]


def _latest_if_same(connection: sqlite3.Connection, tables: Stored) -> int | None:
    latest = versions.latest_number(connection)
    return latest if versions.same_figures(tables, versions.read(connection, latest)) else None


class Workspace:
    """In the user's data folder or `PINKCAST_HOME`, or at a given path; made at the first write.

    `based_on` is the version that the editor last saw. A newer one raises `Conflict`.
    """

    def __init__(self, path: Path | str | None = None) -> None:
        self.path = Path(path) if path else database.default_path()

    @contextmanager
    def _as_editor(
        self, caller: Caller, *, write: bool
    ) -> Iterator[tuple[sqlite3.Connection, Author]]:
        if write and (why := self.refusal(caller)):  # before a file is made or locked for them
            raise NotAllowed(why)
        with database.transaction(self.path, write=write) as connection:
            author = _admit(connection, caller)
            if write and caller.shared and caller.account:
                editors.tie(connection, author.address, caller.account)
            yield connection, author

    def _stored_hash(self) -> str | None:
        with database.transaction(self.path, write=False) as connection:
            return _passphrase_hash(connection)

    @property
    def has_passphrase(self) -> bool:
        return self._stored_hash() is not None

    def refusal(self, caller: Caller) -> str | None:
        """Why the caller may not edit; None if they may."""
        if not caller.shared:
            return access.refusal(caller, None)
        try:
            self.author(caller)
        except NotAllowed as why:
            return str(why)
        return None

    def author(self, caller: Caller) -> Author:
        """The editor that the caller's work would be recorded under."""
        with self._as_editor(caller, write=False) as (_, author):
            return author

    def sign_in(self, passphrase: str, name: str = "") -> Caller:
        name = authors.checked_name(name)
        return Caller(editor_pass=access.sign_in(passphrase, self._stored_hash()), name=name)

    def welcome(self, caller: Caller) -> Author:
        """After a provider's sign-in. The first one ties the listed address to that account."""
        with self._as_editor(caller, write=False) as (connection, author):
            if not author.address or editors.is_tied(connection, author.address):
                return author
        with self._as_editor(caller, write=True) as (_, author):
            return author

    def set_passphrase(self, caller: Caller, passphrase: str | None) -> None:
        """None removes it. Either way, every editor is signed out."""
        stored = None if passphrase is None else access.hashed(passphrase)
        with self._as_editor(caller, write=True) as (connection, _):
            connection.execute("DELETE FROM settings WHERE name = 'passphrase'")
            if stored:
                connection.execute("INSERT INTO settings VALUES ('passphrase', ?)", (stored,))

    def editors(self, caller: Caller) -> list[Editor]:
        """Who may edit where the server has a sign-in provider."""
        with self._as_editor(caller, write=False) as (connection, _):
            return editors.read_all(connection)

    def add_editor(self, caller: Caller, address: str, name: str = "", subject: str = "") -> None:
        """`subject` is the provider's ID for the account, where it vouches for no address."""
        editor = editors.checked(address, name, subject)
        with self._as_editor(caller, write=True) as (connection, _):
            editors.add(connection, editor)

    def remove_editor(self, caller: Caller, address: str) -> None:
        with self._as_editor(caller, write=True) as (connection, _):
            editors.remove(connection, address)

    def history(self, caller: Caller) -> ReportTable:
        """Who saved, published and withdrew what, with their addresses. Newest first."""
        with self._as_editor(caller, write=False) as (connection, _):
            return authors.history(connection)

    def versions(self, caller: Caller) -> list[Version]:
        """Newest first."""
        with self._as_editor(caller, write=False) as (connection, _):
            return versions.all_versions(connection)

    def load(self, caller: Caller, number: int | None = None) -> tuple[int, Dataset]:
        """A version's number and data; by default the latest. Version 0 is the bundled figures."""
        with self._as_editor(caller, write=False) as (connection, _):
            number = versions.latest_number(connection) if number is None else number
            return number, versions.as_dataset(versions.read(connection, number))

    def save(self, caller: Caller, dataset: Dataset, note: str, *, based_on: int) -> int:
        """Keep the data as a new version, and give its number."""
        tables, note = versions.stored_form(dataset), _note(note, "what changed")
        with self._as_editor(caller, write=True) as (connection, author):
            _require_latest(connection, based_on)
            return _save(connection, author, tables, note)

    def save_once(
        self, caller: Caller, dataset: Dataset, note: str, *, based_on: int
    ) -> tuple[int, bool]:
        """Save, unless the latest version has these figures. Gives a number, and if it is new."""
        tables, note = versions.stored_form(dataset), _note(note, "what changed")
        with self._as_editor(caller, write=True) as (connection, author):
            if (number := _latest_if_same(connection, tables)) is not None:
                return number, False
            _require_latest(connection, based_on)
            return _save(connection, author, tables, note), True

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
        with self._as_editor(caller, write=True) as (connection, author):
            _require_latest(connection, based_on)
            version = based_on
            if tables != versions.read(connection, based_on):
                version = _save(connection, author, tables, _note_for(bulletin))
            return _publish(connection, author, bulletin, version, note, share_data)

    def publish_once(
        self,
        caller: Caller,
        bulletin: Bulletin,
        dataset: Dataset,
        *,
        based_on: int,
        note: str = "",
        share_data: bool = False,
    ) -> tuple[Publication, bool]:
        """Publish, unless that would repeat a publication. Gives one, and whether it is new."""
        tables, note = versions.stored_form(dataset), _note(note)
        with self._as_editor(caller, write=True) as (connection, author):
            version, earlier = (
                _latest_if_same(connection, tables),
                publications.read_all(connection),
            )
            repeat = publications.repeated(earlier, bulletin, version, share_data)
            if repeat and repeat.withdrawn:
                return repeat, False
            if version is None:
                _require_latest(connection, based_on)
                version = _save(connection, author, tables, _note_for(bulletin))
            if repeat:
                return repeat, False
            return _publish(connection, author, bulletin, version, note, share_data), True

    def withdraw(self, caller: Caller, publication_id: str, reason: str) -> None:
        """Its link then says so, and its data are no longer shared."""
        row = publication_id, database.now(), _note(reason, "why it is withdrawn")
        with self._as_editor(caller, write=True) as (connection, author):
            standing = publications.live(publications.read_all(connection))
            if all(each.id != publication_id for each in standing):
                raise InputError("That publication does not exist, or is already withdrawn.")
            connection.execute("INSERT INTO withdrawals VALUES (?, ?, ?)", row)
            authors.record(connection, authors.WITHDREW, publication_id, author)

    def drafts(self, caller: Caller) -> list[Draft]:
        """The caller's own unsaved changes, newest first."""
        with self._as_editor(caller, write=False) as (connection, author):
            return drafts.read_all(connection, author.key)

    def load_draft(self, caller: Caller, draft_id: str) -> tuple[int, Dataset]:
        """The version that a draft began from, and the data with its changes."""
        with self._as_editor(caller, write=False) as (connection, author):
            return drafts.read(connection, author.key, draft_id)

    def keep_draft(
        self, caller: Caller, dataset: Dataset, *, based_on: int, replacing: str = ""
    ) -> str:
        """Keep unsaved changes for the caller alone, and give the draft's ID."""
        with self._as_editor(caller, write=True) as (connection, author):
            drafts.delete(connection, author.key, replacing)
            return drafts.write(connection, author.key, dataset, based_on)

    def drop_draft(self, caller: Caller, draft_id: str) -> None:
        with self._as_editor(caller, write=True) as (connection, author):
            drafts.delete(connection, author.key, draft_id)

    def publications(self) -> list[Publication]:
        """Newest first, withdrawn ones too. Anyone may read them."""
        with database.transaction(self.path, write=False) as connection:
            return publications.read_all(connection)

    def publication(self, publication_id: str) -> Publication:
        return publications.find(self.publications(), publication_id)

    def public_dataset(self) -> Dataset:
        """What visitors explore: the bundled figures, and the data that publications share."""
        with database.transaction(self.path, write=False) as connection:
            return publications.shared_data(
                publications.read_all(connection),
                lambda number: versions.as_dataset(versions.read(connection, number)),
            )

    def back_up(self, target: Path | str) -> None:
        """Copy the workspace to a new file. It is safe while the dashboard runs."""
        backups.back_up(self.path, Path(target))

    def restore_backup(self, backup: Path | str) -> Path | None:
        """Put a checked backup in the workspace's place. Gives where the old file is kept."""
        return backups.restore(self.path, Path(backup))
