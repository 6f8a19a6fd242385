"""Labels as users give and get them, and as tables store them."""

import re
from numbers import Integral
from typing import Literal
from unicodedata import normalize

from graphulo_client._triples import MAX_LABEL_BYTES
from graphulo_client.errors import InvalidArgumentError

Label = str | int | bytes

_FORMS: dict[Literal["NFC", "NFD"], tuple[str, str]] = {
    "NFC": ("decomposed", "composed"),
    "NFD": ("composed", "decomposed"),
}


def to_bytes(label: object) -> bytes:
    """An integer means its decimal text. Bytes that are no UTF-8 travel as lone surrogates."""
    if isinstance(label, Integral) and not isinstance(label, bool):
        label = str(int(label))
    if isinstance(label, str):
        try:
            label = label.encode("utf-8", "surrogateescape")
        except UnicodeEncodeError as error:
            raise InvalidArgumentError(
                f"The label {label!r} is not valid Unicode. Remove its lone surrogate."
            ) from error
    if not isinstance(label, bytes):
        raise InvalidArgumentError(
            f"A label is a string or an integer, not {label!r}. Convert it with str()."
        )
    if len(label) > MAX_LABEL_BYTES:
        raise InvalidArgumentError(
            f"The label {to_text(label[:40])!r}... has {len(label):,} bytes, and the limit is "
            f"{MAX_LABEL_BYTES:,}. Use a shorter key, such as its hash."
        )
    return label


def to_text(label: bytes) -> str:
    return label.decode("utf-8", "surrogateescape")


def spelling_hint(label: str) -> str:
    """Why a label that looks right may not be found."""
    for form, (here, there) in _FORMS.items():
        if normalize(form, label) != label:
            return (
                f"Check its spelling and its Unicode form: its accents are {here}, and the "
                f"table's may be {there}, as unicodedata.normalize({form!r}, label) gives them."
            )
    if label != label.strip() or not label.isprintable():
        return "Check its spelling: spaces and invisible characters are part of a label."
    if re.fullmatch(r"[-+\d.]+", label):
        return "Check its spelling: labels are text, so '07' and '7.0' are not 7."
    return "Check its spelling and its letter case."


def printable(label: str, longest: int) -> str:
    """For people to read: cut short, with control characters and stray bytes as escapes."""
    shown = "".join(
        each if each.isprintable() else each.encode("unicode_escape").decode()
        for each in label[: longest + 1]
    )
    return shown if len(label) <= longest else f"{shown[: longest - 1]}…"
