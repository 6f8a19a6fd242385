import gzip
import re
import zlib

import pytest

from graphulo_client._formats import read_entries
from graphulo_client._triples import MAX_LABEL_BYTES
from graphulo_client.errors import FileFormatError, IntegerOverflowError, InvalidArgumentError

# 45 physical lines that hold 41 edges.
GOOD = '# remark\nfrom,to,weight\n\n"two\nlines",b,1\n' + "a,b,1\n" * 40


@pytest.fixture(params=["one chunk", "many chunks"])
def any_chunks(request):
    if request.param == "many chunks":
        request.getfixturevalue("small_chunks")


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("a,b,heavy", "'heavy' is not a number"),
        ("a,b,0x10", "'0x10' is not a number"),
        ("a,b,1-2", "'1-2' is not a number"),
        ("a,b,1.2.3", "'1.2.3' is not a number"),
        ("a,b,NaN", "'NaN' is not a number"),
        ("a,b,1e999", "too large"),
        ("a,b,", "weight is missing"),
        ("a,b,1,2", "expected 3 fields separated by ',', but found 4"),
        ("lonely", "expected 3 fields separated by ',', but found 1"),
        ("a,,1", "field 2 of 'a,,1' is empty"),
        ('"a,b,1', "quote is not closed"),
        ("a\0,b,1", "a NUL byte"),
        pytest.param("a," + "é" * (MAX_LABEL_BYTES // 2 + 1) + ",1", "limit is 65,536", id="long"),
    ],
)
def test_a_fault_is_named_with_its_physical_line(refusal, any_chunks, line, problem):
    message = refusal(f"{GOOD}{line}\na,b,1\n".replace("\n", "\r\n"))
    assert "edges.txt, line 46: " in message
    assert problem in message


@pytest.mark.parametrize("weight", [2**63, -(2**63) - 1, "9" * 5000], ids=["high", "low", "huge"])
@pytest.mark.parametrize("other", ["1", "0.5"])
def test_an_integer_past_64_bits(refusal, weight, other):
    assert "line 2" in refusal(f"a b {other}\na b {weight}\n", error=IntegerOverflowError)


@pytest.mark.parametrize("line", ["1,2,oops", "a,b,1x", "ann,bob,NA", "ann,cy,oops", "1"])
def test_a_faulty_first_line_is_not_taken_for_a_header(refusal, line):
    assert "line 1: " in refusal(f"{line}\ncy,dan,1\ndan,eve,2\n")


def test_the_longest_label_is_read(read):
    assert read("x" * MAX_LABEL_BYTES + " y 2") == [("x" * MAX_LABEL_BYTES, "y", 2)]


def test_a_truncated_gzip_names_the_line_where_it_ends(refusal, any_chunks):
    whole = gzip.compress("".join(f"{n} {n * n}\n" for n in range(300)).encode())
    for cut in (12, len(whole) // 2, len(whole) - 1):
        line = zlib.decompressobj(31).decompress(whole[:cut]).count(b"\n") + 1
        assert f"line {line}: the file is cut short" in refusal(whole[:cut])


def test_a_gzip_with_a_wrong_checksum(refusal):
    whole = gzip.compress(b"1 2\n")
    assert "damaged" in refusal(whole[:-8] + b"\0\0\0\0" + whole[-4:])


def test_a_spreadsheet(refusal):
    assert "save the sheet as CSV" in refusal(b"PK\x03\x04\x14\x00", "edges.xlsx")


@pytest.mark.parametrize("name", ["absent.csv", "."])
def test_a_path_that_is_no_file(tmp_path, entries, name):
    with pytest.raises(FileFormatError, match=re.escape(f"Cannot read {tmp_path / name}")):
        entries(tmp_path / name)


@pytest.mark.parametrize(
    ("columns", "problem"),
    [("from,nope", "no column is named 'nope'"), ("1,4", "no column 4, counting from 1")],
)
def test_a_column_that_is_not_there(refusal, columns, problem):
    message = refusal(GOOD, columns=columns)
    assert problem in message
    assert "'from', 'to', 'weight'" in message


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"columns": "0,1"}, "count from 1"),
        ({"columns": (-1, 0)}, "from 0 as Python integers"),
        ({"columns": "a"}, "FROM,TO"),
        ({"columns": "a,,b"}, "no column"),
        ({"format": "xml"}, "'edges' or 'adjacency'"),
        ({"delimiter": "::"}, "one ASCII character"),
        ({"encoding": "hex"}, "no text encoding"),
        ({"sep": ","}, "The options are"),
    ],
)
def test_arguments_are_checked_before_the_file_is_opened(options, problem):
    with pytest.raises(InvalidArgumentError, match=problem):
        read_entries("absent.csv", **options)


@pytest.mark.parametrize(
    ("content", "encoding", "problem"),
    [
        (b"a,b\nc\0,d\n" + b"e,f\n" * 9, "cp1252", "a NUL byte"),
        (b"a,b\nc\x81,d\n", "cp1252", "name another encoding"),
        ("é,b\n".encode() + "é,d\n".encode("cp1252"), None, "two encodings"),
    ],
)
def test_no_encoding_is_advised_that_cannot_help(refusal, content, encoding, problem):
    message = refusal(content, encoding=encoding)
    assert "line 2" in message
    assert problem in message
    assert "--encoding cp1252" not in message
