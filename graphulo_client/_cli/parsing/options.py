"""Options that several commands share. None leaves the function's own default."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any

from typer import Argument, Option

from graphulo_client._cli.parsing.completion import table_names

Json = Annotated[bool, Option("--json", help="Print JSON.")]
Seed = Annotated[int, Option(help="Seeds the random choices.")]
Other = Annotated[
    Any,
    Argument(
        metavar="OTHER", parser=str, help="A second table or file.", autocompletion=table_names
    ),
]
"""For a parameter named `other`, which gets a Matrix."""


@dataclass(frozen=True)
class Iteration:
    max_iter: Annotated[int | None, Option(help="The most iterations to take.")] = None
    tol: Annotated[float | None, Option(help="The tolerance at which to stop.")] = None

    def keywords(self) -> dict[str, Any]:
        return given(**asdict(self))


def table_argument(metavar: str, text: str) -> Any:
    return Argument(metavar=metavar, help=text, autocompletion=table_names)


def given(**options: object) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
