"""Finds the call that the user made, so that an error can name it in place of an internal step."""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

_PACKAGE = "graphulo_client"
_SPECIAL_METHODS = {
    "__getitem__": "Indexing a {}",
    "__contains__": "Looking up a label in a {}",
    "__repr__": "Showing a {}",
    "_repr_html_": "Showing a {}",
    "__arrow_c_stream__": "Streaming a {}",
}

_command: ContextVar[str | None] = ContextVar("graphulo_command", default=None)


@contextmanager
def running_command(words: str) -> Iterator[None]:
    token = _command.set(words)
    try:
        yield
    finally:
        _command.reset(token)


def command() -> str | None:
    """Such as `graphulo run pagerank`, or None in a user's own program."""
    return _command.get()


def users_call() -> str | None:
    """Such as `pagerank()` or `Matrix.nnz`. None where an iterator of results is being read.

    It reads the stack only once something has failed, so no call pays for it.
    """
    if words := command():
        return words
    for frame in reversed(list(_frames_in_the_package())):
        code = frame.f_code
        is_private = code.co_name.startswith("_") and code.co_name not in _SPECIAL_METHODS
        if not (is_private or code.co_flags & inspect.CO_NESTED):
            return _name(frame)
        # NetworkX enters through its backend's private dispatcher, and the next frame is the call.
        if not frame.f_globals["__name__"].endswith("._networkx.backend"):
            break
    return None


def _frames_in_the_package() -> Iterator[FrameType]:
    frame: FrameType | None = sys._getframe()
    while frame:
        if frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
            yield frame
        frame = frame.f_back


def _name(frame: FrameType) -> str:
    function = frame.f_code.co_name
    if "self" not in frame.f_locals:
        return f"{function}()"
    owner = type(frame.f_locals["self"])
    if function in _SPECIAL_METHODS:
        return _SPECIAL_METHODS[function].format(owner.__name__)
    is_attribute = not callable(getattr(owner, function, None))
    return f"{owner.__name__}.{function}{'' if is_attribute else '()'}"
