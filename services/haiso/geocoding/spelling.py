"""An address's words and numbers, with the differences between two people's typing taken out."""

import re
import unicodedata

_SHORT_FORMS = {
    long: short
    for short, longs in {
        "st": "street saint",
        "str": "strasse",
        "rd": "road",
        "ave": "avenue av avenida avda",
        "blvd": "boulevard bd",
        "ln": "lane",
        "dr": "drive",
        "ct": "court",
        "pl": "place platz plaza",
        "sq": "square",
        "hwy": "highway",
        "n": "north",
        "s": "south",
        "e": "east",
        "w": "west",
    }.items()
    for long in longs.split()
}
_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ヶ": "ケ", "’": "'"})
_KANJI_DIGITS = "〇一二三四五六七八九"
_JAPANESE = re.compile("[\u3040-\u30ff\u4e00-\u9fff]")
_NUMBER = re.compile(r"\d+(?:[a-z](?![a-z\d]))?")
_WORD = re.compile(r"[^\W\d_]+")


def is_japanese(text: str) -> bool:
    return bool(_JAPANESE.search(text))


def tidy(text: str) -> str:
    """On one line, with ordinary digits, dashes and commas."""
    text = re.sub(r"[‐-―−]|(?<=\d)ー(?=\d)", "-", unicodedata.normalize("NFKC", text))
    return ", ".join(filter(None, (" ".join(part.split()) for part in re.split(r"[,;、\n]", text))))


def folded(text: str) -> str:
    """With no case or accents, and `一丁目2番3号` as `1-2-3`."""
    text = unicodedata.normalize("NFD", tidy(text).casefold().translate(_LETTERS))
    text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f']", "", text))
    text = re.sub(f"([{_KANJI_DIGITS}]?十)?([{_KANJI_DIGITS}]?)(?<=[十{_KANJI_DIGITS}])丁目", _chome, text)
    text = re.sub(r"(?<=\d)(?:丁目|番地|番|号|の(?=\d))", "-", text)
    return re.sub(r"(?<=\d) ([a-d])(?=,|$)", r"\1", text)  # as in `Gartenstraße 4 a`


def _chome(found: re.Match[str]) -> str:
    tens = _KANJI_DIGITS.index(found[1][:-1] or "一") if found[1] else 0
    return f"{10 * tens + _KANJI_DIGITS.index(found[2] or '〇')}-"


def numbers(text: str) -> tuple[str, ...]:
    """In order, each with its letter, as `12a`."""
    return tuple(number.lstrip("0") for number in _NUMBER.findall(folded(text)))


def words(text: str) -> list[str]:
    """In order, with the kinds of street in their short forms."""
    found = _WORD.findall(_NUMBER.sub(" ", folded(text)))
    return [_SHORT_FORMS.get(word) or re.sub("strasse$", "str", word) for word in found]


def letters(text: str) -> str:
    """Its words as one, since people differ on where to put spaces."""
    return "".join(words(text))


def may_abbreviate(short: str, long: str) -> bool:
    """As `pkwy` may `parkway`."""
    rest = iter(long)
    return short[:1] == long[:1] and all(letter in rest for letter in short)
