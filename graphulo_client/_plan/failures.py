"""A task's failure record, as the error that a user sees."""

from collections.abc import Sequence

from graphulo_client import _calls
from graphulo_client._plan.storage.stored import Stored
from graphulo_client._plan.storage.worktable import LOST_REMEDY
from graphulo_client.errors import (
    AccessDeniedError,
    GraphuloError,
    IntegerOverflowError,
    InvalidArgumentError,
    NotANumberError,
    ServerError,
    SnapshotError,
    TableNotFoundError,
)


class TaskError(Exception):
    """A task's failure record, before it is put into the user's terms."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind
        self.message = message


class OutOfMemoryError(ServerError):
    """A task needs more than its share of the budget."""


class OperandTooLargeError(OutOfMemoryError):
    """An operand that has to be in memory whole is past the budget."""


RAISE_THE_BUDGET = (
    "Raise general.custom.graphulo.memory.budget and the tablet servers' heap "
    "(GRAPHULO_TSERVER_MEMORY for the embedded instance)"
)
_MEMORY_REMEDY = f"{RAISE_THE_BUDGET}, or leave out the largest rows."
_IGNORE_VALUES = (
    "If the table's numbers have another encoding, name it with db.table(..., encoding=). Or read "
    "only some cells, with family= or a layout's where=, or use .pattern() to ignore the values."
)

_ERRORS: dict[str, tuple[type[GraphuloError], str]] = {
    "OPERAND_TOO_LARGE": (OperandTooLargeError, _MEMORY_REMEDY),
    "OUT_OF_MEMORY": (OutOfMemoryError, _MEMORY_REMEDY),
    "DISK_FULL": (
        ServerError,
        "Free some space, or keep less of the result with top_k or a mask. No table was changed.",
    ),
    "BUSY": (ServerError, "Try again when the tablet servers are less busy."),
    "LOST": (ServerError, LOST_REMEDY),
    "DAMAGED": (SnapshotError, "Open it again with db[name], or else make it again."),
    "INTERRUPTED": (ServerError, "Check that the tablet servers are up, and rerun."),
    "UNREADABLE": (
        InvalidArgumentError,
        "To leave out such cells, give the layout a where=, or name a family=. db.describe(table) "
        "shows what the table holds.",
    ),
    "NOT_A_NUMBER": (NotANumberError, "Use .pattern() to ignore the values."),
    "OVERFLOW": (IntegerOverflowError, "Multiply the operands by 1.0 to compute in floats."),
    "TABLE_NOT_FOUND": (TableNotFoundError, "db.tables() lists the tables that exist."),
    "DENIED": (AccessDeniedError, ""),
    "INVALID": (InvalidArgumentError, ""),
}
_INTERNAL = (ServerError, "The tablet server's log has the details.")

_UNWEIGHTED = "To ignore the values, pass --unweighted to `graphulo run` or `graphulo snapshot`."
_ON_THE_COMMAND_LINE = {
    _IGNORE_VALUES: (
        "If the table's numbers have another encoding, name it with --encoding. Or read only some "
        f"cells, with --family or a layout's where=. {_UNWEIGHTED}"
    ),
    _ERRORS["NOT_A_NUMBER"][1]: _UNWEIGHTED,
    _ERRORS["UNREADABLE"][1]: (
        "To leave out such cells, give the layout a where=, or pass --family. "
        "`graphulo info TABLE --describe` shows what the table holds."
    ),
    _ERRORS["DAMAGED"][1]: "Run the command again. If that fails too, make the snapshot again.",
    _ERRORS["TABLE_NOT_FOUND"][1]: "`graphulo tables` lists the tables that exist.",
}
"""A remedy that names Python's calls, in the words of the command."""


def error_for(kind: str, message: str, activity: str, inputs: Sequence[Stored]) -> GraphuloError:
    error, remedy = _ERRORS.get(kind, _INTERNAL)
    why_text = next((each.why_text for each in inputs if each.why_text), None)
    if error is NotANumberError and why_text:
        error, message, remedy = type(why_text), str(why_text), _IGNORE_VALUES
    elif error is NotANumberError and message.endswith(" needs numbers"):
        # The server names the operator that met the text, which may be deep inside an algorithm.
        message = "it needs numbers, but the values are text"
    if _calls.command():
        remedy = _ON_THE_COMMAND_LINE.get(remedy, remedy)
    return error(f"{failed(activity)}: {message}. {remedy}".rstrip())


def failed(activity: str) -> str:
    """How a message begins: with the user's call, and with the step only if that reads a table."""
    call = _calls.users_call()
    if call is None:
        return f"{activity} failed"
    if activity.startswith("Reading table "):
        return f"{call} failed while reading {activity.removeprefix('Reading ')}"
    return f"{call} failed"
