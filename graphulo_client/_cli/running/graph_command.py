"""What all algorithms' commands share, from finding the input to delivering the result."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any, cast

import typer

import graphulo_client as graphulo
from graphulo_client._cli.connection import database
from graphulo_client._cli.parsing.file_options import FileOptions, TextOptions
from graphulo_client._cli.parsing.options import Json, table_argument
from graphulo_client._cli.parsing.signatures import (
    parameters_of,
    set_parameters,
    with_option_groups,
)
from graphulo_client._cli.parsing.table_options import (
    SourceOptions,
    TableOptions,
    TextSourceOptions,
    options_of,
)
from graphulo_client._cli.terminal import output
from graphulo_client._names import check_output, not_found
from graphulo_client.errors import InvalidArgumentError, TableNotFoundError


@dataclass(frozen=True)
class _Destination:
    out: Annotated[
        str | None,
        typer.Option(metavar="TABLE", help="Save the result in this table, and do not print it."),
    ] = None
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite the --out table.")] = False


def graph_command(
    function: Callable[..., object], own: Sequence[Parameter], *, can_be_saved: bool
) -> Callable[..., None]:
    """For a function of a graph and of its own options, of which `other` is a second graph."""

    def command(
        source: Annotated[str, table_argument("TABLE_OR_FILE", "The graph.")],
        file_options: SourceOptions,
        destination: _Destination = _Destination(),
        as_json: Json = False,
        **options: Any,
    ) -> None:
        if destination.replace and destination.out is None:
            raise typer.BadParameter("it needs --out TABLE.", param_hint="--replace")
        with database() as db:
            if destination.out is not None:
                check_output(destination.out, db.tables(), replace=destination.replace)
            A = open_source(db, source, file_options)
            if "other" in options:
                options["other"] = open_source(db, options["other"], file_options)
            _deliver(function(A, **options), destination, as_json)

    first, *shared = (p for p in parameters_of(command) if can_be_saved or p.name != "destination")
    set_parameters(command, [first, *own, *shared])
    return with_option_groups(command)


def open_source(
    db: "graphulo.Database", source: str, options: SourceOptions | TextSourceOptions
) -> "graphulo.Matrix":
    """Prefer a table to a file of the same name, which can always be written as ./name."""
    if re.fullmatch(r"\w+(\.\w+)?", source, re.ASCII):
        if source in db:
            table_options, for_files = options_of(TableOptions, options)
            if for_files:
                raise InvalidArgumentError(
                    f"{source!r} is a table, and options such as {for_files[0]} are for reading a "
                    f"file. Leave them out, or write a file's name as ./{source}."
                )
            return cast("TableOptions", table_options).open(db, source)
        if not Path(source).exists():
            raise TableNotFoundError(
                f"There is no file {source!r}. {not_found(source, db.tables())}"
            )
    kind = FileOptions if isinstance(options, FileOptions) else TextOptions
    file_options, for_tables = options_of(kind, options)
    if for_tables:
        raise InvalidArgumentError(
            f"{source} is a file, and {for_tables[0]} is for reading a table. Load it first, with "
            "--time-column and --family-column to keep its times and types."
        )
    return cast("FileOptions | TextOptions", file_options).read(db, source)


def _deliver(result: object, destination: _Destination, as_json: bool) -> None:
    if not isinstance(result, graphulo.Matrix | graphulo.Vector):
        output.print_answer(result, as_json=as_json)
        return
    if destination.out is None:
        output.print_entries(result, as_json=as_json)
    else:
        saved = result.save(destination.out, replace=destination.replace)
        output.report_saved(destination.out, saved.nnz, as_json=as_json)
