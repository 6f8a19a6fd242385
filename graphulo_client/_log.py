"""What goes to Python's `logging`, for work that has no terminal to show a bar on."""

import logging
import threading
import time

LOGGER = logging.getLogger("graphulo")

_SECONDS_BETWEEN_LINES = 10

_latest = threading.local()


def progress(activity: str, fraction: float | None) -> None:
    """A line when an activity begins, and one now and then while it lasts."""
    if not LOGGER.isEnabledFor(logging.INFO):
        return
    before, logged_at = getattr(_latest, "line", (None, 0))
    if activity != before or time.monotonic() - logged_at > _SECONDS_BETWEEN_LINES:
        _latest.line = activity, time.monotonic()
        LOGGER.info("%s%s", activity, f": {fraction:.0%}" if fraction else "")


def step(activity: str, seconds: float, entries: int) -> None:
    _latest.line = None, 0
    LOGGER.info("%s: done in %.2f s, entries out: %s", activity, seconds, f"{entries:,}")
