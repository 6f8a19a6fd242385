"""How a command ends: with an exit status and at most one message, never a traceback."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from graphulo_client.errors import GraphuloError

INTERRUPTED = 130
PIPE_CLOSED = 141


def say(message: str) -> None:
    print(message, file=sys.stderr)


def stop_on_signals() -> None:
    """Unwind on `kill` and on a closed terminal as on Ctrl-C, so that the servers stop too."""

    def unwind(number: int, _: FrameType | None) -> None:
        raise SystemExit(128 + number)

    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:  # nohup has SIGHUP ignored.
            signal.signal(number, unwind)


@contextmanager
def clean_exit() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except KeyboardInterrupt:
        say("Interrupted.")
        raise SystemExit(INTERRUPTED) from None
    except BrokenPipeError:
        _abandon_stdout()
        raise SystemExit(PIPE_CLOSED) from None
    except Exception as error:
        if os.environ.get("GRAPHULO_TRACEBACK"):
            raise
        if isinstance(error, OSError):
            _abandon_stdout()
        say(f"Error: {_describe(error)}")
        raise SystemExit(1) from None


def _describe(error: Exception) -> str:
    if isinstance(error, GraphuloError | OSError):
        return str(error)
    return (
        f"unexpected {type(error).__name__}: {error}. This is a fault in Graphulo; set "
        f"GRAPHULO_TRACEBACK=1 to see where."
    )


def _abandon_stdout() -> None:
    """Python flushes stdout once more as it exits, and would complain a second time."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
