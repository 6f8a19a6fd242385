"""Entries from the database as Arrow tables and streams, and as pandas's frames."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from graphulo_client._algebra import convert
from graphulo_client._labels import printable, to_bytes, to_text
from graphulo_client._plan.storage.blocks import ARROW_TYPES, NO_LABELS, Block, ValueType
from graphulo_client.errors import InvalidArgumentError

LabelTypes: TypeAlias = type | tuple[type, type]
"""str, int or bytes: for both axes, or for the rows and for the columns."""
Blocks: TypeAlias = tuple[ValueType, Iterable[Block]]

MOST_WIDE_COLUMNS = 10_000
MOST_WIDE_CELLS = 200_000_000

_LABEL_TYPES = {str: pa.string(), int: pa.int64(), bytes: pa.binary()}
_INTEGER = "^(?:0|-?[1-9][0-9]*)$"


class Wide(NamedTuple):
    """Columns of one length, with a null where a row has no entry. Text is still binary."""

    rows: pa.Array
    names: pa.Array
    columns: Sequence[pa.Array]


def label_types(labels: Any, *, allow_pair: bool = True, wide: bool = False) -> tuple[type, type]:
    is_pair = allow_pair and isinstance(labels, tuple | list) and len(labels) == 2
    rows, columns = labels if is_pair else (labels, str if wide else labels)
    if rows not in (str, int, bytes) or columns not in (str, int, bytes):
        pair = ", or a pair for rows and columns such as (int, str)" if allow_pair else ""
        raise InvalidArgumentError(f"labels must be str, int or bytes{pair}, not {labels!r}.")
    return rows, columns


def entry_stream(
    blocks: Blocks, types: tuple[type, type], text_type: type | None = None
) -> pa.RecordBatchReader:
    value_type, stream = blocks
    text_type = text_type or (bytes if bytes in types else str)
    schema = pa.schema(
        [
            ("row", _LABEL_TYPES[types[0]]),
            ("column", _LABEL_TYPES[types[1]]),
            ("value", _value_type(value_type, text_type)),
        ]
    )

    def batches() -> Iterator[pa.RecordBatch]:
        # A block lists each label once, so it is converted before it is repeated.
        for block in stream:
            rows = as_labels(block.rows, types[0]).take(block.row_indices())
            columns = _used_labels(block.columns, block.indices, types[1]).take(block.indices)
            values = _as_values(block.value_array(value_type), text_type)
            yield pa.RecordBatch.from_arrays([rows, columns, values], schema=schema)

    return pa.RecordBatchReader.from_batches(schema, batches())


def vector_stream(blocks: Blocks, name: str, label_type: type) -> pa.RecordBatchReader:
    value_type, stream = blocks
    text_type = bytes if label_type is bytes else str
    schema = pa.schema(
        [
            (_label_column([name]), _LABEL_TYPES[label_type]),
            (name, _value_type(value_type, text_type)),
        ]
    )
    batches = (
        pa.RecordBatch.from_arrays(
            [
                as_labels(block.rows, label_type).take(block.row_indices()),
                _as_values(block.value_array(value_type), text_type),
            ],
            schema=schema,
        )
        for block in stream
    )
    return pa.RecordBatchReader.from_batches(schema, batches)


def entry_frame(blocks: Blocks, types: tuple[type, type]) -> Any:
    table = entry_stream(blocks, (_undecoded(types[0]), _undecoded(types[1])), bytes).read_all()
    kinds = (*types, bytes if bytes in types else str)
    series = map(_series, table.columns, kinds)
    return convert.optional("pandas").DataFrame(dict(zip(table.column_names, series, strict=True)))


def vector_series(blocks: Blocks, name: str, label_type: type) -> Any:
    labels, values = vector_stream(blocks, "value", bytes).read_all().columns
    series = _series(values, bytes if label_type is bytes else str)
    return series.set_axis(_index(labels, label_type)).rename(name)


def require_narrow(rows: int, columns: int) -> None:
    if columns > MOST_WIDE_COLUMNS or rows * columns > MOST_WIDE_CELLS:
        raise InvalidArgumentError(
            f"wide=True would make a frame of {rows:,} rows and {columns:,} columns, and the limit "
            f"is {MOST_WIDE_COLUMNS:,} columns and {MOST_WIDE_CELLS:,} cells. Select a part with "
            "A[rows, columns], leave out wide=True, or use to_scipy(), which stays sparse."
        )


def wide_of_matrix(blocks: Blocks) -> Wide:
    value_type, parts = blocks[0], list(blocks[1])
    if not parts:
        return Wide(NO_LABELS, NO_LABELS, [])
    rows, row_places = convert.number([block.rows for block in parts])
    names, column_places = convert.number([block.columns for block in parts])
    entries = np.full((len(names), len(rows)), -1, np.int32)
    done = 0
    for block, its_rows, its_columns in zip(parts, row_places, column_places, strict=True):
        numbers = np.arange(done, done := done + len(block.indices))
        entries[its_columns[block.indices], its_rows[block.row_indices()]] = numbers
    values = _values_of(value_type, parts)
    used = np.flatnonzero(entries.max(axis=1, initial=-1) >= 0)
    return Wide(rows, names.take(used), [_take_or_null(values, entries[at]) for at in used])


def wide_of_vectors(vectors: Mapping[bytes, Blocks]) -> Wide:
    fetched = [(value_type, list(blocks)) for value_type, blocks in vectors.values()]
    labels = [pa.concat_arrays([NO_LABELS, *(b.rows for b in parts)]) for _, parts in fetched]
    rows, places = convert.number(labels)
    columns = []
    for (value_type, parts), own in zip(fetched, places, strict=True):
        entries = np.full(len(rows), -1, np.int32)
        entries[own] = np.arange(len(own))
        columns.append(_take_or_null(_values_of(value_type, parts), entries))
    return Wide(rows, pa.array(list(vectors), pa.binary()), columns)


def wide_table(wide: Wide, types: tuple[type, type]) -> pa.Table:
    wide = _in_numeric_order(wide) if types[1] is int else wide
    names = as_labels(wide.names, str).to_pylist()
    columns = (_as_values(each, bytes if bytes in types else str) for each in wide.columns)
    return pa.table([as_labels(wide.rows, types[0]), *columns], [_label_column(names), *names])


def wide_frame(wide: Wide, types: tuple[type, type]) -> Any:
    wide = _in_numeric_order(wide) if types[1] is int else wide
    series = (_series(each, bytes if bytes in types else str) for each in wide.columns)
    frame = convert.optional("pandas").DataFrame(dict(enumerate(series)))
    frame.index = _index(wide.rows, types[0]).rename(_label_column(convert.to_list(wide.names)))
    frame.columns = _index(wide.names, types[1])
    return frame


def as_labels(labels: pa.Array, kind: type) -> pa.Array:
    if kind is int:
        return _as_integers(labels)
    try:
        return labels.cast(_LABEL_TYPES[kind])
    except pa.ArrowInvalid:
        raise InvalidArgumentError(
            "A label or a value holds bytes that are not UTF-8, and Arrow's strings cannot. Use "
            "to_arrow(labels=bytes), or to_pandas()."
        ) from None


def as_keys(labels: list[str], kind: type) -> list[Any]:
    if kind is str:
        return labels
    return list(as_labels(pa.array(map(to_bytes, labels), pa.binary()), kind).to_pylist())


def _as_integers(labels: pa.Array) -> pa.Array:
    """Refuses '007', which would come back as the same integer as the different label '7'."""
    wrong = labels.filter(pc.invert(pc.match_substring_regex(labels, _INTEGER)))
    if not len(wrong):
        try:
            return labels.cast(pa.string()).cast(pa.int64())
        except pa.ArrowInvalid:
            wrong = labels.filter([abs(float(each)) >= 2**63 for each in labels.to_pylist()])
    label = printable(to_text(wrong[0].as_py()), 40)
    raise InvalidArgumentError(
        f"labels=int needs labels that are 64-bit integers with no leading zeros, and {label!r} "
        "is not one. Leave the labels as text. If only a matrix's rows are integers, pass "
        "labels=(int, str)."
    )


def _used_labels(labels: pa.Array, indices: NDArray[Any], kind: type) -> pa.Array:
    """A block may still list a column whose entries were all dropped, which must not fail."""
    try:
        return as_labels(labels, kind)
    except InvalidArgumentError:
        is_used = np.bincount(indices, minlength=len(labels)) > 0
        return as_labels(pc.if_else(is_used, labels, b"0"), kind)


def _take_or_null(values: pa.Array, indices: NDArray[Any]) -> pa.Array:
    return values.take(pa.array(indices, mask=indices < 0))


def _values_of(value_type: ValueType, blocks: Iterable[Block]) -> pa.Array:
    empty = pa.array([], ARROW_TYPES[value_type])
    return pa.concat_arrays([empty, *(block.value_array(value_type) for block in blocks)])


def _value_type(value_type: ValueType, text_type: type) -> pa.DataType:
    return _LABEL_TYPES[text_type] if value_type == "text" else ARROW_TYPES[value_type]


def _as_values(values: pa.Array, text_type: type) -> pa.Array:
    return as_labels(values, text_type) if values.type == pa.binary() else values


def _in_numeric_order(wide: Wide) -> Wide:
    order = np.argsort(_as_integers(wide.names).to_numpy())
    return Wide(wide.rows, wide.names.take(order), [wide.columns[at] for at in order])


def _label_column(taken: Sequence[str]) -> str:
    name = "label"
    while name in taken:
        name += "_"
    return name


def _undecoded(kind: type) -> type:
    return bytes if kind is str else kind


def _index(labels: pa.Array, kind: type) -> Any:
    series = _series(as_labels(labels, _undecoded(kind)), kind)
    return convert.optional("pandas").Index(series).rename(None)


def _series(column: pa.Array, text_type: type) -> Any:
    """Unlike Arrow, pandas can hold text that is not UTF-8, as Python's lone surrogates."""
    pandas = convert.optional("pandas")
    if column.type == pa.int64() and column.null_count:  # NaN would make floats of the integers.
        return column.to_pandas(types_mapper={pa.int64(): pandas.Int64Dtype()}.get)
    if column.type != pa.binary() or text_type is bytes:
        return column.to_pandas()
    try:
        return column.cast(pa.string()).to_pandas()
    except pa.ArrowInvalid:
        texts = [None if each is None else to_text(each) for each in column.to_pylist()]
        return pandas.Series(texts, dtype=object)
