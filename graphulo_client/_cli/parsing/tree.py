"""Finding one's way in the tree of commands."""

import copy
from collections.abc import Sequence

from typer import Typer
from typer.models import CommandInfo


def name_of(command: CommandInfo) -> str:
    assert command.callback is not None
    return command.name or command.callback.__name__.replace("_", "-")


def narrowed(group: Typer, words: Sequence[str]) -> Typer:
    """Keep only the command that the words name, since Typer would build all, which takes long."""
    word = words[0].replace("_", "-") if words else None
    commands = [each for each in group.registered_commands if name_of(each) == word]
    groups = [copy.copy(each) for each in group.registered_groups if each.name == word]
    if not (commands or groups):
        return group
    for inner in groups:
        assert inner.typer_instance is not None
        inner.typer_instance = narrowed(inner.typer_instance, words[1:])
    kept = copy.copy(group)
    kept.registered_commands, kept.registered_groups = commands, groups
    return kept
