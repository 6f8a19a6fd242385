"""Reading edge lists: one edge to a line, as CSV, TSV or words between spaces."""

from collections.abc import Iterator
from itertools import chain

import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays, escapes
from graphulo_client._formats.detection.layout import Layout, find_layout
from graphulo_client._formats.events import EventEncoder
from graphulo_client._formats.options import Settings, spell
from graphulo_client._formats.parsing.columns import ColumnChooser
from graphulo_client._formats.parsing.labels import checked_labels
from graphulo_client._formats.parsing.records import RecordParser, Records
from graphulo_client._formats.parsing.text import Chunk
from graphulo_client._formats.parsing.weights import (
    MISSING,
    NOT_A_NUMBER_REMEDY,
    WeightParser,
    missing_weight,
)
from graphulo_client._formats.source import Source
from graphulo_client._triples import Triples


def read_edge_list(
    source: Source, chunks: Iterator[Chunk], settings: Settings
) -> Iterator[Triples]:
    for chunk in chunks:
        if layout := find_layout(source, chunk, settings):
            yield from _EdgeList(source, layout, settings).read(chain([layout.body], chunks))


class _EdgeList:
    def __init__(self, source: Source, layout: Layout, settings: Settings) -> None:
        self._source = source
        self._layout = layout
        self._settings = settings
        self._exported = layout.names == escapes.EXPORT_HEADER
        self._is_text = settings.values == "text"
        chooser = ColumnChooser(source, layout.names, layout.width, layout.numeric)
        self._extras = chooser.set_aside(settings)
        self._positions = chooser.choose(settings)
        self._events = EventEncoder(source, settings) if settings.events else None
        self._weights = WeightParser(
            source,
            settings.decimal,
            remedy=NOT_A_NUMBER_REMEDY,
            point_in_doubt=layout.dialect.delimiter == ";",
        )

    def read(self, chunks: Iterator[Chunk]) -> Iterator[Triples]:
        for parsed in self._parser().parse(chunks):
            records = self._without_headers(parsed)
            if len(self._positions) == 3:
                records = self._without_gaps(records)
                texts = records.columns[2]
                values = (
                    self._original(texts)
                    if self._is_text
                    else self._weights.parse(texts, records.lines)
                )
            else:
                values = arrays.ones(len(records.lines))
            rows, columns = (self._labels(texts, records.lines) for texts in records.columns[:2])
            edges, extras = Triples(rows, columns, values), records.columns[len(self._positions) :]
            yield self._events.encode(edges, extras, records.lines) if self._events else edges

    def _parser(self) -> RecordParser:
        layout, settings = self._layout, self._settings
        remedy = (
            "Correct the line, quote a label that holds the delimiter, or start a comment with #."
        )
        if layout.dialect.spaced:
            remedy += (
                f" If lines list a vertex and its neighbours, pass {spell('format', 'adjacency')};"
                f" if some lack their weight, {spell('missing_weights', 'one')}."
            )
        return RecordParser(
            self._source,
            layout.dialect,
            layout.width,
            wanted=self._positions + self._extras,
            required=self._positions[:2],
            comments=settings.comments,
            numeric=layout.numeric,
            # Between spaces, a short line as likely means an adjacency list or a two-word label.
            short_allowed=not layout.dialect.spaced or settings.missing_weights is not None,
            width_remedy=remedy,
        )

    def _without_headers(self, records: Records) -> Records:
        """Drop the copies of the header that joining files leaves."""
        names = self._layout.names
        # In an export, only a weight that is no number tells a header from an entry.
        if names is None or (self._exported and (self._is_text or len(self._positions) == 2)):
            return records
        return records.without(names[position] for position in self._positions + self._extras)

    def _without_gaps(self, records: Records) -> Records:
        rows, columns, texts, *extras = records.columns
        # Cheaper than the pattern: no spelling of a gap ends in a digit.
        if arrays.all_end_in_digits(texts):
            return records
        gaps = arrays.matches(texts, "" if self._is_text else MISSING)
        if self._exported:
            gaps &= ~arrays.matches(texts, "nan")
        if (index := arrays.first(gaps)) is None:
            return records
        if self._settings.missing_weights is None:
            raise missing_weight(self._source, records.lines[index], texts[index].as_py())
        if self._settings.missing_weights == "skip":
            return records.where(~gaps)
        return Records([rows, columns, pc.if_else(gaps, "1", texts), *extras], records.lines)

    def _labels(self, texts: pa.Array, lines: arrays.Integers) -> pa.Array:
        return checked_labels(self._source, self._original(texts), lines)

    def _original(self, texts: pa.Array) -> pa.Array:
        return escapes.from_text(escapes.unguard_formulas(texts) if self._exported else texts)
