import io

import pytest

from forecasting.workspace import OWNER, Workspace
from tests.support.datasets import SURVEY_2026, with_file


def test_commands_use_the_saved_data_unless_told_not_to(pinkcast, workspace, bundled):
    workspace.save(OWNER, with_file(bundled, SURVEY_2026), "October", based_on=0)
    saved = pinkcast("preseason", "--json")
    assert saved.json["year"] == 2027
    assert "saved version 1" in saved.err
    assert pinkcast("preseason", "--bundled", "--json").json["year"] == 2026
    workspace.path.write_text("spoiled")
    assert "damaged" in pinkcast("preseason").refusal


def test_backup(pinkcast, workspace, bundled, tmp_path):
    assert "no workspace" in pinkcast("backup", tmp_path / "copy").refusal
    workspace.save(OWNER, bundled, "first", based_on=0)
    assert pinkcast("backup", tmp_path / "copy", "--json").json["versions"] == 1


def test_passphrase_is_read_from_standard_input(pinkcast, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("humpback ridge tender\n"))
    assert pinkcast("passphrase").status == 0
    assert Workspace().refusal(Workspace().sign_in("humpback ridge tender")) is None
    pinkcast("passphrase", "--clear")
    assert not Workspace().has_passphrase


@pytest.mark.parametrize(("name", "start"), [("out.html", b"<!DOCTYPE html>"), ("out.xlsx", b"PK")])
def test_briefing(pinkcast, tmp_path, name, start):
    assert pinkcast("briefing", tmp_path / name, "--risk", "goodnews=3500,3").status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["out.pdf"], ".html or .xlsx"),
        (["no/folder.html"], "Cannot write"),
        (["o.html", "--risk", "goodnews"], "Write --risk"),
    ],
)
def test_briefing_refusals(pinkcast, tmp_path, words, cause):
    assert cause in pinkcast("briefing", tmp_path / words[0], *words[1:]).refusal
