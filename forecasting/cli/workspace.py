"""`pinkcast backup` and `pinkcast passphrase`."""

import argparse
import getpass
import sys

from forecasting.cli.report import Commands, Report
from forecasting.errors import InputError
from forecasting.workspace import OWNER, Workspace


def register(commands: Commands) -> None:
    backup = commands.add_parser("backup", help="copy the workspace, even while the dashboard runs")
    backup.add_argument("out", metavar="OUT", help="a file that does not exist yet")
    backup.set_defaults(run=run_backup)
    passphrase = commands.add_parser("passphrase", help="set the editor passphrase for --shared")
    passphrase.add_argument("--clear", action="store_true", help="remove it, so that nobody edits")
    passphrase.set_defaults(run=run_passphrase)


def run_backup(arguments: argparse.Namespace) -> Report:
    workspace = Workspace()
    workspace.back_up(arguments.out)
    copy = Workspace(arguments.out)
    versions, publications = len(copy.versions(OWNER)), len(copy.publications())
    return Report(
        {"backup": arguments.out, "versions": versions, "publications": publications},
        [
            f"Copied {workspace.path} to {arguments.out}.\n"
            f"Saved versions: {versions}. Publications: {publications}."
        ],
    )


def _typed() -> str:
    """Never an argument, which other users and the shell's history could see."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    passphrase = getpass.getpass("New editor passphrase: ")
    if getpass.getpass("The same again: ") != passphrase:
        raise InputError("The two passphrases differ, so nothing was changed.")
    return passphrase


def run_passphrase(arguments: argparse.Namespace) -> Report:
    Workspace().set_passphrase(OWNER, None if arguments.clear else _typed())
    done = "removed" if arguments.clear else "set"
    message = f"The editor passphrase is {done}. Anyone who was signed in is signed out."
    return Report({"passphrase_set": not arguments.clear}, [message])
