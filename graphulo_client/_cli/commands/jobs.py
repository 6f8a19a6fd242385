"""`graphulo jobs` and `graphulo cancel`."""

import json
import sys
from typing import Annotated

import typer

from graphulo_client._cli.connection import database
from graphulo_client._cli.parsing.options import Json
from graphulo_client._cli.terminal import output


def jobs(as_json: Json = False) -> None:
    """List your running work, from any connection: id, seconds, step, progress and activity."""
    with database() as db:
        found = db.jobs()
    if as_json:
        output.print_line(json.dumps([job._asdict() for job in found], ensure_ascii=False))
        return
    if sys.stdout.isatty():
        output.report(
            "Id\t\tSeconds\tStep\tDone\tActivity" if found else "You have no running job."
        )
    output.print_rows(
        [
            (id_, f"{age:.0f}", step, "" if done is None else f"{done:.0%}", activity)
            for id_, age, step, activity, done in found
        ]
    )


def cancel(job: Annotated[str, typer.Argument(metavar="ID", help="As `jobs` lists it.")]) -> None:
    """Stop one of your jobs."""
    with database() as db:
        db.cancel(job)
    output.report(f"Cancelled the job {job}.")
