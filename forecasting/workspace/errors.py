"""What can go wrong with a workspace. In every case nothing was written."""

from forecasting.errors import PinkcastError


class WorkspaceError(PinkcastError):
    """The file cannot be read or written."""


class NotAllowed(PinkcastError):
    """The caller is not an editor."""


class Conflict(PinkcastError):
    """Someone else saved first."""


def damaged(detail: str) -> WorkspaceError:
    return WorkspaceError(
        f"The workspace file is damaged ({detail}). It was left untouched. Stop Pinkcast and put a "
        "backup in its place, or move it aside to start afresh."
    )
