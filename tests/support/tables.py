"""Table settings as other people's tables have them, and values in their combiners' encodings."""

import struct
from decimal import Decimal

import jpype

from tests.support.stock import accumulo_class

SCOPES = ("scan", "minc", "majc")
USER = "org.apache.accumulo.core.iterators.user"
LEXICODER = "org.apache.accumulo.core.client.lexicoder.LongLexicoder"
VERSIONING = f"20,{USER}.VersioningIterator"


def iterator(name, class_name, priority=10, scopes=SCOPES, **options):
    properties = {}
    for scope in scopes:
        key = f"table.iterator.{scope}.{name}"
        properties |= {f"{key}.opt.{option}": value for option, value in options.items()}
        properties[key] = f"{priority},{class_name}"
    return properties


def combiner(kind="SummingCombiner", encoding="STRING", columns=None, **where):
    options = {"all": "true"} if columns is None else {"columns": columns}
    options |= {} if encoding == "DECIMAL" else {"type": encoding}
    return iterator("combine", f"{USER}.{kind}", **where, **options)


def versions(count):
    return iterator("vers", f"{USER}.VersioningIterator", 20, maxVersions=str(count))


def encode(encoding, number):
    if encoding in ("STRING", "DECIMAL"):
        return str(number).encode()
    if encoding == "FIXEDLEN":
        return struct.pack(">q", number)
    return bytes(_encoder(encoding).encode(jpype.JObject(number, jpype.java.lang.Long)))


def decode(encoding, text):
    """Takes a value as `Stock.scan` gives it."""
    raw = text.encode(errors="surrogateescape")
    if encoding in ("STRING", "DECIMAL"):
        return Decimal(text)
    if encoding == "FIXEDLEN":
        return struct.unpack(">q", raw)[0]
    return int(_encoder(encoding).decode(jpype.JArray(jpype.JByte)(raw)))


def _encoder(encoding):
    if encoding == "VARLEN":
        return accumulo_class("iterators.LongCombiner").VAR_LEN_ENCODER
    return jpype.JClass(encoding.removeprefix("class:"))()
