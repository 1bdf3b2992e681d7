"""English and Japanese for what Python writes for drivers, from the catalogue that the scripts use."""

import functools
import re
from dataclasses import dataclass
from importlib.resources import files
from typing import Literal

from haiso.v1.problem_pb2 import Problem

_ENTRY = re.compile(r'^  (?:"(.+?)"|(\w+)):\s+"(.*)",$', re.MULTILINE)
_KANA = re.compile("[ぁ-ヺｦ-ﾝ]")
_KANJI = re.compile("[一-鿿]")


@dataclass(frozen=True, slots=True)
class Words:
    """Gives an English text in its language, with the `{names}` filled in."""

    language: Literal["en", "ja"]

    def __call__(self, english: str, **values: object) -> str:
        return (_japanese()[english] if self.language == "ja" else english).format(**values)


def words_of(problem: Problem) -> Words:
    """A file cannot ask its reader, so it is in Japanese if most places are named in it. Chinese has no kana."""
    names = [location.name or location.id for location in problem.locations]
    texts = [*names, *(text for stop in problem.stops for pair in stop.attributes.items() for text in pair)]
    is_of_japan = problem.time_zone == "Asia/Tokyo" or any(map(_KANA.search, texts))
    written = sum(bool(_KANA.search(name) or _KANJI.search(name)) for name in names)
    return Words("ja" if is_of_japan and 2 * written > len(names) else "en")


@functools.cache
def _japanese() -> dict[str, str]:
    catalogue = (files("haiso.report") / "assets/japanese.js").read_text("utf-8")
    return {quoted or bare: text for quoted, bare, text in _ENTRY.findall(catalogue)}
