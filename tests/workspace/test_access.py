import time

import pytest

from forecasting import InputError
from forecasting.workspace import OWNER, Account, Caller, NotAllowed, Workspace, access
from tests.support.datasets import preseason_bulletin

PASSPHRASE = "humpback ridge tender"


@pytest.mark.parametrize(
    ("headers", "local"),
    [
        ({"Host": "localhost:8501", "Origin": "http://localhost:8501"}, True),
        ({"Host": "127.0.0.1:8501"}, True),
        ({"Host": "[::1]:8501"}, True),
        ({}, False),
        ({"Host": "forecast.example:8501"}, False),
        ({"Host": "localhost.example:8501"}, False),
        ({"Host": "localhost:9000"}, False),
        ({"Host": "localhost:8501", "Origin": "https://forecast.example"}, False),
        ({"Host": "localhost:8501", "X-Forwarded-For": "127.0.0.1"}, False),
        ({"Host": "localhost:8501", "forwarded": "for=192.0.2.1"}, False),
        ({"Host": "localhost:8501", "Via": "1.1 proxy"}, False),
    ],
)
def test_a_local_request(headers, local):
    assert access.is_local_request(headers, 8501) == local


@pytest.mark.parametrize(
    "caller",
    [
        Caller(),
        Caller(shared=True, local=True),
        Caller(shared=False, local=False),
        Caller(editor_pass="güess"),
        Caller(local=True, account=Account()),
    ],
)
@pytest.mark.parametrize("passphrase", [None, PASSPHRASE])
def test_every_write_and_every_saved_read_checks_its_caller(workspace, bundled, caller, passphrase):
    bulletin = preseason_bulletin(bundled)
    published = workspace.publish(OWNER, bulletin, bundled, based_on=0)
    workspace.set_passphrase(OWNER, passphrase)
    before = workspace.path.read_bytes()
    for attempt in (
        lambda: workspace.save(caller, bundled, "note", based_on=0),
        lambda: workspace.restore(caller, 0, based_on=0),
        lambda: workspace.publish(caller, bulletin, bundled, based_on=0),
        lambda: workspace.withdraw(caller, published.id, "reason"),
        lambda: workspace.set_passphrase(caller, None),
        lambda: workspace.load(caller),
        lambda: workspace.versions(caller),
        lambda: workspace.save_once(caller, bundled, "note", based_on=0),
        lambda: workspace.publish_once(caller, bulletin, bundled, based_on=0),
        lambda: workspace.history(caller),
        lambda: workspace.editors(caller),
        lambda: workspace.add_editor(caller, "me@agency.example"),
        lambda: workspace.remove_editor(caller, "me@agency.example"),
        lambda: workspace.welcome(caller),
        lambda: workspace.drafts(caller),
        lambda: workspace.load_draft(caller, ""),
        lambda: workspace.keep_draft(caller, bundled, based_on=0),
        lambda: workspace.drop_draft(caller, ""),
        lambda: workspace.mappings(caller),
        lambda: workspace.remember_mapping(caller, "key", {}, "file.csv"),
        lambda: workspace.forget_mapping(caller, "key"),
    ):
        with pytest.raises(NotAllowed):
            attempt()
    assert workspace.path.read_bytes() == before


def test_with_no_passphrase_nobody_signs_in(workspace):
    with pytest.raises(NotAllowed, match="nobody"):
        workspace.sign_in("")


def test_the_passphrase_is_salted_and_a_new_one_signs_editors_out(workspace, bundled):
    assert access.hashed(PASSPHRASE) != access.hashed(PASSPHRASE)
    with pytest.raises(InputError, match="12 characters"):
        workspace.set_passphrase(OWNER, "short")
    workspace.set_passphrase(OWNER, PASSPHRASE)
    editor = workspace.sign_in(PASSPHRASE)
    assert workspace.save(editor, bundled, "signed in", based_on=0) == 1
    assert PASSPHRASE.encode() not in workspace.path.read_bytes()
    workspace.set_passphrase(OWNER, PASSPHRASE)
    assert workspace.refusal(editor)


@pytest.mark.slow
def test_attempts_are_throttled_across_connections(workspace, monkeypatch):
    workspace.set_passphrase(OWNER, PASSPHRASE)
    clock = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    for _ in range(access.FREE_ATTEMPTS):
        with pytest.raises(NotAllowed, match="not the editor passphrase"):
            Workspace().sign_in("a guess")
    with pytest.raises(NotAllowed, match="Try again in 15 seconds"):
        Workspace().sign_in(PASSPHRASE)
    clock[0] = 16
    assert workspace.refusal(Workspace().sign_in(PASSPHRASE)) is None
