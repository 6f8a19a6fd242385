"""How an export spells the labels that would not survive as they are, and how they come back."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays

EXPORT_HEADER = ["row", "column", "value"]
EMPTY = "b''"

# Python's spelling of bytes, with at least one escape unless it is empty.
_PLAIN_BYTE = r"[ -&(-\[\]-~]"
_HEX_BYTE = r"\\x[0-9a-f]{2}"
_BYTES_LITERAL = f"b'(?:{_PLAIN_BYTE}*(?:{_HEX_BYTE}{_PLAIN_BYTE}*)+)?'"
_NEEDS_LITERAL = rf"|.*\xef\xbb\xbf.*|.*[\x00-\x08\x0b-\x1f\x7f].*|{_BYTES_LITERAL}"

_FORMULA = r"'*\s*[-=+@].*|'*\t.*"
_SIGNED_NUMBER = r"-[0-9]+(?:\.[0-9]+)?"


def to_text(labels: pa.Array, *, also: str = "") -> pa.Array:
    """Spell as `b'\\xff'` each label that is empty, not UTF-8, or holds control characters.

    `also` is a pattern for the bytes of further labels that a format cannot hold.
    """
    labels = labels.cast(pa.binary())
    escaped = arrays.matches(labels, f"{_NEEDS_LITERAL}|{also}")
    try:
        labels.cast(pa.string())
    except pa.ArrowInvalid:
        escaped |= [not _is_utf8(label) for label in labels.to_pylist()]
    if escaped.any():
        literals = [_literal(label) for label in labels.filter(escaped).to_pylist()]
        labels = arrays.replaced(labels, escaped, literals)
    return labels.cast(pa.string())


def from_text(texts: pa.Array) -> pa.Array:
    labels = texts.cast(pa.binary())
    if b"'" not in arrays.concatenated(labels):
        return labels
    escaped = arrays.matches(labels, _BYTES_LITERAL)
    literals = labels.filter(escaped).to_pylist()
    originals = [literal[2:-1].decode("unicode_escape").encode("latin-1") for literal in literals]
    return arrays.replaced(labels, escaped, originals)


def guard_formulas(texts: pa.Array) -> pa.Array:
    """Put an apostrophe before each text that a spreadsheet would evaluate."""
    risky = arrays.matches(texts, _FORMULA) & ~arrays.matches(texts, _SIGNED_NUMBER)
    return pc.if_else(risky, pc.binary_join_element_wise("'", texts, ""), texts)


def unguard_formulas(texts: pa.Array) -> pa.Array:
    if b"'" not in arrays.concatenated(texts):
        return texts
    guarded = arrays.matches(texts, f"'(?:{_FORMULA})")
    return pc.if_else(guarded, pc.utf8_slice_codeunits(texts, 1), texts)


def _is_utf8(label: bytes) -> bool:
    return label.decode(errors="ignore").encode() == label


def _literal(label: bytes) -> bytes:
    # A label with nothing else to escape looks like a literal, so it holds an apostrophe.
    spelled = re.sub(rb"[^ -&(-\[\]-~]", lambda match: b"\\x%02x" % match[0][0], label)
    return b"b'" + spelled + b"'"
