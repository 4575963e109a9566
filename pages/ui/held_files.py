"""Uploaded bytes. A file is kept only so that it can be read another way, and not for long."""

import secrets
from contextlib import suppress
from importlib import import_module
from threading import Lock
from typing import Any

from cachetools import TTLCache

# For all visitors together; the least recently used file makes way.
_MOST_BYTES, _SECONDS = 64 * 2**20, 3600
_held: TTLCache[str, bytes] = TTLCache(_MOST_BYTES, _SECONDS, getsizeof=len)
_lock = Lock()


def hold(content: bytes) -> str:
    """Gives the key by which to ask for it."""
    key = secrets.token_hex(16)
    with _lock, suppress(ValueError):  # too large to hold
        _held[key] = content
    return key


def held(key: str) -> bytes | None:
    with _lock:
        return _held.get(key)


def drop(key: str) -> None:
    with _lock:
        _held.pop(key, None)


def free_streamlits_copies() -> None:
    """It would keep this session's uploads until the session ends.

    It has no public way to free them. If this one goes, files last as long as sessions.
    """
    with suppress(ImportError, AttributeError, TypeError):
        run: Any = import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()
        run.uploaded_file_mgr.remove_session_files(run.session_id)
