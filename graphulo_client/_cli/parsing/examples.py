"""The example that ends each command's help."""

from typer import Typer

from graphulo_client._cli.parsing.tree import name_of

_ARGUMENTS = {
    "load": "friends.csv friends --undirected",
    "multiply": "friends friends --out two_hops",
    "snapshot": "friends friends_today",
    "export": "friends friends.parquet",
    "tables": "--json",
    "info": "friends",
    "drop": "two_hops",
    "cancel": "3fa85f64-1",
    "doctor": "friends",
    "jar": "/opt/accumulo/lib",
    "gateway": "accumulo-client.properties --port 42424",
    "local grant": "secret audit",
    "local revoke": "secret",
    "cluster up": "--tablet-servers 3",
}
"""A command that is not here needs no argument."""


def epilog(words: str) -> str:
    # \b keeps the line from being wrapped.
    return f"\b\nExample: graphulo {words}".rstrip()


def add_examples(group: Typer, *path: str) -> None:
    for command in group.registered_commands:
        words = " ".join([*path, name_of(command)])
        command.epilog = command.epilog or epilog(f"{words} {_ARGUMENTS.get(words, '')}")
    for inner in group.registered_groups:
        assert inner.typer_instance is not None
        add_examples(inner.typer_instance, *path, str(inner.name))
