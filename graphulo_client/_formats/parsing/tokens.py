"""Cutting text in any script into terms."""

import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays

# Marks belong to words, as the vowels of Hindi do, but a variation selector is also a mark.
_BETWEEN_WORDS = r"(?:[^\pL\pM\pN]|[\x{FE00}-\x{FE0F}])+"
_STANDS_ALONE = r"([\p{Han}\p{Hiragana}])"
"""These scripts put no spaces between words."""
_INVISIBLE = dict.fromkeys(map(ord, "\xad\u200c\u200d\u2060"))


def terms_of(texts: pa.Array) -> tuple[pa.Array, arrays.Integers]:
    """Every term in turn, and the position of the text that each is in."""
    plain = pa.array(map(_plain, texts.to_pylist()), pa.string(), size=len(texts))
    spaced = pc.replace_substring_regex(plain, _STANDS_ALONE, r" \1 ")
    lists = pc.split_pattern_regex(spaced, _BETWEEN_WORDS)
    terms = lists.flatten()
    filled = pc.not_equal(terms, "")
    return terms.filter(filled), pc.list_parent_indices(lists).filter(filled).to_numpy()


def _plain(text: str) -> str:
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text.translate(_INVISIBLE)).lower()
