"""Reading edge lists: one edge to a line, as CSV, TSV or words between spaces."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from graphulo_client._formats import escapes
from graphulo_client._formats.detection.layout import Layout, find_layout, sample_rows
from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings, spell
from graphulo_client._formats.parsing.columns import ColumnChooser, names_both_ends
from graphulo_client._formats.parsing.directions import says_undirected
from graphulo_client._formats.parsing.fields import EdgeFields
from graphulo_client._formats.parsing.float_labels import FloatLabels
from graphulo_client._formats.parsing.records import RecordParser, Records
from graphulo_client._formats.parsing.text import Chunk, read_chunks
from graphulo_client._formats.parsing.weights import NOT_A_NUMBER_REMEDY, WeightParser
from graphulo_client._formats.source import Source
from graphulo_client._warning import warn

_COUNT_SAMPLE = 200
_SNAP_UNDIRECTED = re.compile(r"# Undirected\b.*\b(?:graph|network)\b")


class EdgeLists:
    """Reads one file, or several parts that must have the same columns."""

    def __init__(self) -> None:
        self._first: tuple[str, Layout] | None = None
        self._float_labels = FloatLabels()

    def read(self, source: Source, settings: Settings) -> Iterator[Edges]:
        chunks = read_chunks(source, settings.encoding)
        for chunk in chunks:
            # Some such files list each edge once and some twice, so only the caller can decide.
            if not (settings.undirected or self._first) and _SNAP_UNDIRECTED.match(chunk.text):
                warn(
                    f"{source.path} calls itself undirected, but each line was read in one "
                    f"direction. To store every edge both ways, pass {spell('undirected', True)}."
                )
            if layout := self._layout(source, chunk, settings):
                reader = _EdgeList(source, layout, settings, self._float_labels)
                yield from reader.read(chain([layout.body], chunks))

    def _layout(self, source: Source, chunk: Chunk, settings: Settings) -> Layout | None:
        if self._first is None:
            if layout := find_layout(source, chunk, settings):
                self._first = source.path.name, layout._replace(body=Chunk("", 1))
            return layout
        name, first = self._first
        rows = sample_rows(source, chunk, settings)[1]
        if rows and rows[0].fields == first.names:
            settings = replace(settings, header=True)
        layout = find_layout(source, chunk, settings)
        if layout and _columns(layout) != _columns(first):
            raise source.error(
                f"this part has {_listing(source, layout)}, but {name!r} has "
                f"{_listing(source, first)}. Choose the parts with a pattern such as 'part-*', or "
                "give them all the same header."
            )
        return layout


def _listing(source: Source, layout: Layout) -> str:
    return ColumnChooser(source, layout.names, layout.width, ()).listing()


def _columns(layout: Layout) -> tuple[int, list[str]]:
    names = [name.casefold() for name in layout.names or ()]
    return layout.width, sorted(names) if names_both_ends(names) else names


def _declared_count(records: Records) -> int | None:
    """The number of edges, if the first line could be `VERTICES EDGES` or `ROWS COLUMNS EDGES`."""
    if len(records.lines) < 5:
        return None
    ends = [texts[:_COUNT_SAMPLE].to_pylist() for texts in records.columns[:2]]
    numbers = [*ends[0], *ends[1][1:], records.columns[-1][0].as_py()]
    if not all(re.fullmatch("[0-9]{1,18}", each) for each in numbers):
        return None
    size, *labels, count = map(int, numbers)
    return count if size >= max(labels) else None


class _EdgeList:
    def __init__(
        self, source: Source, layout: Layout, settings: Settings, float_labels: FloatLabels
    ) -> None:
        self._source = source
        self._layout = layout
        self._settings = settings
        self._float_labels = float_labels
        self._exported = layout.names == escapes.EXPORT_HEADER
        chooser = ColumnChooser(source, layout.names, layout.width, layout.numeric)
        extras = chooser.set_aside(settings)
        self._positions = chooser.choose(settings)
        self._directions = chooser.directions(self._positions)
        self._wanted = self._positions + extras + self._directions
        weights = WeightParser(
            source,
            settings.decimal,
            remedy=NOT_A_NUMBER_REMEDY,
            point_in_doubt=layout.dialect.delimiter == ";",
        )
        self._fields = EdgeFields(source, settings, weights, exported=self._exported)

    def read(self, chunks: Iterator[Chunk]) -> Iterator[Edges]:
        choice = self._settings.float_labels or ("text" if self._exported else None)
        names = [(self._layout.names or [])[position] for position in self._directions]
        count = len(self._wanted) - len(names)
        is_settled = self._settings.header is False or self._settings.format is not None
        may_have_counts = self._layout.names is None and not is_settled
        declared, found = None, 0
        for parsed in self._parser().parse(chunks):
            if not found and may_have_counts:
                declared = _declared_count(parsed)
            found += len(parsed.lines)
            records = self._without_headers(parsed)
            columns, lines = self._float_labels.settled(self._source, records, choice)
            words = dict(zip(names, columns[count:], strict=True))
            yield self._fields.edges(
                Records(columns[:count], lines),
                weighted=len(self._positions) == 3,
                undirected=says_undirected(self._source, words, lines),
            )

        if declared == found - 1:
            warn(
                f"The first line of {self._source.path} was read as an edge, but it may count the "
                f"vertices and the {declared:,} edges below it. If so, remove it, or start it "
                "with #."
            )

    def _parser(self) -> RecordParser:
        layout, settings = self._layout, self._settings
        remedy = (
            "Correct the line, quote a label that holds the delimiter, or start a comment with #."
        )
        if layout.dialect.spaced:
            remedy += (
                f" If every line is a vertex and then its neighbours, pass "
                f"{spell('format', 'adjacency')}; if the first line is two counts and the others "
                f"are only neighbours, {spell('format', 'metis')}; if every line is an edge and "
                f"some lack their weight, {spell('missing_weights', 'one')}."
            )
        return RecordParser(
            self._source,
            layout.dialect,
            layout.width,
            wanted=self._wanted,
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
        is_unsure = self._settings.values == "text" or len(self._positions) == 2
        if names is None or (self._exported and is_unsure):
            return records
        return records.without(names[position] for position in self._wanted)
