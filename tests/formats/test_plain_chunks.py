"""The short cut for plain text changes no entry, no line number and no message."""

from unittest import mock

from hypothesis import given, settings, strategies as st

from graphulo_client._formats.parsing import text
from graphulo_client._formats.parsing.records import RecordParser
from graphulo_client.errors import FileFormatError

LINES = st.lists(st.lists(st.sampled_from(["", "a", "7", "7", "12", "é"]), max_size=4), max_size=6)


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(LINES, st.sampled_from(",;\t "), st.booleans())
def test_it_reads_like_the_long_way(tmp_path_factory, entries, lines, delimiter, weighted):
    path = tmp_path_factory.getbasetemp() / "plain.txt"
    records = [["u", "v", "1"]] * 12 + lines + [["u", "w", "2"]] * 3
    path.write_text("\n".join(map(delimiter.join, records)), encoding="utf-8")

    def outcome():
        try:
            return entries(path, delimiter=delimiter, weighted=weighted)
        except FileFormatError as error:
            return str(error)

    with mock.patch.object(text, "CHUNK_CHARACTERS", 16):
        quick = outcome()
        with mock.patch.object(RecordParser, "_plain_records", return_value=None):
            assert quick == outcome()
