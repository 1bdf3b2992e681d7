"""From bytes to text: the one place that knows about encodings."""

import codecs
import re
from collections.abc import Callable
from typing import NamedTuple

from haiso.formats.faults import Warn, quoted, refusal

_ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")
_JAPANESE = re.compile("[\u2010-\u33ff\u4e00-\u9fff\uf900-\ufaff\uff01-\uff9f\uffe0-\uffe6°±×÷§]+")
_NO_KANA_WORD = re.compile("^[ｦ-ｰﾝ-ﾟ]|[｡｢｣､]|[^ｳｶ-ﾄﾊ-ﾎ]ﾞ|[^ﾊ-ﾎ]ﾟ")  # what other code pages give as half-width kana
_WESTERN = re.compile("[À-ÿŠšŽžŒœŸ\u00a0¡¿«»°ºª²³µ·©®™€£¥§¼½¾´‘’‚“”„–—…•]{1,4}")
_NOT_TEXT = "is not a text file or a workbook"
_SET_ENCODING = "save it as UTF-8, or name its encoding with --encoding"


class Content(NamedTuple):
    """A file's name, and its text or, for a workbook, its bytes."""

    name: str
    body: str | bytes


def is_workbook(data: bytes) -> bool:
    """Whether the bytes begin as XLSX, ODS and XLS files do."""
    return data.startswith((_ZIP, OLD_OFFICE))


def content_of(name: str, data: bytes, warn: Warn, encoding: str | None = None) -> Content:
    """Decodes a file, unless it is a workbook."""
    if is_workbook(data):
        return Content(name, data)
    text = _decode(data, name, warn, encoding)
    if not text.strip():
        raise refusal(name, "is empty")
    return Content(name, text)


def rough_text(head: bytes) -> str:
    """The start of a file, with its ASCII and its lines right whatever its encoding."""
    return _tidied(head.decode(_marked(head) or _unmarked_utf16(head) or "latin-1", errors="ignore"))


def _decode(data: bytes, name: str, warn: Warn, encoding: str | None) -> str:
    """The text of a file, with no byte-order mark and with every line ended by a line feed."""
    encoding = _marked(data) or encoding or _unmarked_utf16(data) or _guess(data, name, warn)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise refusal("--encoding", f"{quoted(encoding)} is not an encoding; try utf-8, cp932 or cp1252") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise refusal(f"{name}, line {line}", f"this is not {encoding} text; {_SET_ENCODING}") from None
    if text.count("\0") > len(text) / 2:
        raise refusal(name, _NOT_TEXT)
    return _tidied(text)


def _tidied(text: str) -> str:
    # DOS programs end a file with Ctrl-Z, joined files keep their marks, and fixed-width exports pad with zeros.
    text = text.rstrip("\x1a").replace("\ufeff", "").replace("\0", "")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators leave a zero in every other byte."""
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) < len(head) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guess(data: bytes, name: str, warn: Warn) -> str:
    """UTF-8 proves itself. A code page does not, so take the one whose words look real, and say so."""
    if data.isascii() or _decoded(data, "utf-8"):
        return "utf-8"
    if re.search(rb"[\x01-\x08]", data):
        raise refusal(name, _NOT_TEXT)
    if _is_damaged_utf8(data):
        return "utf-8"
    japanese, western = _decoded(data, "cp932"), _decoded(data, "cp1252")
    as_japanese, as_western = _share(japanese, _looks_japanese), _share(western, _looks_western)
    if max(as_japanese, as_western) < 0.6:
        raise refusal(name, f"the text is not UTF-8, UTF-16, CP932 or Windows-1252; {_SET_ENCODING}")
    encoding, text = ("cp932", japanese) if as_japanese > as_western else ("cp1252", western)
    sample = next(word for word in re.split(r'[,;\t\r\n"]', text) if not word.isascii())
    warn(
        f"{name} is not UTF-8, and was read as {encoding}. If {quoted(sample.strip(), 30)} looks wrong, set --encoding."
    )
    return encoding


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _is_damaged_utf8(data: bytes) -> bool:
    """Mostly UTF-8, with a line pasted in from elsewhere: a code page would garble all the rest."""
    lines = [line for line in data.splitlines() if not line.isascii()]
    return sum(bool(_decoded(line, "utf-8")) for line in lines) * 2 >= len(lines)


def _share(text: str, looks_real: Callable[[re.Match[str]], bool]) -> float:
    runs = list(_FOREIGN_RUN.finditer(text))
    return sum(map(looks_real, runs)) / max(len(runs), 1)


def _looks_japanese(run: re.Match[str]) -> bool:
    """Western text read as CP932 turns into lone half-width kana and rare kanji."""
    word = run[0]
    if not _JAPANESE.fullmatch(word):
        return False
    codes = [character.encode("cp932") for character in word]
    # Kana, symbols and the everyday kanji lead with bytes that other code pages leave to punctuation.
    everyday = sum(len(code) == 2 and code[0] <= 0x98 for code in codes)
    before = run.string[run.start() - 1 : run.start()]
    if len(word) == 1 and before.isalpha() and codes[0][0] == 0x92:
        return word in "町丁店中"  # otherwise the apostrophe in "Joe’s"
    half_width = sum(len(code) == 1 for code in codes)
    return everyday > 0 or (half_width == len(word) > 2 and not _NO_KANA_WORD.search(word))


def _looks_western(run: re.Match[str]) -> bool:
    """Japanese text read as Windows-1252 turns into stray punctuation."""
    opens_inside_a_word = run[0][0] in "‘‚“„•" and run.string[run.start() - 1 : run.start()].isalnum()
    return bool(_WESTERN.fullmatch(run[0])) and not opens_inside_a_word
