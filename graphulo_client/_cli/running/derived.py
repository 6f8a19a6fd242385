"""Makes an algorithm's command from its signature and its `@command` declaration."""

import inspect
import sys
from collections.abc import Callable, Iterator
from enum import Enum
from functools import reduce
from inspect import Parameter
from itertools import islice
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import typer

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._cli.parsing.options import Other
from graphulo_client._cli.running.graph_command import graph_command
from graphulo_client.algorithms._command import FROM_THE_SIGNATURE, Command, Option

_LIMIT = Parameter(
    "limit",
    Parameter.KEYWORD_ONLY,
    default=None,
    annotation=Annotated[
        int | None, typer.Option("--limit", min=0, max=sys.maxsize, help="Stop after this many.")
    ],
)


def derive(function: Callable[..., object], declared: Command) -> Callable[..., None]:
    signature = inspect.signature(function)
    shown = {
        name: _parameter(signature.parameters[name], option)
        for name, option in declared.options.items()
    }

    def run(A: Matrix, limit: int | None = None, **given: Any) -> object:
        arguments = {
            name: option.convert(_plain(given[shown[name].name]), A)
            for name, option in declared.options.items()
        }
        result = function(A, **arguments)
        if isinstance(result, Iterator):
            return islice(result, limit)
        if isinstance(result, list) and result and isinstance(result[0], Vector):
            columns = (vector.to_matrix() for vector in result)
            return reduce(lambda one, other: one.ewise_add(other, "first"), columns)
        if isinstance(result, tuple):
            first, *others = (vector.to_matrix() for vector in result)
            return sum(others, first)
        return result

    can_be_saved = _is_a_table(signature.return_annotation)
    limit = [_LIMIT] if get_origin(signature.return_annotation) is Iterator else []
    return graph_command(run, [*shown.values(), *limit], can_be_saved=can_be_saved)


def _parameter(parameter: Parameter, option: Option) -> Parameter:
    if option.type is Matrix:
        return Parameter("other", Parameter.KEYWORD_ONLY, annotation=Other)
    name = parameter.name
    flag = option.flag or (f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}")
    kind = parameter.annotation if option.type is FROM_THE_SIGNATURE else option.type
    default = parameter.default if option.default is FROM_THE_SIGNATURE else option.default
    for each in _alternatives(kind):
        if get_origin(each) is Literal:
            kind = _choices(get_args(each))
            default = kind.__members__.get(default, default)
    annotation = Annotated[kind, typer.Option(flag, help=option.help, metavar=option.metavar)]  # type: ignore[valid-type]
    # The suffix keeps it apart from the parameters that every command has.
    return Parameter(f"{name}_", Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _choices(names: tuple[str, ...]) -> Any:
    return Enum("Choice", {name: name.replace("_", "-") for name in names}, type=str)


def _plain(value: object) -> object:
    return value.name if isinstance(value, Enum) else value


def _is_a_table(returned: Any) -> bool:
    """Of several types, the command gives the first. A named tuple's vectors become columns."""
    first = _alternatives(returned)[0]
    return first in (Matrix, Vector) or hasattr(first, "_fields")


def _alternatives(kind: Any) -> tuple[Any, ...]:
    return get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
