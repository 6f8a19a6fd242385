"""The label rule: a result is never less protected than its sources."""

from graphulo_client.errors import InvalidArgumentError

MAX_VISIBILITY_BYTES = 4096
"""Every cell of a result carries its label, and every scan of it evaluates it."""


def named(label: bytes) -> bytes:
    if len(label) > MAX_VISIBILITY_BYTES:
        raise InvalidArgumentError(
            f"The visibility label has {len(label)} bytes, and the limit is "
            f"{MAX_VISIBILITY_BYTES}. Name a shorter one. Nothing was written."
        )
    return label


def conjunction(labels: frozenset[bytes]) -> bytes:
    """All of the labels at once. The servers drop the repeats and the needless parentheses."""
    label = b"&".join(b"(%s)" % each for each in sorted(labels))
    if len(label) > MAX_VISIBILITY_BYTES:
        raise InvalidArgumentError(
            f"The result's sources carry so many different visibility labels that their "
            f"conjunction is past the limit of {MAX_VISIBILITY_BYTES} bytes. Name the result's "
            f"label with save(..., visibility=...). Nothing was written."
        )
    return label
