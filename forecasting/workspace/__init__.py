"""Saved data and published forecasts, in one SQLite file."""

from forecasting.workspace.access import OWNER, Caller
from forecasting.workspace.errors import Conflict, NotAllowed, WorkspaceError
from forecasting.workspace.publications import Publication
from forecasting.workspace.store import Workspace
from forecasting.workspace.versions import Version

__all__ = [
    "OWNER",
    "Caller",
    "Conflict",
    "NotAllowed",
    "Publication",
    "Version",
    "Workspace",
    "WorkspaceError",
]
