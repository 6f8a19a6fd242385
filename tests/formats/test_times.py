"""Times in the spellings that people use."""

import pyarrow as pa
import pytest

from graphulo_client._formats.parsing.times import TimeError, TimeParser

DAY = 1_774_396_800_000
"""25 March 2026."""
MINUTE = DAY + (14 * 60 + 5) * 60_000


def parsed(*texts, time_format=None):
    return TimeParser(time_format).parse(pa.array(texts)).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-25",
        "2026/3/25",
        "20260325",
        "25.03.2026",
        "25/03/2026",
        "3/25/2026",
        "25-Mar-2026",
        "March 25th, 2026",
        "Wed, 25 March 2026",
        " 2026-03-25T00:00:00Z ",
    ],
)
def test_a_day(text):
    assert parsed(text) == [DAY]


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-25 14:05",
        "2026-03-25T15:05:00+01:00",
        "2026-03-25 08:35:00.000000-0530",
        "2026-03-25 14:05:00 UTC",
        "20260325T140500Z",
        "20260325140500",
        "3/25/2026 2:05 PM",
        "Mar 25, 2026, 2:05:00\u202fpm",
        "25/Mar/2026:16:05:00 +0200",
        "Wed, 25 Mar 2026 14:05:00 GMT",
        *(str(MINUTE // 1000) + zeros for zeros in ("", ".0", "000", "000000", "000000000")),
    ],
)
def test_a_minute(text):
    assert parsed(text) == [MINUTE]


def test_fractions_and_midnight():
    assert parsed("2026-03-25 00:00:01,5", "2026-03-25 12:00:00.1239 am") == [DAY + 1500, DAY + 123]
    assert parsed(f"{DAY // 1000}.123", str(DAY // 1000)) == [DAY + 123, DAY]


def test_one_plain_date_settles_the_others():
    assert parsed("04/03/2026", "25/03/2026") == [DAY - 21 * 86_400_000, DAY]
    parser = TimeParser()
    parser.parse(pa.array(["03/25/2026"]))
    with pytest.raises(TimeError, match="not of the same form"):
        parser.parse(pa.array(["25/03/2026"]))


@pytest.mark.parametrize(
    ("texts", "index", "message"),
    [
        (["01/01/2026", "04/03/2026"], 1, "two ways.*day-first.*month-first"),
        (["202603251405"], 0, "two ways.*milliseconds"),
        (["25/03/26"], 0, "time_format"),
        (["46106"], 0, "spreadsheet"),
        (["2026-03-25", "2026-02-30"], 1, "is no time"),
        (["2026-03-25 25:00"], 0, "is no time"),
        (["2026-03-25 14:05 EST"], 0, "is no time"),
        ([str(DAY), str(DAY // 1000)], 1, "same form"),
        (["2026-03-25", ""], 1, "is empty"),
    ],
)
def test_what_is_unclear_is_refused(texts, index, message):
    with pytest.raises(TimeError, match=message) as raised:
        parsed(*texts)
    assert raised.value.index == index


@pytest.mark.parametrize(
    ("text", "time_format", "expected"),
    [
        ("25/03/26 14:05", "%d/%m/%y %H:%M", MINUTE),
        ("03/01/2026", "month-first", DAY - 24 * 86_400_000),
        ("46106.5868055556", "spreadsheet", MINUTE),
        ("-7", "seconds", -7000),
        ("7", "milliseconds", 7),
    ],
)
def test_a_named_format(text, time_format, expected):
    assert parsed(text, time_format=time_format) == [expected]
