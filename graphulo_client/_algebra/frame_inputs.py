"""Data frames from pandas, Polars, DuckDB and Arrow, as entries to upload."""

import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._algebra import inputs
from graphulo_client._formats.parsing.columns import (
    named_positions,
    names_an_id_or_a_time,
    position_of,
)
from graphulo_client._labels import printable, to_text
from graphulo_client._triples import Triples
from graphulo_client._warning import warn
from graphulo_client.errors import InvalidArgumentError

_MISSING_REMEDY = "Drop or fill them first, with dropna() in pandas or drop_nulls() in Polars."


def edges(frame: Any, columns: Iterable[Any] | None) -> Iterator[Triples]:
    if _is_pandas(frame, "DataFrame"):
        numeric = [at for at, kind in enumerate(frame.dtypes) if kind.kind in "iuf"]
        chosen = _edge_columns(list(frame.columns), numeric, columns)
        return _entries(*(_whole_series(frame.iloc[:, at]) for at in chosen))
    reader = _reader(frame, "a data frame, such as one of Polars, pandas, DuckDB or Arrow")
    numeric = [at for at, field in enumerate(reader.schema) if _is_numeric(field.type)]
    chosen = _edge_columns(reader.schema.names, numeric, columns)
    return (
        entries
        for batch in reader
        for entries in _entries(*(_whole_column(batch, at) for at in chosen))
    )


def vector(data: Any) -> tuple[list[Triples], object]:
    """The entries of one column, and the name that the data has for its values, if any."""
    name = None
    if isinstance(data, Mapping):
        parts = [(list(data), list(data.values()))]
    elif _is_pandas(data, "Series"):
        name, parts = data.name, [(data.index, _whole_series(data))]
    elif _is_pandas(data, "DataFrame"):
        name = _value_name(list(data.columns))
        parts = [(_whole_series(data.iloc[:, 0]), _whole_series(data.iloc[:, 1]))]
    else:
        reader = _reader(data, "a dict, a pandas Series, or a frame of labels and values")
        name = _value_name(reader.schema.names)
        parts = [(_whole_column(batch, 0), _whole_column(batch, 1)) for batch in reader]
    batches = [
        batch
        for labels, values in parts
        for batch in inputs.from_triples(_ids(labels), pa.repeat("", len(labels)), values)
    ]
    counts = pc.value_counts(pa.chunked_array([batch.rows for batch in batches], pa.binary()))
    for repeated in counts.filter(pc.greater(counts.field("counts"), 1))[:1].to_pylist():
        raise InvalidArgumentError(
            f"The label {printable(to_text(repeated['values']), 40)!r} is given "
            f"{repeated['counts']} times, and a Vector has one value for each label. Drop or "
            "combine the repeats first. The integer 1 and the text '1' are the same label."
        )
    return batches, name


def _value_name(names: Sequence[Any]) -> Any:
    if len(names) != 2:
        raise InvalidArgumentError(
            f"The frame has the columns {list(names)}. Select two: the labels, then the values."
        )
    return names[1]


def _entries(rows: Any, columns: Any, values: Any = 1) -> Iterator[Triples]:
    return inputs.from_triples(_ids(rows), _ids(columns), values)


def _ids(labels: Any) -> Any:
    """pandas makes floats of integer ids that met a gap, and 2.0 must stay the vertex 2."""
    if isinstance(labels, pa.Array):
        is_float = pa.types.is_floating(labels.type)
    else:
        is_float = hasattr(labels, "dtype") and labels.dtype.kind == "f"
    if not is_float:
        return labels
    numbers = np.asarray(labels)
    exact = 2.0 ** (np.finfo(numbers.dtype).nmant + 1)
    for wrong in numbers[~((numbers == np.rint(numbers)) & (abs(numbers) < exact))][:1]:
        raise InvalidArgumentError(
            f"The label {wrong} is a float that is no exact whole number, and labels are text or "
            "integers. Choose other columns, or read the ids as text or integers from the start."
        )
    return numbers.astype(np.int64)


def _edge_columns(names: list[Any], numeric: Collection[int], asked: Any) -> list[int]:
    """The positions of FROM, TO and perhaps WEIGHT."""
    if asked is None:
        chosen = _by_familiar_names(texts := [str(name) for name in names], numeric)
        _warn_if_misnamed([texts[at] for at in chosen])
    else:
        asked = asked.split(",") if isinstance(asked, str) else asked
        found = [_positions(name, names) for name in asked]
        chosen = [each[0] for each in found] if all(len(each) == 1 for each in found) else []
    if len(chosen) not in (2, 3):
        raise InvalidArgumentError(
            f"The frame has the columns {names}. Name two or three of them with "
            "columns=[FROM, TO] or columns=[FROM, TO, WEIGHT]."
        )
    return chosen


def _positions(name: object, names: Sequence[Any]) -> list[int]:
    exact = [at for at, other in enumerate(names) if other == name]
    return exact or position_of(str(name), [str(other) for other in names])


def _by_familiar_names(names: Sequence[str], numeric: Collection[int]) -> list[int]:
    """Two or three columns without such names are taken in order. Empty if it is unclear."""
    sources, targets, weights = named_positions(names)
    everything = list(range(len(names)))
    if len(sources) == len(targets) == 1:
        ends = sources + targets
        others = [at for at in everything if at not in ends]
        if len(others) <= 1:
            return ends + others
        if len(weights) == 1:
            return ends + weights
        return [] if weights or any(at in numeric for at in others) else ends
    if len(names) == 3 and len(weights) == 1 and weights[0] in numeric:
        return [at for at in everything if at not in weights] + weights
    return everything


def _warn_if_misnamed(chosen: Sequence[str]) -> None:
    sources, targets, _ = named_positions(chosen[:2])
    is_turned = targets == [0] or sources == [1]
    is_no_weight = len(chosen) == 3 and names_an_id_or_a_time(chosen[2])
    if len(chosen) in (2, 3) and (is_turned or is_no_weight):
        roles = ", ".join(map("{!r} as {}".format, chosen, ("FROM", "TO", "WEIGHT")))
        warn(
            f"The frame's columns are read as follows, against their names: {roles}. "
            "Choose them with columns=[FROM, TO] or columns=[FROM, TO, WEIGHT]."
        )


def _reader(frame: Any, expected: str) -> pa.RecordBatchReader:
    refusal = InvalidArgumentError(
        f"Pass {expected}, not a {type(frame).__name__}."
        + (" Call its collect() first." if hasattr(type(frame), "collect") else "")
    )
    if hasattr(type(frame), "collect") or not hasattr(frame, "__arrow_c_stream__"):
        raise refusal
    try:
        return pa.RecordBatchReader.from_stream(frame)
    except pa.ArrowInvalid as error:  # A single column is a stream too, but has no fields.
        raise refusal from error


def _is_pandas(data: object, kind: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, getattr(pandas, kind))


def _is_numeric(kind: pa.DataType) -> bool:
    return bool(
        pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
    )


def _whole_series(series: Any) -> Any:
    if series.isna().any():
        owner = "The Series" if series.name is None else f"The column {series.name!r}"
        raise InvalidArgumentError(f"{owner} has missing values. {_MISSING_REMEDY}")
    return series


def _whole_column(batch: pa.RecordBatch, position: int) -> pa.Array:
    column = inputs.plain(batch.column(position))
    if column.null_count:
        name = batch.schema.names[position]
        raise InvalidArgumentError(f"The column {name!r} has missing values. {_MISSING_REMEDY}")
    return column
