"""Writes a file's events to a table that keeps each as a version of its own."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from graphulo_client._algebra import saving
from graphulo_client._formats import Events
from graphulo_client._plan.execution.engine import Engine
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.upload.writing import upload
from graphulo_client._triples import Triples
from graphulo_client.errors import InvalidArgumentError


def are_wanted(events: Events, transpose: str | None, file_options: Mapping[str, object]) -> bool:
    """Refuses the options that do not go together."""
    if events.time_format is not None and events.time_column is None:
        raise InvalidArgumentError("time_format needs a time_column (--time-column). Name one.")
    if events.columns and transpose is not None:
        raise InvalidArgumentError(
            "Events are loaded into one table. For their transpose, load the file again with FROM "
            "and TO swapped in columns."
        )
    if events.columns and file_options.get("values") == "text":
        raise InvalidArgumentError("An event's weight is a number. Leave out values='text'.")
    return bool(events.columns)


def write(
    engine: Engine, events: Iterable[Triples], target: saving.Target, combine: str | None
) -> None:
    """Takes them as the file readers encode them, and reads none if the table cannot have them."""
    table = target.destination.table
    if target.has_batch:
        return
    if target.existing is not None:
        settings = target.existing.settings
        obstacle = (
            "it runs on logical time"
            if target.existing.has_logical_time
            else settings.event_obstacle
        )
        if obstacle:
            raise InvalidArgumentError(
                f"Cannot add events to the table {table!r}: {obstacle}. Load them into a new "
                "table, to which more can be appended. Nothing was written."
            )
        if combine not in (None, own := settings.events or "plus"):
            raise InvalidArgumentError(
                f"The events of the table {table!r} combine by {own!r}. Leave out combine here, "
                f"and read it with db.table({table!r}, combine={combine!r}). Nothing was written."
            )
    node = Node.of(upload(engine.work, events, "any"))
    engine.publish(node, replace(target.destination, events=combine or "plus"))
