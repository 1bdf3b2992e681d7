"""Words reduced to what tells them apart."""

import re
import unicodedata
from functools import lru_cache

from haiso.formats.numbers import plain


@lru_cache(maxsize=4096)
def key_of(header: str) -> str:
    """A header with no case, accents, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unaccented(re.sub(r"#|\bn°", "no", plain(header))))


@lru_cache(maxsize=4096)
def header_words(header: str) -> list[str]:
    """`Durée_visite (min)` or `DureeVisiteMin` as `duree`, `visite` and `min`."""
    return re.findall(r"[^\W_]+", unaccented(plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))))


def unaccented(text: str) -> str:
    """`créneau` as `creneau`. Kana keep their marks."""
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)))


def split_brackets(header: str) -> tuple[str, str]:
    """`Weight (kg)` as the keys `weight` and `kg`."""
    bracketed = re.fullmatch(r"(.+?)[(\[【](.*)[)\]】]\W*", plain(header))
    return (key_of(bracketed[1]), key_of(bracketed[2])) if bracketed else (key_of(header), "")


def words(text: str) -> frozenset[str]:
    """A set that is written as one text."""
    return frozenset(text.split())
