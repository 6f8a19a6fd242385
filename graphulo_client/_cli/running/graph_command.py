"""What all algorithms' commands share, from finding the input to delivering the result."""

import re
from collections.abc import Callable, Sequence
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any, cast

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
from graphulo_client._cli.running.delivery import Destination
from graphulo_client._cli.terminal.captions import Captions
from graphulo_client._cli.terminal.verbosity import Verbose
from graphulo_client._names import not_found
from graphulo_client.errors import InvalidArgumentError, TableNotFoundError

_PRINTED = Destination()
_FOR_TABLES_TOO = ("--undirected", "--unweighted")


def graph_command(
    function: Callable[..., object], own: Sequence[Parameter], *, can_be_saved: bool
) -> Callable[..., None]:
    """For a function of a graph and of its own options, of which `other` is a second graph."""

    def command(
        source: Annotated[str, table_argument("TABLE_OR_FILE", "The graph.")],
        file_options: SourceOptions,
        destination: Destination = _PRINTED,
        as_json: Json = False,
        verbose: Verbose = False,
        **options: Any,
    ) -> None:
        destination.check_options()
        with database() as db:
            captions = Captions(source, as_json=as_json)
            destination.check_table(db)
            A = open_source(db, source, file_options)
            if "other" in options:
                options["other"] = open_source(db, options["other"], file_options)
            destination.deliver(function(A, **options), captions, as_json=as_json)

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
            if for_files := [flag for flag in for_files if flag not in _FOR_TABLES_TOO]:
                raise InvalidArgumentError(
                    f"{source!r} is a table, and options such as {for_files[0]} are for reading a "
                    f"file. Leave them out, or write a file's name as ./{source}."
                )
            A = cast("TableOptions", table_options).open(db, source)
            return _as_asked(A, options) if isinstance(options, FileOptions) else A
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


def _as_asked(A: "graphulo.Matrix", options: FileOptions) -> "graphulo.Matrix":
    """The larger of two opposite entries counts, so that a symmetric table stays as it is."""
    A = A.pattern() if options.unweighted else A
    return A.ewise_add(A.T, "max") if options.undirected else A
