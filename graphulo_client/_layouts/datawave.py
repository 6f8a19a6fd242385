"""The layout of DataWave's edge table."""

from collections.abc import Sequence
from typing import Literal

from graphulo_client._layouts import cells
from graphulo_client._layouts.cells import CELL, Text, Truth
from graphulo_client._layouts.layout import CellFunction, Layout, Preset, Traced, names
from graphulo_client.errors import InvalidArgumentError

_SLASHES_WITH_A_DATE_TYPE = 4
_COUNT = 1


def datawave(
    types: str | Sequence[str] | None = None,
    *,
    relations: str | Sequence[str] | None = None,
    dates: Literal["event", "activity"] = "event",
    where: CellFunction | None = None,
) -> Layout:
    """The edges of DataWave's edge table, weighted by their counts, without its statistics.

    `types` and `relations`, such as "EMAIL" and "TO-FROM", choose by the parts of the family. An
    edge's time is the day in its qualifier. An event whose activity was on another day is stored
    under both dates, and `dates` says which of the two counts.
    """
    if dates not in ("event", "activity"):
        raise InvalidArgumentError(f"dates must be 'event' or 'activity', not {dates!r}.")
    has_date_type = CELL.qualifier.count("/") >= _SLASHES_WITH_A_DATE_TYPE
    if dates == "event":
        counts = ~(CELL.qualifier.endswith("/C") & has_date_type)
    else:
        counts = CELL.qualifier.endswith(("/B", "/C")) & has_date_type
    counts = ~CELL.family.startswith("STATS") & counts
    for piece, (what, wanted) in enumerate({"types": types, "relations": relations}.items()):
        if wanted is not None:
            counts &= CELL.family.split("/")[piece].isin(names(wanted, what))
    source, _, sink = (Text("unescape", [each], choice="java") for each in CELL.row.partition("\0"))
    # The oldest values are a bare count.
    is_message = Truth("protobuf", [CELL.value], integers=[_COUNT], choice="parses")
    weight = cells.choose(is_message, CELL.value.protobuf(_COUNT), CELL.value.as_number("varlen"))
    time = CELL.qualifier.partition("/")[0].as_time("%Y%m%d")
    return Preset(lambda gateway, table: Traced(source, sink, counts, weight, time), where)
