"""A heading above a printed result and a summary below it, which only a terminal gets."""

import sys
import time

from graphulo_client import _calls
from graphulo_client._cli.terminal import output


class Captions:
    """Make it when the work begins, since the summary says how long that took."""

    def __init__(self, source: str, *, as_json: bool) -> None:
        self.are_shown = sys.stdout.isatty() and not as_json
        self._source = source
        self._started = time.monotonic()

    def heading(self, *columns: str) -> None:
        if self.are_shown:
            algorithm = (_calls.command() or "").removeprefix("graphulo run ")
            output.print_rows([(f"{algorithm} of {self._source}",)])
            output.print_rows([columns] if columns else [])

    def summary(self, *sentences: str) -> None:
        if self.are_shown:
            took = f"Took {time.monotonic() - self._started:,.1f} s."
            output.print_line("\n" + " ".join([*sentences, took]))


def counted(count: int, one: str, several: str = "") -> str:
    return f"1 {one}" if count == 1 else f"{count:,} {several or one + 's'}"
