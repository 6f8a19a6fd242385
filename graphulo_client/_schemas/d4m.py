"""The four tables of the D4M 2.0 schema, from a file's exploded records."""

import math

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._formats.readers.exploding import repeated_id
from graphulo_client._schemas.degree_table import to_degree_table
from graphulo_client.algorithms._common import some_label, some_row
from graphulo_client.errors import FileFormatError, InvalidArgumentError

_LARGEST_EXACT = 2**53


def split(records: Matrix, path: object) -> tuple[Matrix, Matrix, Matrix]:
    """Return the cells, their count in each column, and the texts, of what `read_records` gave."""
    cells = records.pattern().select(lambda _, __, column: column.contains("|"))
    by_line = records.select(lambda _, __, column: ~column.contains("|"))
    if (record := some_label(by_line.pattern().reduce_rowwise().select(">", 1))) is not None:
        lines = by_line[record, :].pattern().reduce_columnwise().top(2)
        first, second = sorted(int(line) for line, _ in lines)
        raise FileFormatError(f"{path}, line {second}: {repeated_id(record, first)}")
    texts = by_line.reduce_rowwise("any").named("Text").to_matrix()
    return cells, to_degree_table(cells.T, "Degree"), texts


def next_number(texts: Matrix) -> int:
    """Return the record number that follows those in a table."""
    numbers = texts.pattern().apply(lambda _, record, __: record.as_float())
    largest = numbers.select(lambda n: (n > 0) & (n < _LARGEST_EXACT)).reduce_scalar("max")
    return math.floor(largest or 0) + 1


def require_new(texts: Matrix, existing: Matrix) -> None:
    """A record added twice would be counted twice, and two under one id would merge."""
    if (record := some_row(existing[texts.pattern().reduce_rowwise(), :])) is not None:
        raise InvalidArgumentError(
            f"The tables already hold a record with the id {record!r}, and were left as they are. "
            "Append only new records, or replace the tables."
        )
