"""A task's failure record, as the error that a user sees."""

from collections.abc import Sequence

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


def error_for(kind: str, message: str, activity: str, inputs: Sequence[Stored]) -> GraphuloError:
    error, remedy = _ERRORS.get(kind, _INTERNAL)
    why_text = next((each.why_text for each in inputs if each.why_text), None)
    if error is NotANumberError and why_text:
        error, message, remedy = type(why_text), str(why_text), _IGNORE_VALUES
    return error(f"{activity} failed: {message}. {remedy}".rstrip())
