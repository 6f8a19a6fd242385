"""What a shell may offer where a command takes a table."""

import os

import graphulo_client as graphulo
from graphulo_client.errors import GraphuloError


def table_names(incomplete: str) -> list[str]:
    """A key press starts no server, and prints no error."""
    from graphulo_client._deploy import embedded

    target = os.environ.get("GRAPHULO_URL")
    try:
        if not ("://" in target if target else embedded.status().running):
            return []
        with graphulo.connect() as db:
            return [name for name in db.tables() if name.startswith(incomplete)]
    except GraphuloError:
        return []
