"""`graphulo doctor`."""

import json
from typing import Annotated

import typer

from graphulo_client._cli.parsing.completion import table_names
from graphulo_client._cli.parsing.options import Json
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.exits import clean_exit
from graphulo_client._cli.terminal.progress import progress_bar


def doctor(
    tables: Annotated[
        list[str] | None,
        typer.Argument(
            help="Tables that you expect to be able to read.", autocompletion=table_names
        ),
    ] = None,
    as_json: Json = False,
) -> None:
    """Check the connection, permissions, versions, jar and staging directory, with remedies."""
    from graphulo_client._doctor import examine

    findings = []
    with clean_exit(), progress_bar():
        for finding in examine(tables or []):
            findings.append(finding)
            if not as_json:
                output.print_line(f"{finding.verdict:9}{finding.subject:13}{finding.text}")
        if as_json:
            output.print_line(json.dumps([finding._asdict() for finding in findings]))
    raise typer.Exit(int(any(finding.verdict == "FAILED" for finding in findings)))
