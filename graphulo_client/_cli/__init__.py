"""The `graphulo` command. Modules here import NumPy and Arrow only once a command needs them."""

import sys

from graphulo_client._cli.imports import hide_pandas
from graphulo_client._cli.terminal.exits import clean_exit, stop_on_signals


def main() -> None:
    stop_on_signals()
    hide_pandas()
    with clean_exit():
        from graphulo_client._cli.app import app
        from graphulo_client._cli.parsing.tree import narrowed

        narrowed(app, sys.argv[1:])(prog_name="graphulo")
