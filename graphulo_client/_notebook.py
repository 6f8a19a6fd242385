"""A progress bar under a Jupyter cell, for work that lasts. It is plain HTML, and no widget."""

import html
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

_DELAY_SECONDS = 0.7
_REFRESH_SECONDS = 0.2

NO_MATH = "tex2jax_ignore mathjax_ignore"
"""The HTML classes that keep Jupyter from typesetting what stands between dollar signs."""


def notebook_bar() -> Callable[[str, float | None], None] | None:
    """None outside a Jupyter kernel, and in the threads that may outlast a cell."""
    ipython = sys.modules.get("IPython")
    if ipython is None or threading.current_thread() is not threading.main_thread():
        return None
    shell = ipython.get_ipython()
    return _bar_of(shell).update if hasattr(shell, "kernel") else None


class _Bar:
    def __init__(self) -> None:
        self._started: float | None = None
        self._due = 0.0
        self._output: Any = None

    def update(self, activity: str, fraction: float | None) -> None:
        now = time.monotonic()
        if self._started is None:
            self._started, self._due = now, now + _DELAY_SECONDS
        if now < self._due:
            return
        self._due = now + _REFRESH_SECONDS
        value = "" if fraction is None else f' value="{fraction:.3f}"'
        text = f"{activity}, {now - self._started:.0f} s".encode(errors="replace").decode()
        markup = f'<div class="{NO_MATH}"><progress{value}></progress> {html.escape(text)}</div>'
        self._show({"text/html": markup, "text/plain": text})

    def clear(self, *_: object) -> None:
        if self._output is not None:
            self._show({"text/html": "", "text/plain": ""})
        self._started = self._output = None

    def _show(self, forms: dict[str, str]) -> None:
        if self._output is None:
            self._output = sys.modules["IPython"].display.display(forms, raw=True, display_id=True)
        else:
            self._output.update(forms, raw=True)


@cache
def _bar_of(shell: Any) -> _Bar:
    bar = _Bar()
    shell.events.register("post_execute", bar.clear)
    return bar
