import time

import pytest

from forecasting import InputError
from forecasting.workspace import OWNER, Account, Caller, NotAllowed
from tests.support.datasets import WEEKS_2026, preseason_bulletin, with_file
from tests.support.editing import CLIENT, PASSPHRASE, claims


def signed_in(**changes):
    return Caller(account=Account.from_claims(claims(**changes), CLIENT))


@pytest.fixture
def listed(workspace):
    workspace.add_editor(OWNER, "desk@agency.example")
    return workspace


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"email": "Desk@Agency.example"},
        {"aud": [CLIENT]},
        {"email_verified": "true"},
        {"email_verified": None, "xms_edov": True},
        {"iat": time.time() - 10 * 3600, "exp": time.time() - 9 * 3600},
    ],
)
def test_a_listed_and_verified_address_edits(listed, changes):
    assert listed.refusal(signed_in(**changes)) is None


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"email": "other@agency.example", "roles": ["editor"]}, "not on the list"),
        ({"email": "des\u212a@agency.example"}, "not on the list"),
        ({"email_verified": False}, "does not vouch"),
        ({"email_verified": "false"}, "does not vouch"),
        ({"email_verified": None}, "does not vouch"),
        ({"email_verified": False, "xms_edov": True}, "does not vouch"),
        ({"email": None, "preferred_username": "desk@agency.example"}, "does not vouch"),
        ({"aud": f"{CLIENT}-2", "azp": CLIENT}, "who have signed in"),
        ({"aud": [CLIENT, "another application"], "azp": CLIENT}, "who have signed in"),
        ({"azp": "another application"}, "who have signed in"),
        ({"sub": None}, "who have signed in"),
        ({"iss": None}, "who have signed in"),
        ({"iat": None}, "who have signed in"),
        ({"iat": time.time() - 13 * 3600}, "Sign in again"),
        ({"iat": time.time() + 7200}, "Sign in again"),
    ],
)
def test_nobody_else_edits_whatever_the_provider_says(listed, bundled, changes, reason):
    with pytest.raises(NotAllowed, match=reason) as refusal:
        listed.save(signed_in(**changes), bundled, "note", based_on=0)
    assert "@" not in str(refusal.value)


def test_the_first_sign_in_ties_the_address_to_its_account(listed):
    listed.welcome(signed_in())
    listed.add_editor(OWNER, "desk@agency.example", "Renamed")
    assert listed.author(signed_in(email="moved@agency.example")).name == "Renamed"
    assert "Another account" in listed.refusal(signed_in(sub="account-2"))
    assert "Another account" in listed.refusal(signed_in(iss="https://other.example"))
    listed.remove_editor(OWNER, "desk@agency.example")
    assert "not on the list" in listed.refusal(signed_in())


def test_a_draft_follows_its_account_and_not_the_address(listed, bundled):
    kept = listed.keep_draft(signed_in(), with_file(bundled, WEEKS_2026), based_on=0)
    listed.remove_editor(OWNER, "desk@agency.example")
    listed.add_editor(OWNER, "desk@agency.example")
    assert listed.drafts(signed_in(sub="account-2")) == []
    with pytest.raises(InputError):
        listed.load_draft(signed_in(sub="account-2"), kept)
    listed.add_editor(OWNER, "moved@agency.example", subject="account-1")
    assert [each.id for each in listed.drafts(signed_in())] == [kept]


def test_an_account_listed_by_its_subject_needs_no_verified_address(workspace):
    workspace.add_editor(OWNER, "desk@agency.example", subject="account-1")
    assert workspace.refusal(signed_in(email=None, email_verified=None)) is None
    assert workspace.refusal(signed_in(sub="account-2"))


def test_the_passphrase_counts_for_nothing_beside_a_provider(listed):
    listed.set_passphrase(OWNER, PASSPHRASE)
    assert listed.refusal(
        Caller(editor_pass=listed.sign_in(PASSPHRASE).editor_pass, account=Account())
    )


def test_each_version_publication_and_withdrawal_says_who(listed, bundled, monkeypatch):
    monkeypatch.setenv("LOGNAME", "scheduler@agency.example")
    listed.set_passphrase(OWNER, PASSPHRASE)
    listed.save(OWNER, bundled, "first", based_on=0)
    july = with_file(bundled, WEEKS_2026)
    published = listed.publish(signed_in(), preseason_bulletin(bundled), july, based_on=1)
    assert "by Forecast desk from data version 2" in published.status()
    listed.withdraw(listed.sign_in(PASSPHRASE, " Area  office "), published.id, "Too soon")
    assert "by Area office, and shown" in listed.publication(published.id).status()
    assert [each.author for each in listed.versions(OWNER)] == ["Forecast desk", "scheduler"]
    assert listed.history(OWNER).frame.drop(columns="When").to_numpy().tolist() == [
        [f"Withdrew {published.id}", "Area office", "typed name", ""],
        [f"Published {published.id}", "Forecast desk", "sign-in", "desk@agency.example"],
        ["Saved version 2", "Forecast desk", "sign-in", "desk@agency.example"],
        ["Saved version 1", "scheduler", "local user", ""],
    ]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("desk@agency.example", "an unnamed editor"),
        (None, "an unnamed editor"),
        ("Forecast desk (desk\uff20agency.example)", "Forecast desk"),
    ],
)
def test_a_publication_never_holds_an_address(listed, bundled, name, shown):
    published = listed.publish(
        signed_in(name=name), preseason_bulletin(bundled), bundled, based_on=0
    )
    assert published.author == shown
    assert "agency.example" not in repr(listed.publications())


def test_an_address_is_refused_as_a_name(workspace):
    with pytest.raises(InputError, match="not an e-mail address"):
        workspace.sign_in(PASSPHRASE, "desk@agency.example")
