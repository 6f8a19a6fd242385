"""Warnings that point at the user's line, however deep in the package they arise."""

import sys
import warnings
from types import FrameType

from graphulo_client.errors import GraphuloWarning

_NOT_THE_USERS = ("graphulo_client", "contextlib", "functools")


def warn(message: str) -> None:
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _NOT_THE_USERS:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GraphuloWarning, stacklevel=level)
