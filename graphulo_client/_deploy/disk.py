"""A full disk, on which Accumulo would hang. The instance stops instead, and says why."""

import errno
import shutil
import time
from contextlib import suppress

from graphulo_client._deploy.directory import Home
from graphulo_client.errors import ConnectionFailedError

EXIT_STATUS = errno.ENOSPC
"""With which ZooKeeperMain ends when it could not write for want of space."""

_BYTES_TO_RUN = 4 << 20
_BYTES_TO_START = 32 << 20
_SECONDS_TO_STOP = 1.0


def is_full(home: Home) -> bool:
    try:
        return shutil.disk_usage(home.path).free < _BYTES_TO_RUN
    except FileNotFoundError:
        return False


def note_full(home: Home) -> None:
    """A rename needs no space."""
    with suppress(OSError):
        home.state.rename(home.disk_was_full)


def require_room(home: Home) -> None:
    if (free := shutil.disk_usage(home.path).free) < _BYTES_TO_START:
        raise ConnectionFailedError(
            f"Cannot start the embedded Accumulo: the disk that holds {home.path} is full, with "
            f"{free >> 20} MiB free. Free at least {_BYTES_TO_START >> 20} MiB there. Its tables "
            "are safe."
        )


def problem(home: Home) -> str | None:
    if not (home.disk_was_full.exists() or is_full(home)):
        return None
    return (
        f"The embedded Accumulo stopped because the disk that holds {home.path} was full. Free "
        "some space and connect again. Saved tables are safe."
    )


def problem_once_stopped(home: Home) -> str | None:
    """A connection can break a moment before the supervisor has noted why."""
    deadline = time.monotonic() + _SECONDS_TO_STOP
    while home.state.exists() and not is_full(home) and time.monotonic() < deadline:
        time.sleep(0.02)
    return problem(home)
