"""JSON text to Python values, with matrices left in the text until they are needed."""

import json
import json.decoder
import json.scanner
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from haiso.errors import Fault, InvalidInputError
from haiso.json_mapping.length import refuse_long_lists

__all__ = ["LongArray", "Pairs", "load"]

_CHUNK_CHARACTERS = 1 << 17
_LONG_CHARACTERS = 1 << 9  # so that a matrix may also come as a list of rows
# Three bytes of JSON make an object of a hundred in memory. This allows 300 values for each of 10,000 stops.
_MAX_VALUES = 3_000_000

_Scan = Callable[[str, int], tuple[Any, int]]


class Pairs(tuple[tuple[str, Any], ...]):
    """A JSON object with its repeated keys kept."""


@dataclass(frozen=True, slots=True)
class LongArray:
    """A flat array without strings. Parsed whole, it would hold the GIL for seconds and take 40 bytes an entry."""

    text: str
    start: int
    end: int

    def chunks(self) -> Iterator[list[Any]]:
        start = self.start
        while start <= self.end:
            comma = self.text.find(",", start + _CHUNK_CHARACTERS, self.end)
            end = self.end if comma < 0 else comma
            try:
                chunk = json.loads(f"[{self.text[start:end]}]")
                if not chunk and (start, end) != (self.start, self.end):
                    raise json.JSONDecodeError("Expecting value", "", 1)
            except json.JSONDecodeError as error:
                raise _syntax_error(json.JSONDecodeError(error.msg, self.text, start + error.pos - 1)) from None
            except ValueError:
                raise _refusal("a number has too many digits") from None
            yield chunk
            start = end + 1


class _Decoder(json.JSONDecoder):
    """The standard decoder on its Python scanner, which is the one that calls `parse_array` and `parse_object`."""

    parse_array: Callable[..., tuple[Any, int]]
    parse_object: Callable[..., tuple[Any, int]]

    def __init__(self) -> None:
        super().__init__(object_pairs_hook=Pairs)
        self._values = 0
        self._plain_array, self.parse_array = self.parse_array, self._array
        self._plain_object, self.parse_object = self.parse_object, self._object
        self.scan_once = json.scanner.py_make_scanner(self)  # type: ignore[attr-defined]

    def _array(self, position: tuple[str, int], scan: _Scan) -> tuple[Any, int]:
        text, start = position
        end = text.find("]", start)
        if end - start > _LONG_CHARACTERS and all(text.find(mark, start, end) < 0 for mark in '{["'):
            return LongArray(text, start, end), end + 1
        return self._plain_array(position, self._counted(scan))

    def _object(self, position: tuple[str, int], strict: bool, scan: _Scan, *hooks: Any) -> tuple[Any, int]:
        return self._plain_object(position, strict, self._counted(scan), *hooks)

    def _counted(self, scan: _Scan) -> _Scan:
        def counted(text: str, start: int) -> tuple[Any, int]:
            self._values += 1
            if self._values > _MAX_VALUES:
                raise _refusal(f"the JSON holds more than {_MAX_VALUES:,} values outside its flat matrices")
            return scan(text, start)

        return counted


def load(source: str | bytes | bytearray) -> Any:
    """Returns objects as `Pairs`, and arrays as lists or `LongArray`."""
    if not isinstance(source, str):
        refuse_long_lists(source)
    try:
        text = source if isinstance(source, str) else source.decode(json.detect_encoding(source))
        return _Decoder().decode(text.removeprefix("\ufeff"))
    except InvalidInputError:
        raise
    except json.JSONDecodeError as error:
        raise _syntax_error(error) from None
    except UnicodeDecodeError as error:
        raise _refusal(f"JSON must be UTF-8, and byte {error.start:,} is not") from None
    except RecursionError:
        raise _refusal("the JSON is nested too deeply") from None
    except ValueError:
        raise _refusal("a number has too many digits") from None


def _syntax_error(error: json.JSONDecodeError) -> InvalidInputError:
    before, after = error.doc[max(error.pos - 200, 0) : error.pos].rstrip(), error.doc[error.pos : error.pos + 2]
    if not before and not after:
        return _refusal("expected a JSON object, but the text is empty")
    if not after:
        cause = "the text ends too soon"
    elif before.endswith(",") and after[0] in "]}":
        cause = f"a comma may not come before {after[0]}"
    elif after in ("//", "/*"):
        cause = "JSON has no comments"
    else:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    return _refusal(f"not valid JSON at line {error.lineno}, column {error.colno}: {cause}")


def _refusal(description: str) -> InvalidInputError:
    return InvalidInputError([Fault("", description)])
