"""A file saved in format 1 opens whole in every later release. Never remake the fixture.

Its 2026 figures are made up, and its passphrase is the one below.
"""

import shutil
from pathlib import Path

import pytest

from forecasting.workspace import OWNER, WorkspaceError, database


@pytest.fixture
def format_1(workspace):
    workspace.path.parent.mkdir()
    shutil.copy(Path(__file__).with_name("format_1.sqlite"), workspace.path)
    return workspace


def assert_whole(workspace):
    editor = workspace.sign_in("format one fixture")
    assert [version.note for version in workspace.versions(editor)][-2:] == [
        "Week 29 and the survey",
        "Week 28",
    ]
    dataset = workspace.load(editor, 2)[1]
    assert dataset.frame("weekly").query("year == 2026")["catch"].tolist() == [2e5, 6e5, 1e6]
    assert dataset.frame("survey").iloc[-1][["survey_year", "juvenile_index"]].tolist() == [
        2026,
        3.1,
    ]
    assert {table.source.origin for table in dataset.tables.values()} == {"saved"}
    inseason, ricker, stepwise, preseason = workspace.publications()[-4:]
    assert preseason.bulletin.interval == pytest.approx((19.6e6, 12.1e6, 32.4e6), abs=0.05e6)
    assert (inseason.bulletin.week, inseason.bulletin.landed, inseason.version) == (28, 8e5, 1)
    assert inseason.bulletin.fan[28] == inseason.bulletin.interval
    assert ricker.withdrawal_reason == "Published in error"
    for each in (inseason, ricker, stepwise, preseason):
        assert each.bulletin.distribution.interval() == pytest.approx(each.bulletin.interval)
    assert workspace.public_dataset().frame("weekly").query("year == 2026")["week"].tolist() == [
        27,
        28,
    ]


def test_format_1_opens_whole(format_1):
    assert_whole(format_1)


def test_a_later_format_reads_it_untouched_and_upgrades_it_with_the_first_write(
    format_1, bundled, monkeypatch
):
    before, released = format_1.path.read_bytes(), database.MIGRATIONS
    monkeypatch.setattr(database, "MIGRATIONS", [*released, ["CREATE TABLE later (x)"]])
    assert_whole(format_1)
    assert format_1.path.read_bytes() == before
    format_1.save(OWNER, bundled, "after the upgrade", based_on=2)
    assert_whole(format_1)
    monkeypatch.setattr(database, "MIGRATIONS", released)
    with pytest.raises(WorkspaceError, match="newer Pinkcast"):
        format_1.publications()


def test_a_failed_migration_changes_nothing(format_1, bundled, monkeypatch):
    before = format_1.path.read_bytes()
    monkeypatch.setattr(
        database, "MIGRATIONS", [*database.MIGRATIONS, ["DROP TABLE settings", "NONSENSE"]]
    )
    with pytest.raises(WorkspaceError):
        format_1.save(OWNER, bundled, "after the upgrade", based_on=2)
    assert format_1.path.read_bytes() == before
