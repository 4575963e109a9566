import io
import os
import subprocess
import sys

import pytest

from forecasting.cli import main
from forecasting.workspace import OWNER, Workspace
from tests.support.datasets import with_file
from tests.support.server import ROOT


def test_commands_use_the_saved_data_unless_told_not_to(pinkcast, workspace, bundled):
    workspace.save(OWNER, with_file(bundled, "JYear,CPUE\n2027,3.1"), "October", based_on=0)
    saved = pinkcast("preseason", "--json")
    assert saved.json["year"] == 2028
    assert "saved version 1" in saved.err
    assert pinkcast("preseason", "--bundled", "--json").json["year"] == 2027
    workspace.path.write_text("spoiled")
    assert "damaged" in pinkcast("preseason").refusal


def test_backup(pinkcast, workspace, bundled, tmp_path):
    assert "no workspace" in pinkcast("backup", tmp_path / "copy").refusal
    workspace.save(OWNER, bundled, "first", based_on=0)
    assert pinkcast("backup", tmp_path / "copy", "--json").json["versions"] == 1


def test_an_emptied_workspace_is_not_backed_up_and_can_be_restored(
    pinkcast, workspace, bundled, tmp_path
):
    workspace.save(OWNER, bundled, "first", based_on=0)
    pinkcast("backup", tmp_path / "good")
    workspace.path.write_bytes(b"")
    assert "damaged (it is empty)" in pinkcast("backup", tmp_path / "empty").refusal
    assert not (tmp_path / "empty").exists()
    assert "no file" in pinkcast("restore", tmp_path / "empty").refusal
    restored = pinkcast("restore", tmp_path / "good", "--json").json
    assert restored["versions"] == 1
    assert "workspace-replaced-" in restored["kept_aside"]


def test_a_home_folder_that_is_not_there_is_named(pinkcast, home):
    assert f"{home}, which does not exist" in pinkcast("editors").err
    assert "which does not exist" in pinkcast("inseason", "--year", 2027).refusal
    assert "has been made" in pinkcast("passphrase", "--clear").err
    assert pinkcast("editors").err == ""


def test_the_list_of_editors(pinkcast):
    assert "No editors" in pinkcast("editors").out
    pinkcast("editors", "add", "Biometrics@Agency.example", "--name", "Biometrics")
    pinkcast("editors", "add", "area@agency.example")
    assert "not an e-mail address" in pinkcast("editors", "add", "area").refusal
    assert "not on the list" in pinkcast("editors", "remove", "other@agency.example").refusal
    (left,) = pinkcast("editors", "--json", "remove", "AREA@agency.example").json["editors"]
    assert (left["address"], left["name"]) == ("biometrics@agency.example", "Biometrics")


@pytest.mark.parametrize(
    "piped", [b"caf\xc3\xa9 ridge tender \r\n", b"\xef\xbb\xbfcaf\xc3\xa9 ridge tender"]
)
def test_a_passphrase_piped_on_windows_is_the_one_typed_in_the_browser(
    pinkcast, monkeypatch, piped
):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped), "cp1252"))
    assert pinkcast("passphrase").status == 0
    assert Workspace().refusal(Workspace().sign_in("café ridge tender")) is None
    monkeypatch.setattr(
        "sys.stdin", io.TextIOWrapper(io.BytesIO(b"caf\x82 ridge tender"), "cp1252")
    )
    assert "not UTF-8" in pinkcast("passphrase").refusal


@pytest.mark.parametrize("code_page", ["cp437", "cp1252"])
def test_piped_output_keeps_greek_letters_and_dashes(monkeypatch, code_page):
    monkeypatch.setattr("sys.stdout", pipe := io.TextIOWrapper(io.BytesIO(), code_page))
    main(["risk", "--stock", "pws-chum", "--prp", "50000"])
    main(["preseason"])
    assert {"φ", "–"} <= set(pipe.buffer.getvalue().decode())


@pytest.mark.slow
def test_a_closed_pipe_is_no_error(home):
    home.mkdir()
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "forecasting", "editors"]
    done = subprocess.run(command, cwd=ROOT, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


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
