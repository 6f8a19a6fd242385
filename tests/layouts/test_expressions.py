"""What a layout's functions can do: in the servers, and as plain Python on the same text."""

import struct
from datetime import datetime, timezone
from types import SimpleNamespace

import numpy as np
import pytest

import graphulo_client as graphulo
from graphulo_client import Layout

TEXTS = ["a::b::c", "::", "a:::b", "é::日本::😀", "x\udcff\udcc3::\udce6\udc97", "::a::", "ab::ab"]

FUNCTIONS = [
    *(f"t.{name}('::')[{part}]" for name in ("partition", "rpartition") for part in range(3)),
    "t.partition('?')[0] + t.rpartition('?')[2]",
    *(f"t.split('::'{most})[{index}]" for most in ("", ", 1") for index in (0, 1, -1, -2)),
    *(f"t[{bounds}]" for bounds in ("1:", ":2", "-2:", "1:-1", "3:1", "-99:99", "0", "-1", "-4:4")),
    "t.removeprefix('a:').removesuffix('b').removesuffix('')",
    "np.where(t.startswith(('a', 'é')) & (t != 'a:::b'), '<' + t, 'no')",
    "np.where(t.endswith('::') | (t[:2] == t[-2:]), 'yes', 'no')",
    "np.where((t >= 'a:::b') & (t < 'x'), 'yes', 'no')",
]


@pytest.fixture(scope="module")
def texts(table_of):
    return table_of([(str(number), "", text, "") for number, text in enumerate(TEXTS)], tablets=1)


@pytest.mark.parametrize("code", FUNCTIONS)
def test_text_behaves_as_pythons(db, texts, code):
    def target(cell):
        return eval(code, {"np": np, "t": cell.qualifier})

    expected = {
        (str(number), str(target(SimpleNamespace(qualifier=text)))): 1
        for number, text in enumerate(TEXTS)
    }
    assert db.table(texts, layout=Layout(target=target)).to_dict() == expected


MESSAGE = b"".join(
    [
        b"\x08\x01\x08\xac\x02",
        b"\x10" + b"\xff" * 9 + b"\x01",
        b"\x18\x05",
        b"\x21" + struct.pack("<d", 2.5),
        b"\x2d" + struct.pack("<f", -0.5),
        b"\x32\x02\x08\x07",
        b"\x82\x01\x0212",
    ]
)
NOON = int(datetime(2026, 3, 4, 12, 5, tzinfo=timezone.utc).timestamp()) * 1000


@pytest.fixture(scope="module")
def binary(table_of):
    row = b"\xc3\xa9" + struct.pack(">q", 77)
    times = "2026-03-04T13:05:00+01:00|4/3/26 12:05|202603041205|04 Mar 2026"
    return table_of([(row, "f", times, MESSAGE, "", 1234)], tablets=1)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("c.value.protobuf(1)", 300),
        ("c.value.protobuf(2)", -1),
        ("c.value.protobuf(3, 'sint')", -3),
        ("c.value.protobuf(4, 'float') + c.value.protobuf(5, 'float')", 2.0),
        ("c.value.protobuf(6, 'bytes').protobuf(1)", 7),
        ("c.value.protobuf(16, 'bytes')", 12),
        ("c.value.protobuf(9)", 0),
        ("c.row[2:].as_number('fixedlen')", 77),
        ("c.row.bytes[:2].hex() == 'c3a9'", 1),
        ("abs(1 - c.timestamp // 100) % 4 / 2", 1.5),
        ("c.qualifier.count('|')", 3),
        ("c.qualifier.split('|')[0].as_time()", NOON),
        ("c.qualifier.split('|')[1].as_time('%d/%m/%y %H:%M')", NOON),
        ("c.qualifier.split('|')[2].as_time('%Y%m%d%H%M')", NOON),
        ("c.qualifier.split('|')[3].as_time('%d %b %Y')", NOON - 725 * 60_000),
    ],
)
def test_a_decoder(db, binary, code, expected):
    layout = Layout(weight=lambda cell: eval(code, {"c": cell}))
    assert repr(db.table(binary, layout=layout).reduce_scalar()) == repr(expected)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("c.qualifier.protobuf(1)", "is no protobuf message"),
        ("c.value.protobuf(6)", "not of the kind int"),
        ("c.qualifier.split('|')[4]", "has no piece 4"),
        ("c.family.as_time('%Y')", "'f' is no time"),
        ("c.row.as_number('fixedlen')", "is no fixedlen number"),
        ("c.family[1:]", "'' is no number"),
        ("c.timestamp * 2**62", "does not fit"),
    ],
)
def test_bytes_that_a_decoder_refuses(db, binary, code, message):
    with pytest.raises(graphulo.InvalidArgumentError, match=f"family 'f'.*{message}.*where="):
        db.table(binary, layout=Layout(weight=lambda cell: eval(code, {"c": cell}))).compute()


@pytest.mark.parametrize(
    "code",
    [
        "c.family in ('a', 'b')",
        "'a' in c.row",
        "c.row == 'a' and c.value == 'b'",
        "int(c.value) > 1",
        "f'{c.row}' == 'a'",
        "c.row",
        "c.colour == 1",
        "c.row.split('|') == 'a'",
        "c.timestamp == '1'",
        "len(c.row) > 1",
    ],
)
def test_a_function_that_cannot_be_traced(code):
    with pytest.raises(graphulo.InvalidArgumentError, match="where cannot be traced"):
        Layout(where=lambda cell: eval(code, {"c": cell}))
