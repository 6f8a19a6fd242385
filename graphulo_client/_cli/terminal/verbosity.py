"""`--verbose`: a line on stderr for each step, in place of the progress bar."""

import logging
from typing import Annotated

import typer

from graphulo_client._log import LOGGER


def _turn_on(wanted: bool) -> None:
    if wanted and not is_verbose():
        lines = logging.StreamHandler()
        lines.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
        LOGGER.addHandler(lines)
        LOGGER.setLevel(logging.INFO)


def is_verbose() -> bool:
    return LOGGER.level == logging.INFO


def stay_quiet_by_default() -> None:
    """Without a handler, Python would print warnings, and cron would mail them."""
    LOGGER.addHandler(logging.NullHandler())


Verbose = Annotated[
    bool, typer.Option("--verbose", callback=_turn_on, help="Report each step on stderr.")
]
