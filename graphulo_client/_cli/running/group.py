"""The commands under `graphulo run`, each built when it is asked for, since that imports NumPy."""

from collections.abc import Iterator, Mapping
from typing import Any

import typer
from typer.core import TyperGroup

import graphulo_client as graphulo
from graphulo_client._cli.parsing.examples import epilog
from graphulo_client._cli.running import factors, incidence

_WRITTEN_OUT = {
    "k_truss_incidence": (incidence.k_truss_incidence, "friends -k 4"),
    "nmf": (factors.nmf, "terms -k 2 --out factors"),
    "pca": (factors.pca, "terms -k 2"),
    "svd": (factors.svd, "terms -k 2"),
    "topics": (factors.topics, "sentences.txt -k 2"),
}
"""The commands that do more than call their function, each with an example."""


class AlgorithmCommands(Mapping[str, Any]):
    def __iter__(self) -> Iterator[str]:
        from graphulo_client import algorithms

        return (name.replace("_", "-") for name in algorithms.__all__)

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __getitem__(self, word: str) -> Any:
        from graphulo_client._cli.running.derived import derive
        from graphulo_client.algorithms._command import COMMANDS

        if word not in iter(self):
            raise KeyError(word)
        name = word.replace("-", "_")
        if name in _WRITTEN_OUT:
            callback, example = _WRITTEN_OUT[name]
            summary = callback.__doc__
        else:
            declared = COMMANDS[function := getattr(graphulo, name)]
            callback, example, summary = (
                derive(function, declared),
                declared.example,
                declared.summary,
            )
        alone = typer.Typer(add_completion=False, rich_markup_mode=None)
        alone.command(word, help=summary, epilog=epilog(f"run {word} {example}"))(callback)
        return typer.main.get_command(alone)


class _Group(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.commands = AlgorithmCommands()  # type: ignore[assignment]


app = typer.Typer(cls=_Group, help="Run an algorithm on a table or a file.", no_args_is_help=True)
