"""The sockets on which a session's calls run."""

import contextlib
import os
from collections import deque
from collections.abc import Callable, Iterator

from graphulo_client._gateway.channel import Channel, inherited_error
from graphulo_client.errors import ConnectionFailedError

_MOST_IDLE = 8


class ChannelPool:
    """Lends each caller a socket of its own.

    It relies on a deque's atomic operations and holds no lock: a scan returns its socket when it
    is garbage collected, which can happen in the middle of any other call.
    """

    def __init__(
        self, open_channel: Callable[[], Channel], diagnose: Callable[[], str | None]
    ) -> None:
        self._open_channel = open_channel
        self._diagnose = diagnose
        self._idle: deque[Channel] = deque()
        self._closed = False
        self._process = os.getpid()

    @property
    def is_inherited(self) -> bool:
        """Whether this is the copy that a forked process has."""
        return os.getpid() != self._process

    @contextlib.contextmanager
    def borrow(self) -> Iterator[Channel]:
        """Lend a socket, and throw it away if a call on it was cut short."""
        if self.is_inherited:
            raise inherited_error()
        if self._closed:
            raise ConnectionFailedError("this connection has been closed. Connect again.")
        try:
            with self._lend() as channel:
                yield channel
        except ConnectionFailedError as error:
            if not self._closed and (cause := self._diagnose()):
                raise ConnectionFailedError(cause) from error
            raise

    @contextlib.contextmanager
    def _lend(self) -> Iterator[Channel]:
        try:
            channel = self._idle.pop()
        except IndexError:
            channel = self._open_channel()
        try:
            yield channel
        finally:
            if channel.in_step and len(self._idle) < _MOST_IDLE:
                self._idle.append(channel)
            else:
                channel.close()
            if self._closed:
                self.close()

    def close(self) -> None:
        """Close the idle sockets now, and the lent ones as they come back."""
        self._closed = True
        with contextlib.suppress(IndexError):
            while True:
                self._idle.pop().close()
